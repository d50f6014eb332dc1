import { element, svgElement } from "../page";
import { Camera, ZOOM_STEP } from "./camera";
import { iconButton } from "./icons";

/** Graphviz's picture, in the editor's colours, which can be panned and zoomed. */
export class Diagram {
  readonly root: HTMLElement;
  protected readonly scene = svgElement("g");
  protected readonly camera: Camera;

  constructor(subject: string) {
    this.root = element("div", {
      class: "graph",
      tabindex: "0",
      role: "group",
      "aria-label": `${subject}. The arrow keys pan, plus and minus zoom, and 0 fits.`,
    });
    this.root.appendChild(svgElement("svg")).append(this.scene);
    this.camera = new Camera(this.root, this.scene);
  }

  /** The picture with its buttons on it. */
  withTools(...more: HTMLElement[]): HTMLElement {
    const tools = element(
      "div",
      { class: "group tools" },
      iconButton("minus", "Zoom out", () => this.camera.zoom(1 / ZOOM_STEP)),
      iconButton("fit", "Fit", () => this.camera.fit()),
      iconButton("plus", "Zoom in", () => this.camera.zoom(ZOOM_STEP)),
      ...more,
    );
    return element("main", {}, this.root, tools);
  }

  revealCurrent(): void {
    const current = this.scene.querySelector(".node.current");
    if (current) this.camera.bringIntoView(current);
  }

  protected load(svg: string): void {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
    // The caption and background are left behind, and Graphviz's tooltips show only its own names.
    for (const title of picture.querySelectorAll("title")) title.remove();
    this.scene.replaceChildren(...picture.querySelectorAll(".node, .edge"));
  }

  protected part(id: string): SVGGElement | null {
    return this.scene.querySelector(`#${id}`);
  }
}

/** Lets a node or an edge be clicked, or reached with Tab and Enter. */
export function makeLink(part: SVGGElement, tooltip: string, follow: () => void): void {
  part.setAttribute("role", "link");
  part.setAttribute("tabindex", "0");
  part.appendChild(svgElement("title")).textContent = tooltip;
  part.addEventListener("click", follow);
  part.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") follow();
  });
}
