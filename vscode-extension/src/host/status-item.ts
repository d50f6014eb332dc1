import * as vscode from "vscode";
import type { Status } from "../common/protocol";
import { count } from "../common/text";
import { isSpec, normalUri } from "./languages";
import { Owner } from "./owner";
import type { Server } from "./server";

const DIALECTS = {
  flex: { name: "flex", condition: "start condition" },
  jflex: { name: "JFlex", condition: "lexical state" },
};
const LINKS = [
  "[Playground](command:lexls.openPlayground)",
  "[Automaton](command:lexls.showAutomaton)",
  "[Restart](command:lexls.restartServer)",
  "[Log](command:lexls.showLog)",
].join(" · ");

/** The active spec's dialect and size, and whether the server is at work on it. */
export class StatusItem extends Owner {
  private readonly item = this.own(
    vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 101),
  );
  private readonly statuses = new Map<string, Status>();

  constructor(private readonly server: Server) {
    super();
    this.item.name = "lexls";
    this.own(
      server.onStatus((status) => {
        this.statuses.set(normalUri(status.uri), status);
        this.render();
      }),
    );
    this.own(
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.statuses.delete(uri.toString());
        this.render();
      }),
    );
    this.own(server.onHealthChange(() => this.render()));
    this.own(vscode.window.onDidChangeActiveTextEditor(() => this.render()));
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isSpec(document)) {
      this.item.hide();
      return;
    }
    const stopped = this.server.health === "stopped";
    const [text, detail] = this.describe(this.statuses.get(document.uri.toString()));
    this.item.text = text;
    this.item.tooltip = Object.assign(new vscode.MarkdownString(`${detail}\n\n${LINKS}`), {
      isTrusted: true,
    });
    this.item.command = stopped ? "lexls.showLog" : "lexls.showAutomaton";
    this.item.backgroundColor = stopped ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    this.item.show();
  }

  private describe(status: Status | undefined): [text: string, detail: string] {
    if (this.server.health === "stopped") return ["$(error) lexls", "The server is not running."];
    if (this.server.health === "starting") return ["$(sync~spin) lexls", "The server is starting."];
    if (!status) return ["lexls", "This document has not been checked."];
    if (!status.dialect) return ["$(circle-slash) lexls", "This is neither a flex nor a JFlex spec."];
    const dialect = DIALECTS[status.dialect];
    const icon = status.busy ? "$(sync~spin)" : "$(type-hierarchy)";
    const states = status.states === null ? "" : ` · ${count(status.states, "state")}`;
    const size = `${count(status.rules, "rule")} in ${count(status.conditions, dialect.condition)}.`;
    return [`${icon} ${dialect.name}${states}`, status.busy ? `${size} Building the automata.` : size];
  }
}
