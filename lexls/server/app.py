"""The connection: its start and end, and the notifications that keep a session up to date."""

import asyncio
import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdinAsyncReader, run_async
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from .. import __version__, tuning
from .features import FEATURES
from .lifetime import ProcessWatch
from .session import Session
from .settings import SECTION, ClientSettings
from .worker import Worker

_SECONDS_BETWEEN_LOOKS = 1.0
_INTERRUPTED = 130


async def run(worker: Worker) -> NoReturn:
    # pygls logs each refused rename with a traceback, and each late cancellation as a warning.
    logging.basicConfig(level=logging.ERROR, format="lexls: %(message)s")
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_unexpected)
    connection = _Connection(worker)
    tuning.resume_collector()
    status = await connection.serve()
    await worker.stop()
    # A thread is still reading standard input, and would hold up an ordinary exit.
    os._exit(status)


def _is_unexpected(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))


class _Protocol(LanguageServerProtocol):
    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls leaves a request with malformed parameters unanswered, and its client waiting."""
        try:
            return super().structure_message(data)
        except JsonRpcException as fault:
            if "id" in data and "method" in data:
                self._send_response(data["id"], None, fault.to_response_error())
            raise


class _Connection:
    def __init__(self, worker: Worker) -> None:
        server = self._server = LanguageServer("lexls", __version__, protocol_cls=_Protocol)
        session = self._session = Session(server, worker)
        self._editor = ProcessWatch(None)
        self._status: asyncio.Future[int] = asyncio.get_running_loop().create_future()
        self._is_shut_down = False
        self._output = sys.stdout.buffer
        for method, handler, options in FEATURES:
            server.feature(method, options)(partial(handler, session))
        notifications: dict[str, Callable[[Any], None]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.SHUTDOWN: self._shut_down,
            types.TEXT_DOCUMENT_DID_SAVE: lambda _: session.look_at_disk(),
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: lambda _: session.look_at_disk(),
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._settings_changed,
        }
        for method, listener in notifications.items():
            server.feature(method)(partial(listener))
        # These replace pygls's own, which keep a copy of each text and miscount its lines.
        replacements: dict[str, Callable[[Any], None]] = {
            types.TEXT_DOCUMENT_DID_OPEN: lambda p: session.open(p.text_document),
            types.TEXT_DOCUMENT_DID_CHANGE: lambda p: session.change(
                p.text_document.uri, p.text_document.version, p.content_changes
            ),
            types.TEXT_DOCUMENT_DID_CLOSE: lambda p: session.close(p.text_document.uri),
            types.EXIT: lambda _: self.close(),
        }
        for method, listener in replacements.items():
            server.protocol.fm.add_builtin_feature(method, listener)

    async def serve(self) -> int:
        """Until there is an exit status."""
        loop, server = asyncio.get_running_loop(), self._server
        signal.signal(signal.SIGINT, lambda *_: loop.call_soon_threadsafe(self._end, _INTERRUPTED))
        server.protocol.set_writer(self)
        sys.stdout = sys.stderr
        reader = StdinAsyncReader(sys.stdin.buffer)
        reading = asyncio.create_task(run_async(threading.Event(), reader, server.protocol))
        reading.add_done_callback(lambda _: self.close())
        while not (await asyncio.wait([self._status], timeout=_SECONDS_BETWEEN_LOOKS))[0]:
            if self._editor.has_gone():
                self.close()
            else:
                self._session.look_at_disk()
        self._session.stop()
        return self._status.result()

    def write(self, data: bytes) -> None:
        try:
            self._output.write(data)
            self._output.flush()
        except OSError:
            self.close()

    def close(self) -> None:
        self._end(0 if self._is_shut_down else 1)

    def _end(self, status: int) -> None:
        if not self._status.done():
            self._status.set_result(status)

    def _initialize(self, params: types.InitializeParams) -> None:
        self._editor = ProcessWatch(params.process_id)
        self._session.client.introduce(params)
        self._configure(None)

    def _initialized(self, _: types.InitializedParams) -> None:
        client, method = self._session.client, types.WORKSPACE_DID_CHANGE_CONFIGURATION
        if client.can("workspace.did_change_configuration.dynamic_registration"):
            registration = types.Registration(method, method, {"section": SECTION})
            self._server.client_register_capability(types.RegistrationParams([registration]))
        if client.can("workspace.configuration"):
            self._session.spawn(self._fetch_settings())

    def _shut_down(self, _: None) -> None:
        self._is_shut_down = True
        self._session.stop()

    def _settings_changed(self, params: types.DidChangeConfigurationParams) -> None:
        if isinstance(params.settings, dict) and SECTION in params.settings:
            self._configure(params.settings[SECTION])
        elif self._session.client.can("workspace.configuration"):
            self._session.spawn(self._fetch_settings())

    async def _fetch_settings(self) -> None:
        with suppress(JsonRpcException):
            request = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            answers = await self._server.workspace_configuration_async(request)
            self._configure(answers[0] if answers else None)

    def _configure(self, section: object) -> None:
        self._session.configure(ClientSettings.of(self._session.client.options.get("settings"), section))
