"""Tricks with Python's cyclic garbage collector and its exit.

Parsing and building automata make millions of objects and little garbage, so a collector that is left on
walks the same objects again and again. Gains are in CPU time, on the flex specs of docs/performance.md.
"""

import gc
import os
import sys
from collections.abc import Iterable
from itertools import count
from typing import NoReturn

_OBJECTS_BETWEEN_COLLECTIONS = 60_000
_YOUNG_COLLECTIONS_BETWEEN_FULL = 30
_OBJECTS_BETWEEN_COLLECTIONS_IN_A_SERVER = 50_000
_jobs_done = count()


def pause_collector() -> None:
    """For a process that does one job after another. It saves a fifth of a check of the largest spec."""
    gc.disable()


def resume_collector() -> None:
    """For a process that makes garbage as it goes, and would otherwise grow without end."""
    gc.freeze()  # What is loaded by now is never walked again.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS_IN_A_SERVER)
    gc.enable()


def collect_between_jobs(is_idle: bool = False) -> None:
    """Catch up after `pause_collector`.

    A full collection walks all that is remembered, and on a large spec takes longer than several checks. So
    it waits for a pause, unless that is very long in coming.
    """
    objects, young_collections, _ = gc.get_count()
    if is_idle or young_collections >= _YOUNG_COLLECTIONS_BETWEEN_FULL:
        gc.collect()
    elif objects > _OBJECTS_BETWEEN_COLLECTIONS:
        gc.collect(0)


def collect_last_job() -> None:
    """Free what the last job left, without walking anything older. Memory then stays level."""
    if next(_jobs_done):
        gc.collect(0)
    else:  # All that there is before the first job has been loaded for good.
        gc.freeze()


def take_apart(objects: Iterable[object]) -> None:
    """Empty objects that are done with, and that refer to each other.

    What they hold is then freed at once. To leave it to the collector adds a sixth to a check of many files.
    """
    for each in objects:
        if hasattr(each, "__dict__"):
            vars(each).clear()


def exit_at_once(status: int) -> NoReturn:
    """Leave without freeing the automata object by object. It saves a seventh on the largest spec."""
    # Workers' queues must be closed in the ordinary way, and their parent has built no automata.
    if "concurrent.futures.process" in sys.modules:
        sys.exit(status)
    sys.stderr.flush()
    os._exit(status)
