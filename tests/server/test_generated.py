"""From a spec to its generated scanner and back, with real flex."""

import re
import subprocess

import pytest

from tests.support import require

pytestmark = pytest.mark.asyncio(loop_scope="module")

# After a comment above the first rule, flex's `#line`s are one too high. Alike actions hide that.
SPEC = """%{
int count;
%}
%%
  /* The first rules. */
a    return 1;
b    return 1;
c    |
d    {
       count++;
       return 2;
     }
e
%%
int last(void) { return count; }
"""


@pytest.fixture
def scanner(editor):
    require("flex")
    (editor.folder / "src").mkdir()
    (editor.folder / "build" / "gen").mkdir(parents=True)
    for folder in ("src", "."):
        (editor.folder / folder / "words.l").write_text(SPEC)
    subprocess.run(["flex", "-o", "gen/made.c", "../src/words.l"], cwd=editor.folder / "build", check=True)
    return editor.folder / "build" / "gen" / "made.c"


def line_of(path, pattern):
    """From 0, of the end of the first match."""
    text = path.read_text()
    return text.count("\n", 0, re.search(pattern, text).end())


async def counterpart(editor, uri, line):
    return await editor.request("lexls/counterpart", uri, position={"line": line, "character": 0})


@pytest.mark.parametrize("added", ["", "\n\n\n"], ids=["as generated", "edited since"])
async def test_there_and_back(editor, scanner, added):
    uri = editor.open(editor.folder / "src" / "words.l", added + SPEC)
    pairs = {
        "int count": "\nint count;",
        "a  ": r"case 1:\n.*\n#line.*\n",
        "b  ": r"case 2:\n.*\n#line.*\n",
        "count++": r"count\+\+",
        "e\n": r"case 5:\n.*\n#line.*\n",
        "int last": "int last",
    }
    for text, pattern in pairs.items():
        in_spec, in_scanner = editor.at(uri, f"▏{text}").line, line_of(scanner, pattern)
        there = (await counterpart(editor, uri, in_spec)).location
        assert (there.uri, there.range.start.line) == (scanner.as_uri(), in_scanner), text
        back = (await counterpart(editor, scanner.as_uri(), in_scanner)).location
        assert (back.uri, back.range.start.line) == (uri, in_spec), text
    shared = await editor.request("textDocument/implementation", uri, position=editor.at(uri, "▏c    |"))
    assert shared.range.start.line == line_of(scanner, r"case 4:\n.*\n#line.*\n")
    label = (await counterpart(editor, scanner.as_uri(), line_of(scanner, "case 2:"))).location
    assert label.range.start.line == editor.at(uri, "▏b  ").line


async def test_why_there_is_no_counterpart(editor, scanner):
    namesake = editor.open(editor.folder / "words.l")
    assert "generate it first" in (await counterpart(editor, namesake, 5)).error
    assert "generator's own" in (await counterpart(editor, scanner.as_uri(), 20)).error
    assert "no `#line`" in (await counterpart(editor, (editor.folder / "none.c").as_uri(), 0)).error
