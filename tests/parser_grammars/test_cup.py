"""The reader of CUP grammars, against CUP's own dump."""

import re
import subprocess

import pytest

from lexls.parser_grammars import read_grammar
from lexls.parser_grammars.derivations import Derivations
from lexls.parser_grammars.values import value_reads
from lexls.spec.source import Source
from tests.support import require

ODD_CORNERS = """
package a.b;
import java.util.*;
action code {: int depth; /* terminal NO; */ :}
parser code {: String s = ";"; :};
scan with {: return getScanner().next_token(); :};
terminal PLUS, /* a, b; */ MINUS, NEGATIVE;
terminal Integer NUMBER;
terminal java.util.Map<String, List<? extends Number>> TABLE, INDEX;
terminal byte[] BYTES;
non terminal Integer sum, item;
nonterminal top;
precedence left PLUS, MINUS, NEGATIVE;
start with top;
item ::= NUMBER:n {: RESULT = n; :} | TABLE:t BYTES:b {: RESULT = t.size(); other.b = "b"; :} ;
sum ::= item:i {: RESULT = i + 1; :} | sum PLUS sum | MINUS sum %prec NEGATIVE ;
top ::= sum | error INDEX | ; // top ::= NO;
"""


def grammar_of(text):
    return read_grammar(Source("parser.cup", text))


def test_tokens_and_productions_are_those_of_cups_dump(tmp_path):
    require("cup")
    dump = subprocess.run(
        ["cup", "-dump_grammar"], input=ODD_CORNERS, cwd=tmp_path, text=True, capture_output=True, check=True
    ).stderr
    grammar = grammar_of(ODD_CORNERS)
    assert grammar.is_whole
    constants = re.findall(r"static final int (\w+) =", (tmp_path / "sym.java").read_text())
    assert {*grammar.constants, *grammar.builtin_constants} == set(constants)
    theirs = {(left, *right.split()) for left, right in re.findall(r"(?m)^\[\d+\] (\w+) ::=(.*)", dump)}
    assert {(p.left, *p.symbols) for p in grammar.productions} == theirs


def test_types_and_reads():
    grammar = grammar_of(ODD_CORNERS)
    assert grammar.tokens["INDEX"].type == "java.util.Map<String, List<? extends Number>>"
    assert (grammar.tokens["BYTES"].type, grammar.tokens["MINUS"].type) == ("byte[]", None)
    derivations = Derivations(grammar)
    reads = {name: [read.span.text for read in value_reads(derivations, name)] for name in grammar.tokens}
    assert {name: found for name, found in reads.items() if found} == {"NUMBER": ["i"], "TABLE": ["t"]}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Integer NUMBER;", "Integer NUMBER"),
        ("Integer NUMBER;", "Integer NUMBER,;"),
        ("Integer NUMBER;", "Integer NUMBR;"),
        ("nonterminal top;", ""),
        ("i + 1; :}", "i + 1; :} ::="),
        ("%prec NEGATIVE ;", "%prec ;"),
        ("INDEX | ;", "INDEX | {:"),
    ],
)
def test_a_half_typed_grammar_is_not_whole(old, new):
    assert not grammar_of(ODD_CORNERS.replace(old, new)).is_whole


def test_a_grammar_cut_anywhere_is_read_without_raising():
    for end in range(ODD_CORNERS.index("top ::= sum")):
        assert not grammar_of(ODD_CORNERS[:end]).is_whole
