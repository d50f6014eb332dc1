"""The open specs, and how they include each other."""

from collections.abc import Iterator
from typing import NamedTuple

from ..parser_grammars import BISON_SUFFIXES, CUP_SUFFIXES
from ..parser_grammars.model import Grammar
from ..spec.cache import Cache
from ..spec.model import Spec
from ..spec.source import Source, Span
from ..workspace.files import file_key
from ..workspace.settings import find_config
from ..workspace.snapshot import Snapshot, capped
from ..workspace.watching import DiskWatch
from . import uris
from .buffer import Buffer
from .jobs import Report
from .results import Results
from .revision import Revision
from .settings import ClientSettings
from .worker import Worker

GRAMMAR_SUFFIXES = (*BISON_SUFFIXES, *CUP_SUFFIXES)


class Document:
    """An open spec: its text, the files that it depends on, and what is known of it."""

    def __init__(self, buffer: Buffer, dialect: str | None, settings: ClientSettings) -> None:
        self.buffer, self.settings = buffer, settings
        self.results = Results(dialect)
        self.cache = Cache()
        self.wants_counts = False
        """The client has a use for them."""
        self._revision: Revision | None = None
        self._config = find_config(buffer.path)
        self._disk = DiskWatch(GRAMMAR_SUFFIXES)
        self._watch()

    @property
    def uri(self) -> str:
        return self.buffer.uri

    @property
    def revision(self) -> Revision:
        assert self._revision is not None
        return self._revision

    def includes(self, other: Buffer) -> bool:
        return other is not self.buffer and other.key in self.results.included.values()

    def depends_on(self, other: Buffer) -> bool:
        return self.includes(other) or other.key in self.results.grammar_files.values()

    def revise(self, snapshot: Snapshot, worker: Worker) -> Revision:
        last = self._revision
        if last is not None:
            last.mark_outdated()
        self._revision = Revision(self.uri, snapshot, worker, self.cache, last is not None and last.is_slow)
        return self._revision

    def accept(self, report: Report) -> None:
        self.results.accept(report)
        self._watch()

    def look_at_disk(self) -> bool:
        """Whether something there has changed that the diagnostics depend on."""
        before = self._config, self.buffer.is_being_written
        has_changed = self.buffer.look_at_disk() | self._disk.has_changed()
        self._config = find_config(self.buffer.path)
        self._watch()
        return has_changed or before != (self._config, self.buffer.is_being_written)

    def _watch(self) -> None:
        report = self.results.report
        files = [*report.includes, *report.grammar_files, *([self._config] if self._config else [])]
        self._disk.watch(files, report.grammar_folders)


class SpecFile(NamedTuple):
    """An open file as part of a spec: its own, or the open one that includes it."""

    owner: Document
    revision: Revision
    """The owner's, at the time of the request."""
    source: Source

    @property
    def spec(self) -> Spec:
        return self.revision.spec

    @property
    def whole(self) -> Span:
        return Span(self.source, 0, len(self.source.text))

    def grammars(self) -> tuple[Grammar, ...]:
        """Those whose tokens the actions may return."""
        return self.revision.grammars.candidates


class Documents:
    def __init__(self) -> None:
        self.by_uri: dict[str, Document] = {}
        self.buffers: dict[str, Buffer] = {}
        """By URI: those of the documents, and those of parsers' grammars, which are only read."""

    def __iter__(self) -> Iterator[Document]:
        return iter(list(self.by_uri.values()))

    def dependents(self, buffer: Buffer) -> list[Document]:
        return [document for document in self if document.depends_on(buffer)]

    def owner(self, document: Document) -> Document:
        """The open spec that gives an included file its meaning; or else the document itself."""
        specs = (
            each for each in self if each.includes(document.buffer) and not each.results.report.is_fragment
        )
        return next((spec for spec in specs if not document.includes(spec.buffer)), document)

    def file(self, uri: str) -> SpecFile | None:
        document = self.by_uri.get(uri)
        if document is None:
            return None
        owner, buffer = self.owner(document), document.buffer
        for source in owner.revision.spec.sources if owner is not document else ():
            if source.text == buffer.source.text and file_key(source.path) == buffer.key:
                return SpecFile(owner=owner, revision=owner.revision, source=source)
        return SpecFile(owner=document, revision=document.revision, source=document.revision.snapshot.source)

    def unsaved(self) -> dict[str, Source]:
        return {buffer.key: capped(buffer.source) for buffer in self.buffers.values() if buffer.is_unsaved}

    def at_path(self, path: str) -> Buffer | None:
        exact = next((buffer for buffer in self.buffers.values() if buffer.path == path), None)
        if exact is not None:
            return exact
        key = file_key(path)
        return next((buffer for buffer in self.buffers.values() if buffer.key == key), None)

    def uri_of(self, path: str) -> str:
        """An open file's URI is spelt as the client spelt it."""
        buffer = self.at_path(path)
        return buffer.uri if buffer else uris.uri_of(path)
