import pytest

from lexls.hosts.c_family.tokens import normalized
from tests.support import spec_of


def read(action, code="", options=""):
    spec = spec_of(f"%option {options}\n%x A B\n%{{\n{code}\n%}}\n%%\na {action}\n")
    assert not spec.problems
    return spec, spec.rules[0]


def effects(action, code=""):
    spec, rule = read(action, code)
    return spec.effects(rule)


@pytest.mark.parametrize(
    ("action", "jumps"),
    [
        ("BEGIN(A);", ["BEGIN A sure"]),
        ("{ BEGIN A; return 1; }", ["BEGIN A sure"]),
        ("BEGIN 0;", ["BEGIN INITIAL sure"]),
        ("BEGIN(saved);", ["BEGIN None sure"]),
        ("BEGIN(x ? A : B);", ["BEGIN None sure"]),
        ("if (x) BEGIN(A); else BEGIN(B);", ["BEGIN A maybe", "BEGIN B maybe"]),
        ("{ if (x) { f(); } BEGIN(A); }", ["BEGIN A sure"]),
        ("{ if (x) return 1; BEGIN(A); }", ["BEGIN A maybe"]),
        ("for (;x;) BEGIN(A);", ["BEGIN A maybe"]),
        ("{ return 1; BEGIN(A); }", []),
        ('{ puts("BEGIN(A)"); /* BEGIN(B); */ }', []),
        ("{ yy_push_state(A, scanner); yy_pop_state(); }", ["PUSH A sure", "POP None sure"]),
    ],
)
def test_jumps(action, jumps):
    found = effects(action).jumps
    assert [f"{j.kind.name} {j.target} {'sure' if j.certain else 'maybe'}" for j in found] == jumps


@pytest.mark.parametrize(
    ("action", "token"),
    [
        ("return ID;", "ID"),
        ("{ n++; return(ID); }", "ID"),
        ("return yy::parser::token::Number;", "Number"),
        ("return make(sym.PLUS, yytext);", "PLUS"),
        ("return '+';", "'+'"),
        ("return yytext[0];", None),
        ("return enter(c, YY_START);", None),
        ("return x ? A1 : B1;", None),
        ("{ if (x) return ONE; return TWO; }", None),
    ],
)
def test_the_token_that_is_plainly_returned(action, token):
    assert effects(action).token == token


@pytest.mark.parametrize(
    ("action", "unknown"),
    [
        ("ECHO;", False),
        ('printf("%d", strlen(yytext));', False),
        ("n++;", False),
        ("leave();", True),
        ("LEAVE;", True),
    ],
)
def test_a_helper_or_a_macro_may_do_anything(action, unknown):
    assert effects(action).calls_unknown == unknown


def test_helpers_that_steer_are_followed_through_each_other():
    code = "#define GO if (x) { BEGIN(A); }\nvoid go(void) { GO; }\nint idle(void) { if (y) { } }"
    assert effects("{ if (idle()) go(); }", code).helpers == ("go",)


@pytest.mark.parametrize(
    ("action", "code", "options", "rejects"),
    [
        ("REJECT;", "", "", True),
        ("{ REJECTED(); /* REJECT */ }", "", "", False),
        ("OUTER;", "#define INNER \\\n REJECT\n#define OUTER INNER", "", True),
        (";", "#define YY_USER_ACTION if (off) REJECT;", "", True),
        ("from_header(x);", '#include "own.h"', "reject", True),
        ("WRAPPED;", '#include "own.h"\n#define WRAPPED FROM_HEADER', "reject", True),
        ("FROM_HEADER(x);", "", "reject", False),
        ("FROM_HEADER(x);", "", "", False),
        ("return ID;", '#include "own.h"', "reject", False),
    ],
)
def test_reject(action, code, options, rejects):
    spec, rule = read(action, code, options)
    assert spec.may_reject(rule) == rejects


def test_layout_and_comments_do_not_tell_actions_apart():
    assert normalized("{ return  A; /* why */ };") == normalized("return A;") == normalized("%{ return A; %}")
    assert normalized("{ }") == normalized(";") == normalized("")
    assert normalized('puts("a b");') != normalized('puts("a  b");')
    assert normalized("{ a; } { b; }") != normalized("a; } { b;")
