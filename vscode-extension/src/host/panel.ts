import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { FromAnyPage } from "../common/messages";
import type { Location } from "../common/protocol";
import { isSpec, normalUri } from "./languages";
import { Owner } from "./owner";
import { Refresher } from "./refresher";
import { describe, type Server } from "./server";

/** A page beside the editor, which shows the server's answer about a spec and keeps it fresh. */
export abstract class Panel<ToPage, FromPage extends { type: string }> extends Owner {
  closed = false;
  protected readonly view: vscode.WebviewPanel;
  private readonly refresher = new Refresher(
    async () => {
      if (!this.closed) await this.update();
    },
    (error) => this.fail(describe(error)),
  );

  protected constructor(
    page: "playground" | "automaton" | "conditions",
    extension: vscode.Uri,
    protected readonly server: Server,
    // Opened from another panel, it shares that column, since a third would be too narrow.
    column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
  ) {
    super();
    const pages = vscode.Uri.joinPath(extension, "dist", "pages");
    this.view = this.own(
      vscode.window.createWebviewPanel(`lexls.${page}`, "lexls", column, {
        enableScripts: true,
        enableForms: false,
        localResourceRoots: [pages],
        retainContextWhenHidden: true,
      }),
    );
    this.view.iconPath = vscode.Uri.joinPath(extension, "media", "icon.png");
    this.view.webview.html = shell(this.view.webview, vscode.Uri.joinPath(pages, page));
    this.view.onDidDispose(() => {
      this.closed = true;
      this.dispose();
    });
    this.own(
      this.view.webview.onDidReceiveMessage((message: FromPage | FromAnyPage) => this.dispatch(message)),
    );
    this.own(server.onHealthChange(() => this.refresh()));
    // Any spec may be included by ours, and a finished build may mean new settings.
    this.own(
      vscode.workspace.onDidChangeTextDocument((change) => {
        if (!isSpec(change.document) || change.contentChanges.length === 0) return;
        this.edited?.(change);
        this.refresh();
      }),
    );
    this.own(
      server.onStatus(({ busy }) => {
        if (!busy) this.refresh();
      }),
    );
    this.own(this.view.onDidChangeViewState(() => this.refresh()));
  }

  get isInSight(): boolean {
    return !this.closed && this.view.visible;
  }

  focus(): void {
    this.view.reveal();
  }

  /** Tells a page that has just loaded what its controls hold. */
  protected abstract greet(): void;
  protected abstract receive(message: FromPage): void;
  protected abstract update(): Promise<void>;
  protected abstract fail(reason: string): void;

  protected edited?(change: vscode.TextDocumentChangeEvent): void;

  /** Whether anyone would see a new answer. */
  protected get isWatched(): boolean {
    return this.isInSight;
  }

  protected refresh(): void {
    if (this.isWatched) this.refresher.request();
  }

  protected post(message: ToPage): void {
    if (!this.closed) void this.view.webview.postMessage(message);
  }

  private dispatch(message: FromPage | FromAnyPage): void {
    if ("location" in message) {
      void this.goTo(message.location);
    } else if (message.type === "ready") {
      this.greet();
      this.refresh();
    } else {
      this.receive(message as FromPage);
    }
  }

  private async goTo(location: Location): Promise<void> {
    const elsewhere =
      this.view.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
    await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), {
      viewColumn: editorsOf(location)[0]?.viewColumn ?? elsewhere,
      selection: rangeOf(location),
    });
  }
}

export function editorsOf(location: Location): vscode.TextEditor[] {
  const uri = normalUri(location.uri);
  return vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri);
}

export function rangeOf({ range: { start, end } }: Location): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The page builds its own content. Nothing from a spec or a sample is ever put into this text. */
function shell(webview: vscode.Webview, page: vscode.Uri): string {
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(page, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link nonce="${nonce}" rel="stylesheet" href="${asset("main.css")}">
  </head>
  <body><script nonce="${nonce}" src="${asset("main.js")}"></script></body>
</html>`;
}
