"""Keeps the verdicts up with the text: each change starts a new revision and ends the work on the last."""

import asyncio
import os
from collections.abc import Coroutine, Sequence
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..dialects import DIALECT_NAMES
from ..ide.cursor import Cursor
from ..ide.tracking import narrowed
from ..spec.model import Spec
from ..spec.source import Source, Span
from ..workspace.files import file_key
from ..workspace.parser_tokens import parser_tokens
from ..workspace.snapshot import Snapshot, capped, with_text
from . import jobs
from .client import Client
from .documents import Document, Documents, path_for
from .publishing import Publisher
from .revision import PATIENCE, Revision, outcome
from .settings import ClientSettings
from .worker import JobFailed, Worker

_SECONDS_BEFORE_INTERIM = 0.5
_SECONDS_BEFORE_WARMING = 0.05
_LARGEST_WARMED = 1_000_000


class View(NamedTuple):
    """A file as part of a spec: its own, or that of the open document that includes it."""

    owner: Document
    revision: Revision
    source: Source

    @property
    def spec(self) -> Spec:
        return self.revision.spec

    @property
    def whole(self) -> Span:
        return Span(self.source, 0, len(self.source.text))

    def parser_tokens(self) -> dict[str, Span]:
        return parser_tokens(self.spec, self.revision.snapshot.read)


class Session:
    def __init__(self, server: LanguageServer, worker: Worker) -> None:
        self.worker = worker
        self.documents = Documents()
        self.client = Client(server, self.documents)
        self.publisher = Publisher(self.client, self.documents)
        self.settings = ClientSettings.of()
        self._tasks: set[asyncio.Task[Any]] = set()

    def open(self, item: types.TextDocumentItem) -> None:
        self.close(item.uri)
        path = path_for(item.uri, [*self.client.folders, os.path.expanduser("~")][0])
        dialect = item.language_id if item.language_id in DIALECT_NAMES else None
        document = Document(item.uri, path, item.version, item.text, dialect)
        document.is_counted = self.client.wants_status
        self.documents.by_uri[item.uri] = document
        self._revise(document, *self.documents.includers(document))
        # The first parse fills the front end's caches, and is best paid for while the worker is busy.
        if len(item.text) <= _LARGEST_WARMED:
            asyncio.get_running_loop().call_later(_SECONDS_BEFORE_WARMING, lambda: document.revision.spec)

    def change(self, uri: str, version: int, events: Sequence[types.TextDocumentContentChangeEvent]) -> None:
        document = self.documents.by_uri.get(uri)
        if document is None:
            return
        changes = []
        for event in events:
            source, text = document.source, document.source.text
            span = Span(source, 0, len(text))
            if isinstance(event, types.TextDocumentContentChangePartial):
                span = self.client.positions.span(source, event.range)
            changes.append(narrowed(span.start, span.text, event.text))
            document.source = with_text(source, text[: span.start] + event.text + text[span.end :])
        document.version = version
        affected = [document, *self.documents.includers(document)]
        self._revise(*affected)
        for spec in affected:
            spec.note_changes(document, changes)
            if spec.interim is None:
                spec.interim = self.spawn(self._publish_interim(spec))

    def close(self, uri: str) -> None:
        document = self.documents.by_uri.pop(uri, None)
        if document is None:
            return
        document.close()
        self.publisher.publish(document)
        self.spawn(self.worker.run(jobs.forget, uri))
        self._revise(
            *(other for other in self.documents if other.includes(document) or document.includes(other))
        )

    def configure(self, settings: ClientSettings) -> None:
        before, self.settings = self.settings, settings
        if settings.overrides != before.overrides:
            self._revise(*self.documents)
        has_switched = (settings.inlay_hints, settings.code_lens) != (before.inlay_hints, before.code_lens)
        if has_switched and self.documents.by_uri:
            self.client.refresh_counts()

    def look_at_disk(self) -> None:
        self._revise(*[document for document in self.documents if document.look_at_disk()])

    def stop(self) -> None:
        """Nothing more may be sent after `shutdown`."""
        for task in self._tasks:
            task.cancel()
        for document in self.documents:
            self.documents.by_uri.pop(document.uri).close()

    def view(self, identifier: types.TextDocumentIdentifier) -> View | None:
        document = self.documents.by_uri.get(identifier.uri)
        if document is None:
            return None
        owner = self.documents.owner(document)
        for source in owner.revision.spec.sources if owner is not document else ():
            if source.text == document.source.text and file_key(source.path) == document.key:
                return View(owner, owner.revision, source)
        return View(document, document.revision, document.revision.snapshot.source)

    def cursor(self, view: View, position: types.Position) -> Cursor:
        return Cursor(view.spec, view.source, self.client.positions.offset(view.source, position))

    async def wait_for_tally(self, view: View) -> None:
        """Counting starts with the first request for it. The client is told when late counts come in."""
        view.owner.is_counted = True
        if await view.revision.is_soon_checked():
            await asyncio.wait([self.spawn(self._count(view.owner, view.revision))], timeout=PATIENCE)

    def spawn(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _revise(self, *documents: Document) -> None:
        unsaved = self.documents.unsaved() if documents else {}
        for document in documents:
            settings, errors = self.settings.for_file(document.path, document.cache)
            self._show_errors(document, errors)
            dialect = self.documents.owner(document).dialect
            snapshot = Snapshot(capped(document.source), settings, dialect, unsaved)
            revision = document.revise(snapshot, self.worker)
            self.spawn(self._check(document, revision, revision.job(jobs.check)))
            self.client.send_status(document, busy=True)

    async def _check(self, document: Document, revision: Revision, job: asyncio.Task[jobs.Report]) -> None:
        self.spawn(self.client.show_progress(os.path.basename(document.path), job))
        await asyncio.wait([job])
        if revision.is_retired:
            return
        try:
            report = job.result()
        except JobFailed as failure:
            self._show_errors(document, [f"only the syntax of {document.path} was checked: {failure}"])
            report = jobs.Report.of(revision.spec, revision.spec.problems)
        were_included = [other for other in self.documents if document.includes(other)]
        document.accept(report)
        # An include that was edited before it was known to be one has not caused a new revision.
        if revision.snapshot.differs_in(document.included.values(), self.documents.unsaved()):
            document.diagnostics = []
            self._revise(document)
            return
        self.publisher.publish(document)
        revision.mark_checked()
        self._revise(*(other for other in were_included if not document.includes(other)))
        if document.is_counted:
            counting = self.spawn(self._count(document, revision))
            await asyncio.wait([counting], timeout=PATIENCE)
            if not counting.done() and not revision.is_retired:
                self.client.send_status(document, busy=False)
                await counting
            if not revision.is_retired:
                self.client.send_status(document, busy=False)

    async def _count(self, document: Document, revision: Revision) -> None:
        job = revision.job(jobs.tally, background=True)
        await asyncio.wait([job])
        tally = outcome(job)
        if tally is not None and not revision.is_retired:
            revision.states = tally.states
            if tally != document.tally:
                document.tally = tally
                self.client.refresh_counts()

    async def _publish_interim(self, document: Document) -> None:
        """While verdicts are slow to come, the old ones move with their text, and syntax errors are fresh.

        The verdicts cancel this, so most edits publish only once.
        """

        def shown() -> list[tuple[types.Range, str]]:
            return [
                (self.client.positions.range(found.span), found.message) for found in document.diagnostics
            ]

        while True:
            await asyncio.sleep(_SECONDS_BEFORE_INTERIM)
            revision, before = document.revision, shown()
            job = revision.job(jobs.check_syntax)
            await asyncio.wait([job], timeout=PATIENCE)
            document.catch_up()
            if not revision.is_retired and (errors := outcome(job)) is not None:
                document.replace_syntax_errors(errors)
            if sorted(map(repr, before)) != sorted(map(repr, shown())):
                self.publisher.publish(document)

    def _show_errors(self, document: Document, errors: list[str]) -> None:
        """Once for all documents, and not again until it has been put right."""
        made = {error for other in self.documents for error in other.errors_shown}
        document.errors_shown = errors
        for error in errors:
            if error not in made:
                self.client.show_error(error)
