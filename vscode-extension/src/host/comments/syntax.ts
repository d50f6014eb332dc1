/** Where each language's comments are, and where one may be written. */

/** Offsets: the first character's, and the one after the last. */
export type Extent = [start: number, end: number];

export interface CommentSyntax {
  open: string;
  close: string;
  nests: boolean;
  comments(text: string): Extent[];
  /** Whether a comment on these lines must not start in the first column. */
  needsIndent?(text: string, lines: Extent): boolean;
  /** Why these lines cannot be made a comment, if they cannot. */
  refusal?(text: string, lines: Extent): string | undefined;
}

const re = String.raw;
const ESCAPE = re`\\.`;
const LINE_STRING = re`"(?:\\.|[^"\\\n])*"`;
const CLASS = re`\[(?:\\.|\[:\w+:\]|[^\]\\\n])*\]`;
const CHARACTER = re`'(?:\\[^\n][^'\n]{0,3}|[^\\\n])'`;
const OCAML_LITERAL = re`\w[\w']*|${CHARACTER}|"(?:\\[^]|[^"\\])*"|\{(?<mark>[a-z_]*)\|[^]*?\|\k<mark>\}`;

/** `outside` and `inside` match what hides a mark: out of any comment, and in one. */
function commentFinder(
  marks: { open: string; close: string; nests: boolean },
  outside: string,
  inside?: string,
) {
  const literal = (mark: string) => mark.replace(/\W/g, "\\$&");
  const withinComment = [
    literal(marks.close),
    ...(marks.nests ? [literal(marks.open)] : []),
    ...(inside ? [inside] : []),
  ];
  const [out, within] = [
    new RegExp(`${literal(marks.open)}|${outside}`, "g"),
    new RegExp(withinComment.join("|"), "g"),
  ];
  const comments = (text: string): Extent[] => {
    const found: Extent[] = [];
    let [offset, depth, start] = [0, 0, 0];
    for (;;) {
      const pieces = depth > 0 ? within : out;
      pieces.lastIndex = offset;
      const piece = pieces.exec(text);
      if (!piece) return found;
      offset = pieces.lastIndex;
      if (piece[0] === marks.open && depth++ === 0) start = piece.index;
      else if (piece[0] === marks.close && --depth === 0) found.push([start, offset]);
    }
  };
  return { ...marks, comments };
}

const ML_MARKS = { open: "(*", close: "*)", nests: true };

const flex: CommentSyntax = {
  ...commentFinder(
    { open: "/*", close: "*/", nests: false },
    [ESCAPE, LINE_STRING, CHARACTER, CLASS, "//.*"].join("|"),
  ),
  // Among the rules, flex reads whatever starts a line as a pattern.
  needsIndent(text, [start, end]) {
    const [first, second] = Array.from(text.matchAll(/^%%/gm), ({ index }) => index);
    return first !== undefined && first < end && (second === undefined || start <= second);
  },
};

const mllex: CommentSyntax = {
  ...commentFinder(ML_MARKS, [ESCAPE, LINE_STRING, CLASS].join("|")),
  refusal: (text, [start, end]) =>
    mllexCode(text).some((code) => code[0] <= start && end <= code[1])
      ? undefined
      : "ML-Lex allows a comment only above the first %% or inside an action.",
};

/** The first section, and the inside of each action. */
function mllexCode(text: string): Extent[] {
  const separator = text.indexOf("%%");
  if (separator < 0) return [[0, text.length]];
  const code: Extent[] = [[0, separator]];
  const pieces = new RegExp(re`${ESCAPE}|${LINE_STRING}|=>\s*\(|[()]`, "g");
  let [depth, start] = [0, 0];
  for (const { 0: piece, index } of text.slice(separator).matchAll(pieces)) {
    if (depth === 0 && piece.startsWith("=>")) [depth, start] = [1, separator + index + piece.length];
    else if (depth > 0 && /^(=>\s*)?\($/.test(piece)) depth++;
    else if (depth > 0 && piece === ")" && --depth === 0) code.push([start, separator + index]);
  }
  return code;
}

/** By language. JFlex has line comments, which VS Code toggles well by itself. */
export const COMMENT_SYNTAX: Record<string, CommentSyntax> = {
  lex: flex,
  flex,
  mllex,
  ocamllex: commentFinder(ML_MARKS, OCAML_LITERAL, OCAML_LITERAL),
};
