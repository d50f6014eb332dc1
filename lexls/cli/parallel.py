"""Runs a function over files on every core."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from .. import tuning
from ..workspace.files import file_size
from .report import FileReport, FileToCheck

# Starting workers costs about as much as checking this much text.
_BYTES_WORTH_WORKERS = 40_000
# Windows can wait for no more processes than this.
_MOST_WORKERS = 61


def run_jobs(
    work: Callable[[FileToCheck], FileReport], jobs: Sequence[FileToCheck], workers: int | None
) -> list[FileReport]:
    """The reports in the order of the jobs, with progress on a terminal."""
    sizes = [file_size(job.path) for job in jobs]
    workers = min(workers or _cores(), len(jobs), _MOST_WORKERS)
    if workers < 2 or sum(sizes) - max(sizes) < _BYTES_WORTH_WORKERS:
        finished: Iterator[tuple[int, FileReport]] = enumerate(map(partial(_collected, work), jobs))
    else:
        finished = _in_workers(work, jobs, sizes, workers)
    reports = {}
    shows_progress = len(jobs) > 1 and sys.stderr.isatty()
    try:
        for index, report in finished:
            reports[index] = report
            if shows_progress:
                print(f"\rchecked {len(reports)} of {len(jobs)} files", end="", file=sys.stderr, flush=True)
    finally:
        if shows_progress:
            print("\r" + " " * 40 + "\r", end="", file=sys.stderr, flush=True)
    return [reports[index] for index in range(len(jobs))]


def _in_workers(
    work: Callable[[FileToCheck], FileReport], jobs: Sequence[FileToCheck], sizes: list[int], workers: int
) -> Iterator[tuple[int, FileReport]]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor, as_completed
    from concurrent.futures.process import BrokenProcessPool

    # The largest first, so that no worker is left alone with one at the end.
    order = sorted(range(len(jobs)), key=lambda index: -sizes[index])
    lost = []
    pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    try:
        with _interrupt_held():
            futures = {pool.submit(_collected, work, jobs[index]): index for index in order}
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
    yield from ((index, _collected(work, jobs[index])) for index in lost)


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
    import multiprocessing
    import threading

    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tuning.pause_collector()
    threading.Thread(target=exit_with_parent, daemon=True).start()


def _collected(work: Callable[[FileToCheck], FileReport], job: FileToCheck) -> FileReport:
    tuning.collect_last_job()
    return work(job)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
