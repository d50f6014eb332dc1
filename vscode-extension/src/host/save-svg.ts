import * as vscode from "vscode";
import { fileName } from "./languages";
import { describe } from "./server";

/** Asks where to put a picture, and suggests a name made of the spec's and the picture's `kind`. */
export async function saveSvg(svg: string | undefined, spec: vscode.Uri, kind: string): Promise<void> {
  if (svg === undefined) return;
  const name = `${fileName(spec).replace(/\.[^.]*$/, "")}-${kind}.svg`;
  try {
    const target = await vscode.window.showSaveDialog({
      defaultUri: spec.scheme === "untitled" ? undefined : vscode.Uri.joinPath(spec, "..", name),
      filters: { SVG: ["svg"] },
    });
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  } catch (error) {
    void vscode.window.showErrorMessage(`The SVG was not saved: ${describe(error)}`);
  }
}
