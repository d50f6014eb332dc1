"""One clangd process, spoken to in plain JSON."""

import asyncio
import json
import re
from collections.abc import Callable
from itertools import count
from typing import Any

from ..framing import frame, read_body
from ..runtime import Child, Runtime

Json = dict[str, Any]

# No `--query-driver`, no `.clangd` file and no database: nothing in a workspace may choose what is run.
_FLAGS = (
    "--enable-config=false",
    "--compile_args_from=lsp",
    "--background-index=false",
    "--clang-tidy=false",
    "--header-insertion=never",
    "--pch-storage=memory",
    "--limit-results=300",
    "--log=error",
    "-j=1",
)
_CAPABILITIES = {
    # Columns are then Python's offsets. clangd 14 knows only the first spelling.
    "offsetEncoding": ["utf-32"],
    "general": {"positionEncodings": ["utf-32"]},
    "textDocument": {
        "publishDiagnostics": {"codeActionsInline": True, "relatedInformation": True},
        "hover": {"contentFormat": ["markdown"]},
        "completion": {
            "editsNearCursor": True,
            "completionItem": {"snippetSupport": False},
            "completionItemKind": {"valueSet": list(range(1, 26))},
        },
        "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": False}}},
    },
}


class Clangd:
    def __init__(self, child: Child, on_diagnostics: Callable[[Json], None]) -> None:
        self.version = ""
        self._child, self._on_diagnostics = child, on_diagnostics
        self._ids = count()
        self._answers: dict[int, asyncio.Future[Any]] = {}
        self.ended = asyncio.create_task(self._listen())

    @classmethod
    async def start(cls, runtime: Runtime, program: str, on_diagnostics: Callable[[Json], None]) -> "Clangd":
        """Raises `OSError`."""
        command = [runtime.native_path(program), *_FLAGS]
        child = await runtime.start_program(command, runtime.native_path(_folder_of(program)))
        return cls(child, on_diagnostics)

    async def initialize(self, seconds: float) -> bool:
        """Whether it answered in time."""
        try:
            async with asyncio.timeout(seconds):
                answer = await self.ask("initialize", {"rootUri": None, "capabilities": _CAPABILITIES})
        except TimeoutError:
            return False
        if not isinstance(answer, dict):
            return False
        number = re.search(r"version (\d+)", str((answer.get("serverInfo") or {}).get("version")))
        self.version = number[1] if number else ""
        self._tell("initialized", {})
        return True

    def open(self, uri: str, path: str, flags: list[str], version: int, text: str) -> None:
        command = {"workingDirectory": _folder_of(path), "compilationCommand": ["clang", *flags, path]}
        self._tell(
            "workspace/didChangeConfiguration", {"settings": {"compilationDatabaseChanges": {path: command}}}
        )
        item = {"uri": uri, "languageId": "c", "version": version, "text": text}
        self._tell("textDocument/didOpen", {"textDocument": item})

    def change(self, uri: str, version: int, text: str, has_new_headers: bool) -> None:
        params = {
            "textDocument": {"uri": uri, "version": version},
            "contentChanges": [{"text": text}],
            "wantDiagnostics": True,
            "forceRebuild": has_new_headers,
        }
        self._tell("textDocument/didChange", params)

    def close(self, uri: str) -> None:
        self._tell("textDocument/didClose", {"textDocument": {"uri": uri}})

    async def ask(self, method: str, params: Json) -> Any:
        """None if clangd refuses or dies."""
        if self.ended.done():
            return None
        number = next(self._ids)
        answer = self._answers[number] = asyncio.get_running_loop().create_future()
        self._child.send(frame({"jsonrpc": "2.0", "id": number, "method": method, "params": params}))
        try:
            return await asyncio.shield(answer)
        finally:
            if self._answers.pop(number, None) is not None:
                self._tell("$/cancelRequest", {"id": number})

    async def stop(self) -> None:
        """It writes nothing to the disk, so there is nothing to wait for."""
        await self._child.stop()

    def _tell(self, method: str, params: Json) -> None:
        if not self.ended.done():
            self._child.send(frame({"jsonrpc": "2.0", "method": method, "params": params}))

    async def _listen(self) -> None:
        while (body := await read_body(self._child.output)) is not None:
            try:
                message = json.loads(body)
            except ValueError:
                continue
            if message.get("method") == "textDocument/publishDiagnostics":
                self._on_diagnostics(message["params"])
            elif "method" not in message and (answer := self._answers.pop(message.get("id"), None)):
                answer.set_result(message.get("result"))
        while self._answers:
            self._answers.popitem()[1].set_result(None)


def _folder_of(path: str) -> str:
    """On Pyodide, `os.path` does not know Windows' paths."""
    return path[: max(path.rfind("/"), path.rfind("\\")) + 1]
