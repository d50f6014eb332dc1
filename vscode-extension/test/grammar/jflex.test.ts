import { describe, it } from "node:test";
import { assertScopes } from "../support/scopes";

const re = String.raw;

describe("JFlex: patterns and actions", () => {
  const rules = [
    "a b  c { f(); }",
    "a {2} { B } {1, 2} { f(); }",
    re`"\" {" { f(); }`,
    re`\" \{ { f(); }`,
    '["]{" {] { f(); }',
    "[a[^{b]] { f(); }",
    "[] { f(); }",
    "[^] {}",
    "' { f(); }",
    "\\u{ 61\n 62 } { f(); }",
    re`\p{L} \u{61 62} { f(); }`,
    '"/*" ~"*/" { f(); }',
    "a /* { /* { */ { */ b { f(); }",
    "a /**/ /***/ { f(); }",
    "a // {\n  { f(); }",
    "a |\nb\n{ f(); }",
    `a { f("}", '}'); /* } /* */ // }\n}`,
    "a { if (x) { f(; } }",
  ];
  for (const rule of rules) {
    it(JSON.stringify(rule), () =>
      assertScopes(
        "jflex",
        `%%\n%%\n${rule}\n«next» { «return» 1; }`,
        "constant.other.literal",
        "keyword.control.java",
      ),
    );
  }
});

describe("JFlex: layout", () => {
  it("lets a list of code points span lines", () =>
    assertScopes("jflex", "%%\n%%\n\\u{ A1\n «B2 }» {}", "constant.character.escape"));

  it("embeds Java above the first separator and in code blocks", () =>
    assertScopes(
      "jflex",
      "/* a */\n«import» a.B;\nclass A {\n%%\n%{\n  int «f»() {\n%}\n%eofval{\n  «return» 0;\n%eofval}\n«M» = a\n%%",
      "keyword.other.import.java",
      "entity.name.function.java",
      "keyword.control.java",
      "variable.other.constant.definition",
    ));

  it("colours directives", () =>
    assertScopes(
      "jflex",
      "%%\n  «%char» «%column»\n%xstate A, «B»\n«%standalone»\n%include «a/*.flex»\n«M» = a\n%%",
      ...Array<string>(2).fill("keyword.control.directive"),
      "entity.name.type.condition",
      "keyword.control.directive",
      "string.unquoted.path",
      "variable.other.constant.definition",
    ));

  it("tells a group from an action and from a macro", () =>
    assertScopes(
      "jflex",
      "%%\n%%\n<A, «B»> // c\n«{»\n  <C> «{M}» { «f»(); }\n  «x» {}\n«}»\n<A> «<<EOF>>» { «f»(); }",
      "entity.name.type.condition",
      "punctuation.section.scope",
      "variable.other.constant.reference",
      "meta.action",
      "constant.other.literal",
      "punctuation.section.scope",
      "keyword.control.eof",
      "meta.action",
    ));

  it("colours a file of macros made for %include", () =>
    assertScopes(
      "jflex",
      "/* a */\n«M» = '\n«N» = b",
      ...Array<string>(2).fill("variable.other.constant.definition"),
    ));

  it("colours a file of rules made for %include", () =>
    assertScopes("jflex", '// a\n"a" «{M}» { «f»(); }', "variable.other.constant.reference", "meta.action"));
});
