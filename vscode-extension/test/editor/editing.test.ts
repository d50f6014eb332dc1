import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";
import { scenario, spec } from "../support/suite";

const JFLEX = 'package a;\n%%\n%class A\n%unicode\n%%\n[a-z]+ { return 1; }\n"do" { return 2; }\n';
const FLEX = "%option noyywrap\n%{\n#include <stdio.h>\n%}\n%%\n[a-z]+ ECHO;\n%%\n";
const LEAVES_A_MARK = '#!/bin/sh\n: > "$0.ran"\n';
const SHADOW = "raise SystemExit('shadowed')\n";

const files = {
  "calc.l": spec("calc.l"),
  "java.lex": JFLEX,
  "c.flex": FLEX,
  "module.ll": "; ModuleID = 'a'\n%pair = type { i32, i32 }\n",
  "scanner.ll": `/* A scanner. */\n${FLEX}`,
  "macros.lexh": "DIGIT = [0-9]\n",
  "old.jlex": JFLEX,
  "blocks.l": "\n%%\na ;\n",
  "blocks.flex": "%%\n\n%%\na {}\n",
  "foreign.other": FLEX,
  ".vscode/settings.json": JSON.stringify({
    "lexls.pythonPath": "tools/python",
    "lexls.serverPath": "tools/lexls",
  }),
  "tools/python": LEAVES_A_MARK,
  "tools/lexls": LEAVES_A_MARK,
  "bin/python3": LEAVES_A_MARK,
  "lexls.py": SHADOW,
  "json.py": SHADOW,
};
const otherExtension = {
  name: "other",
  publisher: "test",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: { languages: [{ id: "flex", aliases: ["Other Flex"], extensions: [".other"] }] },
};

scenario(
  "editing in an untrusted workspace",
  { files, trusted: false, programs: ["python", "clangd"], otherExtension },
  (editor, step) => {
    step("starts for a document that another extension has labelled flex", async () => {
      await editor.open("foreign.other");
      await editor.status("flex · 2 states").waitFor();
      await editor.status("Other Flex").waitFor();
    });

    step("has run nothing that the workspace names or holds", async () => {
      await editor.status("Restricted Mode").waitFor();
      await editor.command("lexls: Show Log");
      await editor.logLine("tools/bin/python3").waitFor();
      for (const program of ["tools/python", "tools/lexls", "bin/python3"]) {
        assert.ok(!existsSync(path.join(editor.workspace, `${program}.ran`)), program);
      }
    });

    step("shows the dead rule in Problems", async () => {
      await editor.open("calc.l");
      await editor.status(/flex · \d+ states/).waitFor();
      await editor.command("View: Focus Problems");
      assert.match(await editor.problem("unreachable-rule").innerText(), /Ln 11, Col 1/);
    });

    step("gives state counts in a hover", async () => {
      await editor.open("calc.l");
      await editor.lens("INITIAL").filter({ hasText: "minimal" }).waitFor();
      await editor.hover("return LET", /NFA \d+, DFA 4, minimal DFA 4/);
      await editor.page.keyboard.press("Escape");
    });

    step("applies the quick fix", async () => {
      await editor.goTo(11, 3);
      // VS Code asks for actions by itself after the cursor moves, which would cancel our request.
      await editor.page.locator('.editor-instance [class*="lightbulb" i]:visible').first().waitFor();
      await editor.page.keyboard.press("Control+.");
      await editor.page.locator(".action-widget .monaco-list-row.focused", { hasText: /\bmove/i }).waitFor();
      await editor.page.keyboard.press("Enter");
      await editor.problem("unreachable-rule").waitFor({ state: "detached" });
      await editor.holds("calc.l", /^"else".*\n\{NAME\}/m);
    });

    step("completes a name, and takes a second closing brace back", async () => {
      await editor.goTo(6, 1);
      await editor.page.keyboard.type("PAIR {DI");
      await editor.suggestion("DIGIT").waitFor();
      await editor.page.keyboard.press("Enter");
      await editor.page.keyboard.type("}");
      await editor.holds("calc.l", /^PAIR \{DIGIT\}$/m);
      await editor.page.keyboard.type("{NA");
      await editor.suggestion("NAME").waitFor();
      await editor.page.keyboard.press("Enter");
      await editor.page.keyboard.type("+");
      await editor.holds("calc.l", /^PAIR \{DIGIT\}\{NAME\}\+$/m);
    });

    step("toggles comments that flex accepts, straight after a jump and from the palette", async () => {
      await editor.page.keyboard.press("Control+/");
      await editor.holds("calc.l", /^\/\* PAIR.* \*\/$/m);
      for (const key of ["ArrowDown", "ArrowDown", "Control+/"]) await editor.page.keyboard.press(key);
      await editor.holds("calc.l", /^ \/\* "let".* \*\/$/m);
      await editor.page.keyboard.press("Control+/");
      await editor.holds("calc.l", /^"let".*;$/m);
      await editor.goTo(21, 1);
      await editor.command("Toggle Line Comment");
      await editor.holds("calc.l", /^ {2}\/\* "\*`\/".* \*\/$/m);
    });

    step("leaves other languages their own Toggle Comment", async () => {
      await editor.open("json.py");
      // Once it has colours, VS Code has loaded the language.
      await editor.line("raise").locator("span > span:not(.mtk1)").first().waitFor();
      await editor.page.keyboard.press("Control+/");
      await editor.holds("json.py", /^# raise/);
    });

    step("leaves a code block as it was typed", async () => {
      await editor.open("blocks.l");
      await editor.status("flex ·").waitFor();
      await editor.page.keyboard.type("%{\nint a;\n  int b;\n%}");
      await editor.holds("blocks.l", /^%\{\nint a;\n {2}int b;\n%\}\n%%/);
      await editor.open("blocks.flex");
      await editor.status("JFlex ·").waitFor();
      await editor.goTo(2, 1);
      await editor.page.keyboard.type("%init{\n  a = 1;\n%init}");
      await editor.holds("blocks.flex", /^%%\n%init\{\n {2}a = 1;\n%init\}\n%%/);
    });

    step("labels a spec by its suffix and its content, and leaves LLVM alone", async () => {
      const languages = {
        "java.lex": "JFlex",
        "c.flex": "Lex",
        "macros.lexh": "JFlex",
        "module.ll": "Plain Text",
        "old.jlex": "JFlex",
      };
      for (const [file, language] of Object.entries(languages)) {
        await editor.open(file);
        await editor.language(language).waitFor();
      }
      assert.equal(await editor.page.locator(".notification-toast").count(), 0);
      await editor.command("View: Focus Problems");
      assert.match(await editor.problem("unreachable-rule").first().innerText(), /Ln 7, Col 1/);
    });

    step("shows a code's explanation as a page", async () => {
      await editor
        .problem("unreachable-rule")
        .first()
        .getByRole("button", { name: "unreachable-rule" })
        .click();
      await editor.panel.getByRole("heading", { name: "unreachable-rule" }).waitFor();
      await editor.command("View: Close Editor");
    });

    step("offers to open a .ll file that has a %% line as Lex", async () => {
      await editor.open("scanner.ll");
      await editor.page.locator(".notification-toast").getByRole("button", { name: "Yes" }).click();
      await editor.status("flex · 2 states").waitFor();
    });

    step("names the dialects and the codes in Settings", async () => {
      const options = (setting: string) =>
        editor.page.locator(`.setting-item-contents[data-key="${setting}"] option`);
      await editor.command("Preferences: Open Settings (UI)");
      await editor.page.locator(".settings-editor .monaco-editor.focused").waitFor();
      await editor.page.keyboard.insertText("@id:lexls.dialect,lexls.ignore");
      await editor.page.locator(".settings-count-widget", { hasText: "2 Settings" }).waitFor();
      assert.deepEqual(await options("lexls.dialect").allTextContents(), [
        "Detect",
        "flex",
        "JFlex",
        "JLex",
        "ML-Lex",
        "ocamllex",
      ]);
      await editor.page.locator(".settings-editor").getByRole("button", { name: "Add Item" }).click();
      await options("lexls.ignore").filter({ hasText: "unused-name" }).waitFor({ state: "attached" });
    });
  },
);
