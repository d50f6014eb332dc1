"""A document between two changes: to it, to what it includes, or to its settings."""

import asyncio
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import Any, TypeVar

from ..spec.cache import Cache
from ..spec.model import Spec
from ..workspace.snapshot import Snapshot
from .jobs import Draft
from .worker import Worker

T = TypeVar("T")

PATIENCE = 0.3
"""Seconds that a request waits for the worker before it answers with what there is."""
# With more rules than this, a wait for the check after an edit would be felt.
_FEW_RULES = 200
_SLOW_SECONDS = 1.5

_numbers = count()


class Revision:
    """states: the sum over its conditions, once they are counted.
    is_slow: the last check to end, its own or an earlier revision's, took too long to be worth a wait.
    """

    def __init__(self, uri: str, snapshot: Snapshot, worker: Worker, is_slow: bool, cache: Cache) -> None:
        self._cache = cache
        self.snapshot, self.draft = snapshot, Draft(uri, next(_numbers), snapshot)
        self.is_checked = self.is_retired = False
        self.is_slow = is_slow
        self.states: int | None = None
        self._worker, self._since = worker, time.monotonic()
        self._settled = asyncio.Event()
        self._jobs: dict[Hashable, asyncio.Task[Any]] = {}

    @cached_property
    def spec(self) -> Spec:
        """The server's own parse, made when a request first needs it."""
        spec = self.snapshot.parse(self._cache)
        self._cache.end_version()
        return spec

    @property
    def is_overdue(self) -> bool:
        return not self._settled.is_set() and time.monotonic() >= self._since + PATIENCE

    def job(
        self, function: Callable[..., T], *arguments: Hashable, background: bool = False
    ) -> asyncio.Task[T]:
        """Runs once, and on to its end even if nobody waits, so that asking again finds it done."""
        key = (function, *arguments)
        if key not in self._jobs:

            async def run() -> T:
                if self.is_retired:
                    raise asyncio.CancelledError
                return await self._worker.run(function, self.draft, *arguments, background=background)

            self._jobs[key] = asyncio.create_task(run())
        return self._jobs[key]

    def mark_checked(self) -> None:
        self.is_checked, self.is_slow = True, time.monotonic() - self._since > _SLOW_SECONDS
        self._settled.set()

    def retire(self) -> None:
        self.is_retired = True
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
        if not self.is_slow and len(self.spec.rules) <= _FEW_RULES:
            await self.wait_for_check()
        return self.is_checked


def outcome(job: asyncio.Task[T] | None) -> T | None:
    """The result, if there is one yet."""
    return job.result() if job and job.done() and not job.cancelled() and not job.exception() else None
