"""Queries on which rule takes a given text, and on texts of a given kind that a rule takes."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import islice
from typing import NamedTuple

from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import Alt, Chars, Regex, Repeat, fixed_length, fold
from ..automata.search import Path, walk
from .delimiters import FREE_TEXT
from .fuel import Fuel
from .matcher import Matcher
from .wins import Starts, unmatched_characters

MANY = 2
"""Stands for two line ends or more."""
_EMPTY = -1
"""Among counts of line ends, stands for the empty string."""
_MOST_STATES_TO_OPEN = 30


class Piece(NamedTuple):
    rank: int | None
    """None for a character that no rule matches."""
    start: int
    end: int


def pieces(matcher: Matcher, text: str, budget: Budget) -> list[Piece]:
    """How the text is cut, from the start of a line, if no action steers the scanner."""
    found, at = [], 0
    while at < len(text):
        length, ranks = matcher.longest_match(text[at:], at == 0 or text[at - 1] in matcher.line_ends, budget)
        rank = ranks[0] if ranks else None
        if rank is not None and (tail := matcher.rules[rank].tail) is not None:
            tail_length = fixed_length(tail)
            if tail_length is None:
                length = fixed_length(matcher.rules[rank].head) or length
            else:
                length -= tail_length
        found.append(Piece(rank=rank, start=at, end=at + max(length, 1)))
        at = found[-1].end
    return found


def winner(matcher: Matcher, text: str, at_line_start: bool, budget: Budget) -> int | None:
    """The rank of the rule that takes the whole text, if the input ends with it."""
    accepted = matcher.dfa.accepted(matcher.dfa.run(matcher.starts[at_line_start], text, budget), budget)
    return matcher.matching(accepted, at_line_start)[0] if accepted else None


def is_catch_all(dfa: LazyDfa, pattern: int, line_ends: str, budget: Budget) -> bool:
    """Whether the pattern matches any one character, perhaps but for line ends."""
    return not unmatched_characters(dfa, pattern, budget) & ~dfa.alphabet.mask(CharSet.of(line_ends + "\r"))


class LineEnds:
    """How many line ends the non-empty matches of a regex can hold: some of 0, 1 and `MANY`."""

    def __init__(self, dfa: LazyDfa) -> None:
        """Get it through the cache, and it lasts as long as the DFA."""
        self._dfa = dfa
        self._known: dict[Regex, frozenset[int]] = {}

    def counts(self, regex: Regex, fuel: Fuel) -> frozenset[int] | None:
        if regex.has_complement:
            return fuel.prove(_line_ends_in_dfa, self._dfa, regex).or_none
        found = self._known.get(regex) or fold(regex, _line_ends_of, self._known)
        return found - {_EMPTY} if _EMPTY in found else found


def _line_ends_in_dfa(dfa: LazyDfa, regex: Regex, budget: Budget) -> frozenset[int]:
    nodes = _walk_counting(dfa, dfa.pattern(regex, budget), DEAD, budget)
    return frozenset(count for own, _, count, _ in nodes if dfa.accepted(own, budget))


def _line_ends_of(node: Regex, parts: Sequence[frozenset[int]]) -> frozenset[int]:
    """As `LineEnds.counts`, from those of the children, and with `_EMPTY`."""
    if isinstance(node, Chars):
        has_line_end = ord("\n") in node.charset
        return frozenset([1] * has_line_end + [0] * (len(node.charset) > has_line_end))
    if isinstance(node, Alt):
        return frozenset[int]().union(*parts)
    if isinstance(node, Repeat):  # More than `MANY` copies give nothing new.
        optional = MANY if node.most is None else min(node.most - node.least, MANY)
        parts = [parts[0]] * min(node.least, MANY) + [parts[0] | {_EMPTY}] * optional
    return reduce(_line_ends_in_a_row, parts, frozenset({_EMPTY}))


@cache
def _line_ends_in_a_row(first: frozenset[int], second: frozenset[int]) -> frozenset[int]:
    return frozenset(max(a, b) if _EMPTY in (a, b) else min(a + b, MANY) for a in first for b in second)


def win_with_line_ends(matcher: Matcher, rank: int, starts: Starts, count: int, budget: Budget) -> str | None:
    """A shortest text that the rule wins and that holds so many line ends, trailing context included."""
    dfa = matcher.dfa
    for position, start in starts:
        for own, others, seen, path in _walk_counting(dfa, matcher.rules[rank].pattern, start, budget):
            if seen != count or not dfa.accepted(own, budget):
                continue
            if matcher.earlier_winner(rank, dfa.accepted(others, budget), position) is None:
                return path.text(dfa.alphabet)
    return None


def match_with_line_ends(dfa: LazyDfa, pattern: int, count: int, budget: Budget) -> str | None:
    """The same with no other rules, which holds wherever they leave the text to this one."""
    for own, _, seen, path in _walk_counting(dfa, pattern, DEAD, budget):
        if seen == count and dfa.accepted(own, budget):
            return path.text(dfa.alphabet)
    return None


def _walk_counting(
    dfa: LazyDfa, pattern: int, others: int, budget: Budget
) -> Iterator[tuple[int, int, int, Path]]:
    """The states that the pattern's strings lead to, each with the line ends on the way and a text."""
    newline = dfa.alphabet.bit("\n")

    def edges(node: tuple[int, int, int]) -> Iterator[tuple[int, tuple[int, int, int]]]:
        for mask, pair in dfa.paired_edges(node[0], node[1], budget):
            if mask & ~newline:
                yield mask & ~newline, (*pair, node[2])
            if mask & newline:
                yield newline, (*pair, min(node[2] + 1, MANY))

    for node, path in walk(dfa.alphabet, (pattern, others, 0), edges, budget, nonempty=True):
        yield *node, path


def rest_of_line(dfa: LazyDfa, pattern: int, budget: Budget) -> str | None:
    """If the pattern takes whatever is left of a line, as a comment does, such a text."""

    def takes_free_text(state: int) -> bool:
        after = dfa.run(state, FREE_TEXT, budget)
        is_match = dfa.accepted(after, budget) or dfa.accepted(dfa.run(after, "\n", budget), budget)
        return bool(is_match) and dfa.run(after, FREE_TEXT, budget) == after

    in_line = dfa.alphabet.well_formed & ~dfa.alphabet.bit("\n")

    def edges(state: int) -> list[tuple[int, int]]:
        return [(mask & in_line, target) for mask, target in dfa.edges(state, budget) if mask & in_line]

    for state, path in islice(walk(dfa.alphabet, pattern, edges, budget), _MOST_STATES_TO_OPEN):
        if takes_free_text(state):
            return path.text(dfa.alphabet) + FREE_TEXT
    return None
