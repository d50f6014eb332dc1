import type { Token } from "../../common/protocol";

/** The tokens that an edit left alone, moved with their text. They keep the sample from flickering. */
export function carryOver(tokens: Token[], before: string, after: string): Token[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const shift = after.length - before.length;
  return tokens.flatMap((token) => {
    if (token.end <= head) return token;
    if (token.start < before.length - tail) return [];
    return { ...token, start: token.start + shift, end: token.end + shift };
  });
}

/** The index of the token that holds an offset, or else of the last one before it; -1 if none. */
export function tokenAt(tokens: Token[], offset: number): number {
  return tokens.findLastIndex((token) => token.start <= offset);
}

/** "line:column" of an offset, from 1, with the column in characters. */
export function place(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `${lines.length}:${Array.from(lines.at(-1) ?? "").length + 1}`;
}
