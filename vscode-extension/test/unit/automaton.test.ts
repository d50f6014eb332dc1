import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { splitQuoted } from "../../src/common/text";
import { afterEdit } from "../../src/host/anchor";
import { edgeTaken, outcome } from "../../src/pages/automaton/path";
import { rule } from "../support/records";

describe("the position of the rule on show", () => {
  it("stays on its character through every edit that leaves the character alone", () => {
    const text = "ab\ncd@e\nf";
    const positionOf = (whole: string, offset: number) => {
      const lines = whole.slice(0, offset).split("\n");
      return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
    };
    for (let start = 0; start <= text.length; start++) {
      for (let end = start; end <= text.length; end++) {
        for (const inserted of ["", "x", "\n", "x\nyy\nzzz"]) {
          const edited = text.slice(0, start) + inserted + text.slice(end);
          const range = { start: positionOf(text, start), end: positionOf(text, end) };
          assert.deepEqual(
            afterEdit(positionOf(text, text.indexOf("@")), { range, text: inserted }),
            positionOf(edited, edited.includes("@") ? edited.indexOf("@") : start),
          );
        }
      }
    }
  });
});

describe("a trace", () => {
  const [early, late] = [rule(3, "a"), rule(5, "a+")];
  const states = [null, late, early, null].map((accepted, id) => ({
    id,
    accepting: !!accepted,
    rule: accepted,
  }));
  const after = (...steps: [string, ...number[]][]) => {
    const all = [{ text: "", states: [0] }, ...steps.map(([text, ...ids]) => ({ text, states: ids }))];
    return outcome({ states, steps: all }, steps.length);
  };

  it("gives a tie to the earlier rule", () =>
    assert.deepEqual(after(["a", 1, 2]), { sentence: "Accepted by", rule: early }));

  it("falls back to the last text accepted", () =>
    assert.deepEqual(after(["a", 2], ["a", 1], ["b", 3], ["?"]), {
      sentence: "No edge takes “?”. “aa” was accepted by",
      rule: late,
    }));

  it("claims nothing about states that are not drawn", () => {
    assert.match(after(["a", 99]).sentence, /outside/);
    assert.deepEqual(after(["a", 2], ["a", 99], ["?"]), { sentence: "No edge takes “?”.", rule: null });
  });

  it("follows a character's edge between steps, and an empty one within a step", () => {
    const taken = (from: number, to: number, isEmpty: boolean) =>
      edgeTaken({ from, to, isEmpty }, new Set([0]), new Set([1, 2]));
    assert.deepEqual(
      [taken(0, 1, false), taken(1, 2, true), taken(1, 2, false), taken(0, 2, true)],
      [true, true, false, false],
    );
  });
});

describe("a title", () => {
  it("loses the backticks that quote, and keeps those that are quoted", () => {
    assert.deepEqual(splitQuoted('DFA of `"`"` on line 3'), ["DFA of ", '"`"', " on line 3"]);
    assert.deepEqual(splitQuoted("DFA of INITIAL"), ["DFA of INITIAL", "", ""]);
  });
});
