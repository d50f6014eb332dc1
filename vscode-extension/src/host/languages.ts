/** Which documents are specs, and what the editor cannot know about them from a suffix. */

import * as vscode from "vscode";
import type { Dialect, Status } from "../common/protocol";
import { Owner } from "./owner";

interface DialectFacts {
  name: string;
  /** Its word for a rule set. */
  condition: string;
  /** Our language for it, and then other extensions' names for the same. */
  languages: [string, ...string[]];
}

export const DIALECTS: Record<Dialect, DialectFacts> = {
  flex: { name: "flex", condition: "start condition", languages: ["lex", "flex"] },
  jflex: { name: "JFlex", condition: "lexical state", languages: ["jflex"] },
  jlex: { name: "JLex", condition: "lexical state", languages: ["jflex"] },
  mllex: { name: "ML-Lex", condition: "start state", languages: ["mllex"] },
  ocamllex: { name: "ocamllex", condition: "entry point", languages: ["ocamllex", "ocaml.ocamllex"] },
};

export const LANGUAGES = [...new Set(Object.values(DIALECTS).flatMap(({ languages }) => languages))];

export function isSpec(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

/** Servers may spell a URI differently from VS Code. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** Gives a spec the language of the dialect that the server found in it. */
export class Relabeller extends Owner {
  private readonly known = new WeakMap<vscode.TextDocument, Dialect>();

  constructor(onStatus: vscode.Event<Status>) {
    super();
    this.own(onStatus((status) => this.relabel(status)));
  }

  private async relabel({ uri, dialect }: Status): Promise<void> {
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === normalUri(uri));
    // Acting once for each verdict lets the user choose another language afterwards.
    if (!document || !isSpec(document) || !dialect || this.known.get(document) === dialect) return;
    this.known.set(document, dialect);
    const { languages } = DIALECTS[dialect];
    if (!languages.includes(document.languageId)) {
      await vscode.languages.setTextDocumentLanguage(document, languages[0]);
    }
  }
}

/** `.ll` is LLVM's suffix too, so such a file is switched to Lex by its content, and only with consent. */
export class LlSwitcher extends Owner {
  private readonly seen = new WeakSet<vscode.TextDocument>();

  constructor() {
    super();
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.consider()));
    void this.consider();
  }

  private async consider(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    if (!document?.uri.path.endsWith(".ll") || this.seen.has(document)) return;
    this.seen.add(document);
    if (isSpec(document) || !/^%%/m.test(document.getText())) return;
    if (await this.maySwitch(document)) await vscode.languages.setTextDocumentLanguage(document, "lex");
  }

  private async maySwitch({ uri }: vscode.TextDocument): Promise<boolean> {
    const settings = vscode.workspace.getConfiguration("lexls");
    const policy = settings.get("switchLlFiles", "ask" as string);
    if (policy !== "ask") return policy === "always";
    const question = `${fileName(uri)} looks like a flex spec. Open it as Lex?`;
    const answer = await vscode.window.showInformationMessage(question, "Yes", "Always", "Never");
    if (answer === "Always" || answer === "Never") {
      await settings.update("switchLlFiles", answer.toLowerCase(), vscode.ConfigurationTarget.Global);
    }
    return answer === "Yes" || answer === "Always";
  }
}
