"""Queries on one rule against the earlier rules of a condition.

Each takes a matcher, the rule's rank, and `starts`: for each line position at which the rule applies, a start
state that holds all earlier rules. `liveness.rival_starts` gives those.
"""

from collections.abc import Iterator
from contextlib import suppress

from ..automata.budget import Budget, BudgetExceeded
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from ..automata.search import Path, any_string, walk
from .matcher import Matcher

Starts = tuple[tuple[bool, int], ...]

_SAMPLES = 8


def contests(
    matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget
) -> Iterator[tuple[int | None, Path]]:
    """Follow the non-empty strings of `regex` against the rules before `rank`, best string first.

    For each distinct outcome of reading one, yields the earlier rule that takes it, or None.
    Only states in which `regex` can still match are visited, so an explosive rule beside it is no harm.
    """
    dfa = matcher.dfa
    pattern = dfa.pattern(regex, budget)

    def edges(node: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        return dfa.paired_edges(*node, budget)

    for position, others in starts:
        for (own, state), path in walk(dfa.alphabet, (pattern, others), edges, budget, nonempty=True):
            if dfa.accepted(own, budget):
                yield matcher.earlier_winner(rank, dfa.accepted(state, budget), position), path


def shortest_win(matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget) -> str | None:
    """A shortest non-empty match of `regex` that no rule before `rank` takes."""
    for winner, path in contests(matcher, rank, starts, regex, budget):
        if winner is None:
            return path.text(matcher.dfa.alphabet)
    return None


def wins_a_sample(matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget) -> bool:
    """Try strings read straight off the pattern. That finds wins too long for a search by length."""
    dfa = matcher.dfa
    for turn in range(_SAMPLES):
        text = any_string(dfa.alphabet, regex, turn, budget)
        if not text:
            continue
        for position, start in starts:
            accepted = dfa.accepted(dfa.run(start, text, budget), budget)
            if matcher.earlier_winner(rank, accepted, position) is None:
                return True
    return False


def losses(matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget) -> dict[int, str]:
    """By rank, each earlier rule that takes a match of `regex`, with its best one. It may be partial."""
    found: dict[int, str] = {}
    with suppress(BudgetExceeded):
        for winner, path in contests(matcher, rank, starts, regex, budget):
            if winner is not None and winner not in found:
                found[winner] = path.text(matcher.dfa.alphabet)
    return found


def empty_match_starts(matcher: Matcher, rank: int) -> list[int]:
    """The start states in which the rule is the first to match the empty string, if that counts."""
    if not matcher.empty_match_wins or not matcher.rules[rank].regex.nullable:
        return []
    return [
        matcher.starts[position]
        for position in matcher.line_positions
        if matcher.matching(matcher.nullable_patterns, position)[:1] == [rank]
    ]


def empty_match_input(matcher: Matcher, rank: int, budget: Budget) -> str:
    """A character before which the rule is selected on the empty string; "" if there is none."""
    for start in empty_match_starts(matcher, rank):
        if gap := unmatched_characters(matcher.dfa, start, budget):
            return matcher.dfa.alphabet.example(gap)
    return ""


def unmatched_characters(dfa: LazyDfa, start: int, budget: Budget) -> int:
    """The mask of the characters that are not, alone, a match of any pattern."""
    matched = sum(mask for mask, target in dfa.edges(start, budget) if dfa.accepted(target, budget))
    return dfa.alphabet.well_formed & ~matched
