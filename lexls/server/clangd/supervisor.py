"""Finds clangd, starts it when it is first wanted, and starts it again if it dies."""

import asyncio
import os
import re
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

import lsprotocol

from ...workspace.programs import find_program
from ..runtime import Runtime
from .connection import Clangd, Json

MOST_RESTARTS = 3
_SECONDS_TO_START = 20.0
_SECONDS_BEFORE_RESTART = 0.5
_ABSOLUTE = re.compile(r"/|\\\\|[A-Za-z]:[/\\]")
_HOMEBREW_FOLDERS = ("/opt/homebrew/opt/llvm/bin", "/usr/local/opt/llvm/bin")


class Status(NamedTuple):
    state: Literal["on", "starting", "missing", "untrusted", "off", "failed"]
    detail: str


class Supervisor:
    def __init__(
        self, runtime: Runtime, on_diagnostics: Callable[[Json], None], on_change: Callable[[], None]
    ) -> None:
        self.status = Status("starting", "looking for clangd")
        self.clangd: Clangd | None = None
        """The one that is ready for requests."""
        self._runtime, self._on_diagnostics, self._on_change = runtime, on_diagnostics, on_change
        self._process: Clangd | None = None
        self._has_begun = False

    async def run(self, options: Mapping[str, object]) -> None:
        """`options` are the client's `initializationOptions`. Only the first call does anything."""
        if self._has_begun:
            return
        self._has_begun = True
        if options.get("trusted") is False:
            self._set(Status("untrusted", "clangd is not started in a workspace that is not trusted"))
            return
        # Settings are not asked for the path: in most editors, a workspace's own files can set those.
        program = options.get("clangdPath") or _installed_clangd()
        if program is None:
            self._set(Status("missing", "clangd was not found: install it, or `pip install 'lexls[c]'`"))
        elif not isinstance(program, str) or not _ABSOLUTE.match(program):
            self._set(Status("missing", f"`clangdPath` must be an absolute path, not {program!r}"))
        else:
            await self._keep_running(program)

    async def stop(self) -> None:
        if self._process is not None:
            await self._process.stop()

    async def _keep_running(self, program: str) -> None:
        for _ in range(1 + MOST_RESTARTS):
            self._set(Status("starting", f"clangd at {program}"))
            try:
                process = self._process = await Clangd.start(self._runtime, program, self._on_diagnostics)
            except OSError as failure:
                self._set(Status("missing", f"{program} cannot be run: {failure.strerror or failure}"))
                return
            if await process.initialize(_SECONDS_TO_START):
                self._set(Status("on", f"{f'clangd {process.version}'.strip()} at {program}"), process)
                await asyncio.wait([process.ended])
                self._set(Status("starting", "clangd has stopped, and is started again"))
            await process.stop()
            await asyncio.sleep(_SECONDS_BEFORE_RESTART)
        self._set(Status("failed", f"{program} has stopped {1 + MOST_RESTARTS} times, and is left off"))

    def _set(self, status: Status, clangd: Clangd | None = None) -> None:
        self.status, self.clangd = status, clangd
        self._on_change()


def _installed_clangd() -> str | None:
    """The extra's comes first: its launcher on the PATH is a script, which hides the real process."""
    # `sys.path` is not searched, since it may hold the workspace.
    packages = os.path.dirname(lsprotocol.__path__[0])
    wheel = os.path.join(packages, "clangd", "data", "bin")
    return find_program("clangd", before=[wheel], after=_HOMEBREW_FOLDERS)
