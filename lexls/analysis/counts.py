"""State counts of the textbook constructions. They are built only when someone asks."""

from collections.abc import Sequence
from typing import NamedTuple

from ..automata.budget import Budget
from ..automata.dfa import Dfa
from ..automata.minimize import minimize
from ..automata.nfa import Nfa
from ..automata.regex import Regex
from ..automata.subset import determinize
from ..automata.thompson import thompson
from ..spec.model import Rule
from .analysis import Analysis


class Counts(NamedTuple):
    """Each is None past the budget. The dead state and flex's default rule are left out."""

    nfa: int | None
    dfa: int | None
    minimal: int | None


def textbook_nfa(rules: Sequence[Rule], alphabet_size: int, budget: Budget) -> Nfa:
    """Thompson's NFA for rules that have a regex, accepting their indices in `rules`.

    If one has `^`, there are two starts: at the start of a line, then in mid-line.
    """
    starts = [list(range(len(rules)))]
    mid_line = [index for index, rule in enumerate(rules) if not rule.pattern.at_line_start]
    if 0 < len(mid_line) < len(rules):
        starts.append(mid_line)
    regexes = [rule.regex for rule in rules if rule.regex is not None]
    return thompson(regexes, budget, alphabet_size=alphabet_size, starts=starts)


def regex_counts(analysis: Analysis, regex: Regex) -> Counts:
    size = analysis.spec.alphabet_size
    return analysis.remember(
        ("counts", regex),
        lambda: _count(analysis, analysis.attempt(lambda b: thompson([regex], b, alphabet_size=size))),
    )


def condition_counts(analysis: Analysis, condition: str) -> Counts:
    rules = [rule for rule in analysis.spec.rules_in(condition) if rule.regex is not None]
    size = analysis.spec.alphabet_size
    return analysis.remember(
        ("counts", *((rule.regex, rule.pattern.at_line_start) for rule in rules)),
        lambda: _count(analysis, analysis.attempt(lambda budget: textbook_nfa(rules, size, budget))),
    )


def _count(analysis: Analysis, nfa: Nfa | None) -> Counts:
    if nfa is None:
        return Counts(None, None, None)
    dfa = analysis.attempt(lambda budget: determinize(nfa, budget))
    if dfa is None:
        return Counts(len(nfa), None, None)
    minimal = analysis.attempt(lambda budget: minimize(dfa, budget))
    return Counts(len(nfa), len(dfa), None if minimal is None else _live_states(minimal))


def _live_states(minimal: Dfa) -> int:
    """A start from which nothing is accepted is the dead state."""
    return sum(
        bool(row) or rule is not None for row, rule in zip(minimal.edges, minimal.accepts, strict=True)
    )
