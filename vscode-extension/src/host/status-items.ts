import * as vscode from "vscode";
import type { CodeHelp, Status } from "../common/protocol";
import { count } from "../common/text";
import { DIALECTS, isSpec, normalUri } from "./languages";
import { Owner } from "./owner";
import type { Server } from "./server";

const LINKS = [
  "[Playground](command:lexls.openPlayground)",
  "[Automaton](command:lexls.showAutomaton)",
  "[Map](command:lexls.showConditions)",
  "[Restart](command:lexls.restartServer)",
  "[Log](command:lexls.showLog)",
].join(" · ");

const SETTINGS = { title: "Settings", command: "workbench.action.openSettings", arguments: ["lexls clangd"] };
const WITHOUT = "Names in the spec's own code still complete, but errors in it are not shown.";

/** For each state of the help with C: the item's text, its tooltip, and what a click does. */
const CODE_HELP: Record<CodeHelp["state"], [string, string, string | vscode.Command]> = {
  on: ["$(check) C help on", "clangd checks and completes the code in this spec.", SETTINGS],
  starting: ["$(sync~spin) C help", "clangd is starting.", "lexls.showLog"],
  missing: [
    "$(circle-slash) C help off",
    `${WITHOUT} To turn it on, install clangd (from LLVM, or with your package manager) and run “lexls: Restart Server”, or set lexls.clangdPath.`,
    SETTINGS,
  ],
  untrusted: [
    "$(shield) C help off",
    `${WITHOUT} clangd runs only in a workspace that you trust.`,
    "workbench.trust.manage",
  ],
  off: ["$(circle-slash) C help off", `${WITHOUT} The setting lexls.codeHelp turns it on.`, SETTINGS],
  failed: ["$(warning) C help off", `${WITHOUT} clangd failed. Click to try again.`, "lexls.restartServer"],
};

/** The active spec's dialect and size, whether the server is at work on it, and whether clangd is. */
export class StatusItems extends Owner {
  private readonly spec = this.item("status", "lexls", 101);
  private readonly codeHelp = this.item("codeHelp", "lexls: C help", 100.9);
  private readonly statuses = new Map<string, Status>();

  constructor(private readonly server: Server) {
    super();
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

  private item(id: string, name: string, priority: number): vscode.StatusBarItem {
    const item = this.own(vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Right, priority));
    item.name = name;
    return item;
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isSpec(document)) {
      this.spec.hide();
      this.codeHelp.hide();
      return;
    }
    const status = this.statuses.get(document.uri.toString());
    this.renderSpec(status);
    this.renderCodeHelp(this.server.health === "running" ? status?.codeHelp : null);
  }

  private renderSpec(status: Status | undefined): void {
    const stopped = this.server.health === "stopped";
    const [text, detail] = this.describe(status);
    this.spec.text = text;
    this.spec.tooltip = Object.assign(new vscode.MarkdownString(`${detail}\n\n${LINKS}`), {
      isTrusted: true,
    });
    this.spec.command = stopped ? "lexls.showLog" : "lexls.showAutomaton";
    this.spec.backgroundColor = stopped ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    this.spec.show();
  }

  private renderCodeHelp(help: CodeHelp | null | undefined): void {
    if (!help) {
      this.codeHelp.hide();
      return;
    }
    const [text, advice, command] = CODE_HELP[help.state];
    Object.assign(this.codeHelp, {
      text,
      command,
      tooltip: [advice, help.detail].filter(Boolean).join("\n\n"),
    });
    this.codeHelp.show();
  }

  private describe(status: Status | undefined): [text: string, detail: string] {
    if (this.server.health === "stopped") return ["$(error) lexls", "The server is not running."];
    if (this.server.health === "starting") return ["$(sync~spin) lexls", "The server is starting."];
    if (!status) return ["lexls", "This document has not been checked."];
    if (!status.dialect)
      return ["$(circle-slash) lexls", "This is not a spec in a dialect that lexls reads."];
    const dialect = DIALECTS[status.dialect];
    const icon = status.busy ? "$(sync~spin)" : "$(type-hierarchy)";
    const states = status.states === null ? "" : ` · ${count(status.states, "state")}`;
    const size = `${count(status.rules, "rule")} in ${count(status.conditions, dialect.condition)}.`;
    return [`${icon} ${dialect.name}${states}`, status.busy ? `${size} Building the automata.` : size];
  }
}
