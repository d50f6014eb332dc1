"""What a run of some actions took from the other actions, so that its result can outlive an edit."""

from collections.abc import Mapping
from typing import TypeVar

from ..spec.filled import Filled
from ..spec.trees import Function
from .evaluator.script import Script, Start

T = TypeVar("T")


class Lookups:
    """Of a script, only the variables' starts and the labels change when a rule is edited."""

    __slots__ = ("_labels", "_starts")

    def __init__(self) -> None:
        self._starts: dict[str, Start | None] = {}
        self._labels: dict[str, Function | None] = {}

    def watching(self, script: Script) -> Script:
        """The same script, but that what is looked up in it is noted here."""
        starts, labels = _noting(script.starts, self._starts), _noting(script.labels, self._labels)
        return script._replace(starts=starts, labels=labels)

    def hold_in(self, script: Script) -> bool:
        """Whether the script gives the same answers."""
        for key, start in self._starts.items():
            if script.starts[key] != start:
                return False
        return not self._labels or all(script.labels[key] == action for key, action in self._labels.items())


def _noting(table: Mapping[str, T], notes: dict[str, T]) -> Mapping[str, T]:
    return Filled(lambda key: notes.setdefault(key, table[key]))
