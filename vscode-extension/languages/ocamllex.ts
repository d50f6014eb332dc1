/** The TextMate grammar of ocamllex. Every literal is quoted there, and every brace holds code. */

import { mlEscape, OCAML_CHARACTER, ocamlRules } from "./ml";
import { CONDITION, DEFINITION, DIRECTIVE, type Grammar, groups, include, re, whole } from "./textmate";

const NAME = re`[A-Za-z_][\w']*`;
const WORD_END = re`(?![\w'])`;

export const ocamllex: Grammar = {
  scopeName: "source.ocamllex",
  patterns: [
    ...include("#comment"),
    {
      name: "meta.action",
      contentName: "meta.embedded.block.ocaml",
      begin: re`\{`,
      end: re`\}`,
      captures: whole("punctuation.section.block"),
      patterns: include("#code", "#braces"),
    },
    { match: re`\b(let)\s+(${NAME})`, captures: groups(DIRECTIVE, DEFINITION) },
    {
      begin: re`\b(rule|and)${WORD_END}\s*(${NAME})?`,
      end: re`=|(?=[|{])`,
      beginCaptures: groups(DIRECTIVE, CONDITION),
      patterns: [...include("#comment"), { name: "variable.parameter", match: NAME }],
    },
    { match: re`\b(as)\s+(${NAME})`, captures: groups(DIRECTIVE, "variable.parameter") },
    { name: DIRECTIVE, match: re`\b(?:parse|shortest|refill|let|as)${WORD_END}` },
    { name: "keyword.control.eof", match: re`\beof${WORD_END}` },
    { name: "constant.other.character-class.regexp", match: re`\b_${WORD_END}` },
    { name: "variable.other.constant.reference", match: NAME },
    { name: "string.quoted.single", match: OCAML_CHARACTER, captures: { 0: { patterns: [mlEscape] } } },
    { name: "string.quoted.double", begin: '"', end: '"', patterns: [mlEscape] },
    { name: "meta.preprocessor", match: re`^#\s*\d+.*` },
    { name: "keyword.operator.quantifier.regexp", match: "[*+?]" },
    { name: "keyword.operator.or.regexp", match: re`\|` },
    { name: "keyword.operator.set", match: "[#^-]" },
    { name: "punctuation.definition.character-class.regexp", match: re`[\[\]]` },
    { name: "punctuation.definition.group.regexp", match: "[()]" },
  ],
  repository: {
    ...ocamlRules,
    braces: { begin: re`\{`, end: re`\}`, patterns: include("#code", "#braces") },
  },
};
