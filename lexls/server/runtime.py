"""All that the server needs from the system that it runs on.

`native` has it for CPython. `embedded` has it for Pyodide in Node, which has no threads or processes.
"""

import asyncio
import struct
from collections.abc import Callable, Sequence
from typing import Protocol

LENGTH = struct.Struct("<Q")
"""Comes before each message to or from the worker."""


class Child(Protocol):
    """The worker, or another program. It ends by itself when the server does, however that ends."""

    output: asyncio.StreamReader
    """Ends when the child does."""

    def send(self, data: bytes) -> None:
        """Never waits, and never fails."""

    async def stop(self) -> None: ...


class Runtime(Protocol):
    """The server's side."""

    platform: str
    """As `sys.platform` names it."""

    def open_input(self) -> asyncio.StreamReader:
        """What the client sends."""

    def write(self, data: bytes) -> None:
        """To the client. Raises `OSError` if it has gone."""

    def on_interrupt(self, handle: Callable[[], None]) -> None: ...

    def parent_id(self) -> int: ...

    def is_running(self, process_id: int) -> bool: ...

    def native_path(self, path: str) -> str:
        """One of Python's paths, as other programs spell it."""

    async def start_worker(self) -> Child:
        """One that runs `jobs.work`. Raises `OSError`."""

    async def start_program(self, command: Sequence[str], folder: str) -> Child:
        """At a low priority, with its standard error dropped. Raises `OSError`."""


class ProcessWatch:
    """Whether a process is still there. A closed pipe cannot always tell: its children may hold it open."""

    def __init__(self, runtime: Runtime, process_id: int | None) -> None:
        self._runtime = runtime
        # An id that is dead from the start belongs to another machine or container, and says nothing.
        self._id = process_id if process_id and process_id > 0 and runtime.is_running(process_id) else None
        self._is_parent = self._id == runtime.parent_id()

    def has_gone(self) -> bool:
        if self._id is None:
            return False
        # A dead parent keeps its id until it is reaped, but its children are adopted at once.
        is_orphan = self._is_parent and self._runtime.parent_id() != self._id
        return is_orphan or not self._runtime.is_running(self._id)


class Channel(Protocol):
    """The worker's side."""

    def take(self, seconds: float | None) -> bytes | None:
        """The next message, without its length. None if there is none in this time."""

    def send(self, data: bytes) -> None: ...
