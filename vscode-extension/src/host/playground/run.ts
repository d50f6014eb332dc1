import * as vscode from "vscode";
import type { Token } from "../../common/protocol";
import { Owner } from "../owner";

/** The playground's latest scan and its selected token, for the map of conditions to follow. */
export class Run extends Owner {
  private readonly scanned = this.own(new vscode.EventEmitter<void>());
  private readonly selected = this.own(new vscode.EventEmitter<number>());
  readonly onScan = this.scanned.event;
  /** Gives the index of the token. */
  readonly onSelect = this.selected.event;
  /** A map is in sight, so the playground must keep scanning even if it is hidden. */
  isFollowed = false;
  private latest: { spec: string; tokens: Token[] } | undefined;

  tokensOf(spec: vscode.Uri): Token[] {
    return this.latest?.spec === spec.toString() ? this.latest.tokens : [];
  }

  publish(spec: vscode.Uri, tokens: Token[]): void {
    this.latest = { spec: spec.toString(), tokens };
    this.scanned.fire();
  }

  select(index: number): void {
    this.selected.fire(index);
  }
}
