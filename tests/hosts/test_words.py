import pytest

from lexls.hosts.c_family.tokens import normalized
from tests.support import spec_of


def read(action, code="", options=""):
    spec = spec_of(f"%option {options}\n%x A B\n%{{\n{code}\n%}}\n%%\na {action}\n")
    assert not spec.problems
    return spec, spec.rules[0]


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
        ("puts(yytext);", '#include "own.h"', "reject", False),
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
