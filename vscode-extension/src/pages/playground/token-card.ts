import type { Colours } from "../../common/messages";
import type { Assumption, Token } from "../../common/protocol";
import { button, element, notice, ruleLink } from "../page";
import { tokenChip } from "./chips";

interface Actions {
  trace: () => void;
  /** Null leaves the line's tests to lexls again. */
  assume: (line: number, value: boolean | null) => void;
}

/** Why a token is what it is: the rule that won, what its action was taken to do, and each rule that lost. */
export function tokenCard(token: Token, colours: Colours, { trace, assume }: Actions): HTMLElement[] {
  return [
    element(
      "div",
      { class: "bar headline" },
      tokenChip(token, colours),
      token.name !== null && element("span", { class: "muted" }, "returns ", element("code", {}, token.name)),
      element("span", { class: "muted" }, "in ", element("code", {}, token.condition)),
      button({ class: "action push", title: "Follow this text through the automaton" }, trace, "Trace"),
    ),
    element(
      "ul",
      { class: "contest" },
      token.rule
        ? verdict("won", ruleLink(token.rule, colours))
        : element("li", { class: "no-rule" }, "No rule matches here."),
      ...(token.assumptions ?? []).map((assumption) => branch(assumption, assume)),
      ...token.losers.map(({ rule, reason }) =>
        verdict("lost", ruleLink(rule, colours), element("span", { class: "muted" }, reason)),
      ),
    ),
    // An assumption has a row of its own above.
    ...token.notes
      .filter((note) => !token.assumptions?.some(({ test }) => note.includes(`\`${test}\``)))
      .map((note) => notice("info", note)),
  ];
}

function verdict(outcome: "won" | "lost" | "assumed" | "chosen", ...parts: HTMLElement[]): HTMLElement {
  return element(
    "li",
    { class: outcome },
    element("span", { class: "outcome" }, outcome),
    element("div", { class: "bar" }, ...parts),
  );
}

function branch({ line, test, value, chosen }: Assumption, assume: Actions["assume"]): HTMLElement {
  return verdict(
    chosen ? "chosen" : "assumed",
    element("code", { class: "test" }, test),
    element("span", { class: "muted" }, `is ${String(value)}, on line ${line}`),
    button(
      { class: "link" },
      () => assume(line, chosen ? null : !value),
      chosen ? "Undo" : "Take the other branch",
    ),
  );
}
