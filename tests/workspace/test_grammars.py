"""Which grammar goes with a spec."""

import os

import pytest

from lexls.dialects import parse
from lexls.dialects.front_end import ParseOptions
from lexls.spec.source import Source
from lexls.workspace.files import read_source
from lexls.workspace.grammars import GrammarFinder

SUMS = "%token NUMBER PRINT\n%%\ns: PRINT NUMBER;"
WORDS = "%token WORD\n%%\ns: WORD;"
CUP = "terminal PRINT, NUMBER; non terminal s; s ::= PRINT NUMBER;"
JFLEX = "%%\n%cup\n%%\np { return new Symbol(sym.PRINT); }\n1 { return new Symbol(sym.NUMBER); }\n"


def flex(header=None, code=""):
    include = f'#include "{header}"' if header else ""
    return f"%{{\n{include}\n{code}\n%}}\n%%\np return PRINT;\n1 return NUMBER;\n"


def spec_among(folder, files):
    """The first file is the spec."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return parse(read_source(str(folder / next(iter(files)))), ParseOptions())


CASES = {
    "header": ("b.y", {"s.l": flex("b.tab.h"), "a.y": SUMS, "b.y": SUMS}),
    "header in a build folder": ("b.yy", {"s.l": flex("gen/b.hpp"), "a.y": SUMS, "b.yy": SUMS}),
    "header that it names": ("b.y", {"s.l": flex("t.h"), "a.y": SUMS, "b.y": '%defines "t.h"\n' + SUMS}),
    "header in another folder": ("p/b.y", {"l/s.l": flex("../p/b.tab.h"), "l/a.y": SUMS, "p/b.y": SUMS}),
    "header of an absent grammar": (None, {"s.l": flex("b.tab.h"), "a.y": SUMS}),
    "header written by hand": (None, {"s.l": flex("a.h"), "a.l": "%%", "a.y": WORDS}),
    "same name": ("s.y", {"s.l": flex("y.tab.h"), "a.y": SUMS, "s.y": SUMS}),
    "like name": ("yacc2.y", {"lex2.l": flex("y.tab.h"), "yacc1.y": SUMS, "yacc2.y": SUMS}),
    "name against tokens": (None, {"lexer.l": flex("y.tab.h"), "parser.y": WORDS, "a.y": SUMS}),
    "tokens": ("b.y", {"s.l": flex("all.h"), "a.y": WORDS, "b.y": SUMS}),
    "two fit": (None, {"s.l": flex("y.tab.h"), "a.y": SUMS, "b.y": SUMS}),
    "the other is half typed": (None, {"s.l": flex("y.tab.h"), "a.y": "%tok", "b.y": SUMS}),
    "the only pair": ("a.y", {"s.l": flex("y.tab.h"), "a.y": WORDS}),
    "it includes the scanner": ("a.y", {"s.l": flex(), "a.y": WORDS + '\n%%\n#include "lex.yy.c"\n'}),
    "another spec's": (None, {"s.l": flex("y.tab.h"), "a.l": flex("y.tab.h"), "a.y": SUMS}),
    "unrelated": (None, {"s.l": flex(), "a.y": WORDS}),
    "few of its tokens": (None, {"s.l": flex() + "".join(f"{n} return T{n};\n" for n in "abc"), "a.y": SUMS}),
    "tokens of its own": (None, {"s.l": flex(code="enum { PRINT = 1, NUMBER };"), "a.y": SUMS}),
    "parser folder": ("parser/a.y", {"lexer/s.l": flex("a.h"), "parser/a.y": SUMS}),
    "maven": ("main/cup/a/P.cup", {"main/jflex/a/S.flex": JFLEX, "main/cup/a/P.cup": CUP}),
    "not for cup": (None, {"S.flex": JFLEX.replace("%cup", "%int"), "P.cup": CUP}),
}


@pytest.mark.parametrize("name", CASES)
def test_the_grammar_that_is_found(tmp_path, name):
    expected, files = CASES[name]
    grammar = GrammarFinder().find(spec_among(tmp_path, files)).grammar
    assert (grammar and os.path.relpath(grammar.source.path, tmp_path)) == expected


def test_the_setting_overrides_the_guess(tmp_path):
    spec = spec_among(tmp_path, {"s.l": flex("a.tab.h"), "a.y": SUMS, "far/b.y": WORDS})
    finder = GrammarFinder()
    assert finder.find(spec).header.text == "a.tab.h"
    assert list(finder.find(spec, str(tmp_path / "far/b.y")).grammar.tokens) == ["WORD"]
    assert finder.find(spec, False).grammar is None
    absent = finder.find(spec, str(tmp_path / "c.y"))
    assert (absent.grammar, absent.files) == (None, (str(tmp_path / "c.y"),))


def test_unsaved_text_counts_and_unchanged_text_is_not_read_again(tmp_path):
    spec = spec_among(tmp_path, {"s.l": flex("a.tab.h"), "a.y": SUMS})
    finder = GrammarFinder()
    saved = finder.find(spec).grammar
    assert finder.find(spec).grammar is saved
    assert list(finder.find(spec, read=lambda path: Source(path, WORDS)).grammar.tokens) == ["WORD"]
