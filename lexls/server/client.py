"""The client: what it can do, and how to say things to it."""

import asyncio
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from ..ide.markdown import to_plain
from ..spec.diagnostic import Edit
from ..spec.source import Span
from .documents import Document, Documents
from .positions import Positions

_SECONDS_BEFORE_PROGRESS = 1.0


class Client:
    """`options` are its `initializationOptions`."""

    def __init__(self, server: LanguageServer, documents: Documents) -> None:
        self.server, self._documents = server, documents
        self.positions = Positions(types.PositionEncodingKind.Utf16)
        self.options: dict[str, Any] = {}

    def introduce(self, params: types.InitializeParams) -> None:
        self.positions = Positions(self.server.workspace.position_encoding or "utf-16")
        if isinstance(params.initialization_options, dict):
            self.options = params.initialization_options

    def can(self, capability: str) -> Any:
        """The value of a capability such as `workspace.configuration`, or None."""
        value: Any = self.server.client_capabilities
        for field in capability.split("."):
            value = getattr(value, field, None)
        return value

    def has_command(self, command: str) -> bool:
        commands = self.options.get("commands")
        return isinstance(commands, list) and command in commands

    @property
    def wants_status(self) -> bool:
        return self.options.get("status") is True

    @property
    def folders(self) -> list[str]:
        workspace = self.server.workspace
        uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
        return [path for path in map(to_fs_path, uris) if path]

    def location(self, span: Span) -> types.Location:
        return types.Location(self._documents.uri_of(span.source.path), self.positions.range(span))

    def markup(self, markdown: str, formats: str) -> types.MarkupContent:
        """`formats` is the capability that lists those the client takes here."""
        if types.MarkupKind.Markdown in (self.can(formats) or ()):
            return types.MarkupContent(types.MarkupKind.Markdown, markdown)
        return types.MarkupContent(types.MarkupKind.PlainText, to_plain(markdown))

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        """An edit that several specs ask of a file that they share is made once."""
        changes: defaultdict[str, dict[tuple[int, int, str], types.TextEdit]] = defaultdict(dict)
        for span, text in edits:
            location = self.location(span)
            changes[location.uri][span.start, span.end, text] = types.TextEdit(location.range, text)
        return types.WorkspaceEdit(changes={uri: list(found.values()) for uri, found in changes.items()})

    def show_error(self, message: str) -> None:
        self.server.window_show_message(types.ShowMessageParams(types.MessageType.Error, f"lexls: {message}"))

    def send_status(self, document: Document, busy: bool) -> None:
        """While busy, the figures are the last that were known."""
        if self.wants_status:
            report, revision = document.report, document.revision
            status = {
                "uri": document.uri,
                "dialect": revision.snapshot.detect() if busy else report.dialect,
                "busy": busy,
                "rules": report.rules,
                "conditions": report.conditions,
                "states": document.tally.states if busy else revision.states,
            }
            self.server.protocol.notify("lexls/status", status)

    def refresh_counts(self) -> None:
        if self.can("workspace.code_lens.refresh_support"):
            self.server.workspace_code_lens_refresh(None)
        if self.can("workspace.inlay_hint.refresh_support"):
            self.server.workspace_inlay_hint_refresh(None)

    async def show_progress(self, message: str, work: asyncio.Task[Any]) -> None:
        """Until `work` ends, if it is slow to."""
        await asyncio.wait([work], timeout=_SECONDS_BEFORE_PROGRESS)
        if work.done() or not self.can("window.work_done_progress"):
            return
        progress, token = self.server.work_done_progress, str(uuid4())
        with suppress(JsonRpcException):
            await progress.create_async(token)
            progress.begin(token, types.WorkDoneProgressBegin("Building automata", message=message))
            await asyncio.wait([work])
            progress.end(token, types.WorkDoneProgressEnd())
