/** What the server adds to LSP. docs/protocol.md describes each field. An optional one is absent
 * from older servers, which `lexls.serverPath` may name. */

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

/** A test in an action that lexls cannot decide. */
export interface Assumption {
  line: number;
  test: string;
  value: boolean;
  /** The request's `assume` gave the value. */
  chosen: boolean;
}

export interface Token {
  start: number;
  end: number;
  text: string;
  condition: string;
  rule: RuleReference | null;
  name: string | null;
  notes: string[];
  assumed?: boolean;
  assumptions?: Assumption[];
  /** The condition after the action. */
  next?: string | null;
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

export interface Transition {
  from: string;
  to: string;
  kind: "begin" | "push" | "pop" | "call";
  rule: RuleReference;
}

export interface ConditionMap {
  error: string | null;
  dot: string;
  conditions: { name: string; location: Location | null }[];
  edges: Transition[];
}

export type Dialect = "flex" | "jflex" | "jlex" | "mllex" | "ocamllex";

export interface CodeHelp {
  state: "on" | "starting" | "missing" | "untrusted" | "off" | "failed";
  detail: string | null;
}

export interface Status {
  uri: string;
  dialect: Dialect | null;
  busy: boolean;
  rules: number;
  conditions: number;
  states: number | null;
  codeHelp?: CodeHelp | null;
}

export interface Example {
  example: string;
  condition: string | null;
}

export type Subject = { condition: string } | { position: Position };

export interface Requests {
  "lexls/tokenize": {
    params: { text: string; condition?: string; assume?: Record<number, boolean> };
    result: Scan;
  };
  "lexls/sample": { params: object; result: { text: string } };
  "lexls/conditions": { params: object; result: ConditionMap };
  "lexls/counterpart": {
    params: { position: Position };
    result: { location: Location | null; error: string | null };
  };
  "lexls/automaton": { params: Subject & { stage: Stage; input?: string }; result: Automaton };
}
