"""Bounds on a construction: how many states, how much work, and whether it is still wanted."""

from collections.abc import Callable

DEFAULT_MAX_STATES = 100_000
# A step is roughly one pass of an inner loop. Few states can still be slow if each is huge.
STEPS_PER_STATE = 300
_STEPS_BETWEEN_POLLS = 5_000
_SPARE_STEPS_FOR_TABLES = 100_000


class BudgetExceeded(Exception):
    """A construction needed more states or steps than its budget allows."""


class Cancelled(Exception):
    """The budget's `cancelled` callback asked the construction to stop."""


def steps_for(states: int) -> int:
    """Those of a full budget."""
    return max(states, DEFAULT_MAX_STATES) * STEPS_PER_STATE


class Budget:
    """`states` bounds each automaton built; `steps` bounds all the work charged to this object."""

    def __init__(
        self,
        states: int = DEFAULT_MAX_STATES,
        *,
        steps: int | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self.states = states
        self.steps = steps_for(states) if steps is None else steps
        self.spent = 0
        self.passed_states = False
        self._spent_on_tables = 0
        self._cancelled = cancelled
        self._next_poll = 0

    def check_states(self, count: int) -> None:
        if count > self.states:
            self.passed_states = True
            raise BudgetExceeded(f"more than {self.states:,} states")

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent >= self._next_poll:
            if self._cancelled is not None and self._cancelled():
                raise Cancelled
            if self.spent > self.steps:
                raise BudgetExceeded(f"more than {self.steps:,} steps")
            self._next_poll = min(self.spent + _STEPS_BETWEEN_POLLS, self.steps + 1)

    def spend_on_tables(self, steps: int) -> None:
        """For tables that many constructions share. Which builds one is chance, so it is counted apart."""
        self._spent_on_tables += steps
        if self._spent_on_tables > self.steps + _SPARE_STEPS_FOR_TABLES:
            self.spend(self.steps + 1)
        elif self._cancelled is not None and steps > _STEPS_BETWEEN_POLLS and self._cancelled():
            raise Cancelled
