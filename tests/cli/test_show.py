import json
from xml.etree import ElementTree

import pytest

from lexls.cli.main import main
from tests.support import ROOT, require

SPEC = """\
%s S
WORD [a-c]+
%%
<S>b    ;
a       ;
^c      ;
{WORD}  ;
<<EOF>> ;
"""


@pytest.fixture
def show(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "spec.l").write_text(SPEC)

    def run(*arguments, status=0):
        assert main(["show", *map(str, arguments)]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_json_is_as_documented(show):
    assert json.loads(show("--pattern", "a(b|c)*", "--format", "json")) == {
        "states": 2,
        "start": 0,
        "accepting": [1],
        "edges": [{"from": 0, "to": 1, "label": "a"}, {"from": 1, "to": 1, "label": "[bc]"}],
    }


@pytest.mark.parametrize(("stage", "states"), [("nfa", 10), ("epsilon-free", 4), ("dfa", 4), ("minimal", 2)])
def test_every_stage_can_be_traced(show, stage, states):
    def traced(text):
        return json.loads(show("--pattern", "a(b|c)*", "--stage", stage, "--format", "json", "--input", text))

    assert (traced("abc")["states"], traced("abc")["accepted"], traced("")["accepted"]) == (
        states,
        True,
        False,
    )
    assert [(step["text"], bool(step["states"])) for step in traced("axb")["steps"]] == [
        ("", True),
        ("a", True),
        ("x", False),
    ]


def test_a_trace_steps_by_character_over_bytes(show):
    document = json.loads(show("--pattern", "é", "--format", "json", "--input", "é"))
    assert document["steps"] == [{"text": "", "states": [0]}, {"text": "é", "states": [2]}]


def test_the_walk_in_the_docs_shows_real_output(show):
    page = (ROOT / "docs" / "cycle.md").read_text(encoding="utf-8")
    for arguments in (["--stage", "nfa", "--input", "abc"], ["--stage", "dfa"], [], ["--format", "regex"]):
        assert show("--pattern", "a(b|c)*", *arguments) in page


def test_a_condition_has_its_rules_and_a_mid_line_start(show):
    document = json.loads(show("spec.l", "--condition", "S", "--format", "json"))
    assert sorted(document["rules"]) == [4, 5, 6, 7]
    assert document["mid_line_start"] == 1


@pytest.mark.parametrize(
    ("arguments", "pattern"),
    [
        (["--line", 2], "[a-c]+"),
        (["--line", 7], "[a-c]+"),
        (["--line", 7, "--wins"], "[bc]|[a-c]{2,}"),
        (["--line", 7, "--wins", "--condition", "S"], "c|[a-c]{2,}"),
    ],
)
def test_a_line_chooses_a_rule_or_a_definition(show, arguments, pattern):
    def minimal(*subject):
        document = json.loads(show(*subject, "--format", "json"))
        return document["edges"], document["accepting"]

    assert minimal("spec.l", *arguments) == minimal("--pattern", pattern)


def test_text_stays_text_in_a_picture(show):
    require("dot")
    pattern = r'\"\\<b>&amp;"\N"'
    picture = ElementTree.fromstring(show("--pattern", pattern, "--format", "svg"))
    texts = [element.text for element in picture.iter("{http://www.w3.org/2000/svg}text")]
    assert texts[0] == f"Minimal DFA of `{pattern}`"
    assert [text for text in texts[1:] if not text.isdigit()] == ['\\"', "\\\\", "\\<", *"b>&amp;N"]


def test_a_large_picture_is_cut_and_says_so(show):
    dot = show("--pattern", "a{100}", "--format", "dot", "--max-drawn", 5)
    assert "5 of 101 states" in dot
    assert '"s4"' in dot
    assert '"s5"' not in dot


def test_svg_without_graphviz_says_what_is_missing(show, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "Graphviz" in show("--pattern", "a", "--format", "svg", status=2)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--pattern", "a("], 1, "syntax-error"),
        (["--pattern", "[01]*1[01]{40}", "--max-states", 100], 2, "more than 100 states"),
        (["spec.l", "--line", 3], 2, "no rule"),
        (["spec.l", "--line", 8], 2, "no automaton"),
        (["spec.l", "--wins"], 2, "--line"),
        (["spec.l", "--line", 4, "--wins", "--condition", "INITIAL"], 2, "not active"),
    ],
)
def test_what_cannot_be_shown_is_explained(show, arguments, status, message):
    assert message in show(*arguments, status=status)
