import pytest

from tests.support.marked import JFLEX, assert_marks, only

CODE = "pushback-loop"


@pytest.mark.parametrize(
    "marked",
    [
        '%s A\n%%\n⚠";" { yyless(0); BEGIN(A); }\n<A>.+ BEGIN(0);\n',
        '%x A\n%%\n";" { yyless(0); BEGIN(A); }\n<A>.+ BEGIN(0);\n',
        "%x A\n%%\n⚠[a-z] { unput(yytext[0]); BEGIN(A); }\n<A>[a-y]+ ;\n<A>. { unput(*yytext); BEGIN(0); }\n",
        "%x A\n%%\n[a-z] { unput(yytext[0]); BEGIN(A); }\n<A>[a-z]+ ;\n<A>. { unput(*yytext); BEGIN(0); }\n",
        "%x A B\n%%\n⚠. { yyless(0); BEGIN(A); }\n<A>. { yyless(0); BEGIN(B); }\n<B>[a-z] ;\n"
        "<B>. { yyless(0); BEGIN(0); }\n",
        "%%\n⚠x unput('y');\ny unput('x');\n",
        "%%\nx unput('y');\ny ;\n",
        "%%\nab yyless(1);\n",
        "%%\n⚠a+ yyless(yyleng - 1);\n",
        "%{\nstatic int once;\n%}\n%%\na if (!once++) yyless(0);\n",
        "%%\na if (again()) yyless(0);\n",
        "%option stack\n%x A\n%%\n⚠a { yyless(0); yy_push_state(A); }\n<A>. { yyless(0); yy_pop_state(); }\n",
        "%{\nstatic int back;\n%}\n%x A\n%%\n⚠a { back = YY_START; yyless(0); BEGIN(A); }\n"
        "<A>. { yyless(0); BEGIN(back); }\n",
        '%x A\n%%\n"<" if (!wanted()) BEGIN(A); else BEGIN(A);\n<A>b ;\n',
        JFLEX + "%%\n⚠a { yypushback(yylength()); return 1; }\n",
        JFLEX + "%xstate A\n%%\na { yypushback(1); yybegin(A); return 1; }\n<A> a { return 2; }\n",
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_the_other_rule_of_the_circle_is_related():
    text = "%x A\n%%\n[a-z] { yyless(0); BEGIN(A); }\n<A>[a-y]+ ;\n<A>. { yyless(0); BEGIN(0); }\n"
    finding = only(CODE, text)
    assert (finding.example, [related.span.line for related in finding.related]) == ("z", [5])
