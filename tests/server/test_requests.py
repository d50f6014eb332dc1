"""Each standard request once, in the clients' own dialects of LSP. tests/ide has the details."""

import pytest
from lsprotocol import types

from tests.support.editing import FLEX
from tests.support.lsp import changes, editor_in, with_code


@pytest.mark.parametrize(
    ("profile", "encoding", "newline"),
    [("visual-studio-code", "utf-16", "\r\n"), ("neovim@v0.11.0", "utf-8", "\n"), ("emacs", "utf-32", "\n")],
)
async def test_a_session(tmp_path, profile, encoding, newline):
    text = FLEX.replace("Pieces", "Pie\fces\t\u2028😀").replace("\n", newline)
    async with editor_in(tmp_path, profile, encoding) as editor:
        assert editor.capabilities.position_encoding == encoding
        uri = editor.open(tmp_path / "a b é.l", text)

        async def at(method, marked, **fields):
            return await editor.request(
                f"textDocument/{method}", uri, position=editor.at(uri, marked), **fields
            )

        def texts(found):
            return [editor.text_of(uri, each.range) for each in found]

        (dead,) = with_code(await editor.diagnostics(uri), "unreachable-rule")
        related = [each.location for each in dead.related_information or ()]
        assert texts([dead, *related]) == (["else"] if profile == "emacs" else ["else", "{ID}"])
        assert list(dead.tags) == [types.DiagnosticTag.Unnecessary]

        editor.replace(uri, "{DIGIT}+", "{DIGT}+")
        (undefined,) = with_code(await editor.diagnostics(uri), "undefined-name")
        assert texts([undefined]) == ["DIGT"]
        (item,) = (i for i in (await at("completion", "{DI▏GT")).items if i.label == "DIGIT")
        assert editor.edited(editor.texts[uri], [item.text_edit]) == text
        fix = (await editor.code_actions(uri, "{DI▏GT"))[0]
        assert editor.edited(editor.texts[uri], changes(fix.edit)[uri]) == text
        editor.replace(uri, "DIGT", "DIGIT")
        await editor.diagnostics(uri)

        use = '"😀"{▏DIGIT'
        assert "NFA 2, DFA 2, minimal DFA 2" in await editor.hover(uri, use)
        assert (await at("definition", use)).range.start == editor.at(uri, "▏DIGIT  [")
        assert texts(await at("references", use, context=types.ReferenceContext(False))) == ["DIGIT"] * 2
        assert texts(await at("documentHighlight", use)) == ["DIGIT"] * 3
        assert editor.text_of(uri, await at("prepareRename", use)) == "DIGIT"
        renaming = await at("rename", use, new_name="D")
        assert editor.edited(text, changes(renaming)[uri]) == text.replace("DIGIT", "D")

        assert "DIGIT" in repr(await editor.request("textDocument/documentSymbol", uri))
        folds = await editor.request("textDocument/foldingRange", uri)
        assert (5, 6) in [(fold.start_line, fold.end_line) for fold in folds]
        (selection,) = await editor.request(
            "textDocument/selectionRange", uri, positions=[editor.at(uri, use)]
        )
        assert texts([selection, selection.parent]) == ["DIGIT", "{DIGIT}"]

        lenses = await editor.request("textDocument/codeLens", uri)
        assert lenses[1].command == types.Command("STR: 2 rules, 3 DFA states (3 minimal)", "")
        line = types.Range(editor.at(uri, '▏"😀"{'), editor.at(uri, "{DIGIT}+▏"))
        assert not await editor.request("textDocument/inlayHint", uri, range=line)

        tokens = (await editor.request("textDocument/semanticTokens/range", uri, range=line)).data
        width = editor.at(uri, '"😀"▏{').character
        assert list(zip(tokens[::5], tokens[1::5], tokens[2::5], strict=True)) == [
            (13, 0, width),
            (0, width, len("{DIGIT}")),
            (0, len("{DIGIT}"), 1),
        ]
        assert not editor.received[types.WINDOW_SHOW_MESSAGE]
