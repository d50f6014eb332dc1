import type { Colours } from "../../common/messages";
import type { Token } from "../../common/protocol";
import { button, element, notice, ruleLink } from "../page";
import { tokenChip } from "./chips";

/** Why a token is what it is: the rule that won, and each rule that lost. */
export function tokenCard(token: Token, colours: Colours, trace: () => void): HTMLElement[] {
  const verdict = (outcome: "won" | "lost", ...parts: HTMLElement[]) =>
    element(
      "li",
      { class: outcome },
      element("span", { class: "outcome" }, outcome),
      element("div", { class: "bar" }, ...parts),
    );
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
      ...token.losers.map(({ rule, reason }) =>
        verdict("lost", ruleLink(rule, colours), element("span", { class: "muted" }, reason)),
      ),
    ),
    ...token.notes.map((note) => notice("info", note)),
  ];
}
