"""Remembers a function's results for as long as recent parses still ask for them.

A cache of fixed size would be too small for a large spec, or would go on filling for hours on a small one.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_PARSES_IN_A_PERIOD = 100
_parses = 0


def count_parse() -> None:
    global _parses
    _parses += 1


def remembered(function: Function) -> Function:
    """For a pure function of hashable, positional arguments."""
    results = _Results(function)
    return cast(Function, lambda *arguments: results[arguments])


class _Results(dict[tuple[Any, ...], Any]):
    """Those used in this period. The last period's wait in `_older`, and any before that are gone."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._since = function, _parses
        self._older: dict[tuple[Any, ...], Any] = {}

    def __missing__(self, arguments: tuple[Any, ...]) -> Any:
        if _parses - self._since >= _PARSES_IN_A_PERIOD:
            self._older, self._since = dict(self), _parses
            self.clear()
        result = self._older.pop(arguments) if arguments in self._older else self._function(*arguments)
        self[arguments] = result
        return result
