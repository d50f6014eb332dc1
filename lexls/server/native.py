"""The runtime on CPython: the worker is a process, and threads read the pipes."""

import asyncio
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, NoReturn

from .runtime import LENGTH

_PIPE_BYTES = 1 << 20
_LOW_PRIORITY = 10
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_PACKAGE_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
# Ctrl-C reaches the whole process group, and is the server's to handle.
_BOOTSTRAP = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    "from lexls.server.native import work; work()"
)


class NativeRuntime:
    platform = sys.platform

    def __init__(self) -> None:
        self._output = sys.stdout.buffer

    def open_input(self) -> asyncio.StreamReader:
        # Standard input may be a file or a console, for which an event loop cannot wait.
        loop, stream = asyncio.get_running_loop(), asyncio.StreamReader()

        def read() -> None:
            with suppress(OSError):
                while chunk := os.read(0, _PIPE_BYTES):
                    loop.call_soon_threadsafe(stream.feed_data, chunk)
            loop.call_soon_threadsafe(stream.feed_eof)

        threading.Thread(target=read, daemon=True).start()
        return stream

    def write(self, data: bytes) -> None:
        self._output.write(data)
        self._output.flush()

    def on_interrupt(self, handle: Callable[[], None]) -> None:
        loop = asyncio.get_running_loop()
        signal.signal(signal.SIGINT, lambda *_: loop.call_soon_threadsafe(handle))

    def parent_id(self) -> int:
        return os.getppid()

    def is_running(self, process_id: int) -> bool:
        if sys.platform == "win32":  # There, any signal would end the process.
            import _winapi

            try:
                handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
            except OSError as failure:
                return isinstance(failure, PermissionError)
            try:
                return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
            finally:
                _winapi.CloseHandle(handle)
        try:
            os.kill(process_id, 0)
        except OSError as failure:
            return isinstance(failure, PermissionError)
        return True

    def native_path(self, path: str) -> str:
        return path

    async def start_worker(self) -> "_Process":
        process = await asyncio.create_subprocess_exec(
            *_worker_command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            limit=_PIPE_BYTES,
            cwd=_PACKAGE_ROOT,
            creationflags=_NO_WINDOW,
        )
        return _Process(process)

    async def start_program(self, command: Sequence[str], folder: str) -> "_Process":
        process = await asyncio.create_subprocess_exec(
            *command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=folder,
            creationflags=_NO_WINDOW | getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        if sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, process.pid, _LOW_PRIORITY)
        return _Process(process)


class _Process:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        self._process, self._input, self.output = process, process.stdin, process.stdout
        _widen(self._input.get_extra_info("pipe"))

    def send(self, data: bytes) -> None:
        if not self._input.is_closing():
            self._input.write(data)

    async def stop(self) -> None:
        # If the child is a script that started the real program, only the end of its input stops that.
        self._input.close()
        with suppress(ProcessLookupError):
            self._process.kill()
        await asyncio.wait([asyncio.create_task(self._process.wait())], timeout=2)


class _Pipes:
    """However the server ends, its end of the pipe closes, and so the worker never outlives it."""

    def __init__(self) -> None:
        # Only replies may reach the pipe, whatever a library prints.
        self._replies = open(os.dup(1), "wb")  # noqa: SIM115
        _widen(self._replies)
        sys.stdout = sys.stderr
        self._messages: SimpleQueue[bytes] = SimpleQueue()
        sys.setswitchinterval(0.001)
        threading.Thread(target=self._listen, daemon=True).start()

    def take(self, seconds: float | None) -> bytes | None:
        if seconds == 0 and self._messages.empty():
            return None
        try:
            return self._messages.get(timeout=seconds)
        except Empty:
            return None

    def send(self, data: bytes) -> None:
        try:
            self._replies.write(data)
            self._replies.flush()
        except OSError:
            os._exit(0)

    def _listen(self) -> NoReturn:
        try:
            with open(0, "rb", closefd=False) as requests:
                while True:
                    (size,) = LENGTH.unpack(requests.read(LENGTH.size))
                    if len(message := requests.read(size)) == size:
                        self._messages.put(message)
        finally:
            os._exit(0)


def _widen(pipe: IO[bytes]) -> None:
    """A large spec then goes in one write, and arrives even if a request occupies the sender just after."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError, ValueError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def work() -> NoReturn:
    """The worker process starts here."""
    channel = _Pipes()
    from . import jobs

    jobs.work(channel)


def _worker_command() -> list[str]:
    """The worker imports from where the server does, but never from the folder that the user has open."""
    flags = ["-I", *(["-S"] if sys.flags.no_site else []), *(["-B"] if sys.dont_write_bytecode else [])]
    if sys.pycache_prefix:
        flags += ["-X", f"pycache_prefix={sys.pycache_prefix}"]
    try:
        here = os.getcwd()
    except OSError:
        here = ""
    path = [entry for entry in sys.path if os.path.isabs(entry) and (entry != here or here == _PACKAGE_ROOT)]
    return [sys.executable, *flags, "-c", _BOOTSTRAP, *dict.fromkeys([*path, _PACKAGE_ROOT])]
