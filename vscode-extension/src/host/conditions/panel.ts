import * as vscode from "vscode";
import type { FromConditions, ToConditions } from "../../common/messages";
import { fileName, isSpec } from "../languages";
import { Layout } from "../layout";
import { Panel } from "../panel";
import type { Run } from "../playground/run";
import { saveSvg } from "../save-svg";
import type { Server } from "../server";

/** Draws the conditions of the spec that was last active, and the rules that lead between them. */
export class ConditionsPanel extends Panel<ToConditions, FromConditions> {
  private readonly layout: Layout;
  private svg: string | undefined;

  constructor(
    context: vscode.ExtensionContext,
    server: Server,
    private readonly run: Run,
    private spec: vscode.Uri,
    column: vscode.ViewColumn | undefined,
  ) {
    super("conditions", context.extensionUri, server, column);
    this.layout = this.own(new Layout(context.asAbsolutePath("dist/layout-worker.js")));
    this.own(run.onScan(() => this.postRun()));
    this.own(run.onSelect((index) => this.post({ type: "selection", index })));
    run.isFollowed = true;
    this.own(this.view.onDidChangeViewState(() => (run.isFollowed = this.view.visible)));
    this.own({ dispose: () => (run.isFollowed = false) });
    this.own(
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && isSpec(editor.document)) this.load(editor.document.uri);
      }),
    );
  }

  show(spec: vscode.Uri): void {
    this.load(spec);
    this.view.reveal();
  }

  protected greet(): void {
    this.view.title = `Map: ${fileName(this.spec)}`;
    this.postRun();
  }

  protected receive(message: FromConditions): void {
    if (message.type === "save") void saveSvg(this.svg, this.spec, "conditions");
    else void vscode.commands.executeCommand("lexls.openPlayground", { uri: this.spec.toString() });
  }

  protected async update(): Promise<void> {
    const { spec } = this;
    const { dot, error, conditions, edges } = await this.server.ask("lexls/conditions", spec, {});
    if (error) throw new Error(error);
    if (this.closed) return;
    this.svg = await this.layout.toSvg(dot);
    this.post({ type: "drawing", drawing: { spec: spec.toString(), svg: this.svg, conditions, edges } });
  }

  protected fail(reason: string): void {
    this.svg = undefined;
    this.post({ type: "failure", reason });
  }

  private load(spec: vscode.Uri): void {
    this.spec = spec;
    this.greet();
    this.refresh();
  }

  private postRun(): void {
    this.post({ type: "run", tokens: this.run.tokensOf(this.spec) });
  }
}
