import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { colour, openAfterRules } from "../support/colouring";
import { assertScopes } from "../support/scopes";

const re = String.raw;

describe("flex: where a pattern ends", () => {
  const patterns = [
    '"a b"',
    re`"a\" b"`,
    re`"\\"`,
    re`a\ b`,
    re`\"`,
    '[ "]+',
    "[] ]",
    "[^] ]",
    "[[:alpha:] ]",
    re`[\] ]`,
    "'",
    '"/*"',
    '"{"',
    "a{2,3}",
    "{A-B}+",
    "[a-z]{-}[ q]",
    "a<b>",
    "(?x: a (b | c) /* ) */ d )",
    "(?ix-s: a b )",
    "a(?# it's \" here)b",
    "<<EOF>>",
  ];
  for (const pattern of patterns) {
    it(pattern, () =>
      assertScopes(
        "lex",
        `%%\n«${pattern}» «return» 1;\n«next» ;`,
        "meta.pattern",
        "keyword.control.return.cpp",
        "meta.pattern",
      ),
    );
  }
});

describe("flex: where an action ends", () => {
  const actions = [
    "",
    "|",
    "| junk {",
    "{\n  if (x) { f(); }\n}",
    "if (x) {\n}",
    "{ f(); } g();",
    re`{ f("}", '}', "\"}", '\''); }`,
    `{ f("{"); g('{'); }`,
    "{ /* }\n { { */ }",
    "{ // }",
    "{ // don't }\n}",
    '{ f("a\\\n}"); }',
    "f(a, (b;",
    "{\n#if X\n  class A : B<\n#endif\n}",
    "%{ {\n  f(); %}",
  ];
  for (const action of actions) {
    it(JSON.stringify(action), () => assertScopes("lex", `%%\na ${action}\n«next» ;`, "meta.pattern"));
  }

  it("goes on while a brace is open", () =>
    assertScopes("lex", '%%\na { "}"\n«return»;\n}', "keyword.control.return.cpp"));
});

describe("flex: layout", () => {
  it("colours declarations", () =>
    assertScopes(
      "lex",
      "«%option» noyywrap\n%x «STRING»\n%Start «A»\n«D-1»[0-9]\nN «{D-1}»«+»\n%%",
      "keyword.control.directive",
      "entity.name.type.condition",
      "entity.name.type.condition",
      "variable.other.constant.definition",
      "variable.other.constant.reference",
      "keyword.operator.quantifier",
    ));

  it("ends a code block at its mark, whatever the code left open", () =>
    assertScopes(
      "lex",
      "%{\n«int» f( {\n/* open\n%}\n«D» a\n%%",
      "meta.embedded.block.cpp",
      "variable.other.constant.definition",
    ));

  it("counts the braces of %top", () =>
    assertScopes(
      "lex",
      "%top{\nstruct a {\n};\n«int» b;\n}\n«D» a\n%%",
      "meta.embedded.block.cpp",
      "variable.other.constant.definition",
    ));

  it("lets a comment hide a separator", () =>
    assertScopes("lex", "/*\n«%%»\n*/\n«D» a\n%%", "comment", "meta.section.definitions"));

  it("takes an indented line as code before the first rule, and as a rule after it", () =>
    assertScopes(
      "lex",
      "%%\n  «int» n;\n%{\n«int» m;\n%}\na ;\n  «int» ;",
      "storage.type",
      "storage.type",
      "meta.pattern",
    ));

  it("reads scopes, nested and on later lines", () =>
    assertScopes(
      "lex",
      "%%\n<«A»,\n«B»>«{»\n  /* «note» */\n  <«*»>\n  «{»\n    «{D}» ;\n  «}»\n}\n<A>«{D}» ;\n<A>«<<EOF>>» ;",
      ...Array<string>(2).fill("entity.name.type.condition"),
      "punctuation.section.scope",
      "comment",
      "entity.name.type.condition",
      "punctuation.section.scope",
      "variable.other.constant.reference",
      "punctuation.section.scope",
      "variable.other.constant.reference",
      "keyword.control.eof",
    ));

  it("lets a free-spaced group span lines", () =>
    assertScopes("lex", "%%\n(?x: a\n  «b» ) «return»;", "meta.pattern", "meta.action"));

  it("recovers on the line after an unclosed string, class or condition list", () =>
    assertScopes(
      "lex",
      '%%\n"a b\n«x» ;\n[a b\n«y» ;\n<A\n«z» ;',
      ...Array<string>(3).fill("string.regexp"),
    ));

  it("hands the last section to C++", async () => {
    await assertScopes("lex", "%%\na ;\n%%\nint «main»() {}", "entity.name.function");
    assert.deepEqual(openAfterRules("lex", await colour("lex", "%%\na ;\n%%\nint a;")), [
      "meta.section.rules",
    ]);
  });

  it("shows an unclosed action as unclosed", async () => {
    assert.ok(openAfterRules("lex", await colour("lex", "%%\na {\n%%\n")).includes("meta.action"));
  });
});
