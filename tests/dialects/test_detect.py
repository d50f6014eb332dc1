import subprocess
import sys
from pathlib import Path

import pytest

from lexls.dialects import parse
from lexls.dialects.detect import Detection, detect
from lexls.dialects.front_end import ParseOptions
from lexls.spec.source import Source
from lexls.workspace.files import read_source

FLEX = [
    '%{\n#include "tokens.h"\n%}\nARROW  =>\n%%\n{ARROW}  return ARROW;\n=>  (void) 0;\n',
    "/* Words. */\n%option noyywrap\n%x COMMENT\n%%\n[a-z]+  { words++; }\n%%\nint main() { yylex(); }\n",
    "DIGIT  [0-9]\n%%\n{DIGIT}+  ECHO;\n",
    '%%\n"a"  { return 1; }\n.  ;\n',
    "%state A\n%%\n<A>x  BEGIN 0;\n",
]
JFLEX = [
    "package demo;\n%%\n%class Lexer\n%{\n int n;\n%}\n%state A\nName = [a-z]+\n%%\n{Name}  { n++; }\n",
    '%%\n%%\n"a"  { return 1; }\n',
    "/*\n#include <notes>\n*/\n%%\nDigit = [0-9]\n%%\n{Digit}+  { System.out.println(yytext()); }\n",
    "import java.io.*;\n%%\n%integer\nA=[a]\n%%\n<YYINITIAL>{A} { yybegin(YYINITIAL); }\n",
    "Word = [a-z]+\nNumber = [0-9]+\n",
]
FOREIGN = [
    ("C code", '#include "a.h"\n\nstatic int depth;\n\nint\nenter (int x)\n{\n  BEGIN (x);\n}\n'),
    ("C code", "/*\n" + " * Terms.\n" * 700 + " */\nint\nf (int x)\n{\n" + "  x++;\n" * 1_000 + "}\n"),
    ("C code", "/* Shared. */\n#define NEXT() input()\n"),
    ("Lisp", "(load-file x)\n(mapc (function print)\n  '(1 2))\n"),
    ("Lisp", "#| Sums. |#\n(defpackage :sums\n  (:use :cl))\n"),
    ("ml-ulex", "%name Sums;\n%let digit = [0-9];\n{digit}+ => ( NUMBER );\n"),
    ("Moscow ML", "{ open Parser }\nrule Token = parse\n    [` `] { Token lexbuf }\n;\n"),
    ("GPLEX", "%namespace Sums\n%option noparser\n%%\n[0-9]+ { return 1; }\n"),
    ("C#", "using System;\n%%\n%class Sums\n%%\n[0-9]+ { return 1; }\n"),
    ("jison", "%lex\n%%\n[0-9]+  return 'N'\n/lex\n%%\nsum: N;\n"),
    ("jison", "%%\n\\s+  /* skip */\n[0-9]+  return 'NUMBER';\n"),
    ("leex", "Definitions.\nD = [0-9]\nRules.\n{D}+ : skip_token.\n"),
    ("Alex", '%wrapper "basic"\ntokens :-\n  $white+ ;\n'),
    ("Lisp", "(defun twice (x)\n  (* 2 x))\n"),
    ("Lisp", ";;; Squares\n(mapcar 'square numbers)\n"),
    ("LLVM IR", "define i32 @two() {\n  ret i32 2\n}\n"),
    ("manual page", ".TH SUMS L\n.SH NAME\nsums \\- add numbers\n"),
    ("lexc", "LEXICON Root\ncat Noun ;\n"),
    ("XML", '<?xml version="1.0"?>\n<lexicon/>\n'),
    ("word list", "apple\nbanana\ncherry\n"),
    ("word list", "ABLE  EY B AH L\nABOUT  AH B AW T\nACT  AE K T\n"),
]
SPECS = [*(("flex", text) for text in FLEX), *(("jflex", text) for text in JFLEX)]
MISLEADING = {"flex": "a.flex", "jflex": "a.l"}


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("dialect", "text"), SPECS)
def test_content_outranks_the_suffix(dialect, text, newline):
    assert detect(Source(MISLEADING[dialect], text.replace("\n", newline))) == Detection(dialect)


@pytest.mark.parametrize(("dialect", "text"), SPECS)
def test_steady_while_a_file_is_typed(dialect, text):
    for length in range(len(text)):
        assert detect(Source("a.lex", text[:length]), dialect) == Detection(dialect), text[:length]


def test_clear_signs_outrank_the_previous_answer():
    assert detect(Source("a.lex", JFLEX[0]), "flex").dialect == "jflex"
    assert detect(Source("a.lex", FLEX[0]), "jflex").dialect == "flex"


@pytest.mark.parametrize(("path", "dialect"), [("a.l", "flex"), ("a.lex", "flex"), ("A.FLEX", "jflex")])
def test_the_suffix_breaks_a_tie(path, dialect):
    assert detect(Source(path, "")) == Detection(dialect)


@pytest.mark.parametrize(
    "text",
    [
        "/* A scanner\n for sums\n and products\n",
        "DIGIT [0-9]\nLETTER [a-z]\nSPACE [ ]\n",
        "%{\n(define x)\n",
        '[0-9]+  printf("number");\n"+"  return PLUS;\n.  ;\n',
        "digit 0|1\nword a+\nsign x\n",
    ],
)
def test_a_broken_spec_is_not_foreign(text):
    assert detect(Source("a.l", text)) == Detection("flex")


@pytest.mark.parametrize(("name", "text"), FOREIGN)
def test_another_format_is_named_once(name, text):
    (problem,) = parse(Source("a.lex", text)).problems
    assert problem.code == "unsupported-format"
    assert name in problem.message


def test_the_dialect_can_be_forced():
    assert parse(Source("a.lex", FOREIGN[0][1]), ParseOptions(dialect="jflex")).foreign_format is None


@pytest.mark.parametrize(("dialect", "glob"), [("flex", "*.l*"), ("jflex", "*.flex")])
def test_the_generators_own_examples(dialect, glob):
    paths = [
        path for path in Path("/usr/share/doc", dialect).rglob(glob) if path.suffix in (".l", ".lex", ".flex")
    ]
    if not paths:
        pytest.skip(f"{dialect}'s examples are not installed")
    for path in paths:
        assert detect(Source(MISLEADING[dialect], read_source(str(path)).text)) == Detection(dialect), path


def test_detection_loads_no_front_end():
    program = (
        "import sys; from lexls.dialects.detect import *; detect(Source('a.l', '%%'));"
        "sys.exit(any(name.startswith('lexls.dialects.') and name.count('.') > 2"
        " and not name.endswith('.signs') or name == 'lark' for name in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_one_constant_of_several_characters_is_not_jison():
    assert parse(Source("a.l", "%%\nend return 'END';\n")).problems == []
