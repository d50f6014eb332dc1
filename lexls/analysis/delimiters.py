"""Patterns that take free text between two delimiters, as strings and comments do.

It is decided on a pattern's own automaton, so the spelling does not matter.
"""

from typing import NamedTuple

from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.lazy import DEAD, LazyDfa
from ..automata.search import shortest
from ..spec.model import Rule
from .analysis import Analysis
from .fuel import Fuel
from .matcher import Matcher

FREE_TEXT = "x y"
"""What only a string, a comment or the rest of a line would take."""

_PUNCTUATION = "".join(c for c in map(chr, range(33, 127)) if not c.isalnum())
_MARKS = CharSet.of(_PUNCTUATION)
_MOST_STATES = 80
# An edge with more classes than this stands for "anything else", and is no part of a delimiter.
_MOST_CHOICES = 4


class Delimiters(NamedTuple):
    opener: str
    """The shortest text after which free text may follow."""
    closer: str
    """The shortest text that then completes the match."""
    is_marked: bool
    """The opener needs some punctuation."""


def delimiters(dfa: LazyDfa, pattern: int, budget: Budget) -> list[Delimiters]:
    """One for each way into free text that is no match until it is closed."""
    alphabet = dfa.alphabet
    marks = alphabet.mask(_MARKS)
    found = []
    waiting, seen = [(pattern, "", False)], {pattern}
    for state, opener, is_marked in waiting:
        budget.spend(40)
        inside = dfa.run(state, FREE_TEXT, budget)
        if inside != DEAD and dfa.run(inside, FREE_TEXT, budget) == inside:
            if closer := _completion(dfa, inside, budget):
                found.append(Delimiters(opener=opener, closer=closer, is_marked=is_marked))
            continue
        for mask, target in dfa.edges(state, budget):
            if target not in seen and len(seen) < _MOST_STATES:
                seen.add(target)
                is_mark = not mask & ~marks and mask.bit_count() <= _MOST_CHOICES
                waiting.append((target, opener + alphabet.example(mask), is_marked or is_mark))
    return found


def _completion(dfa: LazyDfa, state: int, budget: Budget) -> str | None:
    return shortest(
        dfa.alphabet, state, lambda at: dfa.edges(at, budget), lambda at: dfa.accepted(at, budget), budget
    )


def is_punctuation(text: str) -> bool:
    return bool(text) and not text.strip(_PUNCTUATION)


def delimited_rules(analysis: Analysis) -> dict[Rule, list[Delimiters]]:
    """The rules that have any."""
    return analysis.shared(_delimited_rules)


def _delimited_rules(analysis: Analysis) -> dict[Rule, list[Delimiters]]:
    fuel = analysis.fuel(total=1)
    return {
        rules.rules[rank]: pairs
        for rules in analysis.rule_sets()
        for rank, pairs in fuel.recall(_delimited_ranks, rules.matcher)
    }


def _delimited_ranks(matcher: Matcher, fuel: Fuel) -> list[tuple[int, list[Delimiters]]]:
    return [
        (rank, pairs)
        for rank, rule in enumerate(matcher.rules)
        if rule.regex.longest is None and (pairs := fuel.prove(delimiters, matcher.dfa, rule.pattern).or_none)
    ]
