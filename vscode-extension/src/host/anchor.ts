import type { Location, Position } from "../common/protocol";

/** Where the character at a position is after an edit. If it was replaced, where the edit starts. */
export function afterEdit(position: Position, edit: { range: Location["range"]; text: string }): Position {
  const { start, end } = edit.range;
  if (isBefore(position, start)) return position;
  if (isBefore(position, end)) return { line: start.line, character: start.character };
  const lines = edit.text.split("\n");
  const line = position.line - end.line + start.line + lines.length - 1;
  if (position.line > end.line) return { line, character: position.character };
  const textEnd = (lines.length === 1 ? start.character : 0) + (lines.at(-1)?.length ?? 0);
  return { line, character: textEnd + position.character - end.character };
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
