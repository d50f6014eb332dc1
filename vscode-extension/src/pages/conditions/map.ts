import type { MapDrawing } from "../../common/messages";
import type { Transition } from "../../common/protocol";
import { Diagram, makeLink } from "../diagram/diagram";
import { goTo, svgElement } from "../page";
import type { Move } from "./moves";

/** The conditions, and an arrow for each pair that some rules lead between. */
export class MapDiagram extends Diagram {
  private drawing: MapDrawing | undefined;

  /** `chosen` is told the rules of an arrow that was clicked. */
  constructor(private readonly chosen: (transitions: Transition[]) => void) {
    super("Map of conditions");
  }

  show(drawing: MapDrawing): void {
    const isSameSpec = this.drawing?.spec === drawing.spec;
    this.drawing = drawing;
    this.load(drawing.svg);
    for (const { name, location } of drawing.conditions) {
      const node = this.node(name);
      if (node && location) makeLink(node, `Go to ${name}`, () => goTo({ location }));
    }
    const arrows = new Map<SVGGElement, Transition[]>();
    for (const transition of drawing.edges) {
      const arrow = this.arrow(transition);
      if (arrow) arrows.set(arrow, [...(arrows.get(arrow) ?? []), transition]);
    }
    for (const [arrow, transitions] of arrows) this.link(arrow, transitions);
    if (isSameSpec) this.camera.reframe();
    else this.camera.open(() => this.part("c0"));
  }

  /** Lights a run that began in `start`, as far as its last move. With no start, nothing is lit. */
  light(start: string | undefined, moves: Move[]): void {
    for (const part of this.scene.querySelectorAll(".visited")) part.classList.remove("visited", "current");
    this.root.classList.toggle("tracing", start !== undefined);
    if (start === undefined) return;
    const nodes = [start, ...moves.map(({ to }) => to)].map((name) => this.node(name));
    const arrows = moves.map((move) => this.arrow(move));
    for (const part of [...nodes, ...arrows]) part?.classList.add("visited");
    for (const part of [nodes.at(-1), arrows.at(-1)]) part?.classList.add("current");
  }

  private link(arrow: SVGGElement, transitions: Transition[]): void {
    // A line is too thin to hit, so a wide and unseen one lies under it.
    const target = svgElement("path");
    target.setAttribute("class", "target");
    target.setAttribute("d", arrow.querySelector("path")?.getAttribute("d") ?? "");
    arrow.prepend(target);
    const tooltip = transitions.map(({ rule }) => `${rule.pattern} on line ${rule.line}`).join("\n");
    makeLink(arrow, tooltip, () => this.chosen(transitions));
  }

  private node(name: string): SVGGElement | null {
    return this.part(`c${this.indexOf(name)}`);
  }

  private arrow({ from, to }: { from: string; to: string }): SVGGElement | null {
    return this.part(`e${this.indexOf(from)}-${this.indexOf(to)}`);
  }

  private indexOf(condition: string): number {
    return this.drawing?.conditions.findIndex(({ name }) => name === condition) ?? -1;
  }
}
