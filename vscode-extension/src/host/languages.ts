/** Which documents are specs, and what the editor cannot know about them from a suffix. */

import * as vscode from "vscode";
import type { Status } from "../common/protocol";
import { Owner } from "./owner";

/** `flex` is other extensions' name for `lex`. */
export const LANGUAGES = ["lex", "flex", "jflex"];

export function isSpec(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

/** Servers may spell a URI differently from VS Code. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

/** Gives a spec the language of the dialect that the server found in it. */
export class Relabeller extends Owner {
  private readonly known = new WeakMap<vscode.TextDocument, Status["dialect"]>();

  constructor(onStatus: vscode.Event<Status>) {
    super();
    this.own(onStatus((status) => this.relabel(status)));
  }

  private async relabel({ uri, dialect }: Status): Promise<void> {
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === normalUri(uri));
    // Acting once for each verdict lets the user choose another language afterwards.
    if (!document || !isSpec(document) || !dialect || this.known.get(document) === dialect) return;
    this.known.set(document, dialect);
    if ((dialect === "jflex") !== (document.languageId === "jflex")) {
      await vscode.languages.setTextDocumentLanguage(document, dialect === "jflex" ? "jflex" : "lex");
    }
  }
}

/**
 * Among the rules flex takes a comment only if it is indented, and among the definitions it takes one
 * of several lines only if it is not. So the mark that Toggle Comment writes follows the cursor.
 */
export class CommentMarks extends Owner {
  private indented: vscode.Disposable | undefined;

  constructor() {
    super();
    this.own(vscode.window.onDidChangeTextEditorSelection(() => this.follow()));
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.follow()));
    this.own({ dispose: () => this.useIndented(false) });
    this.follow();
  }

  private follow(): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId !== "lex") return;
    const above = editor.document.getText(new vscode.Range(0, 0, editor.selection.start.line, 0));
    this.useIndented(above.match(/^%%/gm)?.length === 1);
  }

  private useIndented(wanted: boolean): void {
    if (wanted) {
      this.indented ??= vscode.languages.setLanguageConfiguration("lex", {
        comments: { blockComment: [" /*", "*/"] },
      });
    } else {
      this.indented?.dispose();
      this.indented = undefined;
    }
  }
}
