/** Turns whole lines into comments and back, in languages that have only block comments. */

import type { CommentSyntax, Extent } from "./syntax";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Put between the two characters of a mark, so that it is no mark. A backslash would be common there. */
const PARTING = "`";

/** The edits, in order, or why there can be none. A selection counts for every line that it touches. */
export function toggle(text: string, selections: Extent[], syntax: CommentSyntax): Edit[] | string {
  const comments = syntax.comments(text);
  const edits: Edit[] = [];
  for (const lines of merged(selections.map((selection) => wholeLines(text, selection, comments)))) {
    const inside = comments.filter(([start, end]) => lines[0] <= start && end <= lines[1]);
    if (inside.length > 0 && isAllComment(text, lines, inside)) {
      edits.push(...inside.flatMap((comment) => uncomment(text, comment, syntax)));
      continue;
    }
    const refusal = syntax.refusal?.(text, lines);
    if (refusal) return refusal;
    const indented = syntax.needsIndent?.(text, lines) ?? false;
    for (const line of text.slice(...lines).matchAll(/^.*\S.*$/gm)) {
      edits.push(...comment(line[0], lines[0] + line.index, indented, syntax));
    }
  }
  return edits;
}

/** The lines of a selection, and the rest of any comment that reaches into them. */
function wholeLines(text: string, [from, to]: Extent, comments: Extent[]): Extent {
  const start = lineStart(text, from);
  // A selection that ends at the start of a line leaves that line out.
  const last = to > from && text[to - 1] === "\n" ? to - 1 : to;
  const lineFeed = text.indexOf("\n", last);
  const end = lineFeed < 0 ? text.length : lineFeed;
  const cut = comments.find(
    ([first, after]) => (first < start && start < after) || (first < end && end < after),
  );
  return cut ? wholeLines(text, [Math.min(start, cut[0]), Math.max(last, cut[1])], comments) : [start, end];
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function merged(extents: Extent[]): Extent[] {
  const result: Extent[] = [];
  for (const [start, end] of extents.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

function isAllComment(text: string, lines: Extent, comments: Extent[]): boolean {
  const gapStarts = [lines[0], ...comments.map(([, end]) => end)];
  return gapStarts.every((start, index) => text.slice(start, comments[index]?.[0] ?? lines[1]).trim() === "");
}

/** A mark after exactly one blank owns that blank, so that `uncomment` restores any indent. */
function comment(line: string, offset: number, indented: boolean, syntax: CommentSyntax): Edit[] {
  const { open, close } = syntax;
  const insert = (at: number, text: string) => ({ start: offset + at, end: offset + at, text });
  const indent = line.length - line.trimStart().length;
  const ownsBlank = /^ \S/.test(line) || (indented && indent === 0);
  const wrapped = `${open} ${line} ${close}`;
  const nestsWell =
    syntax.nests && !line.includes(PARTING) && syntax.comments(wrapped)[0]?.[1] === wrapped.length;
  return [
    ownsBlank ? insert(0, ` ${open} `) : insert(indent, `${open} `),
    ...(nestsWell ? [] : markMiddles(line, "*", syntax).map((at) => insert(at, PARTING))),
    insert(line.length, ` ${close}`),
  ];
}

function uncomment(text: string, [start, end]: Extent, syntax: CommentSyntax): Edit[] {
  const remove = (from: number, to: number) => ({ start: from, end: to, text: "" });
  let [first, last] = [start + syntax.open.length, end - syntax.close.length];
  if (first < last && text[first] === " ") first++;
  if (first < last && text[last - 1] === " ") last--;
  const ownsBlank = text.slice(lineStart(text, start), start) === " ";
  return [
    remove(ownsBlank ? start - 1 : start, first),
    ...markMiddles(text.slice(first, last), "+", syntax).map((at) => remove(first + at, first + at + 1)),
    remove(last, end),
  ];
}

/** The offset after the first character of each mark that is parted so often: `*` any times, `+` at least once. */
function markMiddles(text: string, times: "*" | "+", { open, close }: CommentSyntax): number[] {
  const marks = [open, close].map(
    ([first = "", second = ""]) => `\\${first}(?=${PARTING}${times}\\${second})`,
  );
  return Array.from(text.matchAll(new RegExp(marks.join("|"), "g")), ({ index }) => index + 1);
}
