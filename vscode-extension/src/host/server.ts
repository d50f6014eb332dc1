import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import type { Requests, Status } from "../common/protocol";
import { withExampleLinks } from "./examples";
import { Explanations } from "./explanations";
import { isSpec, LANGUAGES } from "./languages";
import { chooseClangd, chooseLaunch, type Launch, LaunchError } from "./launch/launch";
import type { Surroundings } from "./launch/programs";
import { selectedPython } from "./launch/python-extension";
import { Owner } from "./owner";

export type Health = "starting" | "running" | "stopped";

const CLIENT_COMMANDS = ["lexls.showAutomaton", "lexls.openPlayground", "lexls.showConditions"];
const LAUNCH_SETTINGS = [
  "lexls.pythonPath",
  "lexls.serverPath",
  "lexls.useBundledPython",
  "lexls.clangdPath",
];

/** The language server's process, and our additions to its protocol. */
export class Server extends Owner {
  readonly log = this.own(vscode.window.createOutputChannel("lexls", { log: true }));
  private readonly statusArrived = this.own(new vscode.EventEmitter<Status>());
  private readonly healthChanged = this.own(new vscode.EventEmitter<void>());
  readonly onStatus = this.statusArrived.event;
  readonly onHealthChange = this.healthChanged.event;
  health: Health = "starting";

  private readonly explanations = this.own(new Explanations());
  private client: LanguageClient | undefined;
  /** The extension also wakes for files that prove to be no specs, and those must cost no process. */
  private isNeeded = false;
  /** Starts and stops happen one after another, and requests wait for them. */
  private settled = Promise.resolve();

  constructor(private readonly bundle: string) {
    super();
    const restartIfNeeded = () => void (this.isNeeded && this.restart());
    const startFor = (document: vscode.TextDocument) => {
      if (isSpec(document)) this.need();
    };
    this.own(vscode.workspace.onDidOpenTextDocument(startFor));
    vscode.workspace.textDocuments.forEach(startFor);
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(restartIfNeeded));
    this.own(
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (!LAUNCH_SETTINGS.some((setting) => change.affectsConfiguration(setting))) return;
        // The client is about to tell the old server of this same change.
        setImmediate(restartIfNeeded);
      }),
    );
  }

  restart(): Promise<void> {
    this.isNeeded = true;
    return (this.settled = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.settled = this.settled.then(async () => {
      const client = this.client;
      this.client = undefined;
      // A server that never started, or will not stop, is ended by the client all the same.
      await client?.dispose().catch((error: unknown) => this.log.warn(describe(error)));
    }));
  }

  async ask<Method extends keyof Requests>(
    method: Method,
    uri: vscode.Uri,
    params: Requests[Method]["params"],
  ): Promise<Requests[Method]["result"]> {
    // VS Code closes a document soon after its last editor, and the server knows only open ones.
    if (uri.scheme !== "untitled") await vscode.workspace.openTextDocument(uri);
    this.need();
    await this.settled;
    if (!this.client || this.health === "stopped") {
      throw new Error("The server is not running. “lexls: Show Log” says why.");
    }
    return this.client.sendRequest(method, { textDocument: { uri: uri.toString() }, ...params });
  }

  private need(): void {
    if (!this.isNeeded) void this.restart();
  }

  private async start(): Promise<void> {
    this.setHealth("starting");
    try {
      const launch = await this.chooseLaunch();
      this.log.info(`Running ${[launch.command, ...launch.args].join(" ")}`);
      this.client = this.createClient(launch);
      await this.client.start();
    } catch (error) {
      this.setHealth("stopped");
      this.log.error(describe(error));
      // The client has shown any other failure itself.
      if (error instanceof LaunchError) void this.offerRemedies(error.message);
    }
  }

  private chooseLaunch(): Promise<Launch> {
    // Until the workspace is trusted, VS Code leaves out its values for the two paths.
    const settings = vscode.workspace.getConfiguration("lexls");
    return chooseLaunch(
      {
        pythonPath: settings.get("pythonPath", ""),
        serverPath: settings.get("serverPath", ""),
        useBundledPython: settings.get("useBundledPython", false),
      },
      this.surroundings(),
    );
  }

  private chooseClangd(): string | null {
    const usersOwn = (setting: string) =>
      vscode.workspace.getConfiguration().inspect<string>(setting)?.globalValue;
    return chooseClangd(usersOwn("lexls.clangdPath") ?? "", usersOwn("clangd.path"), this.surroundings());
  }

  private surroundings(): Surroundings {
    const folders = vscode.workspace.workspaceFolders ?? [];
    return {
      bundle: this.bundle,
      workspaceFolders: folders.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      platform: process.platform,
      env: process.env,
      selectedPython,
      log: (line) => this.log.info(line),
    };
  }

  private createClient(launch: Launch): LanguageClient {
    // The old side of a diff is a document too, but its problems are nobody's.
    const schemes = new Set([
      "file",
      "untitled",
      ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme),
    ]);
    const client = new LanguageClient("lexls", "lexls", launch, {
      documentSelector: [...schemes].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
      outputChannel: this.log,
      // A message that a restart cuts off is for the log. A failed start or a crash is still shown.
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          this.explanations.relink(diagnostics);
          next(uri, diagnostics);
        },
        provideHover: async (document, position, token, next) =>
          withExampleLinks(await next(document, position, token), document.uri, position),
      },
      initializationOptions: () => ({
        status: true,
        commands: CLIENT_COMMANDS,
        trusted: vscode.workspace.isTrusted,
        clangdPath: this.chooseClangd(),
        settings: vscode.workspace.getConfiguration().get("lexls"),
      }),
    });
    client.onNotification("lexls/status", (status: Status) => this.statusArrived.fire(status));
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      this.setHealth(
        newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped",
      );
    });
    return client;
  }

  private setHealth(health: Health): void {
    this.health = health;
    this.healthChanged.fire();
  }

  private async offerRemedies(message: string): Promise<void> {
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Try Again");
    if (choice === "Try Again") await this.restart();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "lexls path");
  }
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
