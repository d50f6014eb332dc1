"""Documents, settings and slow builds."""

import asyncio
import os
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.uris import to_fs_path

from lexls.export.documentation import explanation
from lexls.spec.limits import MAX_FILE_BYTES
from tests.support import run_lexls
from tests.support.lsp import EXPLOSIVE_RULE, TIMEOUT, children_of, codes, with_code

pytestmark = pytest.mark.asyncio(loop_scope="module")

SPEC = "%%\n[a-z]+  { }\nif      { }\n.|\\n    { }\n"
DEAD = ["unreachable-rule"]
# Far more than any test waits for: the build goes on until it is stopped.
ENDLESS = 50_000_000


def has(expected):
    return lambda found: codes(found) == expected


async def test_a_request_is_about_the_text_before_the_edits_sent_after_it(editor):
    """A range in later text would make the editor overwrite what follows the cursor."""
    uri = editor.open("untitled:hasty", "%{\nint line_count;\n%}\n%%\n\\n { l}\n")
    await editor.diagnostics(uri)
    asked = types.Range(editor.at(uri, "{ ▏l}"), editor.at(uri, "{ l▏}"))
    params = types.CompletionParams(types.TextDocumentIdentifier(uri), asked.end)
    # Stopped, it finds both messages waiting, as a busy server does.
    editor.process.send_signal(signal.SIGSTOP)
    try:
        answer = editor.client.protocol.send_request(types.TEXT_DOCUMENT_COMPLETION, params)
        editor.replace(uri, "l}", "line}")
        await asyncio.sleep(0)
    finally:
        editor.process.send_signal(signal.SIGCONT)
    items = (await asyncio.wait_for(asyncio.wrap_future(answer), TIMEOUT)).items
    assert [item.text_edit.range for item in items if item.label == "line_count"] == [asked]


async def test_an_untitled_buffer_is_checked_and_cleared(editor):
    uri = editor.open("untitled:Untitled-1", SPEC)
    (dead,) = await editor.diagnostics(uri)
    assert dead.related_information[0].location.uri == uri
    assert dead.data == {"example": "if", "condition": "INITIAL"}
    editor.close(uri)
    assert await editor.diagnostics(uri) == []


async def test_a_code_leads_to_its_explanation(editor):
    (dead,) = await editor.diagnostics(editor.open(editor.folder / "a.l", SPEC))
    assert Path(to_fs_path(dead.code_description.href)).read_text("utf-8") == explanation(dead.code)


async def test_each_fix_removes_its_diagnostic(editor):
    uri = editor.open(editor.folder / "a.l", SPEC)
    await editor.diagnostics(uri)
    fixes = [a for a in await editor.code_actions(uri, "if ▏") if a.kind == "quickfix" and a.edit]
    results = [editor.edited(SPEC, fix.edit.changes[uri]) for fix in fixes]
    assert len(results) > 1
    assert "lexls: ignore[unreachable-rule]" in results[-1]
    for result in results:
        editor.replace(uri, editor.texts[uri], result)
        assert await editor.diagnostics(uri) == []


async def test_a_refused_rename_says_why(editor):
    uri = editor.open(editor.folder / "a.l", "A a\nB b\n%%\n")
    with pytest.raises(JsonRpcException, match="already a definition named `B`"):
        await editor.request("textDocument/rename", uri, position=types.Position(0, 0), new_name="B")


async def test_a_malformed_request_is_refused(editor):
    uri, position = editor.open(editor.folder / "a.l", SPEC), SimpleNamespace(line=-1, character=0)
    with pytest.raises(JsonRpcInvalidParams):
        await editor.request("textDocument/hover", uri, position=position)


async def test_the_file_on_disk_gives_the_encoding(editor):
    text = "%%\n\\xe9  { }\né  { }\n.|\\n  { }\n"
    (editor.folder / "a.l").write_bytes(text.encode("latin-1"))
    uri = editor.open(editor.folder / "a.l", text)
    assert codes(await editor.diagnostics(uri)) == DEAD
    (editor.folder / "a.l").write_bytes(text.encode("utf-8"))
    await editor.diagnostics(uri, has([]))


async def test_a_file_past_the_size_limit(editor):
    uri = editor.open(editor.folder / "a.l", "%%\n" + "é" * (MAX_FILE_BYTES // 2))
    assert codes(await editor.diagnostics(uri)) == ["limit-exceeded"]


async def test_settings_apply_without_a_restart(editor):
    uri = editor.open(editor.folder / "a.l", SPEC)
    await editor.diagnostics(uri, has(DEAD))
    (editor.folder / "lexls.toml").write_text('ignore = ["unreachable-rule"]\n')
    await editor.diagnostics(uri, has([]))
    editor.configure(select=DEAD, severity={DEAD[0]: "error"}, maxStates=None, pythonPath="theirs")
    (dead,) = await editor.diagnostics(uri, has(DEAD))
    assert dead.severity == types.DiagnosticSeverity.Error


async def test_settings_are_fetched_from_a_client_that_does_not_send_them(editor):
    uri = editor.open(editor.folder / "a.l", SPEC)
    editor.client.set_configuration({"ignore": DEAD, "inlayHints": False, "codeLens": False}, section="lexls")
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
    await editor.diagnostics(uri, has([]))
    assert not await editor.request("textDocument/inlayHint", uri, range=editor.range(uri, 0, len(SPEC)))
    assert not await editor.request("textDocument/codeLens", uri)


async def test_a_bad_setting_is_named_once_and_the_rest_goes_on(editor):
    (editor.folder / "lexls.toml").write_text("max-sates = 1\n")
    editor.configure(ignore=["no-such-code"])
    uri = editor.open(editor.folder / "a.l", SPEC)
    editor.replace(uri, "if", "in")
    assert codes(await editor.diagnostics(uri)) == DEAD
    in_file, in_editor = editor.received[types.WINDOW_SHOW_MESSAGE]
    assert "max-sates" in in_file.message
    assert "no-such-code" in in_editor.message


async def test_workspace_symbols_cover_open_and_closed_files(editor):
    (editor.folder / "closed.flex").write_text("%%\nQuuxMacro = a\n%%\n{QuuxMacro} { }\n")
    (editor.folder / "open.l").write_text("QUUX_SAVED a\n%%\n")
    editor.open(editor.folder / "open.l", "%x IN_QUUX\n%%\n")
    found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("quux"))
    assert [(s.name, s.container_name) for s in found] == [
        ("QuuxMacro", "closed.flex"),
        ("IN_QUUX", "open.l"),
    ]


async def test_a_slow_build_holds_up_nothing(editor):
    editor.configure(maxStates=ENDLESS)
    uri = editor.open(editor.folder / "slow.l", SPEC)
    await editor.diagnostics(uri, has(DEAD))
    editor.replace(uri, "[a-z]", EXPLOSIVE_RULE + "[a-z]")

    (moved,) = await editor.diagnostics(uri)
    assert editor.text_of(uri, moved.range) == "if"
    assert codes(await editor.diagnostics(editor.open(editor.folder / "other.l", SPEC))) == DEAD
    assert "active in `INITIAL`" in await editor.hover(uri, "▏if")
    editor.replace(uri, "if ", "if  { }\n{NONE} ")
    await editor.diagnostics(uri, lambda found: set(codes(found)) == {*DEAD, "undefined-name"})
    editor.replace(uri, "{NONE}", "0")
    progress = editor.received[types.PROGRESS]
    await editor.until(lambda: progress and progress[-1].value["kind"] == "begin")

    editor.replace(uri, EXPLOSIVE_RULE, "")
    await editor.until(lambda: progress[-1].value["kind"] == "end")
    await editor.diagnostics(uri, has(DEAD))


@pytest.mark.process
async def test_the_server_outlives_a_worker_killed_in_mid_build(editor):
    editor.configure(maxStates=ENDLESS)
    uri = editor.open(editor.folder / "slow.l", SPEC + EXPLOSIVE_RULE)
    await editor.diagnostics(editor.open(editor.folder / "other.l", SPEC))
    (worker,) = children_of(editor.process.pid)
    os.kill(worker, signal.SIGKILL)
    editor.configure(maxStates=1_000)
    assert with_code(await editor.diagnostics(uri), "state-explosion")
    assert children_of(editor.process.pid) not in ([], [worker])


async def test_a_long_list_of_related_places_is_cut(editor):
    text = "%%\n! { REJECT; }\n" + "".join(f"x{n}[a-z]+ {{ }}\n" for n in range(30))
    (found,) = with_code(await editor.diagnostics(editor.open(editor.folder / "a.l", text)), "fixed-buffer")
    assert len(found.related_information) == 20
    assert "10 more places" in found.related_information[-1].message


async def test_a_lisp_file_gets_no_red_mark(editor):
    uri = editor.open(editor.folder / "a.l", ";;; Squares.\n(defun square (x)\n  (* x x))\n")
    assert [found.severity for found in await editor.diagnostics(uri)] == [types.DiagnosticSeverity.Hint]
    assert (await editor.status(uri, lambda status: not status.busy)).dialect is None


async def test_what_is_still_being_written_is_not_red_until_it_is_left_or_saved(editor):
    def errors(found):
        return [each for each in found if each.severity == types.DiagnosticSeverity.Error]

    path = editor.folder / "new.l"
    uri = editor.open(path, "")
    assert await editor.diagnostics(uri) == []
    for offset, character in enumerate('D [0-9]\n%%\n"a"{D}+ { f(); }\n(b'):
        editor.edit(uri, offset, offset, character)
        assert not errors(await editor.diagnostics(uri)), editor.texts[uri]
    editor.edit(uri, 0, 0, "\n")
    assert errors(await editor.diagnostics(uri))
    editor.replace(uri, "(b", "(bc")
    assert not errors(await editor.diagnostics(uri))
    path.write_text(editor.texts[uri])
    await editor.diagnostics(uri, errors)


async def test_what_git_ignores_is_neither_searched_nor_renamed(editor):
    (editor.folder / ".gitignore").write_text("build/\n")
    (editor.folder / "build").mkdir()
    (editor.folder / "names.lexh").write_text("Shared = a\n")
    for name, include in (
        ("main.flex", "names.lexh"),
        ("other.flex", "names.lexh"),
        ("build/copy.flex", "../names.lexh"),
    ):
        (editor.folder / name).write_text(f"%%\n%include {include}\nZork = b\n%%\n{{Shared}}{{Zork}} {{ }}\n")
    uri = editor.open(editor.folder / "main.flex")
    found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("Zork"))
    assert sorted(symbol.container_name for symbol in found) == ["main.flex", "other.flex"]
    edit = await editor.request("textDocument/rename", uri, position=editor.at(uri, "▏Shared"), new_name="S")
    assert sorted(uri.rpartition("/")[2] for uri in edit.changes) == ["main.flex", "names.lexh", "other.flex"]


async def test_formatting_a_document_or_a_range(editor):
    text = "A a\nLONGER b\n%%\n{A} { one(); }   \n{LONGER}+ { two(); }\n"
    uri, options = editor.open(editor.folder / "a.l", text), types.FormattingOptions(4, True)
    (editor.folder / "copy.l").write_text(text)
    run_lexls("format", editor.folder / "copy.l")
    whole = editor.edited(text, await editor.request("textDocument/formatting", uri, options=options))
    assert text != whole == (editor.folder / "copy.l").read_text()
    rules = editor.range(uri, text.index("{A}"), len(text))
    part = editor.edited(
        text, await editor.request("textDocument/rangeFormatting", uri, range=rules, options=options)
    )
    assert part == text.partition("%%")[0] + "%%" + whole.partition("%%")[2]
    editor.replace(uri, "{A}", "({A}")
    assert await editor.request("textDocument/formatting", uri, options=options) is None
    assert "not formatted: line 4" in editor.received[types.WINDOW_SHOW_MESSAGE].pop().message


@pytest.mark.parametrize("only", ["source", "source.fixAll", "source.fixAll.lexls"])
async def test_fix_all_does_what_the_command_does(editor, only):
    text = "%%\na { one(); }\na { one(); }\nb { two(); }\nb { two(); }\n.|\\n { }\n"
    (editor.folder / "copy.l").write_text(text)
    run_lexls("check", "--fix", editor.folder / "copy.l")
    uri = editor.open(editor.folder / "a.l", text)

    async def actions(only):
        context = types.CodeActionContext([], only)
        found = await editor.request(
            "textDocument/codeAction", uri, range=editor.range(uri, 0, 0), context=context
        )
        return [action for action in found if action.kind == "source.fixAll.lexls"]

    assert not await actions(None)
    (action,) = await actions([only])
    fixed = editor.edited(text, action.edit.changes[uri])
    assert text != fixed == (editor.folder / "copy.l").read_text()
    editor.replace(uri, text, fixed)
    assert not await actions([only])


async def test_a_surprising_count_is_a_hint_at_the_end_of_its_line(editor):
    uri = editor.open(editor.folder / "a.l", "%%\n[01]*1[01]{5} { }\n")
    await editor.status(uri, lambda status: status.states)
    (hint,) = await editor.request("textDocument/inlayHint", uri, range=editor.range(uri, 0, 20))
    assert (hint.position, hint.label) == (editor.at(uri, "{ }▏"), "64 states")
