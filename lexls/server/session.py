"""Keeps the verdicts up with the text: each change starts a new revision and ends the work on the last."""

import asyncio
import os
from collections.abc import Sequence
from contextlib import suppress

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from ..dialects import DIALECT_NAMES
from ..ide import facts
from ..ide.cursor import Cursor
from ..spec.source import Span
from ..workspace.snapshot import Snapshot, capped
from ..workspace.user_cache import cache_folder
from . import jobs
from .buffer import Buffer
from .clangd.code_help import CodeHelp
from .client import Client
from .documents import GRAMMAR_SUFFIXES, Document, Documents, SpecFile
from .publishing import Publisher
from .revision import FEW_RULES, PATIENCE, Revision, outcome
from .runtime import Runtime
from .settings import Configuration
from .tasks import Tasks
from .uris import path_or_stand_in
from .worker import JobFailed, Worker

_SECONDS_BEFORE_INTERIM = 0.5
_SECONDS_BEFORE_EARLY_INTERIM = 0.125
"""For a spec that is large, or was slow the last time."""
_SECONDS_BEFORE_WARMING = 0.05
_SECONDS_FOR_SETTINGS = 1.0
_LARGEST_WARMED = 1_000_000
_GRAMMAR_LANGUAGES = ("yacc", "bison", "cup")


class Session:
    def __init__(self, server: LanguageServer, runtime: Runtime, worker: Worker) -> None:
        self.worker = worker
        self.tasks = Tasks()
        self.documents = Documents()
        self.configuration = Configuration()
        self.client = Client(server, self.documents)
        self.publisher = Publisher(self.client, self.documents, cache_folder(runtime.platform))
        self.code_help = CodeHelp(runtime, self.client, self.tasks, self._publish_late, self._send_status)
        self._first_settings: dict[Document, asyncio.Task[None]] = {}
        """Each asks the client for the settings of a document that has just been opened."""
        self._interims: dict[Document, asyncio.Task[None]] = {}
        """Each publishes while a document's check is slow."""
        self._errors: dict[Document, list[str]] = {}
        """Those that the user has been shown."""

    def open(self, item: types.TextDocumentItem) -> None:
        self.close(item.uri)
        path = path_or_stand_in(item.uri, [*self.client.folders, os.path.expanduser("~")][0])
        buffer = self.documents.buffers[item.uri] = Buffer(item.uri, path, item.version, item.text)
        if path.lower().endswith(GRAMMAR_SUFFIXES) or item.language_id in _GRAMMAR_LANGUAGES:
            self._revise(*(self.documents.dependents(buffer) if buffer.is_unsaved else ()))
            return
        dialect = item.language_id if item.language_id in DIALECT_NAMES else None
        document = Document(buffer, dialect, self.configuration.settings(item.uri))
        document.wants_counts = self.client.wants_status
        self.documents.by_uri[item.uri] = document
        if self.client.can("workspace.configuration"):
            self._first_settings[document] = self.tasks.start(self.fetch_settings([document]))
        self._revise(document, *self.documents.dependents(buffer))
        # The first parse fills the front end's caches, and is best paid for while the worker is busy.
        if len(item.text) <= _LARGEST_WARMED:
            asyncio.get_running_loop().call_later(_SECONDS_BEFORE_WARMING, lambda: document.revision.spec)

    def change(self, uri: str, version: int, events: Sequence[types.TextDocumentContentChangeEvent]) -> None:
        buffer = self.documents.buffers.get(uri)
        if buffer is None:
            return
        changes = []
        for event in events:
            span = Span(buffer.source, 0, len(buffer.source.text))
            if isinstance(event, types.TextDocumentContentChangePartial):
                span = self.client.positions.span(buffer.source, event.range)
            changes.append(buffer.replace(span, event.text))
        buffer.version = version
        affected = [each for each in self.documents if each.buffer is buffer] + self.documents.dependents(
            buffer
        )
        self._revise(*affected)
        for document in affected:
            document.results.note_changes(buffer, changes)
            if document not in self._interims:
                self._interims[document] = self.tasks.start(self._publish_interim(document))

    def close(self, uri: str) -> None:
        buffer, document = self.documents.buffers.pop(uri, None), self.documents.by_uri.pop(uri, None)
        if buffer is None:
            return
        affected = self.documents.dependents(buffer)
        if document is not None:
            document.revision.mark_outdated()
            self._end_interim(document)
            self._first_settings.pop(document, None)
            self._errors.pop(document, None)
            self.configuration.forget(uri)
            self.code_help.close(document)
            self.publisher.publish(document)
            self.tasks.start(self.worker.run(jobs.forget, uri))
            affected += [other for other in self.documents if document.includes(other.buffer)]
        self._revise(*dict.fromkeys(affected))

    async def fetch_settings(self, documents: Sequence[Document], with_general: bool = False) -> None:
        answers = await self.client.fetch_settings(document.uri for document in documents)
        if answers is None:
            return
        general, *scoped = answers
        if with_general:
            self.configuration.general = general
        for document, own in zip(documents, scoped, strict=True):
            self.configuration.set_own(document.uri, general, own)
        self.apply_settings()

    def apply_settings(self) -> None:
        has_switched_counts = False
        for document in self.documents:
            old, new = document.settings, self.configuration.settings(document.uri)
            document.settings = new
            has_switched_counts |= (old.inlay_hints, old.code_lens) != (new.inlay_hints, new.code_lens)
            if old._replace(inlay_hints=new.inlay_hints, code_lens=new.code_lens) != new:
                self._revise(document)
        if has_switched_counts:
            self.client.refresh_counts()

    def look_at_disk(self) -> None:
        self._revise(*[document for document in self.documents if document.look_at_disk()])
        for buffer in self.documents.buffers.values():
            if buffer.uri not in self.documents.by_uri:
                buffer.look_at_disk()
        self.code_help.look_at_disk()

    def stop(self) -> None:
        """Nothing more may be sent after `shutdown`."""
        self.tasks.cancel()
        for document in self.documents:
            self.documents.by_uri.pop(document.uri).revision.mark_outdated()
            self.code_help.close(document)

    def file(self, identifier: types.TextDocumentIdentifier) -> SpecFile | None:
        return self.documents.file(identifier.uri)

    def cursor(self, file: SpecFile, position: types.Position) -> Cursor:
        return Cursor(file.spec, file.source, self.client.positions.offset(file.source, position))

    async def wait_for_counts(self, file: SpecFile) -> None:
        """Counting starts with the first request for it. The client is told when late counts come in."""
        file.owner.wants_counts = True
        if await file.revision.is_soon_checked():
            await asyncio.wait([self.tasks.start(self._count(file.owner, file.revision))], timeout=PATIENCE)

    def _revise(self, *documents: Document) -> None:
        unsaved = self.documents.unsaved() if documents else {}
        for document in documents:
            settings, errors = document.settings.for_file(document.buffer.path, document.cache)
            self._show_errors(document, errors)
            snapshot = Snapshot(
                source=capped(document.buffer.source),
                settings=settings,
                previous_dialect=self.documents.owner(document).results.report.dialect,
                unsaved=unsaved,
            )
            revision = document.revise(snapshot, self.worker)
            self.tasks.start(self._check(document, revision, revision.job(jobs.check)))
            self.code_help.follow(document)
            self._send_status(document)

    async def _check(self, document: Document, revision: Revision, job: asyncio.Task[jobs.Report]) -> None:
        self.tasks.start(self.client.show_progress(os.path.basename(document.buffer.path), job))
        await asyncio.wait([job])
        if asking := self._first_settings.get(document):
            # What the folder's settings turn off should not show for a moment.
            await asyncio.wait([asking], timeout=_SECONDS_FOR_SETTINGS)
            self._first_settings.pop(document, None)
        if revision.is_outdated:
            return
        try:
            report = job.result()
        except JobFailed as failure:
            self._show_errors(document, [f"only the syntax of {document.buffer.path} was checked: {failure}"])
            report = jobs.Report.of(revision.spec, revision.spec.problems)
        results = document.results
        were_included = [other for other in self.documents if document.includes(other.buffer)]
        self._end_interim(document)
        document.accept(report)
        # A file that was edited before the spec was known to depend on it has not caused a new revision.
        if revision.snapshot.differs_in(
            (results.included | results.grammar_files).values(), self.documents.unsaved()
        ):
            document.accept(report._replace(diagnostics=[]))
            self._revise(document)
            return
        self.publisher.publish(document)
        revision.mark_checked()
        self._revise(*(other for other in were_included if not document.includes(other.buffer)))
        if document.wants_counts:
            counting = self.tasks.start(self._count(document, revision))
            await asyncio.wait([counting], timeout=PATIENCE)
            if not counting.done() and not revision.is_outdated:
                self._send_status(document)
                await counting
            if not revision.is_outdated:
                self._send_status(document)

    async def _count(self, document: Document, revision: Revision) -> None:
        job = revision.job(jobs.ask, facts.state_counts, background=True)
        await asyncio.wait([job])
        counts = outcome(job)
        if counts is not None and not revision.is_outdated:
            revision.states = counts.states
            if counts != document.results.counts:
                document.results.counts = counts
                self.client.refresh_counts()

    async def _publish_interim(self, document: Document) -> None:
        """While a check is slow, the old verdicts move with their text, and ready ones replace them.

        The verdicts cancel this, so most edits publish only once.
        """
        is_early = document.revision.is_slow or document.results.report.rules > FEW_RULES
        while True:
            await asyncio.sleep(_SECONDS_BEFORE_EARLY_INTERIM if is_early else _SECONDS_BEFORE_INTERIM)
            revision, part, results = document.revision, None, document.results
            with suppress(TimeoutError, JobFailed):
                async with asyncio.timeout(PATIENCE):
                    part = await revision.run(jobs.check_so_far)
            part = None if revision.is_outdated else part
            if not (is_early and results.would_flicker(part)):
                if part is not None:
                    results.accept_part(part)
                if self.publisher.is_behind(document):
                    self.publisher.publish(document)
            is_early = False

    def _end_interim(self, document: Document) -> None:
        if interim := self._interims.pop(document, None):
            interim.cancel()

    def _publish_late(self, document: Document) -> None:
        """For clang's diagnostics. Verdicts that are about to come will bring them along."""
        revision = document.revision
        if (revision.is_checked or revision.is_overdue) and self.publisher.is_behind(document):
            self.publisher.publish(document)

    def _send_status(self, document: Document) -> None:
        if self.client.wants_status:
            self.client.send_status(document, self.code_help.status(document))

    def _show_errors(self, document: Document, errors: list[str]) -> None:
        """Once for all documents, and not again until it has been put right."""
        shown = {error for others in self._errors.values() for error in others}
        self._errors[document] = errors
        for error in errors:
            if error not in shown:
                self.client.show_error(error)
