"""How the patterns of one condition compete for the input, with nothing of where they are written."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from .endings import match_at_end

if TYPE_CHECKING:
    from ..automata.dfa import Dfa


class RuleContent:
    """All of a rule that bears on when it is selected, and on what text.

    Get it through the cache. Equal ones are then the same object, and so quick to compare.
    """

    __slots__ = ("anchored", "head", "pattern", "regex", "rejects", "tail", "variable_split")

    def __init__(
        self,
        pattern: int,
        regex: Regex,
        head: Regex,
        tail: Regex | None,
        anchored: bool,
        rejects: bool,
        variable_split: bool,
    ) -> None:
        self.pattern = pattern
        """In the lazy DFA."""
        self.regex, self.head, self.tail = regex, head, tail
        self.anchored, self.variable_split = anchored, variable_split
        self.rejects = rejects
        """Its action may give the match up for the next best."""


class Matcher:
    """A *rank* is an index into `rules`, which are in order of priority.

    Conditions and versions of a spec that have equal rules share one matcher, through the cache. Queries take
    it in place of a spec, so what they find can only speak of ranks and states, and holds after an edit.
    """

    def __init__(
        self,
        dfa: LazyDfa,
        rules: tuple[RuleContent, ...],
        empty_match_wins: bool,
        line_ends: str,
        shortest: bool,
    ) -> None:
        self.dfa, self.rules = dfa, rules
        self.empty_match_wins, self.line_ends = empty_match_wins, line_ends
        self.shortest = shortest
        """As `Condition.shortest`. It bears only on whom to blame for a loss."""
        self.has_anchors = any(rule.anchored for rule in rules)
        self.has_rejects = any(rule.rejects for rule in rules)
        self.line_positions = (True, False) if self.has_anchors else (True,)
        """The values of "at the start of a line" that can differ. An input starts with the first."""
        self._matching: dict[tuple[int, ...], list[int]] = {}

    @cached_property
    def starts(self) -> tuple[int, int]:
        """The DFA's states in mid-line and at the start of a line, in that order."""
        at_line_start = self.start_before(len(self.rules), True)
        return self.start_before(len(self.rules), False) if self.has_anchors else at_line_start, at_line_start

    @cached_property
    def nullable_patterns(self) -> set[int]:
        return {rule.pattern for rule in self.rules if rule.regex.nullable}

    def start_before(self, rank: int, at_line_start: bool) -> int:
        """The start state of a scanner that has only the rules before `rank`."""
        return self.dfa.combine(
            rule.pattern for rule in self.rules[:rank] if at_line_start or not rule.anchored
        )

    def matching(self, accepted: Iterable[int], at_line_start: bool) -> Sequence[int]:
        """The ranks of the rules with these patterns, in order. The first is the one selected."""
        key = (at_line_start, *accepted)
        ranks = self._matching.get(key)
        if ranks is None:
            ranks = sorted(chain.from_iterable(map(self._ranks_by_pattern.__getitem__, key[1:])))
            if self.has_anchors and not at_line_start:
                ranks = [rank for rank in ranks if not self.rules[rank].anchored]
            self._matching[key] = ranks
        return ranks

    def selectable(self, accepted: Iterable[int], at_line_start: bool) -> Sequence[int]:
        """Of `matching`, those whose action can run: the first, and the next after each that rejects."""
        ranks = self.matching(accepted, at_line_start)
        if not self.has_rejects:
            return ranks[:1]
        for index, rank in enumerate(ranks):
            if not self.rules[rank].rejects:
                return ranks[: index + 1]
        return ranks

    def winners(self, accepted: Iterable[Sequence[int]], at_line_start: bool) -> set[int]:
        """All that `selectable` gives for any of these, none of which is empty."""
        ranked = reversed(list(enumerate(self.rules)))
        first_rank = {rule.pattern: rank for rank, rule in ranked if at_line_start or not rule.anchored}
        found = set()
        for patterns in accepted:
            found.add(first := min(map(first_rank.__getitem__, patterns)))
            if self.rules[first].rejects:
                found.update(self.selectable(patterns, at_line_start))
        return found

    def earlier_winner(self, rank: int, accepted: Iterable[int], at_line_start: bool) -> int | None:
        """The earlier rule that keeps a string from the rule at `rank`, given the patterns that match it."""
        ranks = self.selectable(accepted, at_line_start)
        return ranks[-1] if ranks and ranks[-1] < rank and not self.rules[ranks[-1]].rejects else None

    def longest_match(self, text: str, at_line_start: bool, budget: Budget) -> tuple[int, list[int]]:
        """Its length, and the ranks whose actions can run on it, if the input ends after `text`."""
        dfa, state = self.dfa, self.starts[at_line_start]
        length, longest = 0, dfa.accepted(state, budget) if self.empty_match_wins else ()
        for read, character in enumerate(text, 1):
            state = dfa.run(state, character, budget)
            if not state:
                break
            if accepted := dfa.accepted(state, budget):
                length, longest = read, accepted
        if dfa.alphabet.end and (at_end := match_at_end(dfa, state, budget)):
            length, longest = len(text), at_end
        return length, list(self.selectable(longest, at_line_start))

    def freeze(self, at_line_start: bool, budget: Budget) -> "Dfa":
        """The whole DFA from one start, accepting ranks. It may raise `BudgetExceeded`."""
        return self.dfa.freeze(
            [self.starts[at_line_start]], lambda accepted: self.matching(accepted, at_line_start)[0], budget
        )

    @cached_property
    def _ranks_by_pattern(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for rank, rule in enumerate(self.rules):
            found.setdefault(rule.pattern, []).append(rank)
        return found
