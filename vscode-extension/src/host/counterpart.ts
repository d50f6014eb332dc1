import * as vscode from "vscode";
import { rangeOf } from "./panel";
import { describe, type Server } from "./server";

/** Goes from the cursor in a spec to the same code in the generated scanner, or the other way. */
export async function goToCounterpart(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const { line, character } = editor.selection.active;
  try {
    const { location, error } = await server.ask("lexls/counterpart", editor.document.uri, {
      position: { line, character },
    });
    if (!location) throw new Error(error ?? "no #line directive leads from here");
    await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), { selection: rangeOf(location) });
  } catch (error) {
    void vscode.window.showInformationMessage(`lexls: ${describe(error).replaceAll("`", "")}`);
  }
}
