"""The server's end of the worker, which builds automata so that requests need not wait.

The worker keeps only caches. Each job carries all that it needs, and can be given to a new worker.
"""

import asyncio
import pickle
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import Any, TypeVar, cast

from .runtime import LENGTH, Child, Runtime
from .scheduler import Job, Reply, framed

T = TypeVar("T")

_ATTEMPTS = 4


class JobFailed(Exception):
    """The job raised an exception, or each worker that took it died."""


class _WorkerLost(Exception):
    pass


class Worker:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._child: Child | None = None
        self._listener: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()
        self._pending: dict[int, asyncio.Future[Reply]] = {}
        self._ids = count()

    async def start(self) -> Child:
        """The one that is running, or a new one."""
        async with self._starting:
            if self._child is None:
                self._child = await self._runtime.start_worker()
                self._listener = asyncio.create_task(self._listen(self._child))
            return self._child

    async def run(self, function: Callable[..., T], *arguments: Any, background: bool = False) -> T:
        """Call a function there. Cancelling this stops it. Background jobs give way to others."""
        for _ in range(_ATTEMPTS):
            with suppress(_WorkerLost):
                job = Job(id=next(self._ids), function=function, arguments=arguments, background=background)
                reply = await self._submit(job)
                if reply.fault is not None:
                    raise JobFailed(reply.fault)
                return cast(T, reply.result)
        raise JobFailed("the process that builds automata keeps dying; it may be out of memory")

    async def stop(self) -> None:
        if self._child is not None:
            await self._child.stop()

    async def _submit(self, job: Job) -> Reply:
        try:
            child = self._child or await asyncio.shield(self.start())
        except OSError as cause:
            raise JobFailed(f"cannot start the process that builds automata: {cause}") from None
        if child is not self._child:
            raise _WorkerLost
        reply: asyncio.Future[Reply] = asyncio.Future()
        self._pending[job.id] = reply
        child.send(framed(job))
        try:
            return await reply
        finally:
            if self._pending.pop(job.id, None) is not None:
                child.send(framed(job.id))

    async def _listen(self, child: Child) -> None:
        with suppress(asyncio.IncompleteReadError, OSError):
            while True:
                (size,) = LENGTH.unpack(await child.output.readexactly(LENGTH.size))
                reply: Reply = pickle.loads(await child.output.readexactly(size))
                waiter = self._pending.pop(reply.id, None)
                if waiter is not None and not waiter.done():
                    waiter.set_result(reply)
        self._child = None
        lost, self._pending = self._pending, {}
        for waiter in lost.values():
            if not waiter.done():
                waiter.set_exception(_WorkerLost())
