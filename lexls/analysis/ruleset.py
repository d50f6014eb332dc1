"""The rules of one condition in one version of a spec."""

from collections.abc import Mapping
from functools import cached_property
from itertools import count, filterfalse

from ..automata.lazy import LazyDfa
from ..spec.model import Rule, Spec
from .matcher import Matcher, RuleContent


class RuleSet:
    def __init__(
        self, spec: Spec, condition: str, dfa: LazyDfa, contents: Mapping[Rule, RuleContent]
    ) -> None:
        self.spec, self.condition = spec, condition
        listed = spec.rules_in(condition)
        self.rules = list(filter(contents.__contains__, listed))
        """By rank, those that have a pattern."""
        others = filterfalse(contents.__contains__, listed)
        self.is_whole = not spec.lacks_rules and all(rule.is_eof for rule in others)
        """No rule of the condition is missing: broken, unread, or too large to start."""
        own = tuple(map(contents.__getitem__, self.rules))
        line_ends, shortest = spec.dialect.line_ends, spec.conditions[condition].shortest
        self.matcher = spec.cache.call(Matcher, dfa, own, spec.empty_match_wins, line_ends, shortest)

    def rank(self, rule: Rule) -> int:
        return self._ranks[rule]

    @cached_property
    def _ranks(self) -> dict[Rule, int]:
        return dict(zip(self.rules, count()))
