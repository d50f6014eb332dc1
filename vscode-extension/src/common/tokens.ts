import type { Token } from "./protocol";

/** Whether a rule took nothing but blanks, and surely neither returned a token nor changed the condition. */
export function isSkippedBlank({ rule, name, text, assumed, condition, next }: Token): boolean {
  return (
    rule !== null && name === null && /^\s+$/.test(text) && !assumed && (next ?? condition) === condition
  );
}
