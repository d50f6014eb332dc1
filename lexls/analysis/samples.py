"""Strings that a pattern matches, to show what it means."""

from collections.abc import Iterator
from itertools import islice

from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from .analysis import Analysis

_VISITS = 4
_FUEL = 1 / 50


def samples(analysis: Analysis, regex: Regex, count: int = 4) -> list[str]:
    """A few strings that `regex` matches, shortest first. Fewer if there are no more, or no time."""
    found: list[str] = []
    analysis.fuel(each=_FUEL).prove_afresh(
        lambda budget: found.extend(islice(_strings(analysis.dfa, regex, budget), count))
    )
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
                # Where nothing can follow, variety can come only from the last character.
                choices = 1 if any(dfa.edges(target, budget)) else min(mask.bit_count(), _VISITS)
                for _ in range(choices):
                    budget.spend(20 + len(text) // 16)
                    seen = visits[target] = visits.get(target, 0) + 1
                    if seen <= _VISITS:
                        character = dfa.alphabet.example(_varied(dfa, mask, seen + len(text)))
                        following.append((target, text + character))
        following = list(dict.fromkeys(following))
        layer = following


def _varied(dfa: LazyDfa, mask: int, turn: int) -> int:
    """The mask without its first few readable classes, so that a sample is not one letter repeated."""
    mask = mask & dfa.alphabet.readable or mask
    for _ in range((turn - 1) % min(mask.bit_count(), 10)):
        mask &= mask - 1
    return mask
