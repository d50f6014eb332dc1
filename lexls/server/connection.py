"""JSON-RPC and LSP's life cycle. pygls is given only the messages that are well formed and in turn."""

import asyncio
import json
import logging
from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from .. import __version__
from .framing import frame, read_body
from .runtime import Runtime

_Codes = types.ErrorCodes
_log = logging.getLogger(__name__)


class _Phase(Enum):
    NEW = auto()
    RUNNING = auto()
    SHUT_DOWN = auto()


class _OwnRequest(NamedTuple):
    """One that LSP does not define. Its parameters stay plain JSON."""

    id: int | str
    method: str
    jsonrpc: str
    params: Any = None


class Connection:
    """`on_end` is called with the exit status."""

    def __init__(self, runtime: Runtime, on_end: Callable[[int], None]) -> None:
        # pygls logs each refused rename with a traceback, and each late cancellation as a warning.
        logging.basicConfig(level=logging.ERROR, format="lexls: %(message)s")
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_unexpected)
        self._converter = _tolerant_converter()
        self.server = LanguageServer("lexls", __version__, converter_factory=lambda: self._converter)
        self.server.protocol.set_writer(self)
        self.listeners: dict[str, Callable[[Any], None]] = {types.EXIT: lambda _: self.close()}
        """By method, for notifications that pygls is not to see."""
        self._runtime, self._on_end = runtime, on_end
        self._phase = _Phase.NEW

    async def read(self) -> None:
        stream = self._runtime.open_input()
        while (body := await read_body(stream)) is not None:
            try:
                await self._receive(body)
            except Exception:
                _log.exception("internal fault")
        self.close()

    def write(self, data: bytes) -> None:
        try:
            self._runtime.write(data)
        except OSError:
            self.close()

    def close(self) -> None:
        self._on_end(0 if self._phase is _Phase.SHUT_DOWN else 1)

    async def _receive(self, body: bytes) -> None:
        try:
            data = json.loads(body.decode("utf-8", "surrogatepass"))
        except (ValueError, RecursionError) as fault:
            self._refuse(None, _Codes.ParseError, f"the message is not JSON: {fault}")
            return
        fields = data if isinstance(data, dict) else {}
        method, number = fields.get("method"), fields.get("id")
        has_id = type(number) in (int, str)
        is_call = isinstance(method, str) and (has_id or "id" not in fields)
        is_response = "method" not in fields and ("result" in fields or "error" in fields)
        if fields.get("jsonrpc") != "2.0" or not (is_call or is_response):
            self._refuse(number if has_id else None, _Codes.InvalidRequest, "this is no JSON-RPC 2.0 message")
        elif is_response:
            if has_id:
                self.server.protocol.handle_message(self.server.protocol.structure_message(fields))
        elif has_id:
            self._request(fields)
            # An async handler must start before the next message is read, which may edit its text.
            await asyncio.sleep(0)
        elif self._phase is _Phase.RUNNING or method == types.EXIT:
            self._notification(fields)

    def _request(self, data: dict[str, Any]) -> None:
        number, method = data["id"], data["method"]
        if self._phase is _Phase.SHUT_DOWN:
            self._refuse(number, _Codes.InvalidRequest, "the server has been shut down")
        elif self._phase is _Phase.NEW and method != types.INITIALIZE:
            self._refuse(number, _Codes.ServerNotInitialized, "`initialize` must come first")
        elif self._phase is _Phase.RUNNING and method == types.INITIALIZE:
            self._refuse(number, _Codes.InvalidRequest, "`initialize` may be sent only once")
        elif method in types.METHOD_TO_TYPES and types.METHOD_TO_TYPES[method][1] is None:
            self._refuse(number, _Codes.MethodNotFound, f"`{method}` is a notification")
        elif (message := self._structured(data)) is None:
            self._refuse(number, _Codes.InvalidParams, f"these are not the parameters of `{method}`")
        else:
            self._phase = _Phase.SHUT_DOWN if method == types.SHUTDOWN else _Phase.RUNNING
            self.server.protocol.handle_message(message)

    def _notification(self, data: dict[str, Any]) -> None:
        method = data["method"]
        if method not in types.METHOD_TO_TYPES or types.METHOD_TO_TYPES[method][1] is not None:
            return
        if (message := self._structured(data)) is None:
            _log.error("these are not the parameters of `%s`", method)
        elif method in self.listeners:
            self.listeners[method](message.params)
        else:
            self.server.protocol.handle_message(message)

    def _structured(self, data: dict[str, Any]) -> Any:
        """None if its parameters are malformed."""
        method = data["method"]
        if method not in types.METHOD_TO_TYPES:
            return _OwnRequest(
                id=data["id"], method=method, jsonrpc=data["jsonrpc"], params=data.get("params")
            )
        message_type, _, params_type, _ = types.METHOD_TO_TYPES[method]
        if params_type is None:
            data.pop("params", None)
        elif data.get("params") is None:
            data["params"] = {}
        try:
            return self._converter.structure(data, message_type)
        except Exception:
            return None

    def _refuse(self, number: object, code: types.ErrorCodes, reason: str) -> None:
        self.write(frame({"jsonrpc": "2.0", "id": number, "error": {"code": code.value, "message": reason}}))


def _tolerant_converter() -> Any:
    """A later version of LSP may add to any enumeration, and a value that is not known must do no harm."""

    def member_or_value(value: object, enumeration: type[Enum]) -> object:
        try:
            return enumeration(value)
        except ValueError:
            return value

    converter = converters.get_converter()
    for kind in types.ALL_TYPES_MAP.values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, member_or_value)
    return converter


def _is_unexpected(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))
