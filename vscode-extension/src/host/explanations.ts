import * as vscode from "vscode";
import { Owner } from "./owner";

const COMMAND = "lexls.explain";

/** The server links each diagnostic's code to a Markdown file. This shows that as a page, not as source. */
export class Explanations extends Owner {
  private readonly pages = new Map<string, vscode.Uri>();

  constructor() {
    super();
    this.own(vscode.commands.registerCommand(COMMAND, (code: string) => this.show(code)));
  }

  relink(diagnostics: vscode.Diagnostic[]): void {
    for (const { code } of diagnostics) {
      if (typeof code !== "object" || code.target.scheme !== "file") continue;
      const name = String(code.value);
      this.pages.set(name, code.target);
      code.target = vscode.Uri.from({ scheme: "command", path: COMMAND, query: JSON.stringify([name]) });
    }
  }

  private async show(code: string): Promise<void> {
    const page = this.pages.get(code);
    if (!page) return;
    try {
      await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
    } catch {
      // The built-in Markdown extension can be turned off.
      await vscode.window.showTextDocument(page, { viewColumn: vscode.ViewColumn.Beside });
    }
  }
}
