/** Standard ML and OCaml, as far as an action needs colour. VS Code has no grammar for either. */

import { include, re, type Rule } from "./textmate";

const SML_WORDS =
  "abstype and andalso as case datatype do else end exception fn fun functor handle if in infix infixr let " +
  "local nonfix of op open orelse raise rec sig signature struct structure then type val while with withtype";
const OCAML_WORDS =
  "and as asr assert begin class do done downto else end exception external for fun function functor if in " +
  "include land lazy let lor lsl lsr lxor match method mod module mutable new object of open rec sig struct " +
  "then to try type val when while with";

export const OCAML_CHARACTER = re`'(?:[^\\]|\\(?:\d{3}|x\h{2}|o[0-7]{3}|.))'`;

export const mlEscape: Rule = {
  name: "constant.character.escape",
  match: re`\\(?:\d{3}|x\h{2}|o[0-7]{3}|u\{\h+\}|.)`,
};

function words(keywords: string): Rule[] {
  return [
    { name: "keyword.control.ml", match: re`\b(?:${keywords.replaceAll(" ", "|")})(?![\w'])` },
    { name: "constant.language", match: re`\b(?:true|false|nil)(?![\w'])` },
    { name: "constant.numeric", match: re`\b\d[\w.]*` },
    { name: "entity.name.namespace", match: re`\b[A-Z][\w']*(?=\.)` },
    { name: "variable.other.enummember", match: re`\b[A-Z][\w']*` },
    // A quote at the end of a name opens nothing.
    { match: re`\w[\w']*` },
  ];
}

/** The rules `#comment` and `#code`. `stop` ends a comment or a string that is still open. */
export function smlRules(stop: string): Record<string, Rule> {
  return {
    comment: { name: "comment.block", begin: re`\(\*`, end: re`\*\)|${stop}`, patterns: include("#comment") },
    code: {
      patterns: [
        ...include("#comment"),
        { name: "string.quoted.double", begin: '#?"', end: `"|${stop}`, patterns: [mlEscape] },
        ...words(SML_WORDS),
      ],
    },
  };
}

const ocamlLiterals: Rule[] = [
  { name: "string.quoted.single", match: OCAML_CHARACTER },
  { name: "string.quoted.double", begin: '"', end: '"', patterns: [mlEscape] },
  { name: "string.quoted.other", begin: re`\{([a-z_]*)\|`, end: re`\|\1\}` },
];

/** The rules `#comment` and `#code`. A literal hides the end of a comment, but keeps the comment's colour. */
export const ocamlRules: Record<string, Rule> = {
  comment: {
    name: "comment.block",
    begin: re`\(\*`,
    end: re`\*\)`,
    patterns: [
      ...include("#comment"),
      { match: re`\w[\w']*|${OCAML_CHARACTER}` },
      { begin: '"', end: '"', patterns: [{ match: re`\\.` }] },
      { begin: re`\{([a-z_]*)\|`, end: re`\|\1\}` },
    ],
  },
  code: { patterns: [...include("#comment"), ...ocamlLiterals, ...words(OCAML_WORDS)] },
};
