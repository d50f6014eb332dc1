"""Strings that a pattern matches, to show what it means."""

from collections.abc import Iterator
from itertools import islice

from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from .analysis import Analysis


def samples(analysis: Analysis, regex: Regex, count: int = 4) -> list[str]:
    """A few strings that `regex` matches, shortest first. Fewer if there are no more, or no time."""
    found: list[str] = []
    analysis.attempt(lambda budget: found.extend(islice(_strings(analysis.dfa, regex, budget), count)), 50)
    return found


def _strings(dfa: LazyDfa, regex: Regex, budget: Budget) -> Iterator[str]:
    """Visits each state a few times, at different lengths, so that loops show as well as branches."""
    visits: dict[int, int] = {}
    layer = [(dfa.pattern(regex, budget), "")]
    while layer:
        yield from (text for state, text in layer if dfa.accepted(state, budget))
        following = []
        for state, text in layer:
            for mask, target in dfa.edges(state, budget):
                budget.spend(5 + len(text) // 16)
                seen = visits[target] = visits.get(target, 0) + 1
                if seen <= 4:
                    following.append(
                        (target, text + dfa.alphabet.example(_varied(dfa, mask, seen + len(text))))
                    )
        layer = following


def _varied(dfa: LazyDfa, mask: int, turn: int) -> int:
    """The mask without its first few readable classes, so that a sample is not one letter repeated."""
    mask = mask & dfa.alphabet.readable or mask & -mask
    for _ in range((turn - 1) % min(mask.bit_count(), 10)):
        mask &= mask - 1
    return mask
