import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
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

scenario("editing in an untrusted workspace", { files, trusted: false, otherExtension }, (editor, step) => {
  step("starts for a document that another extension has labelled flex", async () => {
    await editor.open("foreign.other");
    await editor.status("flex · 2 states").waitFor();
    await editor.status("Other Flex").waitFor();
  });

  step("has run nothing that the workspace names or holds", async () => {
    await editor.status("Restricted Mode").waitFor();
    await editor.command("lexls: Show Log");
    await editor.logLine("bare-python").waitFor();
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
    await editor.page.locator(".tab.active.dirty").waitFor();
    await editor.page.keyboard.press("Control+S");
    await editor.page.locator(".tab.active:not(.dirty)").waitFor();
    assert.match(readFileSync(path.join(editor.workspace, "calc.l"), "utf8"), /^"else".*\n\{NAME\}/m);
  });

  step("completes a name", async () => {
    await editor.goTo(6, 1);
    await editor.page.keyboard.type("PAIR {DI");
    await editor.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "DIGIT" }).waitFor();
    await editor.page.keyboard.press("Enter");
    await editor.line(/^PAIR\s\{DIGIT\}$/).waitFor();
  });

  step("writes comments that flex accepts in each section", async () => {
    await editor.goTo(6, 1);
    await editor.page.keyboard.press("Control+/");
    await editor.line(/^\/\*\sPAIR.*\*\/$/).waitFor();
    await editor.goTo(8, 1);
    await editor.command("View: Focus Problems");
    // This command passes through the extension host, which has then seen the cursor move.
    await editor.command("lexls: Show Log");
    await editor.logLine("Running").waitFor();
    await editor.open("calc.l");
    await editor.page.keyboard.press("Control+/");
    await editor.line(/^\s\/\*\s"let".*\*\/$/).waitFor();
    await editor.page.keyboard.press("Control+/");
    await editor.line(/^"let".*;$/).waitFor();
  });

  step("labels a spec by its content, and leaves LLVM alone", async () => {
    const languages = { "java.lex": "JFlex", "c.flex": "Lex", "module.ll": "Plain Text" };
    for (const [file, language] of Object.entries(languages)) {
      await editor.open(file);
      await editor.page.locator('[id="status.editor.mode"]').getByText(language, { exact: true }).waitFor();
    }
    await editor.command("View: Focus Problems");
    assert.match(await editor.problem("unreachable-rule").innerText(), /Ln 7, Col 1/);
  });
});
