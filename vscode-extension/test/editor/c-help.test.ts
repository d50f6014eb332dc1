import assert from "node:assert/strict";
import { scenario } from "../support/suite";

const files = {
  "sum.l": `%option noyywrap
%{
#include "sum.tab.h"
%}
%%
[0-9]+  { prinf("%s", yytxt); return NUMBER }
[a-z]+  {  }
%%
`,
  "sum.y": "%union { int number; char *name; }\n%token <number> NUMBER\n%%\nsum: NUMBER;\n",
};

scenario("with clangd", { files, trusted: true, programs: ["python", "clangd"] }, (editor, step) => {
  step("marks the compiler's errors at their own columns", async () => {
    await editor.open("sum.l");
    await editor.command("View: Focus Problems");
    assert.match(await editor.problem("prinf").first().innerText(), /clang.*Ln 6, Col 11/s);
    assert.match(await editor.problem("yytxt").first().innerText(), /Ln 6, Col 23/);
  });

  step("completes the union's members with no header built", async () => {
    await editor.open("sum.l");
    await editor.goTo(7, 11);
    await editor.page.keyboard.type("yylval.nu");
    await editor.suggestion("number").waitFor();
    await editor.page.keyboard.press("Escape");
  });

  step("takes a breakpoint", async () => {
    await editor.command("Debug: Toggle Breakpoint");
    await editor.page.locator(".editor-instance .codicon-debug-breakpoint").waitFor();
  });
});
