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

from ..ide.markdown import to_plain
from ..spec.diagnostic import Edit
from ..spec.source import Span
from .documents import Document, Documents
from .positions import Positions
from .settings import SECTION
from .uris import path_of

_SECONDS_BEFORE_PROGRESS = 1.0


class Client:
    def __init__(self, server: LanguageServer, documents: Documents) -> None:
        self.server, self._documents = server, documents
        self.positions = Positions(types.PositionEncodingKind.Utf16)
        self.options: dict[str, Any] = {}
        """Its `initializationOptions`."""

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
    def folders(self) -> tuple[str, ...]:
        workspace = self.server.workspace
        uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
        return tuple(path for path in map(path_of, uris) if path)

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
        versions: dict[str, int | None] = {}
        for span, text in edits:
            location = self.location(span)
            changes[location.uri][span.start, span.end, text] = types.TextEdit(location.range, text)
            if buffer := self._documents.buffers.get(location.uri):
                if span.source.text != buffer.source.text:
                    raise JsonRpcException("the file has changed", types.LSPErrorCodes.ContentModified)
                versions[location.uri] = buffer.version
        if not self.can("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={uri: list(found.values()) for uri, found in changes.items()})
        return types.WorkspaceEdit(
            document_changes=[
                types.TextDocumentEdit(
                    types.OptionalVersionedTextDocumentIdentifier(uri, versions.get(uri)),
                    list(found.values()),
                )
                for uri, found in changes.items()
            ]
        )

    async def fetch_settings(self, uris: Iterable[str]) -> list[object] | None:
        """Our section with no scope, and then for each URI. None if the client does not say."""
        items = [types.ConfigurationItem(scope_uri=uri, section=SECTION) for uri in (None, *uris)]
        with suppress(JsonRpcException):
            answers = await self.server.workspace_configuration_async(types.ConfigurationParams(items))
            return [*(answers or ()), *[None] * len(items)][: len(items)]
        return None

    def show_error(self, message: str) -> None:
        self.server.window_show_message(types.ShowMessageParams(types.MessageType.Error, f"lexls: {message}"))

    def show_info(self, message: str) -> None:
        self.server.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"lexls: {message}"))

    def log(self, message: str) -> None:
        self.server.window_log_message(types.LogMessageParams(types.MessageType.Info, message))

    def send_status(self, document: Document, code_help: object) -> None:
        """While busy, the figures are the last that were known."""
        results, revision = document.results, document.revision
        is_busy = not revision.is_checked
        status = {
            "uri": document.uri,
            "dialect": revision.dialect if is_busy else results.report.dialect,
            "busy": is_busy,
            "rules": results.report.rules,
            "conditions": results.report.conditions,
            "states": results.counts.states if is_busy else revision.states,
            "codeHelp": code_help,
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
