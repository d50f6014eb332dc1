"""The door to everything that is known of one version of a spec from its automata."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from .. import tuning
from ..automata.budget import DEFAULT_MAX_STATES, Budget, BudgetExceeded
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from ..spec.filled import Filled
from ..spec.model import Rule, Spec
from .fuel import SEARCH, TASK, Fuel, OutOfFuel, Proved
from .matcher import RuleContent
from .ruleset import RuleSet
from .shared_dfa import shared_dfa

if TYPE_CHECKING:  # Most specs have no grammar, and need not wait for its readers to load.
    from ..parser_grammars.model import Grammar

T = TypeVar("T")
Subject = TypeVar("Subject")

# In budgets: for each construction's first try, and for all first tries together.
_FIRST_TRY, _FIRST_TRIES = 1 / 100, 1 / 2
_MOST_WASTED = 1 / 4


class Construction(NamedTuple, Generic[T]):
    answer: Proved[T] | OutOfFuel[T]
    had_full_fuel: bool
    """If not, a failure says nothing of its size."""


class Analysis:
    """Builds nothing until asked. Any method may raise `Cancelled` once `cancelled` returns True.

    Strings that come from the automata are in the scanner's units: see `Spec.from_units`.
    """

    def __init__(
        self,
        spec: Spec,
        max_states: int = DEFAULT_MAX_STATES,
        cancelled: Callable[[], bool] | None = None,
        grammar: "Grammar | None" = None,
        dfa: LazyDfa | None = None,
    ) -> None:
        self.spec, self.max_states, self.cancelled = spec, max_states, cancelled
        self.grammar = grammar
        """That of the parser which the scanner feeds, if it is known."""
        self.dfa = shared_dfa(spec) if dfa is None else dfa
        self._rule_sets: dict[str, RuleSet] = {}
        self._shared: dict[Callable[[Analysis], Any], Any] = Filled(lambda task: task(self))

    def budget(self) -> Budget:
        """A full budget, for one construction that the user asked for. Past it, that raises an exception."""
        return Budget(self.max_states, cancelled=self.cancelled)

    def fuel(self, each: float = SEARCH, total: float = TASK) -> Fuel:
        """For one task: so much for each query, and so much in all. Never hand it on to another task."""
        return Fuel(self.spec.cache, self.max_states, self.cancelled, each, total)

    def shared(self, task: Callable[["Analysis"], T]) -> T:
        """The result of a task that several others need. It speaks of places, and goes with this version."""
        result: T = self._shared[task]
        return result

    def close(self) -> None:
        """Drop what is known of this version, for a caller who has finished with it and with its spec.

        Results refer back to the analysis, so otherwise only the collector could free them, which is slower.
        """
        for other in vars(self).get("other_readings", ()):
            other.close()
        tuning.take_apart([*self._shared.values(), self.spec, self])

    def construct_all(
        self,
        subjects: Iterable[Subject],
        construct: Callable[[Fuel, Subject], Proved[T] | OutOfFuel[T]],
        total: float = 1.25,
    ) -> dict[Subject, Construction[T]]:
        """Run constructions that may each need a full budget, on little more than `total` budgets in all.

        Each gets a short try first, so that an explosive one cannot starve the ordinary ones after it. Full
        budgets end with the first long failure, so a hundred explosions cost little more than one.
        """
        fuel = self.fuel(_FIRST_TRY, _FIRST_TRIES)
        found = {subject: Construction(construct(fuel, subject), False) for subject in subjects}
        fuel, may_waste = self.fuel(1, total), self.budget().steps * _MOST_WASTED
        for subject, (answer, _) in found.items():
            if isinstance(answer, OutOfFuel) and may_waste > 0:
                had_full_fuel = not fuel.is_low
                answer = construct(fuel, subject)
                found[subject] = Construction(answer, had_full_fuel)
                if isinstance(answer, OutOfFuel):
                    may_waste -= answer.spent
        return found

    @cached_property
    def other_readings(self) -> list["Analysis"]:
        """One for each of `Spec.other_readings`."""
        return [
            Analysis(reading, self.max_states, self.cancelled, self.grammar, self.dfa)
            for reading in self.spec.other_readings
        ]

    @cached_property
    def patterns(self) -> dict[Rule, int]:
        """Each rule's pattern in `dfa`. A rule whose complement needs too many states has none."""
        found, budget = {}, self.budget()
        for rule in self.spec.rules:
            if rule.regex is None:
                continue
            if not rule.regex.has_complement:
                found[rule] = self.dfa.pattern(rule.regex, budget)
            elif isinstance(answer := self._complements[rule.regex].answer, Proved):
                found[rule] = answer.value
        return found

    def has_explosive_complement(self, rule: Rule) -> bool:
        """Whether a full budget was too little to build a complement in the rule's pattern."""
        if rule.regex is None or rule in self.patterns:
            return False
        answer, had_full_fuel = self._complements[rule.regex]
        return had_full_fuel or (isinstance(answer, OutOfFuel) and answer.passed_states)

    def rule_set(self, condition: str) -> RuleSet:
        if condition not in self._rule_sets:
            self._rule_sets[condition] = RuleSet(self.spec, condition, self.dfa, self._contents)
        return self._rule_sets[condition]

    def full_rule_set(self, condition: str) -> RuleSet:
        """One that lacks no rule but broken ones. It may raise `BudgetExceeded`."""
        rules = self.rule_set(condition)
        for rule in () if rules.is_whole else self.spec.rules_in(condition):
            if rule.regex is not None and rule not in self.patterns:
                raise BudgetExceeded(f"too many states for the complement in the rule on line {rule.line}")
        return rules

    def rule_sets(self) -> list[RuleSet]:
        return list(self._every_rule_set)

    @cached_property
    def _every_rule_set(self) -> list[RuleSet]:
        return [self.rule_set(condition) for condition in self.spec.conditions]

    @cached_property
    def _complements(self) -> dict[Regex, Construction[int]]:
        """The patterns that hold one. Only a complement is built before it is walked."""
        regexes = [rule.regex for rule in self.spec.rules if rule.regex and rule.regex.has_complement]
        return self.construct_all(regexes, lambda fuel, regex: fuel.prove(LazyDfa.pattern, self.dfa, regex))

    @cached_property
    def _contents(self) -> dict[Rule, RuleContent]:
        found, call, rejecting = {}, self.spec.cache.call, self.spec.rejecting
        for rule, pattern in self.patterns.items():
            head, tail, anchored = rule.pattern.head, rule.pattern.tail, rule.pattern.at_line_start
            assert rule.regex is not None and head is not None
            context, rejects = tail.regex if tail else None, rule.index in rejecting
            found[rule] = call(
                RuleContent, pattern, rule.regex, head.regex, context, anchored, rejects, rule.variable_split
            )
        return found
