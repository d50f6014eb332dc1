/** The example inputs that diagnostics carry. */

import * as vscode from "vscode";
import type { Example } from "../common/protocol";
import { visible } from "../common/text";

/** The most severe first. The language client leaves the server's `data` on each diagnostic. */
export function examplesIn(uri: vscode.Uri): { diagnostic: vscode.Diagnostic; example: Example }[] {
  const diagnostics: (vscode.Diagnostic & { data?: Partial<Example> | null })[] =
    vscode.languages.getDiagnostics(uri);
  return diagnostics
    .toSorted((a, b) => a.severity - b.severity)
    .flatMap((diagnostic) => {
      const { example, condition = null } = diagnostic.data ?? {};
      return typeof example === "string" && example ? { diagnostic, example: { example, condition } } : [];
    });
}

/** Starts a hover with a link for each example there. At the end of a long one, it would be out of sight. */
export function withExampleLinks(
  hover: vscode.Hover | null | undefined,
  uri: vscode.Uri,
  position: vscode.Position,
): vscode.Hover | undefined {
  const links = examplesIn(uri)
    .filter(({ diagnostic }) => diagnostic.range.contains(position))
    .map(({ example }) => link(uri, example));
  const contents = [...links, ...(hover?.contents ?? [])];
  return contents.length > 0 ? new vscode.Hover(contents, hover?.range) : undefined;
}

function link(uri: vscode.Uri, example: Example): vscode.MarkdownString {
  // VS Code decodes a command link's query twice, so a percent sign travels as a JSON escape.
  const json = JSON.stringify([{ uri: uri.toString(), ...example }]).replaceAll("%", "\\u0025");
  const query = encodeURIComponent(json).replaceAll("(", "%28").replaceAll(")", "%29");
  const label = visible(example.example, 30).replace(/[!-/:-@[-`{-~]/g, "\\$&");
  const markdown = new vscode.MarkdownString(
    `[Try “${label}” in the playground](command:lexls.openPlayground?${query})`,
  );
  markdown.isTrusted = { enabledCommands: ["lexls.openPlayground"] };
  return markdown;
}
