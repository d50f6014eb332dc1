import * as vscode from "vscode";
import { ClosingBrace } from "./closing-brace";
import { CommentCommands } from "./comments/commands";
import { goToCounterpart } from "./counterpart";
import { isSpec, LlSwitcher, Relabeller } from "./languages";
import { Panels, type Target } from "./panels";
import { Server } from "./server";
import { StatusItems } from "./status-items";
import { Walkthrough } from "./walkthrough";

/** A button in an editor's title passes the editor's URI, and the palette passes nothing. */
type Argument = Target | vscode.Uri | undefined;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.asAbsolutePath("dist/server")));
  const panels = new Panels(context, server);
  const walkthrough = new Walkthrough(context);
  const commands = {
    openPlayground: onSpec((target) => panels.openPlayground(target)),
    showAutomaton: onSpec((target) => panels.showAutomaton(target)),
    showConditions: onSpec((target) => panels.showConditions(target)),
    goToGenerated: () => goToCounterpart(server),
    goToSpec: () => goToCounterpart(server),
    openExample: () => walkthrough.openExample().then(() => undefined),
    "example.finding": () => walkthrough.showFinding(),
    "example.playground": () => walkthrough.showPanel("lexls.openPlayground"),
    "example.map": () => walkthrough.showPanel("lexls.showConditions"),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };
  context.subscriptions.push(
    server,
    panels,
    new StatusItems(server),
    new Relabeller(server.onStatus),
    new LlSwitcher(),
    new CommentCommands(),
    new ClosingBrace(),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`lexls.${name}`, run)),
  );
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

function onSpec(command: (target: Target) => Promise<void> | void): (argument: Argument) => Promise<void> {
  return async (argument) => {
    const target = argument && "uri" in argument ? argument : atCursor(argument);
    if (target) await command(target);
    else void vscode.window.showInformationMessage("Open a lexer spec first.");
  };
}

function atCursor(uri: vscode.Uri | undefined): Target | undefined {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) =>
      editor && isSpec(editor.document) && (!uri || editor.document.uri.toString() === uri.toString()),
  );
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}
