import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, describe, it } from "node:test";
import { COMMENT_SYNTAX, type Extent } from "../../src/host/comments/syntax";
import { toggle } from "../../src/host/comments/toggle";

const scratch = mkdtempSync(path.join(os.tmpdir(), "lexls-comments-"));
after(() => rmSync(scratch, { recursive: true }));

/** The text after Toggle Comment on these lines, counted from 1; or the refusal. */
function toggled(language: string, text: string, first: number, last = first): string {
  const syntax = COMMENT_SYNTAX[language];
  assert.ok(syntax);
  const lineEnd = (line: number) => text.split("\n").slice(0, line).join("\n").length;
  const selection: Extent = [lineEnd(first), lineEnd(last)];
  const edits = toggle(text, [selection], syntax);
  if (typeof edits === "string") return edits;
  return edits.reduceRight(
    (rest, edit) => rest.slice(0, edit.start) + edit.text + rest.slice(edit.end),
    text,
  );
}

/** Every run of lines between two, of those that start and end on a line that is a whole rule. */
function* runs(lines: number[]): Generator<[number, number]> {
  for (const first of lines) for (const last of lines) if (first <= last) yield [first, last];
}

describe("Toggle Comment in flex", () => {
  const spec = String.raw`%option noyywrap
D [0-9]
%%
"*/" return 3;
"/*" return 4; /* opens */
 /* a note
    of two lines */
\*\/x return 5;
[/*]y {
  return 6;
}
 z return 7;
{D} return 8;
end return 9;
%%
`;
  const scanner = (text: string) => execFileSync("flex", ["-t", "-L"], { input: text, encoding: "utf8" });

  it("leaves what flex and gcc accept, without those rules, and restores the text", () => {
    for (const [first, last] of runs([4, 5, 8, 12, 13])) {
      const commented = toggled("lex", spec, first, last);
      const code = execFileSync("gcc", ["-Werror=comment", "-E", "-x", "c", "-"], {
        input: scanner(commented),
        encoding: "utf8",
      });
      const returns = (text: string) => text.match(/return [3-9];/g);
      const kept = spec.split("\n").filter((_, index) => index + 1 < first || index + 1 > last);
      assert.deepEqual(returns(code), returns(kept.join("\n")), commented);
      assert.equal(toggled("lex", commented, first, last), spec);
    }
  });

  it("indents the mark among the rules, and only there", () => {
    assert.match(toggled("lex", spec, 2), /^\/\* D \[0-9\] \*\/$/m);
    assert.match(toggled("lex", spec, 4), /^ \/\* "\*`\/" return 3; \*\/$/m);
  });

  it("uncomments a comment in the first column", () =>
    assert.equal(toggled("lex", "%%\n/* a return 1; */\n", 2), "%%\na return 1;\n"));

  it("keeps the backslashes of a rule that was commented out by hand", () =>
    assert.equal(toggled("lex", "%%\n /* \\*\\/ ; */\n", 2), "%%\n\\*\\/ ;\n"));

  it("takes the whole of a comment that the line is in", () =>
    assert.equal(toggled("lex", "%%\n /* a ;\nb ;\nc ; */\n", 3), "%%\na ;\nb ;\nc ;\n"));

  it("restores marks that were parted already, and keeps Windows' line ends", () => {
    const text = "%%\r\na /*/ *`/ */ ;\r\n\r\nb ;\r\n";
    const commented = toggled("lex", text, 2, 4);
    assert.equal(commented, "%%\r\n /* a /`*`/ *``/ *`/ ; */\r\n\r\n /* b ; */\r\n");
    assert.equal(toggled("lex", commented, 2, 4), text);
  });
});

describe("Toggle Comment in ocamllex", () => {
  const spec = `rule t = parse
  | eof { 0 }
  | "*)" { 3 }
  | '"' { 4 } (* a quote *)
  | 'x' ('a'*) { 5 }
  (* a note
     of two lines *)
  | "(*" { 6 }
`;

  it("leaves what ocamllex accepts, without those rules, and restores the text", () => {
    const file = path.join(scratch, "a.mll");
    for (const [first, last] of runs([3, 4, 5, 8])) {
      const commented = toggled("ocamllex", spec, first, last);
      writeFileSync(file, commented);
      execFileSync("ocamllex", ["-q", file]);
      const kept = spec.split("\n").filter((_, index) => index + 1 < first || index + 1 > last);
      const actions = readFileSync(file.slice(0, -1), "utf8").match(/(?<=\( )\d(?= \))/g);
      assert.deepEqual(actions, kept.join().match(/(?<=\{ )\d/g), commented);
      assert.equal(toggled("ocamllex", commented, first, last), spec);
    }
  });

  it("lets a whole comment nest as it is", () =>
    assert.match(toggled("ocamllex", spec, 4), /^ {2}\(\* \| '"' \{ 4 \} \(\* a quote \*\) \*\)$/m));
});

describe("Toggle Comment in ML-Lex", () => {
  const spec = 'val a = 1\n%%\nd = [0-9];\n%%\n"(*" => (\n  f ")";\n  g ());\n';

  it("comments code", () => {
    assert.match(toggled("mllex", spec, 1), /^\(\* val a = 1 \*\)$/m);
    assert.match(toggled("mllex", spec, 6), /^ {2}\(\* f "\)"; \*\)$/m);
  });

  it("refuses where the generator takes no comment", () => {
    for (const line of [3, 5, 7]) assert.match(toggled("mllex", spec, line), /^ML-Lex allows a comment only/);
  });
});
