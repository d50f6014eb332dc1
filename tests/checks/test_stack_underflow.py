import pytest

from tests.support.marked import JFLEX, assert_marks, only

CODE = "stack-underflow"
HEAD = "%option stack\n%{\nstatic int depth;\n%}\n%s A\n%x B\n%%\n"
OWN = JFLEX + "%state A\n%{\njava.util.Stack<Integer> states = new java.util.Stack<>();\n%}\n%%\n"
OWN += '"{" { states.push(yystate()); yybegin(A); }\n'


@pytest.mark.parametrize(
    "marked",
    [
        HEAD + '"{" yy_push_state(A);\n"}" ⚠yy_pop_state();\n',
        HEAD + '"{" yy_push_state(A);\n<A>"}" yy_pop_state();\n',
        HEAD + '"{" BEGIN(B);\n<B>"}" ⚠yy_pop_state();\n<B>";" yy_pop_state();\n',
        HEAD + '"{" yy_push_state(B);\n<B>"}" { yy_pop_state(); ⚠yy_pop_state(); }\n',
        HEAD + '"{" yy_push_state(B);\n<B>"}" { yy_pop_state(); BEGIN(A); }\n<A>x ⚠yy_pop_state();\n',
        HEAD + '"{" { depth++; yy_push_state(A); }\n"}" if (depth) { depth--; yy_pop_state(); }\n',
        HEAD + '"{" yy_push_state(A);\n"}" if (YY_START != INITIAL) yy_pop_state();\n',
        HEAD + '"{" yy_push_state(A);\n"}" if (nested()) yy_pop_state();\n',
        HEAD + '"{" yy_push_state(A);\nx return ⚠yy_top_state() + 1;\n',
        HEAD + '"{" yy_push_state(A);\n⚠"}" leave();\n%%\nvoid leave(void) { yy_pop_state(); }\n',
        HEAD + '"{" BEGIN(B);\n<B><<EOF>> ⚠yy_pop_state();\n',
        HEAD
        + '"{" { BEGIN(B); return 1; }\n<B>"}" ⓘyy_pop_state();\n%%\nvoid open(void) { yy_push_state(B); }\n',
        OWN + '"}" { yybegin(⚠states.pop()); }\n',
        OWN + '"}" { if (!states.isEmpty()) yybegin(states.pop()); }\n',
        JFLEX + '%state A\n%%\n"{" { yypush(A); }\n"}" { yypop(); }\n',
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_the_rule_that_should_have_pushed_is_related():
    finding = only(CODE, HEAD + '"{" BEGIN(B);\n<B>"}" yy_pop_state();\n')
    assert (finding.example, [related.span.text for related in finding.related]) == ("{}", ['"{"'])
