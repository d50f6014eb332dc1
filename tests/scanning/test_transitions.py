import json
from itertools import pairwise
from random import Random
from xml.etree import ElementTree

import pytest

from lexls.scanning.scanner import tokenize
from lexls.scanning.transitions import condition_map
from tests.support import analysis_of, require, run_lexls

HEAD = "%option stack\n%x A B C\n%{\nint back, raw;\n#define OPEN BEGIN(A)\n%}\n%%\n"


def edges(text, dialect="flex"):
    found = condition_map(analysis_of(text, dialect))
    return [f"{t.source} {t.rule.pattern.span.text} {t.kind} {t.target}" for t in found.transitions]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("a OPEN;\n<A>b BEGIN 0;\n", ["INITIAL a begin A", "A b begin INITIAL"]),
        ("a if (other()) BEGIN(A); else BEGIN(B);\n", ["INITIAL a begin A", "INITIAL a begin B"]),
        ("a BEGIN(A); BEGIN(B);\n", ["INITIAL a begin B"]),
        ("a BEGIN(INITIAL);\n", []),
        ("[a-z] ;\na BEGIN(A);\n", []),
        ("<A><<EOF>> BEGIN(B);\n", ["A <<EOF>> begin B"]),
        ("<A,B>a if (YY_START == A) BEGIN(C);\n", ["A a begin C"]),
        (
            "<A,B>a back = YY_START; BEGIN(C);\n<C>b BEGIN(back);\n",
            ["A a begin C", "B a begin C", "C b begin A", "C b begin B"],
        ),
        (
            "a yy_push_state(A);\n<A>b BEGIN(B);\n<B>c yy_pop_state();\n",
            ["INITIAL a push A", "A b begin B", "B c pop INITIAL"],
        ),
        (
            "<INITIAL,A>a yy_push_state(A);\n<A>b yy_pop_state();\n",
            ["INITIAL a push A", "A a push A", "A b pop INITIAL", "A b pop A"],
        ),
        ("a BEGIN(B); yy_push_state(A);\n<A>b yy_pop_state();\n", ["INITIAL a push A", "A b pop B"]),
    ],
)
def test_which_rule_leads_where(rules, expected):
    assert edges(HEAD + rules) == expected


def test_a_target_that_is_not_known_is_not_made_up():
    found = condition_map(analysis_of(HEAD + "a BEGIN(pick());\n"))
    assert (found.transitions, [(name, rule.line) for name, rule in found.unknown]) == ([], [("INITIAL", 8)])


def test_jflex():
    text = '%%\n%xstate S\n%%\n\\" { yybegin(S); }\n<S> x { yybegin(YYINITIAL); }\n'
    assert edges(text, "jflex") == ['YYINITIAL \\" begin S', "S x begin YYINITIAL"]


def test_every_move_of_a_run_is_on_the_map():
    random, names, moves = Random(5), ["INITIAL", "A", "B", "C"], 0
    steps = ["BEGIN({});", "yy_push_state({});", "yy_pop_state();", "back = YY_START;", "BEGIN(back);"]
    for _ in range(60):
        rules = [
            f"<{name}>{letter} "
            + " ".join(random.choice(steps).format(random.choice(names)) for _ in range(random.randint(1, 3)))
            for name in names
            for letter in "ab"
        ]
        analysis = analysis_of(HEAD + "\n".join(rules) + "\ns back = YY_START;\n")
        found = condition_map(analysis)
        known = {(t.source, t.rule, t.target) for t in found.transitions}
        for _ in range(10):
            tokens = list(tokenize(analysis, "s" + "".join(random.choices("ab", k=12))))
            for token, following in pairwise(tokens):
                if token.notes:
                    break
                if token.condition != following.condition:
                    moves += 1
                    place = (token.condition, token.rule)
                    assert (*place, following.condition) in known or place in found.unknown, rules
    assert moves > 500


@pytest.fixture
def show(tmp_path):
    (tmp_path / "a.l").write_text(HEAD + '"<&\\"" yy_push_state(A);\n<A>b yy_pop_state();\n<A>c BEGIN(B);\n')
    return lambda *arguments: run_lexls("show", tmp_path / "a.l", "--conditions", *arguments)


def test_json(show):
    assert json.loads(show("--format", "json").stdout) == {
        "conditions": ["INITIAL", "A", "B", "C"],
        "edges": [
            {"from": "INITIAL", "to": "A", "kind": "push", "rule": 8},
            {"from": "A", "to": "INITIAL", "kind": "pop", "rule": 9},
            {"from": "A", "to": "B", "kind": "begin", "rule": 10},
        ],
        "unknown": [],
    }


def test_a_table_around_one_condition(show):
    assert [line.split() for line in show("--condition", "B").stdout.splitlines()[3:]] == [
        ["A", "10", "c", "begin", "B"],
        ["B", "no", "rule", "leads", "out"],
    ]


def test_a_picture_keeps_patterns_as_text_and_can_be_cut(show):
    require("dot")
    done = show("--format", "svg", "--max-drawn", "2")
    picture = ElementTree.fromstring(done.stdout)
    assert '"<&\\""' in [element.text for element in picture.iter()]
    ids = {element.get("id") for element in picture.iter()}
    assert {"c0", "c1", "e0-1", "e1-0"} <= ids and "c2" not in ids
    assert "drew 2 of 4 start conditions" in done.stderr


@pytest.mark.parametrize("arguments", [("--line", "8"), ("--format", "regex"), ("--input", "a")])
def test_flags_for_automata_are_refused(show, arguments):
    done = show(*arguments)
    assert done.returncode == 2 and "--conditions" in done.stderr
