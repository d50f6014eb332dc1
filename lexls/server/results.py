"""What is known of a document. After an edit it is of an earlier text, until the new check ends."""

from collections import Counter

from ..ide.facts import StateCounts
from ..ide.tracking import Change, carried_over
from ..spec.diagnostic import Diagnostic
from ..workspace.files import file_key
from .buffer import Buffer
from .jobs import PartialReport, Report


class Results:
    def __init__(self, dialect: str | None) -> None:
        self.report = Report(diagnostics=[], dialect=dialect)
        """Of the latest check that ended."""
        self.counts = StateCounts({}, {})
        self.included: dict[str, str] = {}
        """The `file_key` of each path that the spec includes."""
        self.grammar_files: dict[str, str] = {}
        """The same for the grammars that were read."""
        self._diagnostics: list[Diagnostic] = []
        self._dropped: set[str] = set()
        """The codes of the findings whose text has been edited since their check last ended."""
        self._from_clang: list[Diagnostic] = []
        self._changes: dict[Buffer, list[Change]] = {}
        """Those that the diagnostics are yet to be moved by."""

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """Ours, each kept on its text."""
        self._catch_up()
        return self._diagnostics

    @property
    def from_clang(self) -> list[Diagnostic]:
        self._catch_up()
        return self._from_clang

    def accept(self, report: Report) -> None:
        self._diagnostics = []  # They need not be moved.
        self._catch_up()
        self.report, self._diagnostics, self._dropped = report, report.diagnostics, set()
        self.included = {path: file_key(path) for path in report.includes}
        self.grammar_files = {path: file_key(path) for path in report.grammar_files}

    def would_flicker(self, part: PartialReport | None) -> bool:
        """Whether showing it would take away a finding that a slower check may soon bring back."""
        self._catch_up()
        return not self._dropped.issubset(part.ended if part else ())

    def accept_part(self, part: PartialReport) -> None:
        """An old finding stays until its check has ended, so that nothing flickers."""
        kept = [
            old
            for old in self.diagnostics
            if old.code not in part.ended and (old.code, old.message) not in self.report.from_front_end
        ]
        places = {(new.code, new.span.source.path, new.span.start) for new in part.diagnostics}
        kept = [old for old in kept if (old.code, old.span.source.path, old.span.start) not in places]
        self._diagnostics = sorted([*part.diagnostics, *kept], key=lambda found: found.span.start)
        self.report = self.report._replace(from_front_end=part.from_front_end)

    def accept_from_clang(self, found: list[Diagnostic]) -> None:
        self._catch_up()
        self._from_clang = found

    def note_changes(self, buffer: Buffer, changes: list[Change]) -> None:
        self._changes.setdefault(buffer, []).extend(changes)

    def _catch_up(self) -> None:
        for buffer, changes in self._changes.items():
            others = (self.included | self.grammar_files).items()
            paths = {buffer.path, *(path for path, key in others if key == buffer.key)}
            before = Counter(found.code for found in self._diagnostics)
            self._diagnostics = carried_over(self._diagnostics, paths, changes, buffer.source)
            self._dropped.update(before - Counter(found.code for found in self._diagnostics))
            self._from_clang = carried_over(self._from_clang, paths, changes, buffer.source)
        self._changes.clear()
