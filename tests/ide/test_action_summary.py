import pytest

from lexls.analysis.analysis import Analysis
from lexls.ide.action_summary import action_summary
from lexls.ide.hover import topic_at
from tests.support.editing import cursor_in, snapshot_of

FLEX = """%option stack
%x STR
%{
#include "elsewhere.h"
int depth, saved;
#define OPEN() BEGIN(STR)
static int kind(int n) { if (n > 2) return LONG; return SHORT; }
%}
%%
"""


@pytest.mark.parametrize(
    ("action", "summary"),
    [
        ("{ if (depth == 0) BEGIN(STR); return NUMBER; }", "returns `NUMBER`; enters `STR` if `depth` is 0"),
        (";", "returns no token"),
        ("OPEN();", "returns no token; enters `STR`"),
        ("{ BEGIN(STR); BEGIN(INITIAL); }", "returns no token; enters `INITIAL`"),
        ("{ yy_push_state(STR); yyless(0); }", "returns no token; pushes `STR`; gives back all of the text"),
        ("BEGIN(saved);", "returns no token; enters the start condition saved in `saved`"),
        ("return yytext[0];", "returns its first character"),
        ("return depth ? A : B;", "returns `A` if `depth`; otherwise returns `B`"),
        ("{ if (depth > 1) depth--; else return END; }", "returns `END` if `depth <= 1`"),
        ("{ if (!depth) REJECT; }", "rejects the match if `depth` is false"),
        ("return kind(yyleng);", "returns `SHORT` or `LONG`"),
        ("return lookup(yytext);", "returns the result of `lookup`"),
        ("{ ECHO; yyterminate(); }", "ends the scan; echoes the text"),
        ("ELSEWHERE;", None),
        ("{ BEGIN(STR); ELSEWHERE(); }", "enters `STR`; `ELSEWHERE` may do more"),
    ],
)
def test_flex(action, summary):
    spec = snapshot_of(f"{FLEX}[a-z]+ {action}\n").parse()
    assert action_summary(Analysis(spec), 0) == summary


@pytest.mark.parametrize(
    ("dialect", "text", "summary"),
    [
        (
            "jflex",
            "%%\n%state S\n%%\nab { yybegin(S); yypushback(1); return new Symbol(sym.ID); }\n",
            "returns `ID`; enters `S`; gives back 1 character",
        ),
    ],
)
def test_other_dialects(dialect, text, summary):
    assert action_summary(Analysis(snapshot_of(text, dialect).parse()), 0) == summary


@pytest.mark.parametrize(
    ("rule", "is_shown"),
    [
        ("▏a { return X; }", True),
        ("a ▏{ return X; }", True),
        ("a { ret▏urn X; }", True),
        ("a { pu▏ts(s); }", False),
        ("a { /* i▏f */ }", False),
        ("a {  ▏  }", False),
    ],
)
def test_where_it_is_shown(rule, is_shown):
    topic = topic_at(cursor_in(f"%%\n{rule}\n"))
    assert (topic is not None and topic.action == 0) == is_shown
