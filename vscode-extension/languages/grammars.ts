import { jflex } from "./jflex";
import { lex } from "./lex";
import { mllex } from "./mllex";
import { ocamllex } from "./ocamllex";
import { type Grammar, include } from "./textmate";

/** The server's hovers fence a bare pattern as one of these hidden languages, so that it is coloured. */
function patternsOf({ scopeName }: Grammar, rule = "#atom"): Grammar {
  return { scopeName: `${scopeName}-pattern`, patterns: include(scopeName + rule), repository: {} };
}

/** By language. */
export const GRAMMARS = {
  lex,
  jflex,
  mllex,
  ocamllex,
  "lex-pattern": patternsOf(lex),
  "jflex-pattern": patternsOf(jflex),
  "mllex-pattern": patternsOf(mllex),
  "ocamllex-pattern": patternsOf(ocamllex, ""),
};
