"""Runs an action on all of its inputs at once: each test that cannot be decided is taken both ways."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from ..spec.trees import Function
from .evaluator.deciding import Exit
from .evaluator.footprint import Footprints, combined
from .evaluator.script import Script
from .evaluator.values import VALUE_VARIABLE, Items, Named, Place, Pointer, Unknown, Value
from .explorer import Covered, Explorer, MustRefine, Setting
from .outcomes import Event, Outcome, Outcomes, OutsideCall, Store

_MOST_RUNS = 300
# As shares of the fuel for one run.
_FUEL_IN_ALL = 1.2
_FUEL_FOR_EXACT_VALUES = 0.3
"""To take the tests in quiet code both ways doubles the runs with each. If that pays, it pays soon."""
_FUEL_FOR_EXAMPLES = 0.3


def explore(script: Script, footprints: Footprints, parts: Sequence[Function], setting: Setting) -> Outcomes:
    """It first tries for exact values. If there are too many ways for that, it lets them be unknown."""
    footprint = combined([footprints.whole(part.body) for part in parts])
    search = _Search(script, footprints, parts, setting, None if setting.is_rough else set())
    searches, is_rough = [search], setting.is_rough
    search.run_while_hopeful()
    # With no quiet test taken both ways, a second search would only repeat the first.
    if not is_rough and not search.is_exhaustive and (search.exact or VALUE_VARIABLE in footprint.assigned):
        rough, is_rough = _Search(script, footprints, parts, setting, None), True
        rough.run_while_hopeful()
        searches.append(rough)
        search = rough if rough.is_exhaustive or not search.found else search
    search.run_for_examples()
    return Outcomes(
        each=_merged(search.found),
        is_exhaustive=search.is_exhaustive and bool(search.found),
        footprint=footprint,
        is_rough=is_rough,
        depends_on_condition=search.depends_on_condition,
        spent=sum(each.spent for each in searches),
    )


class _Search:
    """Each run repeats the choices of an earlier one up to some test, and goes the other way there."""

    def __init__(
        self,
        script: Script,
        footprints: Footprints,
        parts: Sequence[Function],
        setting: Setting,
        exact: set[Place] | None,
    ) -> None:
        """`exact` is as in `Explorer`."""
        self._script, self._footprints, self._parts, self._setting = script, footprints, parts, setting
        self.exact, self.depends_on_condition = exact, False
        self.spent = self._runs = 0
        self._restart()

    @property
    def is_exhaustive(self) -> bool:
        return self._is_unbroken and not self._waiting

    def run_while_hopeful(self) -> None:
        """Until every way is followed, or it is clear that the fuel will not last for that."""
        while self._waiting and self._is_unbroken and self._runs + len(self._waiting) <= _MOST_RUNS:
            # The last run may pass the bound.
            least = self.spent + self._owed - self._waiting[-1].steps
            if least >= self._setting.fuel * (_FUEL_FOR_EXACT_VALUES if self.exact else _FUEL_IN_ALL):
                return
            self._run()

    def run_for_examples(self) -> None:
        """Where not all of the ways can be followed, some are still worth knowing."""
        while self._waiting and self._runs < _MOST_RUNS:
            if self.spent >= self._setting.fuel * (_FUEL_FOR_EXAMPLES if self.found else _FUEL_IN_ALL):
                return
            self._run()

    def _restart(self) -> None:
        self.found: list[Outcome] = []
        self._waiting = deque([_Branch((), 0)])
        self._owed = 0
        """The steps of all waiting branches."""
        self._is_unbroken = True

    def _run(self) -> None:
        prefix, steps = self._waiting.popleft()
        self._runs, self._owed = self._runs + 1, self._owed - steps
        explorer = Explorer(self._script, self._footprints, self._setting, prefix, self.exact)
        try:
            self.found.append(explorer.outcome(self._parts))
            self._is_unbroken &= self.found[-1].exit is not Exit.UNFINISHED
        except Covered:
            self._is_unbroken &= explorer.is_covered
        except MustRefine:
            self._restart()
            return
        finally:
            self.spent += self._setting.fuel - explorer.fuel
            self.depends_on_condition |= explorer.depends_on_condition
        taken = tuple([choice.holds for choice in explorer.path])
        for at in range(len(prefix), min(len(taken), _MOST_RUNS)):
            self._waiting.append(_Branch((*taken[:at], not taken[at]), explorer.steps_to_choices[at]))
            self._owed += explorer.steps_to_choices[at]
        self._is_unbroken &= len(taken) <= _MOST_RUNS


class _Branch(NamedTuple):
    """A run that has yet to be made."""

    prefix: tuple[bool, ...]
    steps: int
    """Those that it takes to repeat the choices, and so the least that it can cost."""


def _merged(found: list[Outcome]) -> tuple[Outcome, ...]:
    """One outcome for all the ways that do the same."""
    if len(found) < 2:
        return tuple(found)
    merged: dict[object, Outcome] = {}
    for outcome in found:
        key = (tuple(map(_event_key, outcome.events)), outcome.exit, outcome.place, _value_key(outcome.token))
        merged[key] = merged[key]._replace(ways=merged[key].ways + outcome.ways) if key in merged else outcome
    return tuple(merged.values())


def _value_key(value: Value) -> object:
    if isinstance(value, Unknown):
        return value.origin, value.name, value.offset, tuple(map(_value_key, value.parts))
    if isinstance(value, Pointer):
        return value.offset, value.target if isinstance(value.target, str) else value.target.cell.name
    if isinstance(value, Items):
        return tuple(map(_value_key, value.values))
    return value.name if isinstance(value, Named) else value


def _event_key(event: Event) -> object:
    if isinstance(event, OutsideCall):
        return event.place, event.is_certain, tuple(map(_value_key, event.arguments))
    if isinstance(event, Store):
        return event.name, _value_key(event.value), event.place, event.is_certain, event.is_part
    return tuple(_value_key(field) for field in event)  # type: ignore[arg-type]
