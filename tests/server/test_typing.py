"""Seeded typing and editing, with every request fired at random places."""

import asyncio
import json
import random

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support import run_lexls
from tests.support.editing import FLEX, JFLEX
from tests.support.lsp import codes

pytestmark = pytest.mark.asyncio(loop_scope="module")

SPECS = pytest.mark.parametrize(("name", "text"), [("a.l", FLEX), ("a.flex", JFLEX)], ids=["flex", "jflex"])
PIECES = [*'{}[]()<>"\\|*/^$%~!,. \t\n\f😀é', "%%\n", "/*", "*/", "%{\n", "{ID}", "<STR>", "\r\n", "a{2,"]


def requests(editor, uri, chance):
    """Each method with parameters for it, at positions that may lie past the end of a line or the text."""
    lines = editor.texts[uri].count("\n")
    start, end = sorted(types.Position(chance.randint(0, lines + 1), chance.randint(0, 30)) for _ in range(2))
    near = types.Position(start.line, start.character + chance.randint(0, 6))
    at, within = {"position": start}, {"range": types.Range(start, end)}
    standard = {
        **dict.fromkeys(("hover", "completion", "definition", "documentHighlight", "prepareRename"), at),
        **dict.fromkeys(("signatureHelp", "implementation"), at),
        **{method: {} for method in ("documentSymbol", "foldingRange", "documentLink", "codeLens")},
        **dict.fromkeys(("inlayHint", "semanticTokens/range"), within),
        "semanticTokens/full": {},
        "references": {**at, "context": types.ReferenceContext(True)},
        "rename": {**at, "new_name": "Other"},
        "selectionRange": {"positions": [start, end]},
        "codeAction": {"range": types.Range(start, near), "context": types.CodeActionContext([])},
    }
    custom = {"lexls/tokenize": {"text": 'if "😀1 x'}, "lexls/automaton": {**at, "input": "i😀"}}
    return [*((f"textDocument/{method}", fields) for method, fields in standard.items()), *custom.items()]


async def fire(editor, uri, method, fields):
    try:
        result = await editor.request(method, uri, **fields)
    except JsonRpcException as failure:
        is_refusal = method.lower().endswith("rename") and failure.code == types.LSPErrorCodes.RequestFailed
        assert is_refusal, (method, fields, editor.texts[uri])
    else:
        assert "internal fault" not in (getattr(result, "error", None) or ""), editor.texts[uri]


async def assert_agrees_with_the_command(editor, uri, path, *flags):
    path.write_bytes(editor.texts[uri].encode())
    editor.client.text_document_did_save(types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(uri)))
    (report,) = json.loads(run_lexls("check", "--format", "json", *flags, path).stdout)["files"]
    expected = [(found["code"], found["line"], found["message"]) for found in report["diagnostics"]]
    shown = await editor.diagnostics(uri, lambda found: len(found) == len(expected))
    assert [(d.code, d.range.start.line + 1, d.message.split("\nhelp: ")[0]) for d in shown] == expected
    assert not editor.received[types.WINDOW_SHOW_MESSAGE]


@pytest.mark.slow
@SPECS
async def test_typing_a_whole_spec(editor, name, text):
    chance, uri = random.Random(name), editor.open(editor.folder / name, "")
    for offset, character in enumerate(text):
        editor.edit(uri, offset, offset, character)
        await fire(editor, uri, "textDocument/completion", {"position": editor.position(uri, offset + 1)})
        await fire(editor, uri, *chance.choice(requests(editor, uri, chance)))
    await assert_agrees_with_the_command(editor, uri, editor.folder / name)
    dialects = {status.dialect for status in editor.received["lexls/status"] if status.uri == uri}
    assert dialects == {"flex" if name == "a.l" else "jflex"}


@pytest.mark.slow
@SPECS
@pytest.mark.parametrize("seed", range(2))
async def test_random_edits(editor, name, text, seed):
    chance, uri = random.Random(seed), editor.open(editor.folder / name, text)
    dialect = "flex" if name == "a.l" else "jflex"
    # Text this broken has no clear dialect, and the server would rightly keep the one that it had.
    editor.configure(dialect=dialect)
    for _ in range(25):
        start = chance.randint(0, len(editor.texts[uri]))
        end = min(start + chance.choice((0, 0, 1, 5)), len(editor.texts[uri]))
        if "\r" not in editor.texts[uri][max(0, start - 1) : end]:
            editor.edit(uri, start, end, chance.choice(["", *PIECES]))
        await asyncio.gather(*(fire(editor, uri, *request) for request in requests(editor, uri, chance)))
    await assert_agrees_with_the_command(editor, uri, editor.folder / name, "--dialect", dialect)


@SPECS
async def test_a_half_typed_rule_leaves_the_other_warnings_alone(editor, name, text):
    uri = editor.open(editor.folder / name, text)
    assert codes(await editor.diagnostics(uri)).count("unreachable-rule") == 1
    offset = text.rindex("\n", 0, text.index("if")) + 1
    editor.edit(uri, offset, offset, "\n")
    for typed, character in enumerate('"@"("ab"|[0-9]{2})+ { if (x) { f("}"); } }'):
        editor.edit(uri, offset + typed, offset + typed, character)
        found = await editor.diagnostics(uri)
        warnings = [
            editor.text_of(uri, d.range) for d in found if d.severity == types.DiagnosticSeverity.Warning
        ]
        assert [warning.strip('"') for warning in warnings] == ["else"], editor.texts[uri]
        assert sum(d.severity == types.DiagnosticSeverity.Error for d in found) <= 3, editor.texts[uri]


async def test_a_last_rule_is_not_red_until_its_line_ends(editor):
    text = "%%\na ;\na ;\n"
    uri = editor.open(editor.folder / "last.l", text)
    await editor.diagnostics(uri)
    editor.edit(uri, len(text), len(text), "(b")
    assert "syntax-error" not in codes(await editor.diagnostics(uri))
    editor.edit(uri, len(text) + 2, len(text) + 2, "\n")
    assert "syntax-error" in codes(await editor.diagnostics(uri))
