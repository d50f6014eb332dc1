"""Runs a function over files on every core."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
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
        from .workers import in_workers

        finished = in_workers(partial(_collected, work), jobs, sizes, workers)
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


def _collected(work: Callable[[FileToCheck], FileReport], job: FileToCheck) -> FileReport:
    tuning.collect_last_job()
    return work(job)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
