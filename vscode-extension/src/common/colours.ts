import type { Colours } from "./messages";
import type { RuleReference } from "./protocol";

/** Neighbours in the list are far apart on the wheel. Red is kept for what no rule matches. */
export const HUES = [212, 145, 38, 285, 180, 322, 85, 250, 20, 55];

export function ruleKey({ location: { uri, range } }: RuleReference): string {
  return `${range.start.line}:${range.start.character}:${uri}`;
}

/** The rules in order of first appearance, each once. */
export function distinctRules(items: { rule: RuleReference | null }[]): RuleReference[] {
  const rules = items.flatMap(({ rule }) => rule ?? []);
  return [...new Map(rules.map((rule) => [ruleKey(rule), rule])).values()];
}

/** Colours rules so that each keeps its colour while lines move and other rules come and go. */
export class Palette {
  private previous = new Map<string, number>();

  assign(rules: RuleReference[]): Colours {
    const named = stableNames(rules);
    const current = new Map([...this.previous].filter(([name]) => named.has(name)));
    const uses = HUES.map((_, colour) => [...current.values()].filter((used) => used === colour).length);
    const colours: Colours = {};
    for (const [name, rule] of named) {
      let colour = current.get(name);
      if (colour === undefined) {
        const fewest = Math.min(...uses);
        colour = uses.indexOf(fewest);
        uses[colour] = fewest + 1;
        current.set(name, colour);
      }
      colours[ruleKey(rule)] = colour;
    }
    this.previous = current;
    return colours;
  }
}

function stableNames(rules: RuleReference[]): Map<string, RuleReference> {
  const seen = new Map<string, number>();
  return new Map(
    rules.map((rule) => {
      const repeats = seen.get(rule.pattern) ?? 0;
      seen.set(rule.pattern, repeats + 1);
      return [`${repeats} ${rule.pattern}`, rule];
    }),
  );
}
