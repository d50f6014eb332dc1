"""Joins the connection to the session and the features, and runs until the client leaves."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any

from lsprotocol import types

from .connection import Connection
from .features import register_features
from .runtime import ProcessWatch, Runtime
from .session import Session
from .settings import SECTION
from .worker import Worker

_SECONDS_BETWEEN_LOOKS = 1.0
_INTERRUPTED = 130


class App:
    def __init__(self, runtime: Runtime, worker: Worker) -> None:
        self._runtime = runtime
        self._status: asyncio.Future[int] = asyncio.get_running_loop().create_future()
        self._connection = Connection(runtime, self._end)
        server = self._connection.server
        session = self._session = Session(server, runtime, worker)
        self._editor = ProcessWatch(runtime, None)
        # pygls calls these after its own handlers, and announces them.
        handlers: dict[str, Callable[[Any], None]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.SHUTDOWN: lambda _: session.stop(),
            types.TEXT_DOCUMENT_DID_SAVE: lambda _: session.look_at_disk(),
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: lambda _: session.look_at_disk(),
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._settings_changed,
        }
        for method, handler in handlers.items():
            server.feature(method)(partial(handler))
        # pygls would keep a copy of each text, and miscount its lines.
        self._connection.listeners |= {
            types.TEXT_DOCUMENT_DID_OPEN: lambda params: session.open(params.text_document),
            types.TEXT_DOCUMENT_DID_CHANGE: lambda params: session.change(
                params.text_document.uri, params.text_document.version, params.content_changes
            ),
            types.TEXT_DOCUMENT_DID_CLOSE: lambda params: session.close(params.text_document.uri),
        }

    async def serve(self) -> int:
        """Until there is an exit status."""
        self._runtime.on_interrupt(partial(self._end, _INTERRUPTED))
        reading = asyncio.create_task(self._connection.read())
        while not (await asyncio.wait([self._status], timeout=_SECONDS_BETWEEN_LOOKS))[0]:
            if self._editor.has_gone():
                self._connection.close()
            else:
                self._session.look_at_disk()
        reading.cancel()
        self._session.stop()
        await self._session.code_help.stop()
        return self._status.result()

    def _end(self, status: int) -> None:
        if not self._status.done():
            self._status.set_result(status)

    def _initialize(self, params: types.InitializeParams) -> None:
        session = self._session
        self._editor = ProcessWatch(self._runtime, params.process_id)
        session.client.introduce(params)
        session.configuration.initial = session.client.options.get("settings")
        register_features(session)

    def _initialized(self, _: types.InitializedParams) -> None:
        client, method = self._session.client, types.WORKSPACE_DID_CHANGE_CONFIGURATION
        if client.can("workspace.did_change_configuration.dynamic_registration"):
            registration = types.Registration(method, method, {"section": SECTION})
            client.server.client_register_capability(types.RegistrationParams([registration]))
        self._fetch_settings(with_general=True)

    def _settings_changed(self, params: types.DidChangeConfigurationParams) -> None:
        is_sent = isinstance(params.settings, dict) and SECTION in params.settings
        if isinstance(params.settings, dict) and is_sent:
            self._session.configuration.general = params.settings[SECTION]
            self._session.apply_settings()
        self._fetch_settings(with_general=not is_sent)

    def _fetch_settings(self, with_general: bool) -> None:
        session = self._session
        if session.client.can("workspace.configuration"):
            session.tasks.start(session.fetch_settings(list(session.documents), with_general))
