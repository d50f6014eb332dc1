"""A document between two changes: to it, to a file that it depends on, or to its settings."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Hashable
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import Any, TypeVar

from ..dialects import front_end_named
from ..spec.cache import Cache
from ..spec.code_view import CodeViewer
from ..spec.model import Spec
from ..workspace.grammars import GrammarSearch
from ..workspace.snapshot import Snapshot
from . import jobs
from .worker import Worker

T = TypeVar("T")

PATIENCE = 0.3
"""Seconds that a request waits for the worker before it answers with what there is."""
FEW_RULES = 200
_SLOW_SECONDS = 1.0

_numbers = count()


class Revision:
    def __init__(self, uri: str, snapshot: Snapshot, worker: Worker, cache: Cache, is_slow: bool) -> None:
        self.snapshot = snapshot
        self.is_checked = False
        self.is_outdated = False
        """The document has a later revision, or is closed."""
        self.is_slow = is_slow
        """The last check to end, its own or an earlier revision's, took too long to be worth a wait."""
        self.states: int | None = None
        """Of its DFA, once they are counted."""
        self._uri, self._number, self._worker, self._cache = uri, next(_numbers), worker, cache
        self._since = time.monotonic()
        self._settled = asyncio.Event()
        self._jobs: dict[Hashable, asyncio.Task[Any]] = {}

    @cached_property
    def spec(self) -> Spec:
        """The server's own parse, made when a request first needs it."""
        spec = self.snapshot.parse(self._cache)
        self._cache.end_version()
        return spec

    @cached_property
    def dialect(self) -> str | None:
        """Found without a parse. None for another tool's file."""
        return self.snapshot.detect()

    @property
    def code_viewer(self) -> CodeViewer | None:
        """None unless the spec's code is C or C++."""
        return None if self.dialect is None else front_end_named(self.dialect).code_viewer()

    @cached_property
    def grammars(self) -> GrammarSearch:
        return jobs.find_grammars(self.spec, self.snapshot)

    @property
    def is_small(self) -> bool:
        """Its automata should be built too soon for a wait to be felt."""
        return len(self.spec.rules) <= FEW_RULES

    @property
    def is_overdue(self) -> bool:
        return not self._settled.is_set() and time.monotonic() >= self._since + PATIENCE

    def run(
        self, function: Callable[..., T], *arguments: Any, background: bool = False
    ) -> Coroutine[Any, Any, T]:
        """Call a function of `jobs` in the worker. A later edit does not stop it."""
        revision = (self._uri, self._number, self.snapshot)
        return self._worker.run(jobs.on_revision, *revision, function, *arguments, background=background)

    def job(
        self, function: Callable[..., T], *arguments: Hashable, background: bool = False
    ) -> asyncio.Task[T]:
        """Runs once, and until its end or the next edit even if nobody waits, so it may be found done."""
        key = (function, *arguments)
        if key not in self._jobs:

            async def run() -> T:
                if self.is_outdated:
                    raise asyncio.CancelledError
                return await self.run(function, *arguments, background=background)

            self._jobs[key] = asyncio.create_task(run())
        return self._jobs[key]

    def mark_checked(self) -> None:
        self.is_checked, self.is_slow = True, time.monotonic() - self._since > _SLOW_SECONDS
        self._settled.set()

    def mark_outdated(self) -> None:
        self.is_outdated = True
        self._settled.set()
        for job in self._jobs.values():
            job.cancel()
        self._jobs.clear()

    async def wait_for_check(self) -> None:
        """Patience is counted from the edit, so that one slow build cannot slow every request."""
        with suppress(TimeoutError):
            async with asyncio.timeout(self._since + PATIENCE - time.monotonic()):
                await self._settled.wait()

    async def is_soon_checked(self) -> bool:
        """Whether the verdicts are in, after a short wait if they should be quick."""
        if self.is_small and not self.is_slow:
            await self.wait_for_check()
        return self.is_checked


def outcome(job: asyncio.Task[T] | None) -> T | None:
    """The result, if there is one yet."""
    return job.result() if job and job.done() and not job.cancelled() and not job.exception() else None
