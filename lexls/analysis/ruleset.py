"""The rules of one condition, as a scanner runs them."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from ..automata.budget import Budget
from ..automata.dfa import Dfa
from ..automata.lazy import LazyDfa
from ..spec.model import Rule, Spec
from .cache import Memory

T = TypeVar("T")


class RuleSet:
    """The rules that have a pattern, in order of priority. A *rank* is an index into `rules`.

    What is remembered speaks of ranks and states, never of `Rule`s, and so holds after an edit.
    `starts` are the DFA's states in mid-line and at the start of a line, in that order.
    `is_whole` is False if some rule of the condition is missing: broken, unread, or too large to start.
    """

    def __init__(
        self, spec: Spec, condition: str, dfa: LazyDfa, patterns: dict[int, int], memory: Memory
    ) -> None:
        self.spec, self.condition, self.dfa = spec, condition, dfa
        listed = [rule for rule in spec.rules_in(condition) if not rule.is_eof]
        self.rules: Sequence[Rule] = [rule for rule in listed if rule.index in patterns]
        self.is_whole = len(self.rules) == len(listed) and not spec.lacks_rules
        self.patterns = [patterns[rule.index] for rule in self.rules]
        self.regexes = [rule.regex for rule in self.rules if rule.regex is not None]
        self.tails = [rule.pattern.tail and rule.pattern.tail.regex for rule in self.rules]
        self.anchored = [rule.pattern.at_line_start for rule in self.rules]
        self.rejecting = [spec.may_reject(rule) for rule in self.rules]
        self._matching: dict[tuple[int, ...], list[int]] = {}
        self._memory = memory
        self._memo = memory.memo((*self.patterns, *self.tails, *self.anchored, *self.rejecting))

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        return self._memory.keep(self._memo, key, compute)

    @cached_property
    def starts(self) -> tuple[int, int]:
        ranks = range(len(self.rules))
        return self.remember("starts", lambda: (self.start_of(ranks, False), self.start_of(ranks, True)))

    @cached_property
    def line_positions(self) -> tuple[bool, ...]:
        """The values of "at the start of a line" that can differ. An input starts with the first."""
        return (True, False) if any(self.anchored) else (True,)

    def start_of(self, ranks: Iterable[int], at_line_start: bool) -> int:
        """The start state of a scanner with only these rules."""
        return self.dfa.combine(
            self.patterns[rank] for rank in ranks if at_line_start or not self.anchored[rank]
        )

    def rank(self, rule: Rule) -> int:
        return self._ranks[rule.index]

    def matching(self, accepted: Iterable[int], at_line_start: bool) -> Sequence[int]:
        """The ranks of the rules with these patterns, in order. The first is the one selected."""
        key = (at_line_start, *accepted)
        if key not in self._matching:
            by_pattern, anchored = self._ranks_by_pattern, self.anchored
            ranks = [rank for pattern in key[1:] for rank in by_pattern[pattern]]
            self._matching[key] = sorted(ranks if at_line_start else [r for r in ranks if not anchored[r]])
        return self._matching[key]

    def selectable(self, accepted: Iterable[int], at_line_start: bool) -> Sequence[int]:
        """Of `matching`, those whose action can run: the first, and the next after each REJECT."""
        ranks = self.matching(accepted, at_line_start)
        for index, rank in enumerate(ranks):
            if not self.rejecting[rank]:
                return ranks[: index + 1]
        return ranks

    def taker(self, rank: int, accepted: Iterable[int], at_line_start: bool) -> int | None:
        """The earlier rule that keeps a string from the rule at `rank`, given the patterns that match it."""
        ranks = self.selectable(accepted, at_line_start)
        return ranks[-1] if ranks and ranks[-1] < rank and not self.rejecting[ranks[-1]] else None

    def freeze(self, at_line_start: bool, budget: Budget) -> Dfa:
        """The whole DFA from one start, accepting ranks. It may raise `BudgetExceeded`."""
        return self.dfa.freeze(
            [self.starts[at_line_start]], lambda accepted: self.matching(accepted, at_line_start)[0], budget
        )

    @cached_property
    def _ranks(self) -> dict[int, int]:
        return {rule.index: rank for rank, rule in enumerate(self.rules)}

    @cached_property
    def _ranks_by_pattern(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for rank, pattern in enumerate(self.patterns):
            found.setdefault(pattern, []).append(rank)
        return found
