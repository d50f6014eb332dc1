import "../page.css";
import "../diagram/diagram.css";
import "./conditions.css";
import type { FromConditions, MapDrawing, ToConditions } from "../../common/messages";
import type { Token, Transition } from "../../common/protocol";
import { count, visible } from "../../common/text";
import { iconButton } from "../diagram/icons";
import { Stepper, type Walk } from "../diagram/stepper";
import { button, channel, element, fill, goTo, notice, ruleLink } from "../page";
import { MapDiagram } from "./map";
import { type Move, movesOf } from "./moves";

const extension = channel<ToConditions, FromConditions>();

let lastDrawing = "";
/** The condition in which the playground's run began, if there is a run. */
let start: string | undefined;
let moves: Move[] = [];
let shownStep = -1;

const map = new MapDiagram(showRules);
const stepper = new Stepper((step) => {
  shownStep = step;
  light();
  map.revealCurrent();
});
const size = element("span", { class: "muted size" });
const save = iconButton("save", "Save as SVG", () => extension.send({ type: "save" }));
const notices = element("div", { class: "notices", role: "alert" });
const rules = element("nav", { class: "bar legend", "aria-label": "Rules of the arrow" });
const invitation = button(
  { class: "action" },
  () => extension.send({ type: "openPlayground" }),
  "Follow a run from the playground",
);

document.body.append(
  element(
    "header",
    { class: "bar" },
    element("h1", {}, "Map of conditions"),
    size,
    element("div", { class: "push" }, invitation, stepper.buttons),
  ),
  notices,
  map.withTools(save),
  rules,
  element("footer", {}, stepper.readout),
);
showRun([]);

extension.listen((message) => {
  switch (message.type) {
    case "drawing":
      showDrawing(message.drawing);
      break;
    case "failure":
      lastDrawing = "";
      fill(notices, notice("error", message.reason));
      save.disabled = map.root.inert = true;
      break;
    case "run":
      showRun(message.tokens);
      break;
    case "selection":
      stepper.stopAt(moves.filter(({ index }) => index <= message.index).length);
      break;
  }
});

function showDrawing(drawing: MapDrawing): void {
  // Drawing the same again would take the focus from an arrow.
  const serialised = JSON.stringify(drawing);
  if (serialised === lastDrawing) return;
  lastDrawing = serialised;
  const { conditions, edges } = drawing;
  size.textContent = `${count(conditions.length, "condition")}, ${count(edges.length, "way")} between them`;
  fill(notices, edges.length === 0 && notice("info", "No rule changes the condition."));
  fill(rules);
  save.disabled = map.root.inert = false;
  map.show(drawing);
  light();
}

/** Goes to an arrow's first rule, and lists them all. */
function showRules(transitions: Transition[]): void {
  const [first] = transitions;
  if (!first) return;
  fill(
    rules,
    element("code", {}, `${first.from} → ${first.to}`),
    ...transitions.map(({ rule, kind }) =>
      element(
        "span",
        { class: "way" },
        ruleLink(rule, {}),
        kind !== "begin" && element("span", { class: "line" }, kind),
      ),
    ),
  );
  goTo(first.rule);
}

function showRun(tokens: Token[]): void {
  start = tokens[0]?.condition;
  moves = movesOf(tokens);
  invitation.hidden = start !== undefined;
  stepper.buttons.hidden = start === undefined;
  const walk: Walk = {
    text: tokens.map(({ text }) => text).join(""),
    cells: moves.map(({ token, to }) => ({
      label: `${visible(token.text, 8) || "ε"} → ${to}`,
      isStuck: false,
    })),
    unread: "",
    describe,
  };
  stepper.show(start === undefined ? undefined : walk);
}

function describe(step: number): HTMLElement[] {
  const move = moves[step - 1];
  const sentence = (text: string) => element("span", {}, text);
  if (!move) return [sentence(`The run ${moves.length > 0 ? "starts" : "stays"} in ${start ?? ""}.`)];
  const { rule, assumed } = move.token;
  const lead = `${assumed ? "Assumed to go" : "Goes"} from ${move.from} to ${move.to}`;
  return rule ? [sentence(`${lead} by`), ruleLink(rule, {})] : [sentence(`${lead}.`)];
}

function light(): void {
  map.light(start, moves.slice(0, Math.max(0, shownStep)));
}
