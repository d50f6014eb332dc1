"""What a comparison makes of the code and the options around the rules."""

import pytest

from lexls.scanning.compare import compare
from tests.support import analysis_of

FLEX = """\
%option noyywrap
%{
#include <stdio.h>
#include "tokens.h"
#define OPEN BEGIN(STR)
#define LIMIT 8
static int depth = 0;
static int unused = 0;
static void close_one(void) { if (--depth == 0) BEGIN(INITIAL); }
static void leave(void) { close_one(); }
%}
%x STR RAW
%%
\\"        OPEN;
<STR>"("  if (depth < LIMIT) depth++;
<STR>")"  leave();
<RAW>.    printf("r");
%%
void reset(void) { depth = 0; }
int main(void) { puts("hello"); return yylex(); }
"""
JFLEX = """\
import java.util.List;
%%
%class A
%line
%xstate S
%init{
  depth = 0;
%init}
%{
  int depth;
  void open() { yybegin(S); }
  public String toString() { return "a"; }
%}
%%
a { depth++; open(); }
<S> b { }
"""


def after(text, old, new, dialect="flex"):
    assert old in text
    analyses = [analysis_of(version, dialect) for version in (text, text.replace(old, new, 1))]
    assert not any(analysis.spec.has_errors for analysis in analyses)
    return compare(*analyses)


@pytest.mark.parametrize(
    ("old", "new", "example", "helper"),
    [
        ("OPEN BEGIN(STR)", "OPEN BEGIN(RAW)", '"', None),
        ("LIMIT 8", "LIMIT 9", "(", "LIMIT"),
        ("--depth == 0", "--depth == 1", ")", "close_one"),
    ],
)
def test_a_changed_macro_or_function_is_a_difference_in_the_rules_that_run_it(old, new, example, helper):
    assert [(found.example, found.helper) for found in after(FLEX, old, new).differences] == [
        (example, helper)
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("        OPEN;", "        BEGIN(STR);"),
        ("#define LIMIT 8", "#define LIMIT   8 /* deep enough */"),
        ("unused = 0", "unused = 1"),
        ('puts("hello")', 'puts("good day")'),
        ("#include <stdio.h>", "#include <stdio.h>\n#include <string.h>"),
        ("%option noyywrap", '%option noyywrap outfile="a.c" nounistd'),
        ("%x STR RAW", "%x RAW STR"),
    ],
)
def test_a_change_that_cannot_bear_on_scanning_leaves_the_proof(old, new):
    assert after(FLEX, old, new).equivalent is True


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("int depth = 0", "int depth = 1", "depth = 1"),
        ("{ depth = 0; }", "{ depth = 5; }", "reset"),
        ('puts("hello");', "OPEN;", "main"),
        ("tokens.h", "other.h", "other.h"),
        ("#define LIMIT", "#define YY_USER_ACTION depth = 0;\n#define LIMIT", "YY_USER_ACTION"),
        ("#define LIMIT", "#define ECHO\n#define LIMIT", "ECHO"),
        ("void reset", "int yywrap(void) { return more(); }\nvoid reset", "yywrap"),
        ("%%\n", "%%\n  BEGIN(RAW);\n", "BEGIN(RAW)"),
        ("%option noyywrap", "%option yywrap", "yywrap"),
        ("%option noyywrap", "%option noyywrap yylineno", "yylineno"),
    ],
)
def test_any_other_change_is_named_and_nothing_is_claimed(old, new, named):
    comparison = after(FLEX, old, new)
    assert comparison.equivalent is None
    assert named in " ".join(comparison.other_changes)


def test_a_macro_that_moves_under_a_test_has_changed():
    assert (
        after(FLEX, "#define OPEN BEGIN(STR)", "#ifdef A\n#define OPEN BEGIN(STR)\n#endif").equivalent
        is False
    )


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("yybegin(S)", "yybegin(YYINITIAL)", False),
        ("depth = 0", "depth = 1", None),
        ("%init{\n  depth = 0;\n%init}", "%eof{\n  depth = 0;\n%eof}", None),
        ("%line\n", "", None),
        ('return "a"', 'return "b"', True),
        ("util.List", "util.Map", True),
        ("%class A", "%class B", True),
    ],
)
def test_java(old, new, verdict):
    assert after(JFLEX, old, new, "jflex").equivalent is verdict


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        ("%x A B\n%%\na BEGIN(1);\n<A>b f();\n<B>b g();\n", "A B", "B A"),
        ("%%\na f();\na g();\nb count[yy_act]++;\n", "a g();\n", ""),
        ("%%\na f(YY_AT_BOL());\n^a g();\n", "^a g();\n", ""),
    ],
)
def test_code_that_reads_the_scanners_insides_keeps_a_rewriting_from_being_proved(text, old, new):
    assert after(text, old, new).equivalent is None


@pytest.mark.parametrize(
    ("old", "new"),
    [("('a' as x) 'b'", "'a' ('b' as x)"), ("let n = 1", "let n = 2")],
)
def test_ocamllex(old, new):
    text = "{ let n = 1 }\nrule t = parse ('a' as x) 'b' { A (x, n) }\n"
    assert after(text, old, new, "ocamllex").equivalent is None
