/** What the server adds to LSP. docs/protocol.md describes each field. */

export interface Position {
  line: number;
  character: number;
}

export interface Location {
  uri: string;
  range: { start: Position; end: Position };
}

export interface RuleReference {
  location: Location;
  line: number;
  pattern: string;
}

export interface Token {
  start: number;
  end: number;
  text: string;
  condition: string;
  rule: RuleReference | null;
  name: string | null;
  notes: string[];
  losers: { rule: RuleReference; reason: string }[];
}

export interface Scan {
  conditions: string[];
  error: string | null;
  warning: string | null;
  truncated: boolean;
  tokens: Token[];
}

export type Stage = "nfa" | "epsilon-free" | "dfa" | "minimal";

export interface State {
  id: number;
  accepting: boolean;
  rule: RuleReference | null;
}

export interface Step {
  text: string;
  states: number[];
}

export interface Automaton {
  title: string;
  error: string | null;
  dot: string;
  total: number;
  states: State[];
  steps: Step[];
}

export interface Status {
  uri: string;
  dialect: "flex" | "jflex" | null;
  busy: boolean;
  rules: number;
  conditions: number;
  states: number | null;
}

export interface Example {
  example: string;
  condition: string | null;
}

export type Subject = { condition: string } | { position: Position };

export interface Requests {
  "lexls/tokenize": { params: { text: string; condition?: string }; result: Scan };
  "lexls/automaton": { params: Subject & { stage: Stage; input?: string }; result: Automaton };
}
