"""Remembers what was made of a pattern's text, so that reading a spec again after an edit is cheap."""

from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")

_GENERATION_WEIGHT = 200_000
_ENTRY_WEIGHT = 10


class TextMemory(Generic[T]):
    """Bounded by the length of the texts and not their number, since one pattern can be a long word list.

    What has not been asked for while two generations filled up is forgotten.
    """

    def __init__(self) -> None:
        self._young: dict[tuple[str, Hashable], T] = {}
        self._old: dict[tuple[str, Hashable], T] = {}
        self._weight = 0

    def get(self, text: str, context: Hashable) -> T | None:
        found = self._young.get((text, context))
        if found is None and (found := self._old.get((text, context))) is not None:
            self.put(text, context, found)
        return found

    def put(self, text: str, context: Hashable, value: T) -> T:
        if self._weight > _GENERATION_WEIGHT:
            self._young, self._old, self._weight = {}, self._young, 0
        self._young[text, context] = value
        self._weight += len(text) + _ENTRY_WEIGHT
        return value
