import "../page.css";
import "../diagram/diagram.css";
import { distinctRules } from "../../common/colours";
import type { Drawing, FromAutomaton, ToAutomaton } from "../../common/messages";
import type { Stage } from "../../common/protocol";
import { count, splitQuoted, visible, withoutPictures, withPictures } from "../../common/text";
import { iconButton } from "../diagram/icons";
import { Stepper, type Walk } from "../diagram/stepper";
import { button, channel, element, fill, notice, ruleLink } from "../page";
import { Graph } from "./graph";
import { outcome } from "./path";

const STAGES: [Stage, string][] = [
  ["nfa", "NFA"],
  ["epsilon-free", "ε-free"],
  ["dfa", "DFA"],
  ["minimal", "Minimal"],
];

const extension = channel<ToAutomaton, FromAutomaton>();

let stage: Stage = "minimal";
let lastDrawing = "";

const graph = new Graph();
const stepper = new Stepper((step) => {
  graph.light(step);
  graph.revealCurrent();
});
const title = element("h1");
const size = element("span", { class: "muted size" });
const stages = new Map(
  STAGES.map(([name, label]) => [name, button({ class: "action" }, () => ask(name), label)]),
);
const save = iconButton("save", "Save as SVG", () => extension.send({ type: "save" }));
const notices = element("div", { class: "notices", role: "alert" });
const legend = element("nav", { class: "bar legend", "aria-label": "Rules" });
const input = element("input", {
  "aria-label": "Text to trace",
  placeholder: "Type a text to trace its path",
  spellcheck: "false",
});

document.body.append(
  element(
    "header",
    { class: "bar" },
    element("div", { class: "caption" }, title, size),
    element("div", { class: "group push", role: "group", "aria-label": "Stage" }, ...stages.values()),
  ),
  notices,
  graph.withTools(save),
  legend,
  element("footer", {}, element("div", { class: "bar" }, input, stepper.buttons), stepper.readout),
);

input.addEventListener("input", () => ask(stage));
input.addEventListener("keydown", ({ key }) => {
  if (key === "Enter") stepper.run(0);
});

extension.listen((message) => {
  document.body.ariaBusy = String(message.type === "controls");
  switch (message.type) {
    case "controls":
      showStage(message.stage);
      input.value = withPictures(message.input);
      break;
    case "drawing":
      showDrawing(message.drawing);
      break;
    case "failure":
      showFailure(message.reason);
      break;
  }
});

function ask(wanted: Stage): void {
  document.body.ariaBusy = "true";
  showStage(wanted);
  extension.send({ type: "controls", stage, input: withoutPictures(input.value) });
}

function showStage(chosen: Stage): void {
  stage = chosen;
  for (const [name, control] of stages) control.ariaPressed = String(name === stage);
}

function showDrawing(drawing: Drawing): void {
  // Drawing the same again would take the focus from a state, and undo the user's panning.
  const serialised = JSON.stringify(drawing);
  if (serialised === lastDrawing) return;
  lastDrawing = serialised;
  const { states, total, colours } = drawing;
  const [lead, subject, rest] = splitQuoted(drawing.title);
  fill(title, lead, element("code", {}, subject), rest);
  title.title = title.textContent;
  size.textContent = count(total, "state");
  const cut = `Cut down to ${states.length} of ${count(total, "state")}. Dashed ones lead out of the picture.`;
  fill(notices, states.length < total && notice("info", cut));
  const rules = distinctRules(states).sort((a, b) => a.line - b.line);
  fill(legend, ...rules.map((rule) => ruleLink(rule, colours)));
  setStale(false);
  graph.show(drawing);
  stepper.show(drawing.input ? walkOf(drawing) : undefined);
}

function walkOf(drawing: Drawing): Walk {
  const read = drawing.steps.slice(1);
  return {
    text: drawing.input,
    cells: read.map(({ text, states }) => ({ label: visible(text), isStuck: states.length === 0 })),
    unread: visible(drawing.input.slice(read.map(({ text }) => text).join("").length), 20),
    describe(step) {
      const { sentence, rule } = outcome(drawing, step);
      return [element("span", {}, sentence), rule && ruleLink(rule, drawing.colours)];
    },
  };
}

/** The last picture stays, dimmed: a pattern is broken for most of the time that it is being typed. */
function showFailure(reason: string): void {
  lastDrawing = "";
  fill(notices, notice("error", reason));
  fill(legend);
  setStale(true);
  stepper.show(undefined);
}

function setStale(stale: boolean): void {
  save.disabled = graph.root.inert = stale;
}
