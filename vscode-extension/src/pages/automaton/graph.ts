import type { Drawing } from "../../common/messages";
import { Diagram, makeLink } from "../diagram/diagram";
import { coloured, goTo } from "../page";
import { edgeTaken } from "./path";

/** With more states than this, a path is lost among the other edges unless they fade further. */
const CROWD = 30;

/** An automaton, with links on its accepting states and a path lit. */
export class Graph extends Diagram {
  private drawing: Drawing | undefined;

  constructor() {
    super("Automaton");
  }

  show(drawing: Drawing): void {
    const before = this.drawing;
    this.drawing = drawing;
    this.load(drawing.svg);
    this.root.classList.toggle("crowded", drawing.states.length > CROWD);
    for (const { id, accepting, rule } of drawing.states) {
      const node = this.node(id);
      if (!node || !accepting) continue;
      coloured(node, rule, drawing.colours).classList.add("accepting");
      if (rule) makeLink(node, `State ${id} accepts ${rule.pattern} on line ${rule.line}`, () => goTo(rule));
    }
    if (before?.title === drawing.title) this.camera.reframe();
    else this.camera.open(() => this.node(drawing.states[0]?.id ?? 0));
  }

  /** Lights the path as far as one of the drawing's steps; -1 lights nothing. */
  light(step: number): void {
    if (!this.drawing) return;
    const { stage } = this.drawing;
    const steps = this.drawing.steps.slice(0, step + 1).map(({ states }) => new Set(states));
    const mark = (part: Element, isOn: (states: Set<number>, index: number) => boolean) => {
      const last = steps.findLastIndex(isOn);
      part.classList.toggle("visited", last >= 0);
      part.classList.toggle("current", last >= 0 && last === step);
    };
    this.root.classList.toggle("tracing", step >= 0);
    for (const node of this.scene.querySelectorAll(".node")) {
      mark(node, (states) => states.has(Number(node.id.slice(1))));
    }
    for (const edge of this.scene.querySelectorAll(".edge")) {
      const [from = NaN, to = NaN] = edge.id.slice(1).split("-").map(Number);
      const isEmpty = stage === "nfa" && edge.textContent.trim() === "ε";
      mark(edge, (states, index) => edgeTaken({ from, to, isEmpty }, steps[index - 1], states));
    }
  }

  private node(state: number): SVGGElement | null {
    return this.part(`s${state}`);
  }
}
