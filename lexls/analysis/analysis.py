"""The door to everything that is known of one version of a spec from its automata."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cached_property
from math import inf
from typing import TypeVar, cast

from ..automata.budget import DEFAULT_MAX_STATES, Budget, BudgetExceeded
from ..spec.model import Rule, Spec
from .cache import AutomataCache, Memory
from .ruleset import RuleSet

T = TypeVar("T")

# Once failed constructions have wasted much, each further one gets this part of a budget.
_LEAN_SHARE = 100
# Once the ration is used up, this part: enough for an ordinary rule, and harmless many times over.
_STARVED_SHARE = 5_000
_BUDGETS_IN_A_RATION = 1.5


class Analysis:
    """Builds nothing until asked. Any method may raise `Cancelled` once `cancelled` returns True.

    Strings that come from the automata are in the scanner's units: see `Spec.from_units`.
    """

    def __init__(
        self,
        spec: Spec,
        cache: AutomataCache | None = None,
        max_states: int = DEFAULT_MAX_STATES,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self.spec, self.max_states, self.cancelled = spec, max_states, cancelled
        cache = cache or AutomataCache()
        self.dfa = cache.begin(spec)
        self._memory = Memory(cache, (max_states, spec.dialect.name, spec.dialect.has_default_rule))
        self._rule_sets: dict[str, RuleSet] = {}
        self._results: dict[Hashable, object] = {}
        self._full_steps = Budget(max_states).steps
        self._wasted_steps = 0
        self._steps_left = inf
        self.exploded_complements: list[Rule] = []

    def budget(self) -> Budget:
        """A full budget, for one construction that someone asked for."""
        return Budget(self.max_states, cancelled=self.cancelled)

    @property
    def is_lean(self) -> bool:
        """Whether so much time has gone that `attempt` gives only a small budget."""
        return self._wasted_steps > self._full_steps // 4 or self._steps_left <= 0

    @property
    def setbacks(self) -> int:
        """Rises whenever an attempt fails on a budget that earlier work had cut."""
        return self._memory.setbacks

    @contextmanager
    def rationed(self) -> Iterator[None]:
        """Meanwhile, all attempts together get little more than one budget, however many there are."""
        self._steps_left = self._full_steps * _BUDGETS_IN_A_RATION
        try:
            yield
        finally:
            self._steps_left = inf

    def attempt(self, build: Callable[[Budget], T], share: int = 1) -> T | None:
        """Run `build` on a `share`th of a budget; None if that is too little.

        Failures shrink later budgets, so a hundred explosive rules cost about as much as two.
        """
        due = steps = self._full_steps // share
        if self.is_lean:
            is_starved = self._wasted_steps > self._full_steps * _BUDGETS_IN_A_RATION
            steps = min(steps, self._full_steps // (_STARVED_SHARE if is_starved else _LEAN_SHARE))
        steps = int(min(steps, max(self._steps_left, self._full_steps // _STARVED_SHARE)))
        budget = Budget(self.max_states, steps=steps, cancelled=self.cancelled)
        try:
            return build(budget)
        except BudgetExceeded:
            self._memory.setbacks += budget.spent > steps and steps < due
            self._wasted_steps += budget.spent
            return None
        finally:
            self._steps_left -= budget.spent

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Keep a result across edits. `key` must hold all that it depends on, such as a regex."""
        return self._memory.keep(self._memory.memo(key), None, compute)

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Keep a result for this version of the spec only."""
        if key not in self._results:
            self._results[key] = compute()
        return cast(T, self._results[key])

    @cached_property
    def patterns(self) -> dict[int, int]:
        """By rule index, the pattern in `dfa`. A rule whose complement explodes has none."""
        found = {}
        for rule in self.spec.rules:
            if (pattern := self._pattern(rule)) is not None:
                found[rule.index] = pattern
        return found

    def rule_set(self, condition: str) -> RuleSet:
        if condition not in self._rule_sets:
            self._rule_sets[condition] = RuleSet(self.spec, condition, self.dfa, self.patterns, self._memory)
        return self._rule_sets[condition]

    def rule_sets(self) -> list[RuleSet]:
        return [self.rule_set(condition) for condition in self.spec.conditions]

    def _pattern(self, rule: Rule) -> int | None:
        regex = rule.regex
        if regex is None:
            return None
        if not regex.has_complement:
            return self.dfa.pattern(regex, self._spare_budget)
        setbacks = self.setbacks
        pattern = self.remember(
            ("pattern", regex), lambda: self.attempt(lambda b: self.dfa.pattern(regex, b))
        )
        if pattern is None and self.setbacks == setbacks:
            self.exploded_complements.append(rule)
        return pattern

    @cached_property
    def _spare_budget(self) -> Budget:
        return self.budget()
