import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support.lsp import codes

pytestmark = pytest.mark.asyncio(loop_scope="module")

MAIN = "%%\n%class Main\n%include macros.lexh\n%%\n{Word} { a(); }\n%include rules.lexh\n[^] { b(); }\n"
MACROS = "Word = [a-z]+\n"
RULES = '"if" { c(); }\n"0" {Word} { d(); }\n'
DEAD = ["unreachable-rule"]


@pytest.fixture
def files(editor):
    paths = [editor.folder / name for name in ("main.flex", "macros.lexh", "rules.lexh")]
    for path, text in zip(paths, (MAIN, MACROS, RULES), strict=True):
        path.write_text(text)
    return paths


async def test_a_diagnostic_in_an_included_file_is_published_there(editor, files):
    main, _, rules = files
    uri = editor.open(main)
    assert await editor.diagnostics(uri) == []
    (dead,) = await editor.diagnostics(rules.as_uri())
    assert (dead.range.start.line, dead.related_information[0].location.uri) == (0, uri)
    editor.close(uri)
    await editor.diagnostics(rules.as_uri(), lambda found: not found)


async def test_unsaved_text_counts_until_it_is_dropped(editor, files):
    main, macros, _ = map(editor.open, files)
    await editor.diagnostics(main)
    editor.replace(macros, "Word", "Ward")
    await editor.diagnostics(main, lambda found: "undefined-name" in codes(found))
    editor.close(macros)
    await editor.diagnostics(main, lambda found: not found)


async def test_an_edit_before_the_first_check_counts(editor, files):
    main, macros, _ = map(editor.open, files)
    editor.replace(macros, "Word", "Ward")
    await editor.diagnostics(main, lambda found: "undefined-name" in codes(found))


async def test_a_missing_include_is_noticed_when_it_appears(editor, files):
    files[1].unlink()
    uri = editor.open(files[0])
    assert "missing-include" in codes(await editor.diagnostics(uri))
    files[1].write_text(MACROS)
    await editor.diagnostics(uri, lambda found: not found)


async def test_a_fragment_is_read_alone_or_as_part_of_its_spec(editor, files):
    rules = editor.open(files[2])
    assert await editor.diagnostics(rules) == []
    main = editor.open(files[0])
    await editor.diagnostics(rules, lambda found: codes(found) == DEAD)
    assert "[a-z]+" in await editor.hover(rules, "{▏Word")
    found = await editor.request("textDocument/definition", rules, position=editor.at(rules, "{▏Word"))
    assert found.uri == files[1].as_uri()
    assert any("gnore" in action.title for action in await editor.code_actions(rules, '▏"if"'))
    editor.close(main)
    await editor.diagnostics(rules, lambda found: not found)


async def test_includes_are_links(editor, files):
    links = await editor.request("textDocument/documentLink", editor.open(files[0]))
    assert [link.target for link in links] == [path.as_uri() for path in files[1:]]


@pytest.mark.parametrize("opened", [0, 1, 2])
async def test_a_rename_reaches_every_spec_that_shares_the_name(editor, files, opened):
    sibling, stranger = editor.folder / "sibling.flex", editor.folder / "stranger.flex"
    sibling.write_text("%%\n%include macros.lexh\nTaken = a\n%%\n{Word} { }\n")
    stranger.write_text("%%\nWord = a\n%%\n{Word} { }\n")
    uri = editor.open(files[opened])

    async def rename(name):
        return await editor.request(
            "textDocument/rename", uri, position=editor.at(uri, "▏Word"), new_name=name
        )

    changes = (await rename("Name")).changes
    assert changes.keys() == {path.as_uri() for path in (*files, sibling)}
    for path in (*files, sibling):
        assert editor.edited(path.read_text(), changes[path.as_uri()]) == path.read_text().replace(
            "Word", "Name"
        )
    with pytest.raises(JsonRpcException, match="already"):
        await rename("Taken")


async def test_files_that_include_each_other_settle(editor):
    first, second = editor.folder / "a.flex", editor.folder / "b.flex"
    first.write_text("%%\n%include b.flex\n%%\na { }\n")
    second.write_text("%%\n%include a.flex\n%%\nb { }\n")
    for uri in [editor.open(first), editor.open(second)]:
        found = await editor.diagnostics(uri, lambda found: "missing-include" in codes(found))
        assert types.DiagnosticSeverity.Error in [diagnostic.severity for diagnostic in found]
