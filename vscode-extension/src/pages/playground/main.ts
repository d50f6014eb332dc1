import "../page.css";
import "./playground.css";
import type { Colours, DiagnosticExample, FromPlayground, Sample, ToPlayground } from "../../common/messages";
import type { Scan, Token } from "../../common/protocol";
import { count, visible } from "../../common/text";
import { isSkippedBlank } from "../../common/tokens";
import { button, channel, element, fill, notice } from "../page";
import { SampleEditor } from "./sample-editor";
import { tokenCard } from "./token-card";
import { TokenTable } from "./token-table";
import { carryOver, tokenAt } from "./tokens";

const extension = channel<ToPlayground, FromPlayground>();

let spec = "";
let sample: Sample = { text: "", condition: null };
let tokens: Token[] = [];
let colours: Colours = {};
/** The selection is a place in the text, so that it outlives each new list of tokens. */
let selectedOffset = 0;
/** The spec scrolls to a rule only in answer to something done here, never while it is being edited. */
let revealRule = false;
let showsBlanks = false;

const editor = new SampleEditor({ edited: edit, pointed: choose });
const table = new TokenTable((index) => choose(tokens[index]?.start ?? 0, index));
const heading = element("h1", {}, "Sample");
const summary = element("span", { class: "summary muted", role: "status" });
const conditions = element("select");
const start = element(
  "div",
  { class: "bar push", hidden: "" },
  element("label", { class: "muted" }, "Start in ", conditions),
  button(
    { class: "action", title: "Follow this run over the map of conditions" },
    () => extension.send({ type: "showMap" }),
    "Map",
  ),
);
const blanks = button({ class: "link", hidden: "" }, () => {
  showsBlanks = !showsBlanks;
  showTokens(tokens);
});
const forget = button({ class: "link", hidden: "" }, () => extension.send({ type: "forgetChoices" }));
const back = button(
  { class: "action", hidden: "" },
  () => extension.send({ type: "closeExample" }),
  "Back to my sample",
);
const notices = element("div", { class: "notices", role: "alert" });
const examples = element("div", { class: "bar examples" });
const card = element("section", { class: "card", "aria-label": "Selected token" });

document.body.append(
  element("header", { class: "bar" }, heading, summary, blanks, forget, back, start),
  editor.root,
  examples,
  notices,
  card,
  table.root,
  element(
    "p",
    { class: "hint muted" },
    "Each token will take the colour of the rule that matches it. Select one to see which rules lost, and why.",
    element("br"),
    button({ class: "link" }, () => extension.send({ type: "suggest" }), "Make a sample from the rules"),
  ),
);

conditions.addEventListener("change", () => {
  sample = { ...sample, condition: conditions.value };
  extension.send({ type: "edit", spec, sample });
});
window.addEventListener("focus", () => {
  if (document.activeElement === document.body) editor.focus();
});

extension.listen((message) => {
  switch (message.type) {
    case "sample":
      ({ spec, sample } = message);
      heading.textContent = message.isExample ? "Example" : "Sample";
      back.hidden = !message.isExample;
      selectedOffset = 0;
      revealRule = message.isExample;
      editor.setText(sample.text);
      showTokens([]);
      if (document.hasFocus()) editor.focus();
      break;
    case "suggestion":
      // The user may have begun to type meanwhile.
      if (message.spec !== spec || sample.text !== "") break;
      editor.setText(message.text);
      edit(message.text, 0);
      revealRule = false;
      break;
    case "scan":
      forget.hidden = message.choices === 0;
      forget.textContent = `Undo ${count(message.choices, "choice")}`;
      if (message.text === sample.text) showScan(message.scan, message.colours);
      break;
    case "examples":
      showExamples(message.examples);
      break;
  }
});

function edit(text: string, offset: number): void {
  tokens = carryOver(tokens, sample.text, text);
  sample = { ...sample, text };
  selectedOffset = offset;
  revealRule = true;
  editor.paint(tokens, colours);
  extension.send({ type: "edit", spec, sample });
}

function showScan(scan: Scan, scanColours: Colours): void {
  colours = scanColours;
  showConditions(scan.conditions);
  const unmatched = scan.tokens.filter((token) => !token.rule).length;
  const assumed = scan.tokens.filter((token) => token.assumed).length;
  const skipped = scan.tokens.filter(isSkippedBlank).length;
  const explanation = "lexls could not tell what these tokens' actions do. Click to go to the next.";
  fill(
    summary,
    !scan.error && count(scan.tokens.length - unmatched - skipped, "token"),
    assumed > 0 && button({ class: "doubt", title: explanation }, chooseNextAssumed, `${assumed} assumed`),
    unmatched > 0 && element("span", { class: "no-rule" }, `${unmatched} unmatched`),
  );
  fill(
    notices,
    scan.error !== null && notice("error", scan.error),
    scan.warning !== null && notice("warning", scan.warning),
    scan.truncated && notice("info", `Only the first ${count(scan.tokens.length, "token")} are shown.`),
  );
  showTokens(scan.tokens);
}

function showConditions(names: string[]): void {
  start.hidden = names.length < 2;
  // Replacing the options would close the list under the user's hand.
  if (names.join() !== Array.from(conditions.options, ({ value }) => value).join()) {
    fill(conditions, ...names.map((name) => element("option", {}, name)));
  }
  conditions.selectedIndex = Math.max(0, names.indexOf(sample.condition ?? ""));
}

function showTokens(scanned: Token[]): void {
  tokens = scanned;
  editor.paint(tokens, colours);
  const skipped = tokens.filter(isSkippedBlank).length;
  blanks.hidden = skipped === 0;
  blanks.textContent = `${showsBlanks ? "Hide" : "Show"} ${count(skipped, "blank")}`;
  table.show(sample.text, tokens, colours, (token) => !showsBlanks && isSkippedBlank(token));
  selectAt(selectedOffset);
}

function choose(offset: number, index?: number): void {
  revealRule = true;
  selectAt(offset, index);
}

function chooseNextAssumed(): void {
  const assumed = tokens.filter((token) => token.assumed);
  const next = assumed.find(({ start }) => start > selectedOffset) ?? assumed[0];
  if (next) choose(next.start, tokens.indexOf(next));
}

function selectAt(offset: number, index = tokenAt(tokens, offset)): void {
  selectedOffset = offset;
  const token = tokens[index];
  card.hidden = !token;
  if (token) {
    const { text, condition } = token;
    fill(
      card,
      ...tokenCard(token, colours, {
        trace: () => extension.send({ type: "trace", text, condition }),
        assume: (line, value) => extension.send({ type: "assume", line, value }),
      }),
    );
  }
  editor.select(index);
  table.select(index);
  extension.send({
    type: "select",
    index,
    winner: token?.rule ?? null,
    losers: token?.losers.map(({ rule }) => rule) ?? [],
    reveal: revealRule,
  });
  if (token) revealRule = false;
}

function showExamples(found: DiagnosticExample[]): void {
  examples.hidden = found.length === 0;
  fill(
    examples,
    element("span", { class: "muted" }, "From the problems found:"),
    ...found.map((example) =>
      button(
        { class: "rule grey", title: example.message },
        () => extension.send({ type: "openExample", example }),
        element("code", { class: "chip" }, visible(example.example, 16)),
        element("span", { class: "line" }, `line ${example.line}`),
      ),
    ),
  );
}
