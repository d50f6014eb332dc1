const MARGIN = 20;
const LARGEST_FIT = 1.9;
const SMALLEST_LEGIBLE = 0.65;
const COMFORTABLE = 0.85;
const SMALLEST = 0.03;
const LARGEST = 8;
const KEY_PAN = 60;
const DRAG_THRESHOLD = 4;
export const ZOOM_STEP = 1.25;

/** Pans and zooms a scene inside a frame, by pointer, wheel and keyboard. */
export class Camera {
  private x = 0;
  private y = 0;
  private scale = 1;
  /** How to frame the scene again when it or the frame changes, until the user moves it. */
  private framing: (() => void) | undefined;

  constructor(
    private readonly frame: HTMLElement,
    private readonly scene: SVGGElement,
  ) {
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("pointerdown", (event) => this.drag(event));
    frame.addEventListener("keydown", (event) => this.press(event));
    frame.addEventListener("focusin", ({ target }) => {
      if (target instanceof SVGElement) this.bringIntoView(target);
    });
    new ResizeObserver(() => this.reframe()).observe(frame);
  }

  /** Shows the whole scene, however small that makes it. */
  fit(): void {
    const box = this.scene.getBBox();
    const { width, height } = this.frame.getBoundingClientRect();
    const room = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height);
    this.scale = Math.max(SMALLEST, Math.min(LARGEST_FIT, room || 1));
    this.x = width / 2 - (box.x + box.width / 2) * this.scale;
    this.y = height / 2 - (box.y + box.height / 2) * this.scale;
    this.pan(0, 0);
    this.framing = () => this.fit();
  }

  /** Shows the whole scene if it can then be read, and otherwise the part at which it starts. */
  open(start: () => SVGGraphicsElement | null): void {
    this.fit();
    const box = start()?.getBBox();
    if (box && this.scale < SMALLEST_LEGIBLE) {
      this.scale = COMFORTABLE;
      this.x = MARGIN - this.scene.getBBox().x * this.scale;
      this.y = this.frame.clientHeight / 2 - (box.y + box.height / 2) * this.scale;
      this.pan(0, 0);
    }
    this.framing = () => this.open(start);
  }

  reframe(): void {
    this.framing?.();
  }

  /** Zooms about a point of the frame, by default its middle. */
  zoom(factor: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const growth = Math.max(SMALLEST, Math.min(LARGEST, this.scale * factor)) / this.scale;
    this.scale *= growth;
    this.pan((this.x - x) * (growth - 1), (this.y - y) * (growth - 1));
  }

  bringIntoView(part: Element): void {
    const frame = this.frame.getBoundingClientRect();
    const box = part.getBoundingClientRect();
    if (
      box.left < frame.left ||
      box.right > frame.right ||
      box.top < frame.top ||
      box.bottom > frame.bottom
    ) {
      this.pan(
        (frame.left + frame.right - box.left - box.right) / 2,
        (frame.top + frame.bottom - box.top - box.bottom) / 2,
      );
    }
  }

  private pan(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.framing = undefined;
    this.scene.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    // A pinch on a touchpad comes as small turns of the wheel with Ctrl held.
    const turn = Math.max(-0.4, Math.min(0.4, event.deltaY * (event.ctrlKey ? 0.01 : 0.002)));
    this.zoom(Math.exp(-turn), event.clientX - left, event.clientY - top);
  }

  private drag(down: PointerEvent): void {
    if (down.button !== 0) return;
    const over = new AbortController();
    const { signal } = over;
    let last = down;
    const follow = (move: PointerEvent) => {
      const [dx, dy] = [move.clientX - last.clientX, move.clientY - last.clientY];
      if (last === down && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
      // Capturing also keeps the drag from ending as a click on a state.
      this.frame.setPointerCapture(down.pointerId);
      this.pan(dx, dy);
      last = move;
    };
    window.addEventListener("pointermove", follow, { signal });
    for (const end of ["pointerup", "pointercancel"])
      window.addEventListener(end, () => over.abort(), { signal });
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.pan(KEY_PAN, 0),
      ArrowRight: () => this.pan(-KEY_PAN, 0),
      ArrowUp: () => this.pan(0, KEY_PAN),
      ArrowDown: () => this.pan(0, -KEY_PAN),
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      "0": () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
