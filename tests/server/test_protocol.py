"""What docs/protocol.md promises."""

import pytest
from pygls.exceptions import JsonRpcInvalidParams

from lexls.ide.playground import MOST_TOKENS
from tests.support.lsp import EXPLOSIVE_RULE, with_code

pytestmark = pytest.mark.asyncio(loop_scope="module")

SPEC = """%x S
ABB (a|b)*abb
%%
[a-z]+   { return ID; }
if       { return IF; }
<S>a(b|c)*  { }
<S><<EOF>>  { yyterminate(); }
"""


@pytest.fixture
def uri(editor):
    return editor.open(editor.folder / "a.l", SPEC)


async def test_tokenize(editor, uri):
    result = await editor.request("lexls/tokenize", uri, text="😀if")
    assert (result.conditions, result.error, result.warning) == (["INITIAL", "S"], None, None)
    unmatched, word = result.tokens
    assert (unmatched.start, unmatched.end, unmatched.rule) == (0, 2, None)
    assert (word.start, word.end, word.text, word.name, word.condition) == (2, 4, "if", "ID", "INITIAL")
    assert (word.rule.line, word.rule.pattern, word.rule.location.uri) == (4, "[a-z]+", uri)
    assert [(loser.rule.line, "later" in loser.reason) for loser in word.losers] == [(5, True)]


async def test_the_map_of_conditions(editor, uri):
    editor.replace(uri, "return ID;", "BEGIN(S);")
    found = await editor.request("lexls/conditions", uri)
    assert [(c.name, c.location and c.location.range.start.line) for c in found.conditions] == [
        ("INITIAL", None),
        ("S", 0),
    ]
    assert [(edge.to, edge.kind, edge.rule.line) for edge in found.edges] == [("S", "begin", 4)]
    assert found.error is None and 'id="e0-1"' in found.dot
    assert (await editor.request("lexls/conditions", "file:///closed.l")).error == "the document is not open"


async def test_the_sample_scans(editor, uri):
    text = (await editor.request("lexls/sample", uri)).text
    assert [token.name for token in (await editor.request("lexls/tokenize", uri, text=text)).tokens] == ["ID"]


async def test_tokenize_shows_assumptions_and_takes_decisions(editor, uri):
    editor.replace(uri, "return ID;", "{ yyless(1); if (raw) BEGIN(S); }")
    word = (await editor.request("lexls/tokenize", uri, text="ab")).tokens[0]
    assert (word.text, word.matched, word.assumed, word.next) == ("a", "ab", True, "INITIAL")
    assert [(a.line, a.test, a.value, a.chosen) for a in word.assumptions] == [(4, "raw", False, False)]
    word = (await editor.request("lexls/tokenize", uri, text="ab", assume={"4": True})).tokens[0]
    assert (word.assumed, word.next, word.assumptions[0].chosen) == (False, "S", True)
    with pytest.raises(JsonRpcInvalidParams, match="`assume`"):
        await editor.request("lexls/tokenize", uri, text="a", assume={"x": True})


async def test_tokenize_says_what_went_wrong(editor, uri):
    assert "`T`" in (await editor.request("lexls/tokenize", uri, text="a", condition="T")).error
    assert "not open" in (await editor.request("lexls/tokenize", "file:///closed.l", text="a")).error
    assert (await editor.request("lexls/tokenize", uri, text="." * (MOST_TOKENS + 1))).truncated
    editor.replace(uri, "if ", "(if ")
    assert "1 error" in (await editor.request("lexls/tokenize", uri, text="a")).warning
    with pytest.raises(JsonRpcInvalidParams, match="`text`"):
        await editor.request("lexls/tokenize", uri)


@pytest.mark.parametrize(("stage", "total"), [("nfa", 10), ("dfa", 4), (None, 2)])
async def test_the_automaton_of_a_condition(editor, uri, stage, total):
    graph = await editor.request("lexls/automaton", uri, condition="S", stage=stage)
    assert (graph.total, len(graph.states), graph.error) == (total, total, None)
    assert all(f'id="s{state.id}"' in graph.dot for state in graph.states)
    assert {state.rule.line for state in graph.states if state.accepting} == {6}


async def test_the_automaton_at_a_position_with_a_trace(editor, uri):
    graph = await editor.request("lexls/automaton", uri, position=editor.at(uri, "(a▏|b)"), input="axb")
    assert (graph.title, graph.total) == ("Minimal DFA of ABB", 4)
    assert [(step.text, len(step.states)) for step in graph.steps] == [("", 1), ("a", 1), ("x", 0)]
    assert "INITIAL" in (await editor.request("lexls/automaton", uri, position=editor.at(uri, "▏%x"))).title


async def test_why_there_is_no_automaton(editor, uri):
    assert (
        "end of the input"
        in (await editor.request("lexls/automaton", uri, position=editor.at(uri, "▏EOF"))).error
    )
    editor.configure(maxStates=100)
    editor.replace(uri, "if ", EXPLOSIVE_RULE + "if ")
    assert "too large" in (await editor.request("lexls/automaton", uri)).error
    with pytest.raises(JsonRpcInvalidParams, match="`stage`"):
        await editor.request("lexls/automaton", uri, stage="smallest")


async def test_status(editor, uri):
    def reports():
        return [status for status in editor.received["lexls/status"] if status.uri == uri]

    await editor.until(lambda: reports() and reports()[-1].states)
    first, *_, last = reports()
    assert (first.busy, first.dialect) == (True, "flex")
    assert (last.busy, last.dialect, last.rules, last.conditions) == (False, "flex", 3, 2)
    # INITIAL has the start, and the states after `i`, `if` and any other word. S has the start and one more.
    assert last.states == 4 + 2


async def test_commands_that_the_client_runs(editor, uri):
    assert with_code(await editor.diagnostics(uri), "unreachable-rule")
    lens = (await editor.request("textDocument/codeLens", uri))[1].command
    assert (lens.command, *lens.arguments) == ("lexls.showAutomaton", {"uri": uri, "condition": "S"})
    (command,) = (action.command for action in await editor.code_actions(uri, "▏if") if action.command)
    assert command.command == "lexls.openPlayground"
    assert command.arguments[0] == {"uri": uri, "example": "if", "condition": "INITIAL"}


async def test_a_cut_automaton_keeps_the_traced_path(editor):
    word = "a" * 200
    uri = editor.open(editor.folder / "long.l", f"%%\n{word}{word} {{ }}\n")
    graph = await editor.request("lexls/automaton", uri, input=word)
    shown = {state.id for state in graph.states}
    assert len(shown) < graph.total
    assert {state for step in graph.steps for state in step.states} <= shown
