"""An editor, played by pytest-lsp against a real `lexls serve`. It waits on events, never on time."""

import asyncio
import os
import re
import shlex
import shutil
from contextlib import asynccontextmanager

import psutil
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

from . import LEXLS

TIMEOUT = 60
# Another command runs the same tests on another runtime.
SERVER = shlex.split(os.environ.get("LEXLS_TEST_SERVER", "")) or LEXLS
EXPLOSIVE_RULE = "[01]*1[01]{40}  { }\n"
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_RECORDED = (
    types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS,
    types.WINDOW_SHOW_MESSAGE,
    types.PROGRESS,
    types.WORKSPACE_CODE_LENS_REFRESH,
    types.WORKSPACE_INLAY_HINT_REFRESH,
    types.CLIENT_REGISTER_CAPABILITY,
    types.WORKSPACE_APPLY_EDIT,
    "lexls/status",
)


def _converter():
    """lsprotocol takes a code action that has a command for a bare command."""
    converter = default_converter()
    converter.register_structure_hook(
        types.Command | types.CodeAction,
        lambda value, _: converter.structure(value, types.CodeAction if "kind" in value else types.Command),
    )
    return converter


class Editor:
    def __init__(self):
        self.client = LanguageClient(converter_factory=_converter)
        self.received = {method: [] for method in _RECORDED}
        self.texts, self.versions = {}, {}
        self.encoding = "utf-16"
        self._arrival = asyncio.Event()
        recorders = {method: self._recorder(method) for method in _RECORDED}
        register_lsp_features(self.client, DEFAULT_CLIENT_FEATURES | recorders)

    def _recorder(self, method):
        def record(params):
            self.received[method].append(params)
            self._arrival.set()
            return types.ApplyWorkspaceEditResult(True) if method == types.WORKSPACE_APPLY_EDIT else None

        return record

    @property
    def process(self):
        return self.client._server

    async def until(self, found):
        """Wait for `found()` to be true, looking again at each message."""
        async with asyncio.timeout(TIMEOUT):
            while not (result := found()):
                self._arrival.clear()
                await self._arrival.wait()
        return result

    def published(self, uri):
        return [p for p in self.received[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] if p.uri == uri]

    async def diagnostics(self, uri, wanted=lambda found: True):
        """The latest, once they are for the current version and as `wanted`."""

        def latest():
            current = [p for p in self.published(uri)[-1:] if p.version == self.versions.get(uri)]
            return current if current and wanted(current[0].diagnostics) else None

        return list((await self.until(latest))[0].diagnostics)

    def open(self, place, text=None, language="lex"):
        uri = place if isinstance(place, str) else place.as_uri()
        self.texts[uri] = place.read_bytes().decode() if text is None else text
        self.versions[uri] = 1
        item = types.TextDocumentItem(uri, language, 1, self.texts[uri])
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return uri

    def close(self, uri):
        del self.texts[uri], self.versions[uri]
        self.client.text_document_did_close(
            types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri))
        )

    def edit(self, uri, start, end, new):
        text = self.texts[uri]
        change = types.TextDocumentContentChangePartial(self.range(uri, start, end), new)
        self.texts[uri] = text[:start] + new + text[end:]
        self.versions[uri] += 1
        document = types.VersionedTextDocumentIdentifier(self.versions[uri], uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, uri, old, new):
        start = self.texts[uri].index(old)
        self.edit(uri, start, start + len(old), new)

    def position(self, uri, offset):
        lines = re.split(r"\r\n|\r|\n", self.texts[uri][:offset])
        codec, size = _CODECS[self.encoding]
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // size)

    def range(self, uri, start, end):
        return types.Range(self.position(uri, start), self.position(uri, end))

    def at(self, uri, marked):
        """The position of `▏` in a piece of the document."""
        return self.position(uri, self.texts[uri].index(marked.replace("▏", "")) + marked.index("▏"))

    def offset(self, text, position):
        starts = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", text))]
        codec, size = _CODECS[self.encoding]
        start = starts[position.line]
        return start + len(text[start:].encode(codec)[: position.character * size].decode(codec))

    def text_of(self, uri, range):
        text = self.texts[uri]
        return text[self.offset(text, range.start) : self.offset(text, range.end)]

    def edited(self, text, edits):
        for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
            start, end = self.offset(text, edit.range.start), self.offset(text, edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def request(self, method, uri, **fields):
        """A request about a document. `fields` are those of its parameters."""
        if method in types.METHOD_TO_TYPES:
            params = types.METHOD_TO_TYPES[method][2](
                text_document=types.TextDocumentIdentifier(uri), **fields
            )
        else:
            params = {"textDocument": {"uri": uri}, **fields}
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, params), TIMEOUT)

    async def hover(self, uri, marked):
        found = await self.request(types.TEXT_DOCUMENT_HOVER, uri, position=self.at(uri, marked))
        return found and found.contents.value

    async def completions(self, uri, marked):
        """By the name that each is filtered by, the best first."""
        found = await self.request(types.TEXT_DOCUMENT_COMPLETION, uri, position=self.at(uri, marked))
        items = sorted(found.items, key=lambda item: item.sort_text)
        return {item.filter_text or item.label: item for item in items}

    async def status(self, uri, wanted):
        """The latest, once it is as `wanted`."""

        def latest():
            own = [status for status in self.received["lexls/status"] if status.uri == uri]
            return own[-1] if own and wanted(own[-1]) else None

        return await self.until(latest)

    async def code_actions(self, uri, marked):
        here = types.Range(self.at(uri, marked), self.at(uri, marked))
        context = types.CodeActionContext([])
        return await self.request(types.TEXT_DOCUMENT_CODE_ACTION, uri, range=here, context=context)

    def configure(self, **settings):
        self.client.workspace_did_change_configuration(
            types.DidChangeConfigurationParams({"lexls": settings})
        )


@asynccontextmanager
async def editor_in(
    folder,
    profile="neovim@v0.11.0",
    encoding="utf-16",
    command=SERVER,
    process_id=None,
    environment=None,
    **options,
):
    """A session whose workspace is `folder`. `options` are the initialization options.

    `profile` is a client's name or its capabilities. clangd is off unless `settings` are given.
    """
    editor = Editor()
    capabilities = client_capabilities(profile) if isinstance(profile, str) else profile
    options.setdefault("settings", {"codeHelp": False})
    editor.encoding = encoding
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    environment = {**os.environ, "XDG_CACHE_HOME": str(folder / ".cache"), **(environment or {})}
    program, *arguments = command
    await editor.client.start_io(
        shutil.which(program), *arguments, "serve", "--stdio", env=environment, cwd=folder
    )
    try:
        params = types.InitializeParams(
            capabilities, process_id, root_uri=folder.as_uri(), initialization_options=options
        )
        editor.capabilities = (await editor.client.initialize_session(params)).capabilities
        yield editor
        if editor.process.returncode is None and editor.process.pid in live_processes():
            await editor.client.shutdown_session()
    finally:
        if editor.process.returncode is None:
            editor.process.kill()
        await editor.client.stop()


def changes(edit):
    """A workspace edit's text edits by URI, in whichever form it has them."""
    return edit.changes or {each.text_document.uri: each.edits for each in edit.document_changes}


def codes(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics]


def with_code(diagnostics, code):
    return [diagnostic for diagnostic in diagnostics if diagnostic.code == code]


def live_processes():
    """Each process's parent, by id. The dead that are yet to be reaped are left out."""
    found = (process.info for process in psutil.process_iter(["pid", "ppid", "status"]))
    return {info["pid"]: info["ppid"] for info in found if info["status"] != psutil.STATUS_ZOMBIE}


def children_of(pid):
    return [child for child, parent in live_processes().items() if parent == pid]
