"""Open documents: their text, what has been worked out from it, and how they include each other."""

import asyncio
import os
from collections.abc import Iterator
from urllib.parse import quote

from pygls.uris import from_fs_path, to_fs_path

from ..ide.facts import StateCounts
from ..ide.tracking import Change, carried_over
from ..spec.cache import Cache
from ..spec.diagnostic import Diagnostic
from ..spec.source import Source, UnreadableFile
from ..workspace.files import file_key, file_stamp, read_source
from ..workspace.settings import find_config
from ..workspace.snapshot import Snapshot, capped, with_text
from .jobs import SYNTAX_CODES, Report
from .revision import Revision
from .worker import Worker


class Document:
    """report: of the latest check that ended. diagnostics: the report's, kept on their text since.
    included: the `file_key` of each path that it includes.
    tally: the latest counts, which may be of an earlier text. is_counted: the client has a use for them.
    interim: the task that publishes while a check is slow. errors_shown: those made about it to the user.
    """

    def __init__(self, uri: str, path: str, version: int, text: str, dialect: str | None) -> None:
        self.uri, self.path, self.key, self.version = uri, path, file_key(path), version
        self.source = Source(path, text)
        self.dialect = dialect
        self.cache = Cache()
        self.report = Report([], dialect, False, frozenset(), 0, 0)
        self.diagnostics: list[Diagnostic] = []
        self.included: dict[str, str] = {}
        self.tally = StateCounts({}, {})
        self.is_counted = False
        self.interim: asyncio.Task[None] | None = None
        self.errors_shown: list[str] = []
        self._revision: Revision | None = None
        self._changes: dict[Document, list[Change]] = {}
        self._saved_text: str | None = None
        self._stamps: dict[str, tuple[int, int] | None] = {}
        self.look_at_disk()

    @property
    def revision(self) -> Revision:
        assert self._revision is not None
        return self._revision

    @property
    def is_unsaved(self) -> bool:
        return self.source.text != self._saved_text

    def includes(self, other: "Document") -> bool:
        return other is not self and other.key in self.included.values()

    def revise(self, snapshot: Snapshot, worker: Worker) -> Revision:
        last = self._revision
        if last is not None:
            last.retire()
        self._revision = Revision(self.uri, snapshot, worker, last is not None and last.is_slow, self.cache)
        return self._revision

    def close(self) -> None:
        self.revision.retire()
        self._end_interim()

    def accept(self, report: Report) -> None:
        self._end_interim()
        self.report, self.diagnostics = report, report.diagnostics
        self.dialect = report.dialect
        self.included = {path: file_key(path) for path in report.includes}
        self._stamps = {path: file_stamp(path) for path in report.includes} | self._stamps
        self._changes.clear()

    def note_changes(self, changed: "Document", changes: list[Change]) -> None:
        self._changes.setdefault(changed, []).extend(changes)

    def catch_up(self) -> None:
        """Move the diagnostics along with the changes since they were found."""
        for changed, changes in self._changes.items():
            paths = {changed.path, *(path for path, key in self.included.items() if key == changed.key)}
            self.diagnostics = carried_over(self.diagnostics, paths, changes, changed.source)
        self._changes.clear()

    def replace_syntax_errors(self, errors: list[Diagnostic]) -> None:
        self.diagnostics = [*errors, *(found for found in self.diagnostics if found.code not in SYNTAX_CODES)]

    def look_at_disk(self) -> bool:
        """Whether something there has changed that the verdicts depend on."""
        watched = (self.path, find_config(self.path), *self.included)
        before, self._stamps = self._stamps, {path: file_stamp(path) for path in watched if path is not None}
        has_changed = any(
            before.get(p) != self._stamps.get(p) for p in {*before, *self._stamps} - {self.path}
        )
        if before.get(self.path) != self._stamps[self.path]:
            has_changed |= self._read_saved_form()
        return has_changed

    def _end_interim(self) -> None:
        if self.interim is not None:
            self.interim.cancel()
            self.interim = None

    def _read_saved_form(self) -> bool:
        """A scanner of bytes sees the text in the file's encoding, which only the disk can tell."""
        try:
            saved = read_source(self.path)
        except UnreadableFile:
            self._saved_text = None
            return False
        self._saved_text = saved.text
        if (saved.encoding, saved.bom) == (self.source.encoding, self.source.bom):
            return False
        self.source = with_text(saved, self.source.text)
        return True


class Documents:
    def __init__(self) -> None:
        self.by_uri: dict[str, Document] = {}

    def __iter__(self) -> Iterator[Document]:
        return iter(list(self.by_uri.values()))

    def includers(self, document: Document) -> list[Document]:
        return [other for other in self if other.includes(document)]

    def owner(self, document: Document) -> Document:
        """The open spec that gives an included file its meaning; or else the document itself."""
        specs = (other for other in self.includers(document) if not other.report.is_fragment)
        return next((spec for spec in specs if not document.includes(spec)), document)

    def unsaved(self) -> dict[str, Source]:
        return {document.key: capped(document.source) for document in self if document.is_unsaved}

    def at_path(self, path: str) -> Document | None:
        exact = next((document for document in self if document.path == path), None)
        if exact is not None:
            return exact
        key = file_key(path)
        return next((document for document in self if document.key == key), None)

    def uri_of(self, path: str) -> str:
        """An open file's URI is spelt as the client spelt it."""
        document = self.at_path(path)
        return document.uri if document else uri_for(path)


def uri_for(path: str) -> str:
    uri: str | None = from_fs_path(os.path.abspath(path).encode("utf-8", "replace").decode())
    assert uri is not None
    return uri


def path_for(uri: str, folder: str) -> str:
    """A buffer that is no file is taken to lie in `folder`, under a name that no file has."""
    path = to_fs_path(uri)
    return os.path.abspath(path) if path and "\0" not in path else os.path.join(folder, quote(uri, safe=""))
