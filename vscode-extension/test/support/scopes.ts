import assert from "node:assert/strict";
import { colour, type Language, scopesAt } from "./colouring";

/** Checks that every character of the nth «marked» text in a spec is in the nth scope. */
export async function assertScopes(language: Language, marked: string, ...expected: string[]): Promise<void> {
  const lines = await colour(language, marked.replace(/[«»]/g, ""));
  const marks = marked.split("\n").flatMap((text, row) =>
    Array.from(text.matchAll(/«(.*?)»/g), (match, earlier) => ({
      row,
      column: match.index - 2 * earlier,
      text: match[1] ?? "",
    })),
  );
  assert.equal(marks.length, expected.length);
  marks.forEach(({ row, column, text }, index) => {
    const line = lines[row];
    assert.ok(line);
    for (let step = 0; step < text.length; step++) {
      const scopes = scopesAt(line, column + step);
      const found = scopes.some((scope) => `${scope}.`.startsWith(`${expected[index] ?? ""}.`));
      assert.ok(found, `${text} is in ${scopes.join(" ")}, not in ${expected[index] ?? ""}`);
    }
  });
}
