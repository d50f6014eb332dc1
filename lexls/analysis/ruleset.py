"""The rules of one condition in one version of a spec."""

from collections.abc import Mapping
from functools import cached_property

from ..automata.lazy import LazyDfa
from ..spec.model import Rule, Spec
from .matcher import Matcher, RuleContent


class RuleSet:
    def __init__(
        self, spec: Spec, condition: str, dfa: LazyDfa, contents: Mapping[Rule, RuleContent]
    ) -> None:
        self.spec, self.condition = spec, condition
        listed = [rule for rule in spec.rules_in(condition) if not rule.is_eof]
        self.rules = [rule for rule in listed if rule in contents]
        """By rank, those that have a pattern."""
        self.is_whole = len(self.rules) == len(listed) and not spec.lacks_rules
        """No rule of the condition is missing: broken, unread, or too large to start."""
        own = tuple(contents[rule] for rule in self.rules)
        line_ends, shortest = spec.dialect.line_ends, spec.conditions[condition].shortest
        self.matcher = spec.cache.call(Matcher, dfa, own, spec.empty_match_wins, line_ends, shortest)

    def rank(self, rule: Rule) -> int:
        return self._ranks[rule]

    @cached_property
    def _ranks(self) -> dict[Rule, int]:
        return {rule: rank for rank, rule in enumerate(self.rules)}
