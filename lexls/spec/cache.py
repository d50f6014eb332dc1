"""The one cache. Whoever owns a document owns its cache, and passes it in."""

from collections.abc import Callable
from typing import Any, TypeVar, TypeVarTuple

from .source import shared_ends

T = TypeVar("T")
Item = TypeVar("Item")
Arguments = TypeVarTuple("Arguments")

VERSIONS_KEPT = 10
"""A result outlives at least this many versions that do not ask for it, and at most twice as many."""
_VERSIONS_IN_AN_ERA = 100

# A function, and then its arguments.
_Key = tuple[Any, ...]


class Cache:
    """Remembers calls of pure functions.

    A key is the function with all of its arguments, so its type is the function's signature, and nothing
    that a result depends on can be left out. Arguments and results must speak of content, such as a text or
    a regex, and never of places: then they hold wherever an edit moves the text.
    """

    def __init__(self) -> None:
        self._recent: dict[_Key, Any] = {}
        self._older: dict[_Key, Any] = {}
        self._versions = 0

    def __len__(self) -> int:
        return len(self._recent) + len(self._older)

    @property
    def era(self) -> int:
        """Goes up now and then. A result that grows with use takes it as an argument, to start afresh."""
        return self._versions // _VERSIONS_IN_AN_ERA

    def call(self, function: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        key = (function, *arguments)
        result: T = self._recent.get(key, self)
        if result is self:  # No function returns the cache, so it stands for "not there".
            result = self._older.pop(key, self)
            if result is self:
                result = function(*arguments)
            self._recent[key] = result
        return result

    def each(
        self, function: Callable[[Item, *Arguments], T], items: list[Item], *arguments: *Arguments
    ) -> list[T]:
        """As `call` on each item, for a pass over all rules. An edit costs only the items that it changes."""
        last: _LastPass = self.call(_LastPass, function, arguments)
        head, tail = shared_ends(last.items, items)
        old, new = slice(head, len(last.items) - tail), items[head : len(items) - tail]
        known = dict(zip(last.items[old], last.results[old], strict=True))
        for item in new:
            if item not in known:
                known[item] = function(item, *arguments)
        results = last.results.copy()
        results[old] = map(known.__getitem__, new)
        last.items, last.results = items, results
        return results

    def end_version(self) -> None:
        """Call it once the work on a version is done. Work that was cancelled must not age the rest.

        A bound on the number of results would be too small for a large spec, and too large for a small one.
        """
        self._versions += 1
        if self._versions % VERSIONS_KEPT == 0:
            self._recent, self._older = {}, self._recent

    def clear(self) -> None:
        self._recent, self._older = {}, {}

    def forget(self, is_stale: Callable[[object], bool]) -> None:
        """Drop the results of all calls that had a stale argument."""
        for results in (self._recent, self._older):
            for key in [key for key in results if any(map(is_stale, key[1:]))]:
                del results[key]


class _LastPass:
    """The cache holds one for each function of `Cache.each`, and its other arguments."""

    def __init__(self, *key: object) -> None:
        self.items: list[Any] = []
        self.results: list[Any] = []
