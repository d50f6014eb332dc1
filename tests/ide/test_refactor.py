import pytest

from lexls.ide.cursor import Cursor
from lexls.ide.refactor import extraction, inlining
from lexls.spec.diagnostic import apply_edits
from lexls.spec.source import Span
from tests.support.editing import MARK, snapshot_of


def extracted(marked, dialect="flex"):
    snapshot = snapshot_of(marked, dialect)
    start, end = marked.index(MARK), marked.rindex(MARK) - marked.count(MARK) + 1
    fix = extraction(snapshot, snapshot.parse(), Span(snapshot.source, start, end))
    return fix and apply_edits(snapshot.source.text, fix.edits)


def inlined(marked, dialect="flex"):
    snapshot = snapshot_of(marked, dialect)
    fix = inlining(snapshot, Cursor(snapshot.parse(), snapshot.source, marked.index(MARK)))
    return fix and apply_edits(snapshot.source.text, fix.edits)


@pytest.mark.parametrize(
    ("marked", "result"),
    [
        ("%%\nx▏[0-9]+▏y ;\n", "PATTERN  [0-9]+\n%%\nx{PATTERN}y ;\n"),
        ("%%\r\nx▏ab▏y ;\r\n", "PATTERN  ab\r\n%%\r\nx{PATTERN}y ;\r\n"),
        ("%%\n▏a|b▏|c ;\n", "PATTERN  a|b\n%%\n{PATTERN}|c ;\n"),
        ("%%\n^a▏b/c ;\n", "PATTERN  ab\n%%\n^{PATTERN}/c ;\n"),
        ("PATTERN a\n%%\n▏b▏ ;\n", "PATTERN a\nPATTERN2  b\n%%\n{PATTERN2} ;\n"),
        ("A a▏b+▏\n%%\n", "PATTERN  b+\nA a{PATTERN}\n%%\n"),
    ],
)
def test_extraction(marked, result):
    assert extracted(marked) == result


@pytest.mark.parametrize(
    "rule",
    [
        "▏ab▏* ;",
        "x▏a|b▏y ;",
        '"a▏b▏c" ;',
        "[a▏b▏c] ;",
        "▏(a▏b) ;",
        "▏a/b▏ ;",
        "a { ▏f()▏; }",
        "▏a ;▏",
        "▏a ▏ ;",
    ],
)
def test_no_extraction_that_would_change_the_automaton(rule):
    assert extracted(f"%%\n{rule}\n") is None


def test_extraction_in_jflex():
    marked = '%%\n%class L\n%%\n"0x" ▏[0-9a-f] +▏ { }\n'
    assert extracted(marked, "jflex") == '%%\n%class L\nPATTERN = [0-9a-f] +\n%%\n"0x" {PATTERN} { }\n'


@pytest.mark.parametrize(
    ("marked", "result"),
    [
        ("D [0-9]\n%%\n{▏D}+{D} ;\n", "D [0-9]\n%%\n[0-9]+{D} ;\n"),
        ("D a|b\n%%\nx{▏D} ;\n", "D a|b\n%%\nx(a|b) ;\n"),
        ("D ab\n%%\nx{▏D} ;\n", "D ab\n%%\nxab ;\n"),
        ("▏D a|b\nE {D}c\n%%\n{D}+{E} ;\n", "E (a|b)c\n%%\n(a|b)+{E} ;\n"),
        ("%option lex-compat\nD a|b\n%%\nx{▏D}y ;\n", "%option lex-compat\nD a|b\n%%\nxa|by ;\n"),
    ],
)
def test_inlining(marked, result):
    assert inlined(marked) == result


def test_no_inlining_that_would_change_the_case_of_a_macro():
    assert inlined('%%\nA = "a"\n%caseless\n%%\n{▏A} { }\n', "jflex") is None
    assert inlined('%%\n%caseless\nA = "a"\n%%\n{▏A} { }\n', "jflex").endswith('%%\n"a" { }\n')


def test_ocamllex_names_have_no_brackets():
    rule = "rule main = parse\n  | {} {{ () }}\n"
    assert extracted(
        rule.format("'x' ▏['0'-'9']+▏"), "ocamllex"
    ) == "let PATTERN = ['0'-'9']+\n" + rule.format("'x' PATTERN")
    assert inlined("let d = 'a'\nlet ▏d = d 'b'\n" + rule.format("d+"), "ocamllex") == (
        "let d = 'a'\n" + rule.format("(d 'b')+")
    )
