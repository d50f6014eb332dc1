"""Finds the patterns that an edit has only spelt another way."""

from collections.abc import Hashable, Iterable
from contextlib import suppress

from ..automata.budget import Budget, BudgetExceeded
from ..automata.hopcroft import minimize
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex

# One explosive pattern may use only this part of the budget.
_SHARE = 10


def synonyms(dfa: LazyDfa, regexes: Iterable[Regex], budget: Budget) -> dict[Regex, Regex]:
    """For each regex, the first with the same language. Those too large to tell are left out."""
    firsts: dict[Hashable, Regex] = {}
    found = {}
    for regex in regexes:
        share = Budget(budget.states, steps=min(budget.steps // _SHARE, budget.steps - budget.spent))
        with suppress(BudgetExceeded):
            # Minimal DFAs are numbered in one way, so those of one language are equal.
            minimal = minimize(dfa.freeze([dfa.pattern(regex, share)], lambda _: 0, share), share)
            found[regex] = firsts.setdefault((*map(tuple, minimal.edges), *minimal.accepts), regex)
        budget.spent += share.spent
    return found
