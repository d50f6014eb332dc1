"""What LSP 3.17 asks of a server, whatever the client sends or lacks."""

import ast
import json
import os
import subprocess

import pytest
from lsprotocol import types

from tests.support import ROOT
from tests.support.lsp import SERVER, TIMEOUT, codes, editor_in

SPEC = (
    "%x S\n%%\n[a-z]+  { BEGIN(S); }\nif      { }\n<*>.|\\n { BEGIN(INITIAL); }\n<S><<EOF>> { return 0; }\n"
)
DEAD = "unreachable-rule"
HOVER = {"textDocument": {"uri": "untitled:a"}, "position": {"line": 0, "character": 0}}


def request(number, method, params=None):
    return {"jsonrpc": "2.0", "id": number, "method": method, "params": params}


def notification(method, params=None):
    return {"jsonrpc": "2.0", "method": method, "params": params}


@pytest.fixture(scope="module")
def conversation(tmp_path_factory):
    """All that a server says to a client that breaks each rule in turn."""
    item = {"uri": "untitled:a", "languageId": "lex", "version": 1, "text": SPEC}
    from_the_future = {
        "general": {"positionEncodings": ["utf-64", "utf-8"]},
        "workspace": {"workspaceEdit": {"resourceOperations": ["link"], "failureHandling": "retry"}},
        "textDocument": {
            "hover": {"contentFormat": ["html", "markdown"]},
            "documentSymbol": {"symbolKind": {"valueSet": [1, 99]}},
            "completion": {"completionItemKind": {"valueSet": [99]}},
            "publishDiagnostics": {"tagSupport": {"valueSet": [1, 9]}},
            "semanticTokens": {"requests": {}, "tokenTypes": [], "tokenModifiers": [], "formats": ["new"]},
        },
    }
    messages = [
        request("early", "textDocument/hover", HOVER),
        notification("textDocument/didOpen", {"textDocument": item}),
        request("bad start", "initialize", {"capabilities": 7}),
        request("start", "initialize", {"capabilities": from_the_future, "trace": "all"}),
        request("again", "initialize", {"capabilities": {}}),
        b"{not json",
        b'"\xff"',
        [request("batch", "shutdown")],
        {"id": "no version", "method": "shutdown"},
        request("unknown", "textDocument/nothing"),
        request("optional", "$/nothing"),
        notification("$/nothing"),
        notification("textDocument/didChange", {"textDocument": 3}),
        request("malformed", "textDocument/hover", {"position": "here"}),
        request("malformed own", "lexls/tokenize", [1]),
        request("not open", "textDocument/documentSymbol", {"textDocument": {"uri": "untitled:a"}}),
        request("end", "shutdown"),
        request("late", "textDocument/hover", HOVER),
        notification("exit"),
    ]
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path_factory.mktemp("cache"))}
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    answers = []
    with subprocess.Popen([*SERVER, "serve"], env=environment, **pipes) as server:
        for message in messages:
            body = message if isinstance(message, bytes) else json.dumps(message).encode()
            server.stdin.write(b"content-length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()
            if not isinstance(message, dict) or "id" in message:
                length = int(server.stdout.readline().split(b":")[1])
                while server.stdout.readline().strip():
                    pass
                answers.append(json.loads(server.stdout.read(length)))
        rest, log = server.stdout.read(), server.stderr.read().decode()
        assert (server.wait(TIMEOUT), rest) == (0, b"")
    assert "Traceback" not in log
    return answers


def test_each_breach_gets_its_error(conversation):
    assert [(answer["id"], answer.get("error", {}).get("code")) for answer in conversation] == [
        ("early", -32002),
        ("bad start", -32602),
        ("start", None),
        ("again", -32600),
        (None, -32700),
        (None, -32700),
        (None, -32600),
        ("no version", -32600),
        ("unknown", -32601),
        ("optional", -32601),
        ("malformed", -32602),
        ("malformed own", -32602),
        ("not open", None),
        ("end", None),
        ("late", -32600),
    ]


def test_unknown_values_are_passed_over_and_early_notifications_dropped(conversation):
    results = {answer["id"]: answer.get("result") for answer in conversation}
    assert results["start"]["capabilities"]["positionEncoding"] == "utf-8"
    assert results["not open"] == []


async def test_a_client_gets_only_what_it_announced(tmp_path):
    bare = types.ClientCapabilities(workspace=types.WorkspaceClientCapabilities(apply_edit=True))
    async with editor_in(tmp_path, bare) as editor:
        assert editor.capabilities.code_action_provider is True
        uri = editor.open(tmp_path / "a.l", SPEC)
        (dead,) = (found for found in await editor.diagnostics(uri) if found.code == DEAD)
        assert (dead.tags, dead.related_information) == (None, None)
        assert {item.kind for item in (await editor.completions(uri, "BEGIN(▏S")).values()} == {
            types.CompletionItemKind.Enum
        }
        command, *_ = await editor.code_actions(uri, "▏if")
        assert isinstance(command, types.Command)
        params = types.ExecuteCommandParams(command.command, command.arguments)
        await editor.client.workspace_execute_command_async(params)
        (applied,) = editor.received[types.WORKSPACE_APPLY_EDIT]
        editor.replace(uri, SPEC, editor.edited(SPEC, applied.edit.changes[uri]))
        assert DEAD not in codes(await editor.diagnostics(uri))


async def test_versions_scopes_and_the_local_host(tmp_path):
    async with editor_in(tmp_path, "visual-studio-code") as editor:
        uri = editor.open(tmp_path / "a.l", SPEC)
        editor.replace(uri, "if", "in")
        edit = await editor.request(
            "textDocument/rename", uri, position=editor.at(uri, "%x ▏S"), new_name="T"
        )
        assert [(each.text_document.uri, each.text_document.version) for each in edit.document_changes] == [
            (uri, 2)
        ]

        quiet = (tmp_path / "quiet" / "a.l").as_uri()
        editor.client.set_configuration({"ignore": [DEAD]}, section="lexls", scope_uri=quiet)
        await editor.diagnostics(editor.open(quiet, SPEC))
        assert not any(DEAD in codes(each.diagnostics) for each in editor.published(quiet))
        assert DEAD in codes(await editor.diagnostics(uri))
        editor.client.set_configuration({}, section="lexls", scope_uri=quiet)
        editor.configure()
        await editor.diagnostics(quiet, lambda found: DEAD in codes(found))

        (tmp_path / "own").mkdir()
        (tmp_path / "own" / "lexls.toml").write_text(f'ignore = ["{DEAD}"]\n')
        with_host = (tmp_path / "own" / "a.l").as_uri().replace("file://", "file://localhost")
        assert DEAD not in codes(await editor.diagnostics(editor.open(with_host, SPEC)))


def test_the_server_uses_no_private_part_of_its_libraries():
    libraries = ("pygls", "lsprotocol", "cattrs")
    own, used = set(), set()
    for path in (ROOT / "lexls" / "server").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(libraries):
                used |= {*node.module.split("."), *(alias.name for alias in node.names)}
            elif isinstance(node, ast.Attribute):
                (own if isinstance(node.ctx, ast.Store) else used).add(node.attr)
            elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                own.add(node.name)
    pythons = {"_replace", "_asdict", "_exit"}
    private = {name for name in used - own - pythons if name.startswith("_") and not name.endswith("__")}
    assert private | (used & {"fm", "io_"}) == set()
