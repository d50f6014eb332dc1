"""Sees when a scan goes round in a circle."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ...spec.trees import Op
from .performer import Frame, Performer
from .relevance import steering_variables
from .values import Value, variable_key

_MOST_STEPS_IN_PLACE = 1_000
"""Steps that get no further into the input, apart from those that unwind the stack or reread text."""
_VISITS_KEPT = _STACK_COMPARED = 8


class Verdict(Enum):
    GOES_ON = auto()
    CIRCLES = auto()
    """All that steers is as it was at an earlier step."""
    STALLED = auto()


class _Visit(NamedTuple):
    step: int
    depth: int
    frames: int
    top_frame: Frame | None
    stack_top: list[str]
    ahead: str
    """The input that was given back."""
    store: dict[str, Value]


class Progress:
    """It keeps only what has happened since the scan last got further than before."""

    def __init__(self, performer: Performer) -> None:
        self._performer = performer
        self._furthest, self._allowance = -1, 0
        self._visits: dict[tuple[int, int, str, bool], list[_Visit]] = {}
        self._steps: list[tuple[int, int]] = []
        """Each one's action, and the least depth of the stack during it."""
        self._steering: dict[frozenset[int], set[str]] = {}

    def step(self, key: int, frames: Sequence[Frame]) -> Verdict:
        """After an action has run. `key` is 0 for one that was not evaluated."""
        performer = self._performer
        scan, at = performer.scan, performer.at
        if at > self._furthest:
            self._furthest = at
            if self._steps:
                self._visits, self._steps = {}, []
            if at < performer.size:
                return Verdict.GOES_ON
        depth, behind = len(scan.stack), self._furthest - at
        if not self._steps:
            self._allowance = _MOST_STEPS_IN_PLACE + 2 * (depth + len(frames) + behind)
        self._steps.append((key, performer.lowest_depth))
        performer.lowest_depth = depth
        if behind < _MOST_STEPS_IN_PLACE:
            store = {name: cell.value for name, cell in performer.globals.items()}
            store |= {name: location.cell.value for name, location in performer.arguments.items()}
            top, ahead = scan.stack[-_STACK_COMPARED:], scan.input[at : self._furthest]
            visit = _Visit(
                len(self._steps), depth, len(frames), frames[-1] if frames else None, top, ahead, store
            )
            text_start = performer.text_start if performer.keeps_text else at
            earlier = self._visits.setdefault((at, text_start, scan.condition, scan.at_line_start(at)), [])
            if any(
                _still_waits(before, frames) and self._has_come_round(before, visit) for before in earlier
            ):
                return Verdict.CIRCLES
            earlier[:] = [*earlier[1 - _VISITS_KEPT :], visit]
        return Verdict.STALLED if len(self._steps) > self._allowance else Verdict.GOES_ON

    def _has_come_round(self, before: _Visit, now: _Visit) -> bool:
        """The stack may have grown, if nothing can tell."""
        if now.depth < before.depth or now.ahead != before.ahead:
            return False
        steps, performer = self._steps[before.step : now.step], self._performer
        reached = before.depth - min(depth for _, depth in steps)
        if reached > 0 and (now.stack_top != before.stack_top or reached > _STACK_COMPARED):
            return False
        keys = frozenset(key for key, _ in steps if key)
        actions = [performer.code.actions[key] for key in keys]
        sees_depth = any(Op.STACK_DEPTH in performer.footprints.whole(action.body).ops for action in actions)
        if now.depth > before.depth and sees_depth:
            return False
        changed = {name for name, value in now.store.items() if before.store.get(name, self) != value}
        if changed and keys not in self._steering:
            self._steering[keys] = steering_variables(performer.script, performer.footprints, actions)
        return not any(variable_key(name).partition("@")[0] in self._steering[keys] for name in changed)


def _still_waits(visit: _Visit, frames: Sequence[Frame]) -> bool:
    """Whether the calls that were under way then still are. One that has gone on has made progress."""
    return not visit.frames or (visit.frames <= len(frames) and frames[visit.frames - 1] is visit.top_frame)
