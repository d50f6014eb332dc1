"""A mapping that is filled in as it is used."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Item = TypeVar("Item")


class Filled(dict[Key, Item]):
    """A dict that computes a value when it is first asked for."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Key], Item]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Item:
        value = self[key] = self._compute(key)
        return value
