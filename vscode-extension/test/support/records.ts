import type { RuleReference, Token } from "../../src/common/protocol";

export function rule(line: number, pattern: string): RuleReference {
  const start = { line: line - 1, character: 0 };
  const range = { start, end: { ...start, character: pattern.length } };
  return { line, pattern, location: { uri: "file:///a.l", range } };
}

/** A token for each word of a text. */
export function words(text: string): Token[] {
  return Array.from(text.matchAll(/\S+/g), ({ index, 0: word }) => ({
    start: index,
    end: index + word.length,
    text: word,
    condition: "INITIAL",
    rule: null,
    name: null,
    notes: [],
    losers: [],
  }));
}
