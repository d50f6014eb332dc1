import * as vscode from "vscode";
import { HUES, ruleKey } from "../../common/colours";
import type { Colours } from "../../common/messages";
import type { RuleReference } from "../../common/protocol";
import { Owner } from "../owner";
import { editorsOf, rangeOf } from "../panel";

/** Paints the spec to match the playground: each rule's colour, and the selected token's contest. */
export class RuleMarks extends Owner {
  private readonly tints = HUES.map((hue) =>
    this.decoration({
      borderRadius: "3px",
      light: { backgroundColor: `hsla(${hue}, 85%, 50%, 0.15)` },
      dark: { backgroundColor: `hsla(${hue}, 75%, 55%, 0.2)` },
    }),
  );
  private readonly winner = this.decoration({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.hoverHighlightBackground"),
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderStyle: "solid",
    borderWidth: "1px 0",
    overviewRulerColor: new vscode.ThemeColor("focusBorder"),
  });
  private readonly loser = this.decoration({
    outline: "1px dashed",
    outlineColor: new vscode.ThemeColor("descriptionForeground"),
    borderRadius: "3px",
  });

  tint(rules: RuleReference[], colours: Colours): void {
    this.tints.forEach((tint, colour) => {
      paint(
        tint,
        rules.filter((rule) => colours[ruleKey(rule)] === colour),
      );
    });
  }

  select(winner: RuleReference | null, losers: RuleReference[]): void {
    paint(this.winner, winner ? [winner] : []);
    paint(this.loser, losers);
  }

  clear(): void {
    this.tint([], {});
    this.select(null, []);
  }

  private decoration(style: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    return this.own(vscode.window.createTextEditorDecorationType({ ...style, rangeBehavior }));
  }
}

function paint(decoration: vscode.TextEditorDecorationType, rules: RuleReference[]): void {
  for (const editor of vscode.window.visibleTextEditors) {
    const here = rules.filter(({ location }) => editorsOf(location).includes(editor));
    editor.setDecorations(
      decoration,
      here.map(({ location }) => rangeOf(location)),
    );
  }
}
