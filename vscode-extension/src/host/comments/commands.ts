import * as vscode from "vscode";
import { Owner } from "../owner";
import { COMMENT_SYNTAX, type CommentSyntax, type Extent } from "./syntax";
import { toggle } from "./toggle";

const LINE_COMMAND = "editor.action.commentLine";
const BLOCK_COMMAND = "editor.action.blockComment";

/**
 * Toggle Comment. VS Code's own wraps a selection in one pair of marks, which breaks a spec if the selection
 * holds a mark, or if the generator takes no comment in that place. So while a spec is active, ours stands in.
 */
export class CommentCommands extends Owner {
  private standIns: vscode.Disposable | undefined;

  constructor() {
    super();
    // The usual key is bound to this, since on a busy machine it may be pressed before the stand-ins are there.
    this.own(vscode.commands.registerCommand("lexls.toggleComment", () => this.run(LINE_COMMAND)));
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.follow()));
    // A change of language comes as a newly opened document.
    this.own(vscode.workspace.onDidOpenTextDocument(() => this.follow()));
    this.own({ dispose: () => this.standAside() });
    this.follow();
  }

  private follow(): void {
    if (!activeSyntax()) {
      this.standAside();
      return;
    }
    const standIn = (command: string) => vscode.commands.registerCommand(command, () => this.run(command));
    this.standIns ??= vscode.Disposable.from(standIn(LINE_COMMAND), standIn(BLOCK_COMMAND));
  }

  private standAside(): void {
    this.standIns?.dispose();
    this.standIns = undefined;
  }

  private async run(command: string): Promise<void> {
    const [editor, syntax] = [vscode.window.activeTextEditor, activeSyntax()];
    if (editor && syntax && (command === LINE_COMMAND || !isWithinLine(editor))) {
      await toggleLines(editor, syntax);
      return;
    }
    this.standAside();
    await vscode.commands.executeCommand(command);
    this.follow();
  }
}

function activeSyntax(): CommentSyntax | undefined {
  return COMMENT_SYNTAX[vscode.window.activeTextEditor?.document.languageId ?? ""];
}

/** Whether the selection is a later part of one line, such as a piece of an action. */
function isWithinLine({ document, selection }: vscode.TextEditor): boolean {
  const indent = document.lineAt(selection.start).firstNonWhitespaceCharacterIndex;
  return selection.isSingleLine && selection.start.character > indent;
}

async function toggleLines(editor: vscode.TextEditor, syntax: CommentSyntax): Promise<void> {
  const { document, selections } = editor;
  const text = document.getText();
  const extentOf = ({ start, end }: vscode.Range): Extent => [
    document.offsetAt(start),
    document.offsetAt(end),
  ];
  const edits = toggle(text, selections.map(extentOf), syntax);
  if (typeof edits === "string") {
    void vscode.window.showInformationMessage(edits);
  } else if (edits.length > 0) {
    await editor.edit((builder) => {
      for (const { start, end, text } of edits) {
        const range = new vscode.Range(document.positionAt(start), document.positionAt(end));
        if (text) builder.insert(range.start, text);
        else builder.delete(range);
      }
    });
  } else if (editor.selection.isEmpty) {
    // On a blank line, start a new comment.
    const indent =
      editor.selection.start.character === 0 && syntax.needsIndent?.(text, extentOf(editor.selection));
    await editor.insertSnippet(
      new vscode.SnippetString(`${indent ? " " : ""}${syntax.open} $0 ${syntax.close}`),
    );
  }
}
