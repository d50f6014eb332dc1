"""Bounds all the evaluator's work on one version. Each run is bounded too, but a spec may ask for many."""

from ..analysis.analysis import Analysis
from ..automata.budget import Cancelled


class Shortfall:
    """Get it by `Analysis.shared`."""

    def __init__(self, analysis: Analysis) -> None:
        self.count = 0
        """How often an answer has been cut short because an `Effort` was spent."""


class Effort:
    """A remembered result is charged as if it had been computed, so an edit does not bring more steps."""

    def __init__(self, analysis: Analysis, steps: int) -> None:
        self._left, self._cancelled = steps, analysis.cancelled
        self._shortfall = analysis.shared(Shortfall)
        self._charged: set[object] = set()

    @property
    def is_spent(self) -> bool:
        return self._left <= 0

    def charge(self, work: object, steps: int) -> None:
        """Once for each piece of work."""
        if work not in self._charged:
            self._charged.add(work)
            self._left -= steps

    def note_shortfall(self) -> None:
        self._shortfall.count += 1

    def stop_if_cancelled(self) -> None:
        if self._cancelled is not None and self._cancelled():
            raise Cancelled
