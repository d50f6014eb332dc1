import { button, type Child, element, fill } from "../page";
import { iconButton } from "./icons";

const STEP_MS = 550;

/** A path over a diagram. Step 0 is its start, and each cell is one step more. */
export interface Walk {
  /** What was read. While it stays the same, so does the step on show. */
  text: string;
  cells: { label: string; isStuck: boolean }[];
  /** Shown after the cells. */
  unread: string;
  describe(step: number): Child[];
}

/** Goes through a walk, one step at a time. */
export class Stepper {
  private readonly back = iconButton("previous", "Previous step", () => this.stopAt(this.step - 1));
  private readonly play = iconButton("play", "Play from the start", () => this.run(0));
  private readonly pause = iconButton("pause", "Pause", () => this.stopAt(this.step));
  private readonly forward = iconButton("next", "Next step", () => this.stopAt(this.step + 1));
  readonly buttons = element("div", { class: "group" }, this.back, this.play, this.pause, this.forward);
  private readonly tape = element("div", { class: "tape" });
  private readonly verdict = element("div", { class: "bar verdict", role: "status" });
  readonly readout = element("div", { class: "readout" }, this.tape, this.verdict);

  private walk: Walk | undefined;
  private step = -1;
  private timer: number | undefined;

  /** `moved` is told each new step, or -1 if there is nothing to trace. */
  constructor(private readonly moved: (step: number) => void) {
    this.stopAt(-1);
  }

  show(walk: Walk | undefined): void {
    const sameText = walk?.text === this.walk?.text;
    this.walk = walk;
    fill(
      this.tape,
      ...(walk?.cells ?? []).map(({ label }, index) =>
        button({ tabindex: "-1" }, () => this.stopAt(index + 1), label),
      ),
      !!walk?.unread && element("code", { class: "muted" }, walk.unread),
    );
    if (sameText) this.moveTo(this.step);
    else this.stopAt(this.last);
  }

  run(step: number): void {
    window.clearTimeout(this.timer);
    this.timer = step < this.last ? window.setTimeout(() => this.run(step + 1), STEP_MS) : undefined;
    this.moveTo(step);
  }

  stopAt(step: number): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.moveTo(step);
  }

  private get last(): number {
    return this.walk?.cells.length ?? -1;
  }

  private moveTo(wanted: number): void {
    const step = (this.step = Math.min(this.last, Math.max(0, wanted)));
    this.showButtons();
    this.readout.hidden = step < 0;
    this.tape.querySelectorAll("button").forEach((cell, index) => {
      const stuck = this.walk?.cells[index]?.isStuck;
      cell.className = index >= step ? "" : stuck ? "stuck" : index + 1 === step ? "current" : "visited";
    });
    this.tape.querySelector(".current")?.scrollIntoView({ block: "nearest" });
    if (this.walk) fill(this.verdict, ...this.walk.describe(step));
    this.moved(step);
  }

  private showButtons(): void {
    const [shown, hidden] = this.timer === undefined ? [this.play, this.pause] : [this.pause, this.play];
    shown.hidden = false;
    if (document.activeElement === hidden) shown.focus();
    hidden.hidden = true;
    for (const control of [this.back, this.play, this.forward]) control.disabled = this.step < 0;
  }
}
