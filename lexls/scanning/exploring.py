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


class _Search(NamedTuple):
    found: list[Outcome]
    is_exhaustive: bool
    depends_on_condition: bool
    spent: int


def explore(script: Script, footprints: Footprints, parts: Sequence[Function], setting: Setting) -> Outcomes:
    """It first tries for exact values. If there are too many ways for that, it lets them be unknown."""
    footprint = combined(footprints.whole(part.body) for part in parts)
    exact: set[Place] | None = None if setting.is_rough else set()
    search, is_rough = _search(script, footprints, parts, setting, exact), setting.is_rough
    spent = search.spent
    # With no quiet test taken both ways, a second search would only repeat the first.
    if not is_rough and not search.is_exhaustive and (exact or VALUE_VARIABLE in footprint.assigned):
        rough, is_rough = _search(script, footprints, parts, setting, None), True
        spent += rough.spent
        search = rough if rough.is_exhaustive or not search.found else search
    return Outcomes(
        each=_merged(search.found),
        is_exhaustive=search.is_exhaustive and bool(search.found),
        footprint=footprint,
        is_rough=is_rough,
        depends_on_condition=search.depends_on_condition,
        spent=spent,
    )


def _merged(found: list[Outcome]) -> tuple[Outcome, ...]:
    """One outcome for all the ways that do the same."""
    if len(found) < 2:
        return tuple(found)
    merged: dict[object, Outcome] = {}
    for outcome in found:
        key = (tuple(map(_event_key, outcome.events)), outcome.exit, outcome.place, _value_key(outcome.token))
        merged[key] = merged[key]._replace(ways=merged[key].ways + outcome.ways) if key in merged else outcome
    return tuple(merged.values())


def _search(
    script: Script,
    footprints: Footprints,
    parts: Sequence[Function],
    setting: Setting,
    exact: set[Place] | None,
) -> _Search:
    """Each run repeats the choices of an earlier one up to some test, and goes the other way there."""
    found: list[Outcome] = []
    waiting, spent = deque[tuple[bool, ...]]([()]), 0
    is_exhaustive, depends_on_condition = True, False
    for _ in range(_MOST_RUNS):
        if not waiting or spent >= setting.fuel * (_FUEL_FOR_EXACT_VALUES if exact else _FUEL_IN_ALL):
            break
        prefix = waiting.popleft()
        explorer = Explorer(script, footprints, setting, prefix, exact)
        try:
            found.append(explorer.outcome(parts))
            is_exhaustive &= found[-1].exit is not Exit.UNFINISHED
        except Covered:
            is_exhaustive &= explorer.is_covered
        except MustRefine:
            found, waiting, is_exhaustive = [], deque([()]), True
            continue
        finally:
            spent += setting.fuel - explorer.fuel
            depends_on_condition |= explorer.depends_on_condition
        taken = tuple(choice.holds for choice in explorer.path)
        waiting += [(*taken[:at], not taken[at]) for at in range(len(prefix), min(len(taken), _MOST_RUNS))]
        is_exhaustive &= len(taken) <= _MOST_RUNS
    return _Search(found, is_exhaustive and not waiting, depends_on_condition, spent)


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
