/** Reads a trace. */

import type { Automaton, RuleReference } from "../../common/protocol";
import { visible } from "../../common/text";

/** Whether an edge was followed in the step from one set of states to the next. */
export function edgeTaken(
  edge: { from: number; to: number; isEmpty: boolean },
  before: Set<number> | undefined,
  after: Set<number>,
): boolean {
  const sources = edge.isEmpty ? after : before;
  return after.has(edge.to) && (sources?.has(edge.from) ?? false);
}

export interface Outcome {
  sentence: string;
  /** The rule that the sentence leads up to, if any. */
  rule: RuleReference | null;
}

/** Where the automaton stands after a step. */
export function outcome({ steps, states }: Pick<Automaton, "steps" | "states">, step: number): Outcome {
  const drawn = new Map(states.map((state) => [state.id, state]));
  const reached = steps.slice(0, step + 1).map((each) => each.states.map((id) => drawn.get(id)));
  const acceptedAt = (index: number) =>
    reached[index]
      ?.filter((state) => state?.accepting)
      .sort((a, b) => (a?.rule?.line ?? 0) - (b?.rule?.line ?? 0))[0];
  const accepted = (lead: string, index: number): Outcome => {
    const rule = acceptedAt(index)?.rule ?? null;
    return { sentence: `${lead}${rule ? " by" : "."}`, rule };
  };

  const here = reached[step] ?? [];
  if (here.includes(undefined))
    return { sentence: "The path is outside the part that is drawn.", rule: null };
  if (here.length > 0) {
    return acceptedAt(step) ? accepted("Accepted", step) : { sentence: "Not accepted here.", rule: null };
  }
  const stuck = `No edge takes “${visible(steps[step]?.text ?? "")}”.`;
  const longest = reached.findLastIndex((each, index) => each.includes(undefined) || acceptedAt(index));
  if (longest < 1 || reached[longest]?.includes(undefined)) return { sentence: stuck, rule: null };
  const text = steps
    .slice(0, longest + 1)
    .map((each) => each.text)
    .join("");
  return accepted(`${stuck} “${visible(text, 24)}” was accepted`, longest);
}
