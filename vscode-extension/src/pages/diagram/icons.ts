import { button, svgElement } from "../page";

/** Strokes on a grid of 16 by 16. */
const ICONS = {
  previous: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  play: "M5 3.2v9.6L12.5 8z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  save: "M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10",
  fit: "M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3",
};

export function iconButton(icon: keyof typeof ICONS, label: string, act: () => void): HTMLButtonElement {
  const picture = svgElement("svg");
  picture.setAttribute("viewBox", "0 0 16 16");
  picture.appendChild(svgElement("path")).setAttribute("d", ICONS[icon]);
  return button({ class: "action icon", title: label, "aria-label": label }, act, picture);
}
