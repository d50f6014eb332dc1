import type { Colours } from "../../common/messages";
import type { Token } from "../../common/protocol";
import { visible } from "../../common/text";
import { coloured, element } from "../page";

export function inTokenColour(target: HTMLElement, token: Token, colours: Colours): HTMLElement {
  target.classList.toggle("assumed", !!token.assumed);
  if (token.rule) return coloured(target, token.rule, colours);
  target.classList.add("unmatched");
  return target;
}

export function tokenChip(token: Token, colours: Colours): HTMLElement {
  return inTokenColour(element("code", { class: "chip" }, visible(token.text) || "ε"), token, colours);
}
