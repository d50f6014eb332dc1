import type { Location } from "../../common/protocol";
import { afterEdit } from "../anchor";

/** What the user has decided about tests that lexls cannot decide, by line from 1. */
export class Choices {
  private values = new Map<number, boolean>();

  get byLine(): Record<number, boolean> {
    return Object.fromEntries(this.values);
  }

  /** Null leaves the line to lexls again. */
  set(line: number, value: boolean | null): void {
    if (value === null) this.values.delete(line);
    else this.values.set(line, value);
  }

  clear(): void {
    this.values.clear();
  }

  /** Each choice moves with the start of its line. */
  follow(edit: { range: Location["range"]; text: string }): void {
    const moved = (line: number) => afterEdit({ line: line - 1, character: 0 }, edit).line + 1;
    this.values = new Map(Array.from(this.values, ([line, value]) => [moved(line), value]));
  }
}
