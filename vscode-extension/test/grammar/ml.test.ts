import { describe, it } from "node:test";
import { assertScopes } from "../support/scopes";

const re = String.raw;

describe("ML-Lex", () => {
  const rules = [
    '"(*" => (YYBEGIN C; continue());',
    re`\" => (f #"(" ")");`,
    '[=>;"] => (f (* a (* b *) *) x; g);',
    "a\n b =>\n (let val x = 1\n in x end);",
    '"=>" => (case x of A => (1) | B => 2);',
  ];
  for (const rule of rules) {
    it(`finds the end of ${JSON.stringify(rule)}`, () =>
      assertScopes(
        "mllex",
        `%%\n%%\n${rule}\n«next» => («if» x);`,
        "constant.other.literal",
        "keyword.control.ml",
      ));
  }

  it("colours each section", () =>
    assertScopes(
      "mllex",
      "«fun» eof () = () (* «a» *)\n«%%»\n%s A «B»;\n%header («functor» F (structure T : S));\n«%full»\n«d'» = «[0-9]»;\n%%\n<A,«B»>«{d'}»«+» => (());",
      "keyword.control.ml",
      "comment",
      "keyword.control.section",
      "entity.name.type.condition",
      "keyword.control.ml",
      "keyword.control.directive",
      "variable.other.constant.definition",
      "string.regexp.set",
      "entity.name.type.condition",
      "variable.other.constant.reference",
      "keyword.operator.quantifier",
    ));
});

describe("ocamllex", () => {
  const rules = [
    "'{' { f '}' \"}\" }",
    "'\"' { { r with a = 1 } }",
    re`'\'' ''' { f {|}|} {id|}|}|id} }`,
    "('a'*) { (* } *) f' '\"' }",
    '"(*" { f\'"\'}" }',
    "(* \"*)\" don't '\"' (* { *) *) _ { (x : 'a) }",
  ];
  for (const rule of rules) {
    it(`finds the end of ${JSON.stringify(rule)}`, () =>
      assertScopes(
        "ocamllex",
        `rule t = parse\n| ${rule}\n| «next» { «if» x }`,
        "variable.other.constant.reference",
        "keyword.control.ml",
      ));
  }

  it("colours declarations", () =>
    assertScopes(
      "ocamllex",
      "{ «open» P }\nlet «d» = [«'0'»-'9']\nrule «token» «depth» = «parse»\n| d+ «as» «n» { 1 }\nand «other» = shortest «eof» | «_» { 2 }",
      "meta.embedded.block.ocaml",
      "variable.other.constant.definition",
      "string.quoted.single",
      "entity.name.type.condition",
      "variable.parameter",
      "keyword.control.directive",
      "keyword.control.directive",
      "variable.parameter",
      "entity.name.type.condition",
      "keyword.control.eof",
      "constant.other.character-class",
    ));
});
