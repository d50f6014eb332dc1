"""Explicit bounds on work, so that no verdict depends on what other work has run.

A *query* is a pure function whose last argument is a `Budget`. A *task*, such as one check or one hover, gets
a `Fuel` of its own and runs its queries on that.
"""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar, TypeVarTuple

from ..automata.budget import Budget, BudgetExceeded, steps_for
from ..spec.cache import Cache
from ..spec.trees import from_fields

T = TypeVar("T")
Default = TypeVar("Default")
Arguments = TypeVarTuple("Arguments")

# Amounts of fuel are fractions of a full budget, which is a few seconds' work.
SEARCH = 1 / 20
"""For one search about one rule."""
TASK = 1 / 3
"""For all the searches of a task together."""
_LEAST = 1 / 5_000
"""Once a task has used up its fuel: enough for an ordinary rule, and harmless many times over."""


class Proved(NamedTuple, Generic[T]):
    value: T
    spent: int

    def value_or(self, default: Default) -> T | Default:
        return self.value

    @property
    def or_none(self) -> T | None:
        return self.value


class OutOfFuel(NamedTuple, Generic[T]):
    spent: int
    passed_states: bool = False
    """It was the number of states that ran out, so more steps would not help."""
    partial: T | None = None
    """What the query gave, if it caught `BudgetExceeded` in order to keep what it had found."""

    def value_or(self, default: Default) -> T | Default:
        return default

    @property
    def or_none(self) -> T | None:
        return None


class Fuel:
    """What is left to one task. It is charged for a remembered answer too, as if it had run the query."""

    def __init__(
        self, cache: Cache, max_states: int, cancelled: Callable[[], bool] | None, each: float, total: float
    ) -> None:
        self._cache, self._max_states, self._cancelled = cache, max_states, cancelled
        full = steps_for(max_states)
        self._least, self._most, self._left = int(full * _LEAST), int(full * each), full * total

    @property
    def is_low(self) -> bool:
        """Whether the next query would get less than its due."""
        return self._left < self._most

    def prove(
        self, query: Callable[[*Arguments, Budget], T], *arguments: *Arguments
    ) -> Proved[T] | OutOfFuel[T]:
        """Either answer is remembered. `OutOfFuel` is tried again only with more fuel."""
        steps = self._most if self._left >= self._most else self._next_steps()
        last = self._cache.call(_LastAnswer, query, self._max_states, *arguments)
        answer: Proved[T] | OutOfFuel[T] | None = last.answer
        if type(answer) is Proved:
            if answer.spent > steps:
                answer = OutOfFuel(spent=steps, partial=answer.value)
        elif answer is None or (
            isinstance(answer, OutOfFuel) and not answer.passed_states and steps > last.steps
        ):
            answer = last.answer = self._run(query, arguments, steps)
            last.steps = steps
        self._left -= answer.spent if answer.spent < steps else steps
        return answer

    def recall(self, function: Callable[[*Arguments, "Fuel"], T], *arguments: *Arguments) -> T:
        """Run a pure function that runs many queries on this fuel. It is remembered and charged as they are.

        Its result holds only where each of its queries gets a full share.
        """
        last = self._cache.call(_LastAnswer, function, self._max_states, self._most, *arguments)
        if isinstance(last.answer, Proved) and self._left - last.answer.spent >= self._most:
            self._left -= last.answer.spent
            known: T = last.answer.value
            return known
        before = self._left
        value = function(*arguments, self)
        if not self.is_low:
            last.answer = Proved(value, round(before - self._left))
        return value

    def prove_afresh(self, query: Callable[[Budget], T]) -> Proved[T] | OutOfFuel[T]:
        """For a query that reads more than content, and so cannot be remembered."""
        steps = self._next_steps()
        answer = self._run(query, (), steps)
        self._left -= min(answer.spent, steps)
        return answer

    def _next_steps(self) -> int:
        return int(min(self._most, max(self._left, self._least)))

    def _run(
        self, query: Callable[..., T], arguments: tuple[Any, ...], steps: int
    ) -> Proved[T] | OutOfFuel[T]:
        budget = Budget(self._max_states, steps=steps, cancelled=self._cancelled)
        try:
            value = query(*arguments, budget)
        except BudgetExceeded:
            return OutOfFuel(spent=budget.spent, passed_states=budget.passed_states)
        if budget.passed_states or budget.spent > steps:
            return OutOfFuel(spent=budget.spent, passed_states=budget.passed_states, partial=value)
        return from_fields(Proved, (value, budget.spent))


class _LastAnswer:
    """The cache holds one for each query and its arguments."""

    __slots__ = ("answer", "steps")

    def __init__(self, *key: object) -> None:
        self.answer: Proved[Any] | OutOfFuel[Any] | None = None
        self.steps = 0
        """Those that the query was given."""
