/** Ways to show text that has invisible characters in it. */

const PICTURES = 0x2400;
const DELETE_PICTURE = "\u2421";

/**
 * Swaps control characters for their Unicode pictures, one for one, so that offsets hold. A text
 * field would otherwise hide them, and turn a carriage return into a line feed.
 */
export function withPictures(text: string, keep = ""): string {
  return text.replace(/[^ -~\u0080-\uffff]/g, (control) => {
    if (keep.includes(control)) return control;
    return control === "\x7f" ? DELETE_PICTURE : String.fromCharCode(PICTURES + control.charCodeAt(0));
  });
}

export function withoutPictures(text: string): string {
  return text.replace(/[\u2400-\u241f\u2421]/g, (picture) =>
    picture === DELETE_PICTURE ? "\x7f" : String.fromCharCode(picture.charCodeAt(0) - PICTURES),
  );
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", " ": "·" };

/** One line, of at most `limit` characters of the text, in which every character can be seen. */
export function visible(text: string, limit = 60): string {
  const characters = Array.from(text.slice(0, 2 * limit + 1));
  const shown = characters
    .slice(0, limit)
    .join("")
    .replace(/[\p{C}\p{Z}]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0;
      const hex = code.toString(16).toUpperCase();
      return ESCAPES[character] ?? (code < 0x100 ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`);
    });
  return characters.length > limit ? `${shown}…` : shown;
}

/** The text before, within and after a title's backticks. What they quote may hold backticks itself. */
export function splitQuoted(title: string): [string, string, string] {
  const [, lead = title, quoted = "", rest = ""] = /^([^`]*)`(.*)`([^`]*)$/s.exec(title) ?? [];
  return [lead, quoted, rest];
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}
