/** What the pages are built from. Strings become text nodes, never markup. */

import { HUES, ruleKey } from "../common/colours";
import type { Colours, FromAnyPage } from "../common/messages";
import type { RuleReference } from "../common/protocol";

const host = acquireVsCodeApi();

export type Child = Node | string | null | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

export function button(
  attributes: Record<string, string>,
  act: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", attributes, ...children);
  made.addEventListener("click", act);
  return made;
}

/** The server words its messages as clauses. Here each stands alone. */
export function notice(tone: "info" | "warning" | "error", message: string): HTMLElement {
  const sentence = message.replace(/^[a-z]/, (letter) => letter.toUpperCase()).replace(/[^.?!]$/, "$&.");
  const parts = sentence
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? element("code", {}, part) : part));
  return element("p", { class: `notice ${tone}` }, ...parts);
}

export function svgElement<Tag extends keyof SVGElementTagNameMap>(tag: Tag): SVGElementTagNameMap[Tag] {
  return document.createElementNS("http://www.w3.org/2000/svg", tag);
}

/** Gives an element its rule's colour, which the style sheets read from `--hue`. */
export function coloured<T extends HTMLElement | SVGElement>(
  target: T,
  rule: RuleReference | null,
  colours: Colours,
): T {
  const hue = rule ? HUES[colours[ruleKey(rule)] ?? -1] : undefined;
  if (hue !== undefined) target.style.setProperty("--hue", String(hue));
  target.classList.add(hue === undefined ? "grey" : "hued");
  return target;
}

export function goTo({ location }: Pick<RuleReference, "location">): void {
  host.postMessage({ type: "goTo", location } satisfies FromAnyPage);
}

export function ruleLink(rule: RuleReference, colours: Colours): HTMLButtonElement {
  const link = button(
    { class: "rule", title: `Go to ${rule.pattern} on line ${rule.line}` },
    () => goTo(rule),
    element("code", { class: "chip" }, rule.pattern),
    element("span", { class: "line" }, `line ${rule.line}`),
  );
  return coloured(link, rule, colours);
}

export interface Channel<In, Out> {
  send(message: Out): void;
  /** Call once the page is built: the extension then sends what it should show. */
  listen(receive: (message: In) => void): void;
}

export function channel<In, Out>(): Channel<In, Out> {
  return {
    send: (message) => host.postMessage(message),
    listen(receive) {
      window.addEventListener("message", ({ data }: MessageEvent<In>) => receive(data));
      host.postMessage({ type: "ready" } satisfies FromAnyPage);
    },
  };
}
