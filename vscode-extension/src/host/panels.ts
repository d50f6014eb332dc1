import * as vscode from "vscode";
import type { Example, Position, Subject } from "../common/protocol";
import { AutomatonPanel } from "./automaton/panel";
import { ConditionsPanel } from "./conditions/panel";
import { Owner } from "./owner";
import { PlaygroundPanel } from "./playground/panel";
import { Run } from "./playground/run";
import type { Server } from "./server";

/** A command's argument from a code lens, a code action or a link. */
export interface Target extends Partial<Example> {
  uri: string;
  position?: Position;
  input?: string;
}

/** Opens each panel when it is asked for, and keeps at most one of each kind. */
export class Panels extends Owner {
  private readonly run = this.own(new Run());
  private playground: PlaygroundPanel | undefined;
  private automaton: AutomatonPanel | undefined;
  private conditions: ConditionsPanel | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    super();
    this.own({
      dispose: () => [this.playground, this.automaton, this.conditions].forEach((panel) => panel?.dispose()),
    });
  }

  async openPlayground({ uri, example, condition = null }: Target): Promise<void> {
    const spec = vscode.Uri.parse(uri);
    if (!this.playground || this.playground.closed) {
      const column = await splitFrom(this.conditions, "Above");
      this.playground = new PlaygroundPanel(this.context, this.server, this.run, spec, column);
    }
    this.playground.show(spec, example === undefined ? undefined : { example, condition });
  }

  showAutomaton({ uri, condition, position = { line: 0, character: 0 }, input }: Target): void {
    const spec = vscode.Uri.parse(uri);
    const subject: Subject = condition ? { condition } : { position };
    if (!this.automaton || this.automaton.closed) {
      this.automaton = new AutomatonPanel(this.context, this.server, spec, subject);
    }
    this.automaton.show(spec, subject, input);
  }

  async showConditions({ uri }: Target): Promise<void> {
    const spec = vscode.Uri.parse(uri);
    if (!this.conditions || this.conditions.closed) {
      const column = await splitFrom(this.playground, "Below");
      this.conditions = new ConditionsPanel(this.context, this.server, this.run, spec, column);
    }
    this.conditions.show(spec);
  }
}

/** The map follows the playground, so the second of them to open takes half of the first one's place. */
async function splitFrom(
  partner: PlaygroundPanel | ConditionsPanel | undefined,
  side: "Above" | "Below",
): Promise<vscode.ViewColumn | undefined> {
  if (!partner?.isInSight) return undefined;
  partner.focus();
  await vscode.commands.executeCommand(`workbench.action.newGroup${side}`);
  // The partner's page may take the focus back, so the new group need not be the active one.
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.length === 0)?.viewColumn;
}
