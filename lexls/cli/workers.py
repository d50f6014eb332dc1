"""Runs jobs in other processes. It is loaded only when they pay."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from .. import tuning
from .report import FileReport, FileToCheck


def in_workers(
    work: Callable[[FileToCheck], FileReport], jobs: Sequence[FileToCheck], sizes: list[int], workers: int
) -> Iterator[tuple[int, FileReport]]:
    # The largest first, so that no worker is left alone with one at the end.
    order = sorted(range(len(jobs)), key=lambda index: -sizes[index])
    lost = []
    pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    try:
        with _interrupt_held():
            futures = {pool.submit(work, jobs[index]): index for index in order}
        for future in as_completed(futures):
            try:
                yield futures[future], future.result()
            except BrokenProcessPool:
                lost.append(futures[future])
    except BaseException:
        for child in multiprocessing.active_children():
            child.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    # A worker was killed, perhaps for memory that they used together.
    yield from ((index, work(jobs[index])) for index in lost)


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """Python drops a Ctrl-C that comes during a fork, and a worker that is just starting would print it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tuning.pause_collector()
    threading.Thread(target=exit_with_parent, daemon=True).start()
