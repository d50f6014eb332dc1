"""On a large spec the quick checks are published first, and the slow ones must not flicker meanwhile."""

import pytest

from lexls.server.revision import FEW_RULES
from tests.support.lsp import codes

pytestmark = pytest.mark.asyncio(loop_scope="module")

FILLER = "".join(f"k{number}z return {number + 1};\n" for number in range(FEW_RULES + 1))
# To see that `#` is never used up, lexls has to run this loop, so `pushback-loop` is the slowest check.
SLOW_ACTION = "{ int i; for (i = 0; i < 900; i++) total += i; yyless(0); }"
SPEC = f'%option noyywrap\n%%\n{FILLER}"#" {SLOW_ACTION}\n[a-z]+ return 999;\n.|\\n ;\n'


async def published_after(editor, old, new):
    """The codes in each list of diagnostics that the edit brings."""
    uri = editor.open(editor.folder / "large.l", SPEC)
    assert codes(await editor.diagnostics(uri)) == ["pushback-loop"]
    await editor.status(uri, lambda status: not status.busy)
    editor.replace(uri, old, new)
    await editor.diagnostics(uri)
    await editor.status(uri, lambda status: not status.busy)
    return [sorted(codes(p.diagnostics)) for p in editor.published(uri) if p.version == editor.versions[uri]]


async def test_a_syntax_error_does_not_wait_and_the_slow_finding_stays(editor):
    lists = await published_after(editor, "k7z return", "k7z( return")
    assert lists[0] == ["pushback-loop", "syntax-error"]
    assert len(lists) >= 2 and "syntax-error" in lists[-1]


async def test_a_slow_finding_whose_own_text_is_edited_never_goes_missing(editor):
    lists = await published_after(editor, '"#"', '"#!"')
    assert lists and all(found == ["pushback-loop"] for found in lists)
