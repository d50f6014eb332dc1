"""The worker's main loop: takes jobs from standard input, runs one at a time, and answers each.

A job polls `should_stop`. It is stopped for good when the server withdraws it, and for now when another has
had far less time, so an explosive spec cannot hold up the rest. It then starts again from what is cached.
"""

import os
import pickle
import struct
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple, NoReturn

from .. import tuning
from ..automata.budget import Cancelled

HEADER = struct.Struct("<Q")

_SLICE_SECONDS = 0.03
_IDLE_SECONDS = 2.0


class Job(NamedTuple):
    """A bare id in place of a job withdraws it."""

    id: int
    function: Callable[..., object]
    arguments: tuple[Any, ...]
    background: bool


class Reply(NamedTuple):
    id: int
    result: object
    fault: str | None = None


def framed(message: Job | Reply | int) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data


class Scheduler:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: dict[int, Job] = {}
        self._seconds: dict[int, float] = {}
        self._running: Job | None = None
        self._since = 0.0

    def serve(self, requests: BinaryIO, replies: BinaryIO, warm_up: Callable[[], None]) -> NoReturn:
        tuning.pause_collector()
        sys.setswitchinterval(0.001)
        threading.Thread(target=self._listen, args=(requests,), daemon=True).start()
        warm_up()
        is_tidy = True
        while True:
            job = self._next(None if is_tidy else _IDLE_SECONDS)
            if job is not None and (reply := self._run(job)) is not None:
                try:
                    replies.write(reply)
                    replies.flush()
                except OSError:
                    os._exit(0)
            is_tidy = job is None
            tuning.collect_between_jobs(is_idle=is_tidy)

    def should_stop(self) -> bool:
        job = self._running
        assert job is not None
        if job.id not in self._jobs:
            return True
        if len(self._jobs) == 1:
            return False
        with self._changed:
            # Each turn is twice as long as the other job's, so starting again wastes a bounded share.
            allowance = (time.monotonic() - self._since - _SLICE_SECONDS) / 2
            return any(
                self._rank(other) < (job.background, allowance)
                for other in self._jobs.values()
                if other is not job
            )

    def _rank(self, job: Job) -> tuple[bool, float]:
        return job.background, self._seconds[job.id]

    def _next(self, patience: float | None) -> Job | None:
        with self._changed:
            self._changed.wait_for(lambda: self._jobs, patience)
            return min(self._jobs.values(), key=self._rank, default=None)

    def _run(self, job: Job) -> bytes | None:
        self._running, self._since = job, time.monotonic()
        try:
            reply = framed(Reply(job.id, job.function(*job.arguments)))
        except Cancelled:
            with self._changed:
                if job.id in self._jobs:
                    self._seconds[job.id] += time.monotonic() - self._since
            return None
        except Exception as fault:
            traceback.print_exc()
            reply = framed(Reply(job.id, None, f"internal fault ({type(fault).__name__}: {fault})"))
        finally:
            self._running = None
        self._forget(job.id)
        return reply

    def _forget(self, job_id: int) -> None:
        with self._changed:
            self._jobs.pop(job_id, None)
            self._seconds.pop(job_id, None)

    def _listen(self, requests: BinaryIO) -> NoReturn:
        """However the server ends, its end of the pipe closes, and so the worker never outlives it."""
        try:
            while True:
                (size,) = HEADER.unpack(requests.read(HEADER.size))
                message: Job | int = pickle.loads(requests.read(size))
                if isinstance(message, int):
                    self._forget(message)
                    continue
                with self._changed:
                    self._jobs[message.id], self._seconds[message.id] = message, 0.0
                    self._changed.notify()
        finally:
            os._exit(0)
