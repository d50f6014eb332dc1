import type { Drawing } from "../../common/messages";
import type { RuleReference } from "../../common/protocol";
import { coloured, element, goTo, svgElement } from "../page";
import { Camera } from "./camera";
import { edgeTaken } from "./path";

/** With more states than this, a path is lost among the other edges unless they fade further. */
const CROWD = 30;

/** Graphviz's picture, in the editor's colours, with links on it and a path lit. */
export class Graph {
  readonly root = element("div", {
    class: "graph",
    tabindex: "0",
    role: "group",
    "aria-label": "Automaton. The arrow keys pan, plus and minus zoom, and 0 fits.",
  });
  private readonly scene = svgElement("g");
  readonly camera = new Camera(this.root, this.scene);
  private drawing: Drawing | undefined;

  constructor() {
    this.root.appendChild(svgElement("svg")).append(this.scene);
  }

  show(drawing: Drawing): void {
    const before = this.drawing;
    this.drawing = drawing;
    const picture = new DOMParser().parseFromString(drawing.svg, "image/svg+xml");
    // The caption and background are left behind, and Graphviz's tooltips show only its own names.
    for (const title of picture.querySelectorAll("title")) title.remove();
    this.scene.replaceChildren(...picture.querySelectorAll(".node, .edge"));
    this.root.classList.toggle("crowded", drawing.states.length > CROWD);
    for (const { id, accepting, rule } of drawing.states) {
      const node = this.node(id);
      if (!node || !accepting) continue;
      coloured(node, rule, drawing.colours).classList.add("accepting");
      if (rule) link(node, id, rule);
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

  revealCurrent(): void {
    const current = this.scene.querySelector(".node.current");
    if (current) this.camera.bringIntoView(current);
  }

  private node(state: number): SVGGElement | null {
    return this.scene.querySelector(`#s${state}`);
  }
}

function link(node: SVGGElement, state: number, rule: RuleReference): void {
  node.setAttribute("role", "link");
  node.setAttribute("tabindex", "0");
  node.appendChild(svgElement("title")).textContent =
    `State ${state} accepts ${rule.pattern} on line ${rule.line}`;
  node.addEventListener("click", () => goTo(rule));
  node.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") goTo(rule);
  });
}
