import assert from "node:assert/strict";
import { scenario, spec } from "../support/suite";

const QUOTES = `%x RAW TEXT
%%
[a-z]+        return NAME;
" "+          ;
\\"            { if (raw) BEGIN(RAW); else BEGIN(TEXT); }
<RAW>\\"       { BEGIN(INITIAL); return RAW_STRING; }
<TEXT>\\"      { BEGIN(INITIAL); return STRING; }
<*>.|\\n       ;
`;
const files = {
  "calc.l": spec("calc.l"),
  "quotes.l": QUOTES,
  "untidy.l": '%%\n"if" return IF;\n[a-z]+     return NAME;\n"do" return NAME;\n',
  "names.l": "%{\nstatic int line_count;\n%}\n%%\n\\n { }\n",
  "lexer.mll": "rule token = parse\n  | _ { 1 }\n  | 'a' { 2 }\n  | eof { 0 }\n",
};

scenario("with no Python and no clangd", { files, trusted: true, programs: [] }, (editor, step) => {
  step("finds a dead rule on the bundled Python, and says so in the log", async () => {
    await editor.open("calc.l");
    await editor.status(/flex · \d+ states/).waitFor();
    await editor.command("lexls: Show Log");
    await editor.logLine("Using the bundled Python").waitFor();
    await editor.command("View: Focus Problems");
    assert.match(await editor.problem("unreachable-rule").innerText(), /Ln 11, Col 1/);
  });

  step("gives state counts in a hover", async () => {
    await editor.open("calc.l");
    await editor.hover("return LET", /Wins.*NFA \d+, DFA 4, minimal DFA 4/s);
    await editor.page.keyboard.press("Escape");
  });

  step("serves ocamllex", async () => {
    await editor.open("lexer.mll");
    await editor.status(/ocamllex · \d+ states/).waitFor();
    await editor.page.locator(".squiggly-warning").waitFor({ state: "attached" });
    await editor.command("View: Toggle Panel Visibility");
  });

  step("completes the spec's own names in an action", async () => {
    await editor.open("names.l");
    await editor.goTo(5, 6);
    await editor.page.keyboard.type("line_");
    await editor.suggestion("line_count").waitFor();
    await editor.page.keyboard.press("Enter");
    await editor.holds("names.l", /\{ line_count\}/);
  });

  step("fixes all that is safe, and formats", async () => {
    await editor.open("untidy.l");
    await editor.page.locator(".squiggly-warning").waitFor({ state: "attached" });
    await editor.command("Fix All");
    await editor.holds("untidy.l", /NAME;\n$(?<!"do" return NAME;\n)/);
    await editor.command("Format Document");
    await editor.holds("untidy.l", /^"if" {4}return IF;\n\[a-z\]\+ {2}return NAME;$/m);
  });

  step("opens the playground with a sample from the rules", async () => {
    await editor.open("quotes.l");
    await editor.command("lexls: Open Playground");
    await editor.panel.locator(".token").first().waitFor();
    assert.match(await editor.panel.getByLabel("Sample text").inputValue(), /[a-z].*".*"/s);
  });

  step("counts what it assumed, and takes the other branch on a click", async () => {
    const row = (text: string) => editor.panel.getByRole("option").filter({ hasText: text });
    await editor.panel.getByLabel("Sample text").fill('ab "c"');
    await editor.panel.getByRole("button", { name: "Show 1 blank" }).waitFor();
    await editor.panel.getByRole("button", { name: "1 assumed" }).click();
    assert.equal(await row("RAW_STRING").count(), 0);
    await editor.panel.getByRole("button", { name: "Take the other branch" }).click();
    await row("RAW_STRING").waitFor();
  });

  step("follows the run over the map, whose arrows lead to their rules", async () => {
    await editor.panel.getByRole("button", { name: "Map" }).click();
    await editor.panel.getByText("3 conditions, 4 ways between them").waitFor();
    assert.equal(await editor.page.locator("iframe.webview:visible").count(), 2, "both are in sight");
    await editor.panel.locator("#e0-1.visited").waitFor({ state: "attached" });
    assert.equal(await editor.panel.locator("#e0-2.visited").count(), 0);
    await editor.panel.locator("#e2-0 text").click();
    await editor.status("Ln 7,").waitFor();
  });

  step("walks a newcomer to a finding", async () => {
    await editor.command("View: Close All Editors");
    await editor.command("lexls: Open an Example");
    await editor.page.locator(".tab.active", { hasText: "example.l" }).waitFor();
    await editor.page.locator(".squiggly-warning").first().waitFor({ state: "attached" });
  });
});
