import type * as vscode from "vscode";
import { distinctRules, Palette } from "../../common/colours";
import type { FromAutomaton, ToAutomaton } from "../../common/messages";
import type { Stage, Subject } from "../../common/protocol";
import { afterEdit } from "../anchor";
import { fileName } from "../languages";
import { Layout } from "../layout";
import { Panel } from "../panel";
import { saveSvg } from "../save-svg";
import type { Server } from "../server";

/** Draws the automaton of one rule, definition or condition. */
export class AutomatonPanel extends Panel<ToAutomaton, FromAutomaton> {
  private readonly layout: Layout;
  private readonly palette = new Palette();
  private stage: Stage = "minimal";
  private input = "";
  private svg: string | undefined;

  constructor(
    context: vscode.ExtensionContext,
    server: Server,
    private spec: vscode.Uri,
    private subject: Subject,
  ) {
    super("automaton", context.extensionUri, server);
    this.layout = this.own(new Layout(context.asAbsolutePath("dist/layout-worker.js")));
  }

  show(spec: vscode.Uri, subject: Subject, input = ""): void {
    this.spec = spec;
    this.subject = subject;
    this.input = input;
    this.greet();
    this.view.reveal();
    this.refresh();
  }

  protected greet(): void {
    this.view.title = `Automaton: ${fileName(this.spec)}`;
    this.post({ type: "controls", stage: this.stage, input: this.input });
  }

  protected override edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if ("position" in this.subject && document.uri.toString() === this.spec.toString()) {
      this.subject = { position: contentChanges.reduce(afterEdit, this.subject.position) };
    }
  }

  protected receive(message: FromAutomaton): void {
    if (message.type === "save") {
      void saveSvg(this.svg, this.spec, this.stage);
    } else {
      this.stage = message.stage;
      this.input = message.input;
      this.refresh();
    }
  }

  protected async update(): Promise<void> {
    const { stage, input } = this;
    const { dot, error, ...automaton } = await this.server.ask("lexls/automaton", this.spec, {
      ...this.subject,
      stage,
      input,
    });
    if (error) throw new Error(error);
    if (this.closed) return;
    this.svg = await this.layout.toSvg(dot);
    const colours = this.palette.assign(distinctRules(automaton.states).sort((a, b) => a.line - b.line));
    this.post({ type: "drawing", drawing: { ...automaton, svg: this.svg, stage, input, colours } });
  }

  protected fail(reason: string): void {
    this.svg = undefined;
    this.post({ type: "failure", reason });
  }
}
