"""A deterministic automaton, written out in full."""

from dataclasses import dataclass

from .alphabet import Alphabet
from .edges import Edge


@dataclass(frozen=True)
class Dfa:
    """States are numbered from 0. The dead state is left out: a missing edge leads there.

    starts: one state for each way of starting, such as mid-line and at the start of a line.
    accepts: for each state, the number of the rule that it accepts, or None.
    subsets: after the subset construction, the NFA states that each state stands for.
    """

    alphabet: Alphabet
    starts: tuple[int, ...]
    edges: list[list[Edge]]
    accepts: list[int | None]
    subsets: list[tuple[int, ...]] | None = None

    def __len__(self) -> int:
        return len(self.edges)

    def step(self, state: int, character: str) -> int | None:
        bit = self.alphabet.bit(character)
        return next((target for mask, target in self.edges[state] if mask & bit), None)

    def trace(self, text: str, start: int = 0) -> list[int]:
        """The states visited from `starts[start]`, ending early if a character has no edge."""
        states = [self.starts[start]]
        for character in text:
            state = self.step(states[-1], character)
            if state is None:
                break
            states.append(state)
        return states

    def match(self, text: str, start: int = 0) -> int | None:
        """The rule that accepts all of `text`, or None."""
        states = self.trace(text, start)
        return self.accepts[states[-1]] if len(states) > len(text) else None


def negate(dfa: Dfa) -> Dfa:
    """An automaton whose rule 0 accepts exactly what `dfa` does not."""
    sink, everything = len(dfa), dfa.alphabet.everything
    edges = []
    for row in [*dfa.edges, []]:
        missing = everything - sum(mask for mask, _ in row)
        edges.append([*row, (missing, sink)] if missing else row)
    return Dfa(
        dfa.alphabet, dfa.starts, edges, [0 if rule is None else None for rule in [*dfa.accepts, None]]
    )
