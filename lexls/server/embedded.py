"""The runtime on Pyodide in Node, where the worker is a thread with a Pyodide of its own.

The VS Code extension calls `serve` and `work`, each with a JavaScript object that does what Python cannot.
"""

import asyncio
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from . import serve_on
from .runtime import LENGTH

_MOUNTED_DRIVE = re.compile(r"^/(?=[A-Za-z]:)")


async def serve(node: Any) -> int:
    return await serve_on(_NodeRuntime(node))


def work(node: Any) -> NoReturn:
    from . import jobs

    jobs.work(_Port(node))


def _ffi() -> Any:
    """Imported late, so that tools which import every module work on CPython too."""
    return import_module("pyodide.ffi")


class _NodeRuntime:
    def __init__(self, node: Any) -> None:
        self._node = node
        self.platform: str = node.platform

    def open_input(self) -> asyncio.StreamReader:
        stream = asyncio.StreamReader()

        def receive(chunk: Any = None) -> None:
            if chunk is None:
                stream.feed_eof()
            else:
                stream.feed_data(chunk.to_bytes())

        self._node.listen(_ffi().create_proxy(receive))
        return stream

    def write(self, data: bytes) -> None:
        self._node.write(_ffi().to_js(data))

    def on_interrupt(self, handle: Callable[[], None]) -> None:
        """Node ends the process by itself, and the children with it."""

    def parent_id(self) -> int:
        return int(self._node.parentId())

    def is_running(self, process_id: int) -> bool:
        return bool(self._node.isRunning(process_id))

    def native_path(self, path: str) -> str:
        return _MOUNTED_DRIVE.sub("", path) if self.platform == "win32" else path

    async def start_worker(self) -> "_NodeChild":
        return _NodeChild(self._node.startWorker)

    async def start_program(self, command: Sequence[str], folder: str) -> "_NodeChild":
        try:
            return _NodeChild(self._node.spawn, _ffi().to_js(list(command)), folder)
        except _ffi().JsException as failure:
            raise OSError(str(failure)) from None


class _NodeChild:
    def __init__(self, start: Callable[..., Any], *arguments: object) -> None:
        self.output = asyncio.StreamReader()
        receive = _ffi().create_proxy(lambda chunk: self.output.feed_data(chunk.to_bytes()))
        self._handle = start(*arguments, receive, _ffi().create_proxy(self.output.feed_eof))

    def send(self, data: bytes) -> None:
        self._handle.send(_ffi().to_js(data))

    async def stop(self) -> None:
        self._handle.kill()


class _Port:
    def __init__(self, node: Any) -> None:
        self._take, self._send = node.take, node.send

    def take(self, seconds: float | None) -> bytes | None:
        message = self._take(-1 if seconds is None else 1000 * seconds)
        return None if message is None else bytes(message.to_bytes()[LENGTH.size :])

    def send(self, data: bytes) -> None:
        self._send(_ffi().to_js(data))
