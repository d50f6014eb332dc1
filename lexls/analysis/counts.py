"""State counts of the textbook constructions. They are built only when someone asks."""

from collections.abc import Iterable
from contextlib import suppress
from math import inf
from typing import NamedTuple

from ..automata.budget import Budget, BudgetExceeded
from ..automata.dfa import Dfa
from ..automata.hopcroft import minimize
from ..automata.nfa import Nfa
from ..automata.regex import Regex
from ..automata.subset import determinize
from ..automata.to_nfa import thompson
from ..spec.model import Rule
from .analysis import Analysis
from .fuel import Fuel, OutOfFuel, Proved


class Counts(NamedTuple):
    """Each is None past the budget. The dead state and the generator's own default rule are left out."""

    nfa: int | None
    dfa: int | None
    minimal: int | None


Patterns = tuple[tuple[Regex, bool], ...]
"""In order of priority, each regex with whether it matches only at the start of a line."""


def patterns_of(rules: Iterable[Rule]) -> Patterns:
    return tuple((rule.regex, rule.pattern.at_line_start) for rule in rules if rule.regex is not None)


def alone(regex: Regex) -> Patterns:
    return ((regex, False),)


def textbook_nfa(patterns: Patterns, alphabet_size: int, budget: Budget) -> Nfa:
    """Thompson's NFA, accepting indices into `patterns`.

    If only some have `^`, there are two starts: at the start of a line, then in mid-line.
    """
    starts = [list(range(len(patterns)))]
    mid_line = [index for index, (_, anchored) in enumerate(patterns) if not anchored]
    if 0 < len(mid_line) < len(patterns):
        starts.append(mid_line)
    return thompson([regex for regex, _ in patterns], budget, alphabet_size=alphabet_size, starts=starts)


def count_states(analysis: Analysis, subjects: Iterable[Patterns]) -> dict[Patterns, Counts]:
    """Ask for all at once, so that many explosive ones cost little more than one."""
    size, found = analysis.spec.alphabet_size, {}

    def count(fuel: Fuel, patterns: Patterns) -> Proved[Counts] | OutOfFuel[Counts]:
        return fuel.prove(_count, patterns, size)

    for patterns, (answer, _) in analysis.construct_all(subjects, count, total=inf).items():
        counts = answer.value if isinstance(answer, Proved) else answer.partial
        assert counts is not None
        found[patterns] = counts
    return found


def _count(patterns: Patterns, alphabet_size: int, budget: Budget) -> Counts:
    counts = Counts(nfa=None, dfa=None, minimal=None)
    with suppress(BudgetExceeded):
        nfa = textbook_nfa(patterns, alphabet_size, budget)
        counts = counts._replace(nfa=len(nfa))
        dfa = determinize(nfa, budget)
        counts = counts._replace(dfa=len(dfa))
        counts = counts._replace(minimal=_live_states(minimize(dfa, budget)))
    return counts


def _live_states(minimal: Dfa) -> int:
    """A start from which nothing is accepted is the dead state."""
    return sum(
        bool(row) or rule is not None for row, rule in zip(minimal.edges, minimal.accepts, strict=True)
    )
