/** What the extension and its two pages say to each other. */

import type { Automaton, Example, Location, RuleReference, Scan, Stage } from "./protocol";

export interface Sample {
  text: string;
  /** Null for the initial condition. */
  condition: string | null;
}

export interface DiagnosticExample extends Example {
  line: number;
  message: string;
}

/** The colour of each rule, by `ruleKey`: an index into `HUES`. A rule without one is grey. */
export type Colours = Record<string, number>;

export type ToPlayground =
  | { type: "sample"; spec: string; sample: Sample; isExample: boolean }
  | { type: "scan"; text: string; scan: Scan; colours: Colours }
  | { type: "examples"; examples: DiagnosticExample[] };

export type FromPlayground =
  | { type: "edit"; spec: string; sample: Sample }
  | { type: "select"; winner: RuleReference | null; losers: RuleReference[]; reveal: boolean }
  | { type: "openExample"; example: Example }
  | { type: "closeExample" }
  | { type: "trace"; text: string; condition: string };

export interface Drawing extends Omit<Automaton, "dot" | "error"> {
  svg: string;
  stage: Stage;
  /** The text that `steps` traces. */
  input: string;
  colours: Colours;
}

export type ToAutomaton =
  | { type: "controls"; stage: Stage; input: string }
  | { type: "drawing"; drawing: Drawing }
  | { type: "failure"; reason: string };

export type FromAutomaton = { type: "controls"; stage: Stage; input: string } | { type: "save" };

export type FromAnyPage = { type: "ready" } | { type: "goTo"; location: Location };
