"""A nondeterministic automaton, written out in full."""

from collections.abc import Iterable
from dataclasses import dataclass

from .alphabet import Alphabet
from .budget import Budget
from .edges import Edge, merge_edges


@dataclass(frozen=True)
class Nfa:
    """States are numbered from 0. `epsilons` holds each state's ε-edges; see `Dfa` for the rest."""

    alphabet: Alphabet
    starts: tuple[int, ...]
    edges: list[list[Edge]]
    epsilons: list[list[int]]
    accepts: list[int | None]

    def __len__(self) -> int:
        return len(self.edges)

    def closure(self, states: Iterable[int]) -> frozenset[int]:
        """The states that ε-edges alone lead to, the given ones included."""
        reached = set(states)
        stack = list(reached)
        while stack:
            for target in self.epsilons[stack.pop()]:
                if target not in reached:
                    reached.add(target)
                    stack.append(target)
        return frozenset(reached)

    def trace(self, text: str, start: int = 0) -> list[frozenset[int]]:
        """The sets of states visited from `starts[start]`, ending early if no state has an edge."""
        sets = [self.closure([self.starts[start]])]
        for character in text:
            bit = self.alphabet.bit(character)
            moved = [target for state in sets[-1] for mask, target in self.edges[state] if mask & bit]
            if not moved:
                break
            sets.append(self.closure(moved))
        return sets

    def match(self, text: str, start: int = 0) -> int | None:
        """The first rule that accepts all of `text`, or None."""
        sets = self.trace(text, start)
        return self.first_rule(sets[-1]) if len(sets) > len(text) else None

    def first_rule(self, states: Iterable[int]) -> int | None:
        return min((rule for state in states if (rule := self.accepts[state]) is not None), default=None)


def remove_epsilon(nfa: Nfa, budget: Budget | None = None) -> Nfa:
    """An equivalent NFA with no ε-edges. States that only ε-edges led to are dropped."""
    budget = budget or Budget()
    kept = list(dict.fromkeys(nfa.starts))
    number = {state: index for index, state in enumerate(kept)}
    edges, accepts = [], []
    for state in kept:
        closure = sorted(nfa.closure([state]))
        budget.spend(4 * len(closure))
        moves = [edge for member in closure for edge in nfa.edges[member]]
        for _, target in moves:
            if target not in number:
                number[target] = len(kept)
                kept.append(target)
        budget.check_states(len(kept))
        edges.append(merge_edges((mask, number[target]) for mask, target in moves))
        accepts.append(nfa.first_rule(closure))
    return Nfa(nfa.alphabet, tuple(number[start] for start in nfa.starts), edges, [[] for _ in kept], accepts)
