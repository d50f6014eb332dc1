import type { Colours } from "../../common/messages";
import type { Token } from "../../common/protocol";
import { withoutPictures, withPictures } from "../../common/text";
import { element } from "../page";
import { inTokenColour } from "./chips";

const TYPED_AS_IS = "\n\t";

interface Listeners {
  /** `offset` is that of the last character typed. */
  edited(text: string, offset: number): void;
  pointed(offset: number): void;
}

/** A plain text field with unseen text, laid exactly over a coloured copy. */
export class SampleEditor {
  private readonly field = element("textarea", {
    "aria-label": "Sample text",
    placeholder: "Type or paste some input for this scanner.",
    spellcheck: "false",
    autocapitalize: "off",
  });
  private readonly copy = element("div", { class: "copy", "aria-hidden": "true" });
  readonly root = element(
    "div",
    { class: "sample" },
    element("div", { class: "layers" }, this.copy, this.field),
  );
  private spans: HTMLElement[] = [];

  constructor(listeners: Listeners) {
    const { field } = this;
    field.addEventListener("input", () => {
      listeners.edited(withoutPictures(field.value), Math.max(0, field.selectionStart - 1));
    });
    field.addEventListener("keyup", ({ key }) => {
      if (/^(Arrow|Home|End|Page)/.test(key)) listeners.pointed(field.selectionStart);
    });
    // A click on the right half of a token's last character puts the caret in the next token.
    field.addEventListener("click", ({ clientX, clientY }) => {
      const span = document.elementsFromPoint(clientX, clientY).find((under) => under.matches(".token"));
      listeners.pointed(Number(span?.getAttribute("data-start") ?? field.selectionStart));
    });
  }

  setText(text: string): void {
    this.field.value = withPictures(text, TYPED_AS_IS);
  }

  focus(): void {
    this.field.focus();
  }

  paint(tokens: Token[], colours: Colours): void {
    const text = this.field.value;
    const pieces = document.createDocumentFragment();
    let done = 0;
    this.spans = tokens.map((token) => {
      const span = inTokenColour(
        element("span", { class: "token", "data-start": String(token.start) }),
        token,
        colours,
      );
      for (const line of text.slice(Math.max(done, token.start), token.end).split(/(\n)/)) {
        span.append(line === "\n" ? element("span", { class: "newline" }, line) : line);
      }
      pieces.append(text.slice(done, token.start), span);
      done = Math.max(done, token.end);
      return span;
    });
    // Without a character after it, a last line break would add no line.
    pieces.append(text.slice(done), "\u200b");
    this.copy.replaceChildren(pieces);
  }

  select(index: number): void {
    this.copy.querySelector(".selected")?.classList.remove("selected");
    this.spans[index]?.classList.add("selected");
    if (document.activeElement !== this.field) this.spans[index]?.scrollIntoView({ block: "nearest" });
  }
}
