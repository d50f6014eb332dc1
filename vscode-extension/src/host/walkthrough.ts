/** What the walkthrough's buttons do. */

import * as vscode from "vscode";

/** The rule of the example that can never match. */
const DEAD_RULE = '"else"';
const PATIENCE_MS = 15_000;

/** Shows the example spec. It is a copy, which the user may change at will. */
export class Walkthrough {
  constructor(private readonly context: vscode.ExtensionContext) {}

  async openExample(): Promise<vscode.TextEditor> {
    const document = await this.example();
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    return vscode.window.showTextDocument(document, shown?.viewColumn ?? vscode.ViewColumn.Beside);
  }

  async showFinding(): Promise<void> {
    const editor = await this.openExample();
    const { document } = editor;
    const position = document.positionAt(document.getText().indexOf(DEAD_RULE) + 1);
    editor.selection = new vscode.Selection(position, position);
    await checked(document.uri);
    await vscode.commands.executeCommand("editor.action.showHover");
  }

  /** Three columns would be too narrow, so the example takes the walkthrough's. */
  async showPanel(command: string): Promise<void> {
    await vscode.window.showTextDocument(await this.example(), vscode.ViewColumn.One);
    await vscode.commands.executeCommand(command);
  }

  private async example(): Promise<vscode.TextDocument> {
    const { extensionUri, globalStorageUri } = this.context;
    const copy = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), "example.l");
    if (!vscode.workspace.textDocuments.some(({ uri }) => uri.toString() === copy.toString())) {
      const text = await vscode.workspace.fs.readFile(
        vscode.Uri.joinPath(extensionUri, "media", "example.l"),
      );
      await vscode.workspace.fs.writeFile(copy, text);
    }
    return vscode.workspace.openTextDocument(copy);
  }
}

/** Waits for a first diagnostic. The user may have mended the example, so not for ever. */
function checked(uri: vscode.Uri): Promise<void> {
  return new Promise((resolve) => {
    const finish = () => {
      listener.dispose();
      clearTimeout(timer);
      resolve();
    };
    const look = () => {
      if (vscode.languages.getDiagnostics(uri).length > 0) finish();
    };
    const listener = vscode.languages.onDidChangeDiagnostics(look);
    const timer = setTimeout(finish, PATIENCE_MS);
    look();
  });
}
