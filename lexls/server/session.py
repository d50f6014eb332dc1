"""Keeps the verdicts up with the text: each change starts a new revision and ends the work on the last."""

import asyncio
import os
import time
from collections.abc import Coroutine, Sequence
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..dialects import DIALECT_NAMES
from ..ide.cursor import Cursor
from ..ide.snapshot import Snapshot, file_key, with_text
from ..ide.tracking import narrowed
from ..spec.model import Spec
from ..spec.source import Source, Span
from . import jobs
from .client import Client
from .documents import Document, Documents, Revision, outcome, path_for
from .publishing import Publisher
from .settings import ClientSettings
from .worker import JobFailed, Worker

PATIENCE = 0.4
"""Seconds that a request waits for the worker before it answers with what there is."""
# After an edit of a spec with more rules than this, the check would be felt, so a request does not wait.
_FEW_RULES = 200
_SECONDS_BEFORE_CARRYING_OVER = 0.5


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


class Session:
    def __init__(self, server: LanguageServer, worker: Worker) -> None:
        self.worker = worker
        self.documents = Documents()
        self.client = Client(server, self.documents)
        self.publisher = Publisher(self.client, self.documents)
        self.settings = ClientSettings.of()
        self._tasks: set[asyncio.Task[Any]] = set()
        self._complaints: dict[str, list[str]] = {}
        self._carry_overs: dict[str, asyncio.TimerHandle] = {}

    def open(self, item: types.TextDocumentItem) -> None:
        if item.uri in self.documents.by_uri:
            self.documents.by_uri[item.uri].revision.retire()
        path = path_for(item.uri, [*self.client.folders, os.path.expanduser("~")][0])
        dialect = item.language_id if item.language_id in DIALECT_NAMES else None
        document = self.documents.by_uri[item.uri] = Document(
            item.uri, path, item.version, item.text, dialect
        )
        document.is_counted = self._reports_status
        self._revise(document, *self.documents.includers(document))

    def change(self, uri: str, version: int, events: Sequence[types.TextDocumentContentChangeEvent]) -> None:
        document = self.documents.by_uri.get(uri)
        if document is None:
            return
        changes = []
        for event in events:
            source = document.source
            span = Span(source, 0, len(source.text))
            if isinstance(event, types.TextDocumentContentChangePartial):
                span = self.client.positions.span(source, event.range)
            changes.append(narrowed(span.start, span.text, event.text))
            document.source = with_text(
                source, source.text[: span.start] + event.text + source.text[span.end :]
            )
        document.version = version
        affected = [document, *self.documents.includers(document)]
        for spec in affected:
            spec.note_changes(document, changes)
            self._carry_over_soon(spec)
        self._revise(*affected)

    def close(self, uri: str) -> None:
        document = self.documents.by_uri.pop(uri, None)
        if document is None:
            return
        document.revision.retire()
        self._cancel_carry_over(document)
        self._complaints.pop(uri, None)
        self.publisher.publish(document)
        self.spawn(self.worker.run(jobs.forget, uri))
        self._revise(
            *(other for other in self.documents if other.includes(document) or document.includes(other))
        )

    def configure(self, settings: ClientSettings) -> None:
        before, self.settings = self.settings, settings
        if settings.overrides != before.overrides:
            self._revise(*self.documents)
        if (settings.inlay_hints, settings.code_lens) != (before.inlay_hints, before.code_lens):
            self.client.refresh_counts()

    def look_at_disk(self) -> None:
        self._revise(*[document for document in self.documents if document.look_at_disk()])

    def view(self, identifier: types.TextDocumentIdentifier) -> View | None:
        document = self.documents.by_uri.get(identifier.uri)
        if document is None:
            return None
        owner = self.documents.owner(document)
        for source in owner.revision.spec.sources if owner is not document else ():
            if file_key(source.path) == document.key and source.text == document.source.text:
                return View(owner, owner.revision, source)
        return View(document, document.revision, document.revision.snapshot.source)

    def cursor(self, view: View, position: types.Position) -> Cursor:
        return Cursor(view.spec, view.source, self.client.positions.offset(view.source, position))

    async def is_checked(self, view: View) -> bool:
        """Whether the view's verdicts are in, after a short wait if they should be quick."""
        revision = view.revision
        if not revision.checked.is_set() and len(revision.spec.rules) <= _FEW_RULES:
            await self.wait_for_check(revision)
        return revision.checked.is_set()

    async def wait_for_check(self, revision: Revision) -> None:
        """Counted from the edit, so that one slow build cannot slow every request."""
        try:
            await asyncio.wait_for(revision.checked.wait(), revision.since + PATIENCE - time.monotonic())
        except TimeoutError:
            return

    async def wait_for_tally(self, view: View) -> None:
        """Counting starts with the first request for it. The client is told when late counts come in."""
        document, revision = view.owner, view.revision
        document.is_counted = True
        if await self.is_checked(view) and revision is document.revision:
            await asyncio.wait([self.spawn(self._count(document, revision))], timeout=PATIENCE)

    def spawn(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def stop(self) -> None:
        """Nothing more may be sent after `shutdown`."""
        for task in self._tasks:
            task.cancel()
        for document in self.documents:
            document.revision.retire()
            self._cancel_carry_over(document)
        self.documents.by_uri.clear()

    def _revise(self, *documents: Document) -> None:
        unsaved = self.documents.unsaved() if documents else {}
        for document in documents:
            settings, complaints = self.settings.for_file(document.path)
            self._complain(document, complaints)
            if hasattr(document, "revision"):
                document.revision.retire()
            dialect = self.documents.owner(document).dialect
            snapshot = Snapshot(document.source, settings, dialect, unsaved)
            revision = document.revision = Revision(document.uri, snapshot, self.worker)
            self.spawn(self._check(document, revision, revision.job(jobs.check)))
            self._send_status(document, busy=True)

    async def _check(self, document: Document, revision: Revision, job: asyncio.Task[jobs.Report]) -> None:
        self.spawn(self.client.show_progress(os.path.basename(document.path), job))
        await asyncio.wait([job])
        if not self._is_current(document, revision):
            return
        try:
            report = job.result()
        except JobFailed as failure:
            self._complain(document, [f"only the syntax of {document.path} was checked: {failure}"])
            report = jobs.Report.of(revision.spec, revision.spec.problems)
        freed = [other for other in self.documents if document.includes(other)]
        document.accept(report)
        # An include that was edited before it was known to be one has not caused a new revision.
        unsaved = self.documents.unsaved() if document.included else {}
        if any(unsaved.get(k) is not revision.snapshot.unsaved.get(k) for k in document.included.values()):
            document.diagnostics = []
            self._revise(document)
            return
        self._cancel_carry_over(document)
        self.publisher.publish(document)
        revision.checked.set()
        self._revise(*(other for other in freed if not document.includes(other)))
        counting = self.spawn(self._count(document, revision)) if document.is_counted else None
        if counting is not None and self._reports_status:
            if not (await asyncio.wait([counting], timeout=PATIENCE))[0]:
                self._send_status(document, busy=False, revision=revision)
                await counting
            self._send_status(document, busy=False, revision=revision)

    async def _count(self, document: Document, revision: Revision) -> None:
        if not self._is_current(document, revision):
            return
        job = revision.job(jobs.tally, background=True)
        await asyncio.wait([job])
        tally = outcome(job)
        if tally is not None and self._is_current(document, revision):
            revision.states = tally.states
            if tally != document.tally:
                document.tally = tally
                self.client.refresh_counts()

    def _is_current(self, document: Document, revision: Revision) -> bool:
        return document.revision is revision and self.documents.by_uri.get(document.uri) is document

    def _carry_over_soon(self, document: Document) -> None:
        """If the verdicts are slow to come, the old ones must at least stay on their lines."""

        def carry_over() -> None:
            del self._carry_overs[document.uri]
            before = [self.client.positions.range(found.span) for found in document.diagnostics]
            document.catch_up()
            if before != [self.client.positions.range(found.span) for found in document.diagnostics]:
                self.publisher.publish(document)

        if document.uri not in self._carry_overs:
            loop = asyncio.get_running_loop()
            self._carry_overs[document.uri] = loop.call_later(_SECONDS_BEFORE_CARRYING_OVER, carry_over)

    def _cancel_carry_over(self, document: Document) -> None:
        if timer := self._carry_overs.pop(document.uri, None):
            timer.cancel()

    def _complain(self, document: Document, complaints: list[str]) -> None:
        """Once for all documents, and not again until it has been put right."""
        made = {complaint for earlier in self._complaints.values() for complaint in earlier}
        self._complaints[document.uri] = complaints
        for complaint in complaints:
            if complaint not in made:
                self.client.complain(complaint)

    @property
    def _reports_status(self) -> bool:
        return self.client.options.get("status") is True

    def _send_status(self, document: Document, busy: bool, revision: Revision | None = None) -> None:
        if self._reports_status and self._is_current(document, revision or document.revision):
            report = document.report
            status = {
                "uri": document.uri,
                "dialect": document.revision.snapshot.detect() if busy else report.dialect,
                "busy": busy,
                "rules": report.rules,
                "conditions": report.conditions,
                "states": document.tally.states if busy else document.revision.states,
            }
            self.client.server.protocol.notify("lexls/status", status)
