import * as vscode from "vscode";
import { distinctRules, Palette } from "../../common/colours";
import type { FromPlayground, Sample, ToPlayground } from "../../common/messages";
import type { Example } from "../../common/protocol";
import { isSkippedBlank } from "../../common/tokens";
import { examplesIn } from "../examples";
import { fileName, isSpec } from "../languages";
import { editorsOf, Panel, rangeOf } from "../panel";
import type { Server } from "../server";
import { Choices } from "./choices";
import { RuleMarks } from "./rule-marks";
import type { Run } from "./run";

const MOST_EXAMPLES = 6;

/** Scans a sample with the spec that was last active. */
export class PlaygroundPanel extends Panel<ToPlayground, FromPlayground> {
  private readonly marks = this.own(new RuleMarks());
  private readonly palette = new Palette();
  private readonly choices = new Choices();
  private readonly samples: vscode.Memento;
  /** A diagnostic's example stands in for the sample without overwriting it. */
  private example: Sample | undefined;

  constructor(
    context: vscode.ExtensionContext,
    server: Server,
    private readonly run: Run,
    private spec: vscode.Uri,
    column: vscode.ViewColumn | undefined,
  ) {
    super("playground", context.extensionUri, server, column);
    this.own({ dispose: () => run.publish(this.spec, []) });
    this.samples = context.workspaceState;
    this.own(
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && isSpec(editor.document) && !this.shows(editor.document.uri))
          this.load(editor.document.uri);
      }),
    );
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()));
    this.own(
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => this.shows(uri))) this.postExamples();
      }),
    );
    this.own(
      this.view.onDidChangeViewState(() => {
        if (!this.view.visible) this.marks.clear();
      }),
    );
  }

  show(spec: vscode.Uri, example?: Example): void {
    this.load(spec, example);
    this.view.reveal();
  }

  protected greet(): void {
    this.view.title = `Playground: ${fileName(this.spec)}`;
    this.post({ type: "sample", spec: this.spec.toString(), sample: this.sample, isExample: !!this.example });
    this.postExamples();
    if (!this.example && this.sample.text === "") void this.suggest();
  }

  protected override get isWatched(): boolean {
    return this.isInSight || (!this.closed && this.run.isFollowed);
  }

  protected override edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.shows(document.uri)) contentChanges.forEach((change) => this.choices.follow(change));
  }

  protected receive(message: FromPlayground): void {
    switch (message.type) {
      case "edit":
        if (this.example && message.spec === this.spec.toString()) this.example = message.sample;
        else void this.samples.update(sampleKey(message.spec), message.sample);
        this.refresh();
        break;
      case "select":
        if (this.view.visible) this.marks.select(message.winner, message.losers);
        if (message.reveal) this.run.select(message.index);
        if (message.winner && message.reveal) {
          const { location } = message.winner;
          editorsOf(location)[0]?.revealRange(
            rangeOf(location),
            vscode.TextEditorRevealType.InCenterIfOutsideViewport,
          );
        }
        break;
      case "openExample":
        this.load(this.spec, message.example);
        break;
      case "closeExample":
        this.load(this.spec);
        break;
      case "suggest":
        void this.suggest();
        break;
      case "assume":
        this.choices.set(message.line, message.value);
        this.refresh();
        break;
      case "forgetChoices":
        this.choices.clear();
        this.refresh();
        break;
      case "showMap":
        void vscode.commands.executeCommand("lexls.showConditions", { uri: this.spec.toString() });
        break;
      case "trace": {
        const target = { uri: this.spec.toString(), condition: message.condition, input: message.text };
        void vscode.commands.executeCommand("lexls.showAutomaton", target);
        break;
      }
    }
  }

  protected async update(): Promise<void> {
    const { spec, sample } = this;
    const { text } = sample;
    const assume = this.choices.byLine;
    // The sample's condition may have been renamed or removed since it was chosen.
    let scan = await this.server.ask("lexls/tokenize", spec, {
      text,
      assume,
      condition: sample.condition ?? undefined,
    });
    if (sample.condition && scan.error && !scan.conditions.includes(sample.condition)) {
      scan = await this.server.ask("lexls/tokenize", spec, { text, assume });
    }
    if (this.closed || !this.shows(spec)) return;
    // An empty sample is one that has not been typed yet, so its <<EOF>> rule is of no interest.
    if (text === "") scan.tokens = [];
    // Rules that only skip blanks stay grey, so that the tokens stand out.
    const rules = distinctRules(scan.tokens.filter((token) => !isSkippedBlank(token)));
    const colours = this.palette.assign(rules);
    if (this.view.visible) this.marks.tint(rules, colours);
    this.run.publish(spec, scan.tokens);
    this.post({ type: "scan", text, scan, colours, choices: Object.keys(assume).length });
  }

  protected fail(error: string): void {
    if (!this.closed) this.marks.clear();
    const scan = { conditions: [], error, warning: null, truncated: false, tokens: [] };
    this.run.publish(this.spec, []);
    this.post({ type: "scan", text: this.sample.text, scan, colours: {}, choices: 0 });
  }

  private get sample(): Sample {
    return this.example ?? this.samples.get(sampleKey(this.spec.toString()), { text: "", condition: null });
  }

  private shows(uri: vscode.Uri): boolean {
    return uri.toString() === this.spec.toString();
  }

  private load(spec: vscode.Uri, example?: Example): void {
    if (!this.shows(spec)) this.choices.clear();
    this.spec = spec;
    this.example = example && { text: example.example, condition: example.condition };
    this.greet();
    this.refresh();
  }

  /** Offers the page a sample made from the spec's rules. */
  private async suggest(): Promise<void> {
    const { spec } = this;
    // If the server cannot answer, the scan says why.
    const { text } = await this.server.ask("lexls/sample", spec, {}).catch(() => ({ text: "" }));
    if (text) this.post({ type: "suggestion", spec: spec.toString(), text });
  }

  private postExamples(): void {
    const examples = examplesIn(this.spec)
      .slice(0, MOST_EXAMPLES)
      .map(({ diagnostic: { range, message }, example }) => ({
        ...example,
        line: range.start.line + 1,
        message,
      }));
    this.post({ type: "examples", examples });
  }
}

function sampleKey(spec: string): string {
  return `sample:${spec}`;
}
