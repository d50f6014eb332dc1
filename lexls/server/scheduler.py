"""The worker's main loop: takes jobs from the server, runs one at a time, and answers each.

A job polls `should_stop`. It is stopped for good when the server withdraws it, and for now when another has
had far less time, so an explosive spec cannot hold up the rest. It then starts again from what is cached.
"""

import pickle
import time
import traceback
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

from .. import tuning
from ..automata.budget import Cancelled
from .runtime import LENGTH, Channel

_SLICE_SECONDS = 0.03
_IDLE_SECONDS = 2.0
_GAP_SECONDS = 0.01
_MOST_JOBS_UNTIDIED = 6


class Job(NamedTuple):
    """A bare id in place of a job withdraws it."""

    id: int
    function: Callable[..., object]
    arguments: tuple[Any, ...]
    background: bool
    """It gives way to any job that is not."""


class Reply(NamedTuple):
    id: int
    result: object
    fault: str | None = None


def framed(message: Job | Reply | int) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return LENGTH.pack(len(data)) + data


class Scheduler:
    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._jobs: dict[int, Job] = {}
        self._seconds: dict[int, float] = {}
        """How long each job has run so far."""
        self._running: Job | None = None
        self._since = 0.0

    def serve(self, tidy: Callable[[], None] = lambda: None) -> NoReturn:
        """`tidy` frees what the jobs have left. It waits for a gap between them, unless none comes."""
        is_idle, untidied = True, 0
        while True:
            self._receive(0 if self._jobs else None if is_idle else _IDLE_SECONDS)
            job = min(self._jobs.values(), key=self._rank, default=None)
            is_idle = job is None
            if job is not None:
                self._run(job)
                self._receive(0 if self._jobs else _GAP_SECONDS)
                untidied += 1
            if not self._jobs or untidied >= _MOST_JOBS_UNTIDIED:
                tidy()
                tuning.collect_between_jobs(is_idle=is_idle)
                untidied = 0

    def should_stop(self) -> bool:
        job = self._running
        assert job is not None
        self._receive(0)
        if job.id not in self._jobs:
            return True
        if len(self._jobs) == 1:
            return False
        # Each turn is twice as long as the other job's, so starting again wastes a bounded share.
        allowance = (time.monotonic() - self._since - _SLICE_SECONDS) / 2
        others = (other for other in self._jobs.values() if other is not job)
        return any(self._rank(other) < (job.background, allowance) for other in others)

    def _rank(self, job: Job) -> tuple[bool, float]:
        return job.background, self._seconds[job.id]

    def _receive(self, patience: float | None) -> None:
        """Take in all that has come, after waiting so many seconds for the first."""
        while (data := self._channel.take(patience)) is not None:
            message: Job | int = pickle.loads(data)
            if isinstance(message, int):
                self._forget(message)
            else:
                self._jobs[message.id], self._seconds[message.id] = message, 0.0
            patience = 0

    def _run(self, job: Job) -> None:
        self._running, self._since = job, time.monotonic()
        try:
            reply = framed(Reply(job.id, job.function(*job.arguments)))
        except Cancelled:
            if job.id in self._jobs:
                self._seconds[job.id] += time.monotonic() - self._since
            return
        except Exception as fault:
            traceback.print_exc()
            reply = framed(Reply(job.id, None, f"internal fault ({type(fault).__name__}: {fault})"))
        finally:
            self._running = None
        self._forget(job.id)
        self._channel.send(reply)

    def _forget(self, job_id: int) -> None:
        self._jobs.pop(job_id, None)
        self._seconds.pop(job_id, None)
