/** What the extension and its pages say to each other. */

import type {
  Automaton,
  ConditionMap,
  Example,
  Location,
  RuleReference,
  Scan,
  Stage,
  Token,
} from "./protocol";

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
  | { type: "suggestion"; spec: string; text: string }
  | { type: "scan"; text: string; scan: Scan; colours: Colours; choices: number }
  | { type: "examples"; examples: DiagnosticExample[] };

export type FromPlayground =
  | { type: "edit"; spec: string; sample: Sample }
  | { type: "select"; index: number; winner: RuleReference | null; losers: RuleReference[]; reveal: boolean }
  | { type: "openExample"; example: Example }
  | { type: "closeExample" }
  | { type: "suggest" }
  | { type: "assume"; line: number; value: boolean | null }
  | { type: "forgetChoices" }
  | { type: "showMap" }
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

export interface MapDrawing extends Pick<ConditionMap, "conditions" | "edges"> {
  spec: string;
  svg: string;
}

export type ToConditions =
  | { type: "drawing"; drawing: MapDrawing }
  | { type: "failure"; reason: string }
  | { type: "run"; tokens: Token[] }
  | { type: "selection"; index: number };

export type FromConditions = { type: "save" } | { type: "openPlayground" };

export type FromAnyPage = { type: "ready" } | { type: "goTo"; location: Location };
