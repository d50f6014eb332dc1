"""The server's end of the worker: a process that builds automata, so that requests need not wait.

The worker keeps only caches. Each job carries all that it needs, and can be given to a new worker.
"""

import asyncio
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import Any, TypeVar, cast

from .scheduler import HEADER, Job, Reply, framed

T = TypeVar("T")

_ATTEMPTS = 4
_PIPE_BYTES = 1 << 20
_PACKAGE_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
# Ctrl-C reaches the whole process group, and is the server's to handle.
_BOOTSTRAP = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    "from lexls.server.jobs import main; main()"
)


class JobFailed(Exception):
    """The job raised an exception, or each worker that took it died."""


class _WorkerLost(Exception):
    pass


class Worker:
    def __init__(self) -> None:
        self._process: asyncio.subprocess.Process | None = None
        self._listener: asyncio.Task[None] | None = None
        self._starting = asyncio.Lock()
        self._pending: dict[int, asyncio.Future[Reply]] = {}
        self._ids = count()

    async def start(self) -> asyncio.subprocess.Process:
        """The running process, or a new one."""
        async with self._starting:
            if self._process is None:
                self._process = await asyncio.create_subprocess_exec(
                    *_command(),
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    cwd=_PACKAGE_ROOT,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                _widen_pipe(self._process)
                self._listener = asyncio.create_task(self._listen(self._process))
            return self._process

    async def run(self, function: Callable[..., T], *arguments: Any, background: bool = False) -> T:
        """Call a function of `jobs` there. Cancelling this stops it. Background jobs give way to others."""
        for _ in range(_ATTEMPTS):
            with suppress(_WorkerLost):
                reply = await self._submit(Job(next(self._ids), function, arguments, background))
                if reply.fault is not None:
                    raise JobFailed(reply.fault)
                return cast(T, reply.result)
        raise JobFailed("the process that builds automata keeps dying; it may be out of memory")

    async def stop(self) -> None:
        if (process := self._process) is not None:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()

    async def _submit(self, job: Job) -> Reply:
        try:
            process = self._process or await asyncio.shield(self.start())
        except OSError as cause:
            raise JobFailed(f"cannot start the process that builds automata: {cause}") from None
        if process is not self._process:
            raise _WorkerLost
        assert process.stdin is not None
        reply: asyncio.Future[Reply] = asyncio.Future()
        self._pending[job.id] = reply
        process.stdin.write(framed(job))
        try:
            return await reply
        finally:
            if self._pending.pop(job.id, None) is not None:
                process.stdin.write(framed(job.id))

    async def _listen(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdout is not None
        with suppress(asyncio.IncompleteReadError, OSError):
            while True:
                (size,) = HEADER.unpack(await process.stdout.readexactly(HEADER.size))
                reply: Reply = pickle.loads(await process.stdout.readexactly(size))
                waiter = self._pending.pop(reply.id, None)
                if waiter is not None and not waiter.done():
                    waiter.set_result(reply)
        self._process = None
        lost, self._pending = self._pending, {}
        for waiter in lost.values():
            if not waiter.done():
                waiter.set_exception(_WorkerLost())


def _widen_pipe(process: asyncio.subprocess.Process) -> None:
    """A large spec then goes in one write, and the worker has it before a request occupies the server."""
    if sys.platform == "linux" and process.stdin is not None:
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(process.stdin.get_extra_info("pipe"), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _command() -> list[str]:
    """The worker imports from where the server does, but never from the folder that the user has open."""
    flags = ["-I", *(["-S"] if sys.flags.no_site else []), *(["-B"] if sys.dont_write_bytecode else [])]
    if sys.pycache_prefix:
        flags += ["-X", f"pycache_prefix={sys.pycache_prefix}"]
    try:
        here = os.getcwd()
    except OSError:
        here = ""
    path = [entry for entry in sys.path if os.path.isabs(entry) and (entry != here or here == _PACKAGE_ROOT)]
    return [sys.executable, *flags, "-c", _BOOTSTRAP, *dict.fromkeys([*path, _PACKAGE_ROOT])]
