"""Keeps clangd's view of each open spec up with its text, and passes questions on."""

import asyncio
from collections.abc import Callable
from typing import Any

from ...ide.cursor import Cursor
from ...workspace.files import file_stamp
from ...workspace.user_cache import cache_folder
from ..client import Client
from ..documents import Document, SpecFile
from ..revision import PATIENCE, Revision, outcome
from ..runtime import Runtime
from ..tasks import Tasks
from ..uris import uri_of
from .answers import Answer
from .compilation import CodeSettings, Compilation, prepare
from .connection import Clangd, Json
from .findings import findings_of
from .places import Places
from .supervisor import Status, Supervisor

_PAUSE_SECONDS = 0.3
"""clangd is told of an edit once the typing has paused for this long, or a request needs it."""
_ANSWER_SECONDS = 2.0
_ANSWER_SECONDS_WHEN_SLOW = 0.1


class _CFile:
    """The file that clangd has open for a spec. It lies beside the spec, and is never saved."""

    def __init__(self) -> None:
        self.compilation: Compilation | None = None
        self.fault: str | None = None
        """Why there is no compilation."""
        self.clangd: Clangd | None = None
        """The process that has it open."""
        self.path = ""
        self.version = 0
        self.sent: tuple[Revision, Compilation, Places] | None = None
        """What its text was made from."""
        self.reported: list[Json] | None = None
        """clangd's diagnostics for this version, once they are in."""
        self.is_read = asyncio.Event()
        """clangd has read its headers."""
        self.is_slow = False
        """A request has waited in vain, and clangd has said nothing since."""
        self.update: asyncio.Task[None] | None = None


class CodeHelp:
    def __init__(
        self,
        runtime: Runtime,
        client: Client,
        tasks: Tasks,
        on_findings: Callable[[Document], None],
        on_status: Callable[[Document], None],
    ) -> None:
        self._runtime, self._client, self._tasks = runtime, client, tasks
        self._on_findings, self._on_status = on_findings, on_status
        self._supervisor = Supervisor(runtime, self._receive, self._on_clangd_change)
        self._files: dict[Document, _CFile] = {}

    def status(self, document: Document) -> dict[str, str] | None:
        """None where the code is not C."""
        if document.revision.code_viewer is None:
            return None
        file, status = self._files.get(document), self._supervisor.status
        if file is None:
            status = Status("off", "the setting `codeHelp` is off, or `lexls.toml` excludes the file")
        elif file.fault is not None:
            status = Status("failed", file.fault)
        elif status.state == "on" and not file.is_read.is_set():
            status = status._replace(state="starting")
        elif status.state == "on" and file.compilation is not None:
            language = "C++" if file.compilation.view_options.is_cpp else "C"
            origin = file.compilation.flags_origin
            flags = f"the flags of {origin}" if origin else "no compile_commands.json"
            status = status._replace(detail=f"{status.detail}, reading {language} with {flags}")
        return {"state": status.state, "detail": status.detail}

    def follow(self, document: Document) -> None:
        """Call it for each new revision."""
        revision = document.revision
        if not document.settings.code_help or revision.snapshot.settings.excluded or not revision.code_viewer:
            self.close(document)
            return
        if document not in self._files:
            self._files[document] = _CFile()
            self._tasks.start(self._supervisor.run(self._client.options))
        self._schedule(document, _PAUSE_SECONDS if self._files[document].sent else 0)

    def close(self, document: Document) -> None:
        if file := self._files.pop(document, None):
            if file.update is not None:
                file.update.cancel()
            self._withdraw(file)
            document.results.accept_from_clang([])

    def look_at_disk(self) -> None:
        for document, file in self._files.items():
            stamps = file.compilation.stamps if file.compilation else {}
            is_idle = file.update is None or file.update.done()
            if is_idle and any(file_stamp(path) != stamp for path, stamp in stamps.items()):
                self._schedule(document, 0)

    async def stop(self) -> None:
        await self._supervisor.stop()

    async def ask(self, spec_file: SpecFile, cursor: Cursor, method: str, **params: Any) -> Answer | None:
        """A request about a position. None outside code, and if clangd has no answer in time."""
        document, loop = spec_file.owner, asyncio.get_running_loop()
        file = self._files.get(document)
        if file is None or file.fault or self._supervisor.status.state not in ("on", "starting"):
            return None
        if not _is_in_code(cursor):
            return None
        deadline = loop.time() + (_ANSWER_SECONDS_WHEN_SLOW if file.is_slow else _ANSWER_SECONDS)
        try:
            async with asyncio.timeout_at(deadline):
                await file.is_read.wait()
                if spec_file.revision.is_outdated or (places := self._send(document, file)) is None:
                    return None
                if file.clangd is None or (position := places.position(cursor.offset)) is None:
                    return None
                place = {"textDocument": {"uri": uri_of(file.path)}, "position": position}
                result = await file.clangd.ask(method, place | params)
        except TimeoutError:
            file.is_slow = True
            return None
        file.is_slow = False
        return Answer(result, places) if result else None

    def _schedule(self, document: Document, pause: float) -> None:
        file = self._files[document]
        if file.update is not None:
            file.update.cancel()
        if self._supervisor.clangd is not None:
            file.update = self._tasks.start(self._update(document, file, pause))

    async def _update(self, document: Document, file: _CFile, pause: float) -> None:
        revision, settings = document.revision, document.settings
        await asyncio.sleep(pause)
        await revision.wait_for_check()
        chosen = CodeSettings(language=settings.code_language, flags=settings.code_flags)
        folder = cache_folder(self._runtime.platform)
        # A check that is slow must not keep the code from ever being read.
        is_urgent = file.compilation is None
        job = asyncio.create_task(
            revision.run(prepare, chosen, self._client.folders, folder, background=not is_urgent)
        )
        try:
            await asyncio.wait([job], timeout=PATIENCE)
            if not job.done():
                self._send(document, file)
                await asyncio.wait([job])
        finally:
            job.cancel()
        before = self.status(document)
        result = outcome(job) or str(job.exception())
        file.compilation, file.fault = (None, result) if isinstance(result, str) else (result, None)
        self._send(document, file)
        self._show(document, file)
        if self.status(document) != before:
            self._on_status(document)

    def _send(self, document: Document, file: _CFile) -> Places | None:
        """Bring clangd's text up to date."""
        clangd, revision, compilation = self._supervisor.clangd, document.revision, file.compilation
        viewer = revision.code_viewer
        if clangd is None or compilation is None or viewer is None:
            return None
        if file.sent and file.sent[0] is revision and file.sent[1] is compilation:
            return file.sent[2]
        path = document.buffer.path + (".cc" if compilation.view_options.is_cpp else ".c")
        if file.sent and file.sent[1].flags != compilation.flags:
            self._withdraw(file)
        view = viewer.view(revision.spec, compilation.view_options)
        places = Places(view, path, compilation, revision.snapshot.read)
        before, file.sent = file.sent, (revision, compilation, places)
        has_new_headers = before is not None and before[1].stamps != compilation.stamps
        # clangd says nothing of a text that is the same, as it is after an edit to a pattern.
        if before is None or has_new_headers or before[2].view.source.text != view.source.text:
            file.clangd, file.path, file.version, file.reported = clangd, path, file.version + 1, None
            if before is None:
                flags = map(self._runtime.native_path, compilation.flags)
                native = self._runtime.native_path(path)
                clangd.open(uri_of(path), native, list(flags), file.version, view.source.text)
            else:
                clangd.change(uri_of(path), file.version, view.source.text, has_new_headers)
        return places

    def _withdraw(self, file: _CFile) -> None:
        if file.clangd is not None:
            file.clangd.close(uri_of(file.path))
        file.clangd = file.sent = file.reported = None
        file.is_read.clear()

    def _receive(self, params: Json) -> None:
        for document, file in self._files.items():
            if file.sent and params.get("version") == file.version and file.sent[2].is_in_view(params["uri"]):
                file.reported, file.is_slow = params["diagnostics"], False
                self._show(document, file)
                if not file.is_read.is_set():
                    file.is_read.set()
                    self._on_status(document)

    def _show(self, document: Document, file: _CFile) -> None:
        if file.sent and file.sent[0] is document.revision and file.reported is not None:
            document.results.accept_from_clang(
                findings_of(file.reported, file.sent[2], document.revision.spec)
            )
            self._on_findings(document)

    def _on_clangd_change(self) -> None:
        status = self._supervisor.status
        if status.state != "starting":
            self._client.log(f"C help is {'on' if status.state == 'on' else 'off'}: {status.detail}")
        for document, file in self._files.items():
            self._withdraw(file)
            file.is_slow = file.version > 0  # After a crash, no request waits for the new start.
            self._schedule(document, 0)
            if status.state not in ("on", "starting"):
                document.results.accept_from_clang([])
                self._on_findings(document)
            self._on_status(document)


def _is_in_code(cursor: Cursor) -> bool:
    """Also in the blanks after an action, where its next word is about to be typed."""
    before = cursor.line_before()
    after_text = cursor._replace(offset=cursor.offset - (len(before) - len(before.rstrip())))
    return cursor.code() is not None or after_text.code() is not None
