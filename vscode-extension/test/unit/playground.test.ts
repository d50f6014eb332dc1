import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { setImmediate } from "node:timers/promises";
import type { Token } from "../../src/common/protocol";
import { isSkippedBlank } from "../../src/common/tokens";
import { Choices } from "../../src/host/playground/choices";
import { movesOf } from "../../src/pages/conditions/moves";
import { Refresher } from "../../src/host/refresher";
import { carryOver, place, tokenAt } from "../../src/pages/playground/tokens";
import { HUES, Palette, ruleKey } from "../../src/common/colours";
import { visible, withoutPictures, withPictures } from "../../src/common/text";
import { rule, words } from "../support/records";

describe("tokens", () => {
  const edits: [before: string, after: string, kept: string[]][] = [
    ["aa bb cc", "aa bXb cc", ["aa", "cc"]],
    ["aa bb cc", "aa cc", ["aa", "cc"]],
    ["aa aa", "aa aa aa", ["aa", "aa"]],
    ["aa bb", "", []],
  ];
  for (const [before, after, kept] of edits) {
    it(`stay on their text from "${before}" to "${after}"`, () => {
      const moved = carryOver(words(before), before, after);
      assert.deepEqual(
        moved.map(({ start, end }) => after.slice(start, end)),
        kept,
      );
    });
  }

  it("are found by offset", () => {
    assert.deepEqual(
      [0, 1, 3, 4, 99].map((offset) => tokenAt(words(" aa bb"), offset)),
      [-1, 0, 0, 1, 1],
    );
  });

  it("are placed by line and character", () => assert.equal(place("a\n😋b", 4), "2:2"));
});

describe("invisible characters", () => {
  it("survive a text field at their offsets", () => {
    const text = "a\r\n\0\x7f\té😋";
    assert.equal(withPictures(text, "\n\t"), "a␍\n␀␡\té😋");
    assert.equal(withoutPictures(withPictures(text)), text);
  });

  it("are spelled out on one line", () => {
    assert.equal(visible("a b\n\0\u2028😋"), String.raw`a·b\n\x00\u{2028}😋`);
    assert.equal(visible("😋😋😋", 2), "😋😋…");
  });
});

describe("the palette", () => {
  it("keeps a rule's colour when lines move and other rules come and go", () => {
    const palette = new Palette();
    const before = palette.assign([rule(1, "a"), rule(2, "b")]);
    const after = palette.assign([rule(1, "c"), rule(2, "d"), rule(7, "b")]);
    assert.equal(after[ruleKey(rule(7, "b"))], before[ruleKey(rule(2, "b"))]);
    assert.equal(new Set(Object.values(after)).size, 3);
  });

  it("uses every colour before it repeats one, even for equal patterns", () => {
    const colours = new Palette().assign(HUES.map((_, index) => rule(index + 1, ".")));
    assert.equal(new Set(Object.values(colours)).size, HUES.length);
  });
});

describe("a refresher", () => {
  it("folds requests made during a run into one more, and reports only the last failure", async () => {
    const failures: unknown[] = [];
    let runs = 0;
    const refresher = new Refresher(
      () => Promise.reject(new Error(String(++runs))),
      (error) => failures.push(error),
    );
    for (let request = 0; request < 5; request++) refresher.request();
    await setImmediate();
    assert.deepEqual(failures, [new Error("2")]);
  });
});

describe("a skipped blank", () => {
  const blank = { ...words("x")[0], text: " \n", rule: rule(1, "[ \\n]+") } as Token;

  it("is one that surely did nothing", () => {
    const changes = [{}, { name: "EOL" }, { assumed: true }, { next: "LINE" }, { rule: null }, { text: "" }];
    assert.deepEqual(
      changes.map((change) => isSkippedBlank({ ...blank, ...change })),
      [true, false, false, false, false, false],
    );
  });
});

describe("a choice of branch", () => {
  it("stays with its line as lines are added above and below", () => {
    const choices = new Choices();
    const insertAt = (line: number) => {
      const start = { line, character: 0 };
      choices.follow({ range: { start, end: start }, text: "a\nb\n" });
    };
    choices.set(3, true);
    insertAt(2);
    insertAt(9);
    assert.deepEqual(choices.byLine, { 5: true });
    choices.set(5, null);
    assert.deepEqual(choices.byLine, {});
  });
});

describe("a run's moves", () => {
  it("are the tokens that change the condition, the last one too", () => {
    const conditions = ["INITIAL", "INITIAL", "STR", "STR"];
    const tokens = words("a b c d").map((token, index) => ({
      ...token,
      condition: conditions[index] ?? "",
      next: index === 3 ? "END" : null,
    }));
    assert.deepEqual(
      movesOf(tokens).map(({ from, to, index }) => [from, to, index]),
      [
        ["INITIAL", "STR", 1],
        ["STR", "END", 3],
      ],
    );
  });
});
