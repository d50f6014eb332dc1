"""Bounds all the evaluator's work on one version. Each run is bounded too, but a spec may ask for many."""

from collections.abc import Callable

from ..automata.budget import Cancelled


class Effort:
    """A remembered result is charged as if it had been computed, so an edit does not bring more steps."""

    def __init__(self, steps: int, cancelled: Callable[[], bool] | None) -> None:
        self._left, self._cancelled = steps, cancelled
        self._charged: set[object] = set()

    @property
    def is_spent(self) -> bool:
        return self._left <= 0

    def charge(self, work: object, steps: int) -> None:
        """Once for each piece of work."""
        if work not in self._charged:
            self._charged.add(work)
            self._left -= steps

    def stop_if_cancelled(self) -> None:
        if self._cancelled is not None and self._cancelled():
            raise Cancelled
