import * as vscode from "vscode";
import type { Position } from "../common/protocol";
import { afterEdit } from "./anchor";
import { isSpec } from "./languages";
import { Owner } from "./owner";

/** What completing a name inserts when its brace is not closed yet. */
const NAME_AND_BRACE = /^[\w-]+\}$/;

/** Text that is to be taken out. Its position follows the user's typing until it is gone. */
interface Spare {
  document: vscode.TextDocument;
  position: Position;
  text: string;
}

/**
 * Mends what typing `}` would leave wrong.
 *
 * - Completing `{DI` gives `{DIGIT}`, and habit then types the brace again. VS Code types over only a brace
 *   that it closed itself.
 * - In a code block, the host language's rules of indentation hold. They leave `%}` indented, where flex does not see it.
 */
export class ClosingBrace extends Owner {
  /** Just after the brace that the last edit completed, if it did. */
  private completed: { document: vscode.TextDocument; position: vscode.Position } | undefined;
  private readonly spares = new Set<Spare>();

  constructor() {
    super();
    this.own(vscode.workspace.onDidChangeTextDocument((event) => this.changed(event)));
  }

  private changed({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [change] = contentChanges;
    if (!change || !isSpec(document)) return;
    const { completed } = this;
    this.completed = undefined;
    for (const spare of this.spares) {
      if (spare.document === document) spare.position = contentChanges.reduce(afterEdit, spare.position);
    }
    // A reason is an undo or a redo.
    if (reason || contentChanges.length > 1) return;
    const { start } = change.range;
    if (NAME_AND_BRACE.test(change.text) && document.lineAt(start).text[start.character - 1] === "{") {
      this.completed = { document, position: start.translate(0, change.text.length) };
    } else if (change.text === "}" && completed?.document === document && completed.position.isEqual(start)) {
      void this.remove({ document, position: start, text: "}" });
    } else if (change.text === "}") {
      const indent = strayIndent(document, start.line);
      if (indent) void this.remove({ document, position: start.with({ character: 0 }), text: indent });
    }
  }

  /** An edit is refused if the user has typed on meanwhile, and is then tried again. */
  private async remove(spare: Spare): Promise<void> {
    const { document, text } = spare;
    const editor = vscode.window.activeTextEditor;
    let triedVersion = -1;
    this.spares.add(spare);
    while (editor?.document === document && document.version !== triedVersion) {
      triedVersion = document.version;
      const { line, character } = spare.position;
      const range = new vscode.Range(line, character, line, character + text.length);
      if (document.getText(range) !== text) break;
      if (await editor.edit((edit) => edit.delete(range), { undoStopBefore: false, undoStopAfter: false }))
        break;
    }
    this.spares.delete(spare);
  }
}

/** The blanks before a lone `%}` or `%init}` whose block opens in the first column. */
function strayIndent(document: vscode.TextDocument, line: number): string | undefined {
  const indent = /^([ \t]+)%\w*\}$/.exec(document.lineAt(line).text)?.[1];
  if (!indent) return undefined;
  const marks = document.getText(new vscode.Range(0, 0, line, 0)).match(/^.*%\w*[{}]/gm);
  return /^%\w*\{$/.test(marks?.at(-1) ?? "") ? indent : undefined;
}
