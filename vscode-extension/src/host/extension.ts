import * as vscode from "vscode";
import type { Example, Position, Subject } from "../common/protocol";
import { AutomatonPanel } from "./automaton/panel";
import { CommentMarks, isSpec, Relabeller } from "./languages";
import { PlaygroundPanel } from "./playground/panel";
import { Server } from "./server";
import { StatusItem } from "./status-item";

/** A command's argument from a code lens, a code action or a link. */
interface Target extends Partial<Example> {
  uri: string;
  position?: Position;
  input?: string;
}

/** A button in an editor's title passes the editor's URI, and the palette passes nothing. */
type Argument = Target | vscode.Uri | undefined;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.asAbsolutePath("dist/server"));
  let playground: PlaygroundPanel | undefined;
  let automaton: AutomatonPanel | undefined;

  function openPlayground({ uri, example, condition = null }: Target): void {
    const spec = vscode.Uri.parse(uri);
    if (!playground || playground.closed) playground = new PlaygroundPanel(context, server, spec);
    playground.show(spec, example === undefined ? undefined : { example, condition });
  }

  function showAutomaton({ uri, condition, position = { line: 0, character: 0 }, input }: Target): void {
    const spec = vscode.Uri.parse(uri);
    const subject: Subject = condition ? { condition } : { position };
    if (!automaton || automaton.closed) automaton = new AutomatonPanel(context, server, spec, subject);
    automaton.show(spec, subject, input);
  }

  context.subscriptions.push(
    server,
    new StatusItem(server),
    new Relabeller(server.onStatus),
    new CommentMarks(),
    vscode.commands.registerCommand("lexls.openPlayground", onSpec(openPlayground)),
    vscode.commands.registerCommand("lexls.showAutomaton", onSpec(showAutomaton)),
    vscode.commands.registerCommand("lexls.restartServer", () => server.restart()),
    vscode.commands.registerCommand("lexls.showLog", () => server.log.show()),
    { dispose: () => [playground, automaton].forEach((panel) => panel?.dispose()) },
  );
  running = server;
  void server.restart();
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

function onSpec(command: (target: Target) => void): (argument: Argument) => void {
  return (argument) => {
    const target = argument && "uri" in argument ? argument : atCursor(argument);
    if (target) command(target);
    else void vscode.window.showInformationMessage("Open a flex or JFlex spec first.");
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
