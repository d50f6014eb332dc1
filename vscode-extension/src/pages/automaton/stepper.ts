import type { Drawing } from "../../common/messages";
import { visible } from "../../common/text";
import { button, element, fill, ruleLink } from "../page";
import { iconButton } from "./icons";
import { outcome } from "./path";

const STEP_MS = 550;

/** Walks through a trace, one character at a time. */
export class Stepper {
  private readonly back = iconButton("previous", "Previous step", () => this.stopAt(this.step - 1));
  private readonly play = iconButton("play", "Play from the start", () => this.run(0));
  private readonly pause = iconButton("pause", "Pause", () => this.stopAt(this.step));
  private readonly forward = iconButton("next", "Next step", () => this.stopAt(this.step + 1));
  readonly buttons = element("div", { class: "group" }, this.back, this.play, this.pause, this.forward);
  private readonly tape = element("div", { class: "tape" });
  private readonly verdict = element("div", { class: "bar verdict", role: "status" });
  readonly readout = element("div", { class: "readout" }, this.tape, this.verdict);

  private drawing: Drawing | undefined;
  private step = -1;
  private timer: number | undefined;

  /** `moved` is told each new step, or -1 if there is nothing to trace. */
  constructor(private readonly moved: (step: number) => void) {
    this.stopAt(-1);
  }

  show(drawing: Drawing | undefined): void {
    const sameText = drawing?.input === this.drawing?.input;
    this.drawing = drawing;
    const read = drawing?.steps.slice(1).map(({ text }) => text) ?? [];
    const unread = drawing?.input.slice(read.join("").length);
    fill(
      this.tape,
      ...read.map((text, index) => button({ tabindex: "-1" }, () => this.stopAt(index + 1), visible(text))),
      !!unread && element("code", { class: "muted" }, visible(unread, 20)),
    );
    if (sameText) this.moveTo(this.step);
    else this.stopAt(this.last);
  }

  run(step: number): void {
    window.clearTimeout(this.timer);
    this.timer = step < this.last ? window.setTimeout(() => this.run(step + 1), STEP_MS) : undefined;
    this.moveTo(step);
  }

  private get last(): number {
    return this.drawing?.input ? this.drawing.steps.length - 1 : -1;
  }

  private stopAt(step: number): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.moveTo(step);
  }

  private moveTo(wanted: number): void {
    const step = (this.step = Math.min(this.last, Math.max(0, wanted)));
    this.showButtons();
    this.readout.hidden = step < 0;
    this.tape.querySelectorAll("button").forEach((cell, index) => {
      const stuck = this.drawing?.steps[index + 1]?.states.length === 0;
      cell.className = index >= step ? "" : stuck ? "stuck" : index + 1 === step ? "current" : "visited";
    });
    if (this.drawing && step >= 0) {
      const { sentence, rule } = outcome(this.drawing, step);
      fill(this.verdict, element("span", {}, sentence), rule && ruleLink(rule, this.drawing.colours));
    }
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
