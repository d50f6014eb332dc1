"""Queries on one rule against the earlier rules of a condition.

Each takes a matcher, the rule's rank, and `starts`: for each line position at which the rule applies, a start
state that holds all earlier rules. `liveness.rival_starts` gives those.
"""

from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from ..automata.budget import Budget, BudgetExceeded
from ..automata.charset import END_OF_INPUT
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import Regex
from ..automata.search import Path, any_string, walk
from .endings import after_end, can_stop, match_at_end, sequel_without_match
from .matcher import Matcher

Starts = tuple[tuple[bool, int], ...]

_SAMPLES = 8


class Advantage(Enum):
    """Why another rule takes a string."""

    EARLIER = auto()
    LONGER = auto()
    """Whatever follows the string makes a longer match. The rule's is that at the end of the input."""
    SHORTER = auto()


class Loss(NamedTuple):
    example: str
    """What the winner matches."""
    advantage: Advantage


class StringOutcome(NamedTuple):
    winner: int | None
    """The rank of the rule that takes the string away; None if none does."""
    path: Path
    advantage: Advantage = Advantage.EARLIER


def contests(
    matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget
) -> Iterator[StringOutcome]:
    """Follow the non-empty strings of `regex` against the other rules, best string first.

    Yields each distinct outcome of reading one.
    Only states in which `regex` can still match are visited, so an explosive rule beside it is no harm.
    """
    dfa = matcher.dfa
    pattern = dfa.pattern(regex, budget)
    if dfa.alphabet.end or matcher.shortest:
        yield from _contests_by_length(matcher, rank, pattern, budget)
        return

    def edges(node: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        return dfa.paired_edges(*node, budget)

    for position, others in starts:
        for (own, state), path in walk(dfa.alphabet, (pattern, others), edges, budget, nonempty=True):
            if dfa.accepted(own, budget):
                yield StringOutcome(matcher.earlier_winner(rank, dfa.accepted(state, budget), position), path)


def _contests_by_length(matcher: Matcher, rank: int, pattern: int, budget: Budget) -> Iterator[StringOutcome]:
    """Where a longer or a shorter match can take a string too. No such dialect has `^` or rejects."""
    dfa, end = matcher.dfa, matcher.dfa.alphabet.end

    def edges(node: tuple[int, int, bool]) -> Iterator[tuple[int, tuple[int, int, bool]]]:
        own, state, has_ended = node
        if matcher.shortest and dfa.accepted(state, budget):
            return
        for mask, targets in dfa.paired_edges(own, state, budget):
            if mask & ~end and not has_ended:
                yield mask & ~end, (*targets, False)
            if mask & end:
                yield end, (*targets, True)

    start = (pattern, matcher.starts[True], False)
    for (own, state, has_ended), path in walk(
        dfa.alphabet, start, edges, budget, nonempty=not matcher.shortest
    ):
        first = next(iter(matcher.matching(dfa.accepted(state, budget), True)), None)
        if first is None:
            continue
        if not dfa.accepted(own, budget):
            if matcher.shortest and first != rank:
                yield StringOutcome(first, path, Advantage.SHORTER)
        elif first < rank:
            yield StringOutcome(first, path)
        elif can_stop(dfa, state, has_ended, budget):
            if path.before is not None:
                yield StringOutcome(None, path)
        elif (longer := matcher.matching(match_at_end(dfa, state, budget), True)[0]) != rank:
            yield StringOutcome(longer, Path(path, end), Advantage.LONGER)


def shortest_win(matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget) -> str | None:
    """A shortest non-empty match of `regex` that no other rule takes."""
    for winner, path, _ in contests(matcher, rank, starts, regex, budget):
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
            state = dfa.run(start, text, budget)
            if dfa.alphabet.end and (state == DEAD or after_end(dfa, state, budget) != DEAD):
                continue
            if matcher.earlier_winner(rank, dfa.accepted(state, budget), position) is None:
                return True
    return False


def losses(matcher: Matcher, rank: int, starts: Starts, regex: Regex, budget: Budget) -> dict[int, Loss]:
    """By rank, each other rule that takes a match of `regex`, with its best one. It may be partial."""
    found: dict[int, Loss] = {}
    with suppress(BudgetExceeded):
        for winner, path, advantage in contests(matcher, rank, starts, regex, budget):
            if winner is not None and winner not in found:
                found[winner] = Loss(path.text(matcher.dfa.alphabet), advantage)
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


def runs_on_empty_match(matcher: Matcher, rank: int, budget: Budget) -> bool:
    """Whether the rule's action can run on the empty string, perhaps after longer matches are rejected."""
    dfa = matcher.dfa
    if not matcher.has_rejects:
        return bool(empty_match_input(matcher, rank, budget))
    for position in matcher.line_positions if matcher.empty_match_wins else ():
        kept = 0
        for mask, target in dfa.edges(matcher.starts[position], budget):
            if not all(
                matcher.rules[r].rejects for r in matcher.matching(dfa.accepted(target, budget), position)
            ):
                kept |= mask
        if dfa.alphabet.well_formed & ~kept and rank in matcher.selectable(
            matcher.nullable_patterns, position
        ):
            return True
    return False


def empty_match_input(matcher: Matcher, rank: int, budget: Budget) -> str:
    """An input before which the rule is selected on the empty string; "" if there is none.

    It is one character, unless the end of the input is a symbol: then it may be longer, or be that symbol.
    """
    dfa = matcher.dfa
    for start in empty_match_starts(matcher, rank):
        if gap := unmatched_characters(dfa, start, budget):
            return dfa.alphabet.example(gap)
        if dfa.alphabet.end and (sequel := sequel_without_match(dfa, start, budget)) is not None:
            return sequel or END_OF_INPUT
    return ""


def unmatched_characters(dfa: LazyDfa, start: int, budget: Budget) -> int:
    """The mask of the characters that are not, as the whole input, a match of any pattern."""
    matched = sum(
        mask
        for mask, target in dfa.edges(start, budget)
        if dfa.accepted(target, budget) or after_end(dfa, target, budget) != DEAD
    )
    return dfa.alphabet.well_formed & ~matched
