import type { Colours } from "../../common/messages";
import type { Token } from "../../common/protocol";
import { element, fill, goTo } from "../page";
import { tokenChip } from "./chips";
import { place } from "./tokens";

const ROW_HEIGHT = 24;
const SPARE_ROWS = 20;

/** The tokens, one a row. Only the rows in sight exist, so a long sample stays quick to type in. */
export class TokenTable {
  private readonly rows = element("div", { class: "rows" });
  private readonly list = element(
    "div",
    { role: "listbox", "aria-label": "Tokens", tabindex: "0" },
    this.rows,
  );
  readonly root = element(
    "div",
    { class: "table" },
    element(
      "div",
      { class: "row heading", "aria-hidden": "true" },
      ...["At", "Text", "Returns", "Rule", "Condition"].map((title) => element("span", {}, title)),
    ),
    this.list,
  );
  private shown = { text: "", tokens: [] as Token[], colours: {} as Colours };
  /** For each row, its token's index in the scan. */
  private indices: number[] = [];
  /** A row, or -1. */
  private selected = -1;
  /** An index in the scan. Its token may be folded away. */
  private selectedToken = -1;

  /** `choose` is told an index in the scan. */
  constructor(private readonly choose: (index: number) => void) {
    this.root.style.setProperty("--row-height", `${ROW_HEIGHT}px`);
    this.list.addEventListener("scroll", () => this.render());
    this.list.addEventListener("keydown", (event) => this.press(event));
    this.list.addEventListener("dblclick", () => this.openRule());
    this.list.addEventListener("click", ({ clientY }) => {
      this.chooseRow(Math.floor((clientY - this.rows.getBoundingClientRect().top) / ROW_HEIGHT));
    });
    new ResizeObserver(() => this.render()).observe(this.list);
  }

  show(text: string, scanned: Token[], colours: Colours, isFolded: (token: Token) => boolean): void {
    this.indices = scanned.flatMap((token, index) => (isFolded(token) ? [] : index));
    const tokens = scanned.filter((token) => !isFolded(token));
    this.shown = { text, tokens, colours };
    this.root.hidden = tokens.length === 0;
    this.rows.style.height = `${tokens.length * ROW_HEIGHT}px`;
    this.render();
  }

  select(token: number): void {
    const { list } = this;
    const index = this.indices.indexOf(token);
    this.selectedToken = token;
    if (index >= 0 && index !== this.selected) {
      // A token chosen elsewhere is shown with its neighbours.
      const margin = document.activeElement === list ? 0 : Math.min(3 * ROW_HEIGHT, list.clientHeight / 3);
      const [top, bottom] = [index * ROW_HEIGHT - margin, (index + 1) * ROW_HEIGHT + margin];
      list.scrollTop = Math.min(top, Math.max(list.scrollTop, bottom - list.clientHeight));
    }
    this.selected = index;
    list.setAttribute("aria-activedescendant", `token-${index}`);
    this.render();
  }

  private press(event: KeyboardEvent): void {
    const last = this.shown.tokens.length - 1;
    const page = Math.floor(this.list.clientHeight / ROW_HEIGHT);
    const moves: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    const move = moves[event.key];
    if (move !== undefined) {
      // From a folded token, the first row in either direction is one move away.
      const before = this.indices.findLastIndex((index) => index <= this.selectedToken);
      const from = this.selected < 0 && move < 0 ? before + 1 : before;
      this.chooseRow(Math.max(0, Math.min(last, from + move)));
    } else if (event.key === "Enter") {
      this.openRule();
    } else {
      return;
    }
    event.preventDefault();
  }

  private chooseRow(row: number): void {
    const index = this.indices[row];
    if (index !== undefined) this.choose(index);
  }

  private openRule(): void {
    const rule = this.shown.tokens[this.selected]?.rule;
    if (rule) goTo(rule);
  }

  private render(): void {
    const first = Math.max(0, Math.floor(this.list.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.ceil((this.list.scrollTop + this.list.clientHeight) / ROW_HEIGHT) + SPARE_ROWS;
    this.rows.style.paddingTop = `${Math.min(first, this.shown.tokens.length) * ROW_HEIGHT}px`;
    fill(
      this.rows,
      ...this.shown.tokens.slice(first, end).map((token, step) => this.row(token, first + step)),
    );
  }

  private row(token: Token, index: number): HTMLElement {
    const { text, tokens, colours } = this.shown;
    return element(
      "div",
      {
        class: "row",
        id: `token-${index}`,
        role: "option",
        "aria-selected": String(index === this.selected),
        "aria-posinset": String(index + 1),
        "aria-setsize": String(tokens.length),
      },
      element("span", { class: "line" }, place(text, token.start)),
      element("span", { class: "text" }, tokenChip(token, colours)),
      element(
        "code",
        {},
        token.name ?? "",
        !!token.assumed && element("span", { class: "doubt", title: "Assumed" }, "?"),
      ),
      token.rule
        ? element("code", { class: "muted" }, token.rule.pattern)
        : element("span", { class: "no-rule" }, "no rule matches"),
      element("code", { class: "line" }, token.condition),
    );
  }
}
