import * as vscode from "vscode";
import { distinctRules, Palette } from "../../common/colours";
import type { FromPlayground, Sample, ToPlayground } from "../../common/messages";
import type { Example } from "../../common/protocol";
import { examplesIn } from "../examples";
import { isSpec } from "../languages";
import { editorsOf, fileName, Panel, rangeOf } from "../panel";
import type { Server } from "../server";
import { RuleMarks } from "./rule-marks";

const MOST_EXAMPLES = 6;

/** Scans a sample with the spec that was last active. */
export class PlaygroundPanel extends Panel<ToPlayground, FromPlayground> {
  private readonly marks = this.own(new RuleMarks());
  private readonly palette = new Palette();
  private readonly samples: vscode.Memento;
  /** A diagnostic's example stands in for the sample without overwriting it. */
  private example: Sample | undefined;

  constructor(
    context: vscode.ExtensionContext,
    server: Server,
    private spec: vscode.Uri,
  ) {
    super("playground", context.extensionUri, server);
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
    // The sample's condition may have been renamed or removed since it was chosen.
    let scan = await this.server.ask("lexls/tokenize", spec, {
      text,
      condition: sample.condition ?? undefined,
    });
    if (sample.condition && scan.error && !scan.conditions.includes(sample.condition)) {
      scan = await this.server.ask("lexls/tokenize", spec, { text });
    }
    if (this.closed || !this.shows(spec)) return;
    // An empty sample is one that has not been typed yet, so its <<EOF>> rule is of no interest.
    if (text === "") scan.tokens = [];
    // Rules that only skip blanks stay grey, so that the tokens stand out.
    const rules = distinctRules(
      scan.tokens.filter((token) => token.name !== null || token.text.trim() !== ""),
    );
    const colours = this.palette.assign(rules);
    if (this.view.visible) this.marks.tint(rules, colours);
    this.post({ type: "scan", text, scan, colours });
  }

  protected fail(error: string): void {
    if (!this.closed) this.marks.clear();
    const scan = { conditions: [], error, warning: null, truncated: false, tokens: [] };
    this.post({ type: "scan", text: this.sample.text, scan, colours: {} });
  }

  private get sample(): Sample {
    return this.example ?? this.samples.get(sampleKey(this.spec.toString()), { text: "", condition: null });
  }

  private shows(uri: vscode.Uri): boolean {
    return uri.toString() === this.spec.toString();
  }

  private load(spec: vscode.Uri, example?: Example): void {
    this.spec = spec;
    this.example = example && { text: example.example, condition: example.condition };
    this.greet();
    this.refresh();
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
