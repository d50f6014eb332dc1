"""Help with a spec's code where there is no clangd. tests/ide has the details."""

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="module")

SPEC = """%{
static int line_count;
static void note(int line, const char *text) { }
%}
%%
\\n     { line_count++; note(line_count, yytext); }
[0-9]+ { yyless(1); return NUMBER; }
"""


async def test_a_session(editor, tmp_path):
    (tmp_path / "sum.y").write_text("%token NUMBER\n%%\nsum: NUMBER;\n")
    uri = editor.open(tmp_path / "sum.l", SPEC)
    await editor.diagnostics(uri)

    async def at(method, marked, **fields):
        return await editor.request(f"textDocument/{method}", uri, position=editor.at(uri, marked), **fields)

    use = "{ line_▏count"
    (item,) = (item for item in (await at("completion", use)).items if item.label == "line_count")
    assert (item.detail, item.filter_text) == ("static int line_count", "line_count")
    assert (await at("definition", use)).range.start == editor.at(uri, "int ▏line_count")
    assert len(await at("references", use, context=types.ReferenceContext(False))) == 2
    assert len(await at("documentHighlight", use)) == 3
    assert "static int line_count" in await editor.hover(uri, use)
    assert "sum: NUMBER" in await editor.hover(uri, "▏NUMBER")
    assert "returns `NUMBER`" in await editor.hover(uri, "▏return")
    assert "note" in [symbol.name for symbol in await editor.request("textDocument/documentSymbol", uri)]
    for marked, parameter in (("yyless(▏", "int n"), ("line_count, ▏", "const char *text")):
        found = await at("signatureHelp", marked)
        assert found.signatures[0].parameters[found.active_parameter].label == parameter
