import { describe, it } from "node:test";
import { assertScopes } from "../support/scopes";

describe("a bare pattern in a hover", () => {
  const scopes = ["string.quoted", "variable.other.constant.reference", "keyword.operator.quantifier"];
  for (const language of ["lex-pattern", "jflex-pattern", "mllex-pattern"] as const) {
    it(`is coloured as ${language}`, () => assertScopes(language, '«"a"»«{D}»«+»', ...scopes));
  }
  it("is coloured as ocamllex-pattern", () => assertScopes("ocamllex-pattern", '«"a"» «d»«+»', ...scopes));
});
