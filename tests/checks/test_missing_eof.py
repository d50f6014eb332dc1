import pytest

from tests.support.marked import JFLEX, assert_marks, fixed, only

CODE = "missing-eof"
NOTE = '\n%%\n"(*" BEGIN(A);\n<A>"*)" BEGIN(0);\n<A>.|\\n ;\n'
STRING = '\n%%\n\\" BEGIN(A);\n<A>\\" { BEGIN(0); return 1; }\n<A>[^"]+ yymore();\n'
LINE = "\n%%\n# BEGIN(A);\n<A>.+ ;\n<A>\\n "


@pytest.mark.parametrize(
    "marked",
    [
        "%x ☞A" + NOTE,
        "%x ⓘA" + STRING,
        "%x A" + NOTE + "<A><<EOF>> yyterminate();\n",
        "%x ☞A" + NOTE + "<<EOF>> yyterminate();\n",
        "%x A" + NOTE + "<<EOF>> { if (YY_START == A) warn(); yyterminate(); }\n",
        "%x A" + NOTE + "%%\nint main(void) { yylex(); return YY_START == A; }\n",
        '%x A\n%%\n"(*" { depth++; BEGIN(A); }\n<A>"*)" if (!--depth) BEGIN(0);\n<A>.|\\n ;\n'
        "<<EOF>> { if (depth) warn(); yyterminate(); }\n",
        "%x A" + LINE + "{ line++; BEGIN(0); }\n",
        "%x ⓘA" + LINE + "{ define(); BEGIN(0); }\n",
        '%x A\n%%\n"[" BEGIN(A);\n<A>"]" { BEGIN(0); return 1; }\n<A>[a-z]+ return 2;\n<A>.|\\n ;\n',
        "%x A\n%%\n__END__ BEGIN(A);\n<A>.|\\n ;\n",
        JFLEX
        + '%state ⓘA\n%%\n<YYINITIAL> \\" { yybegin(A); }\n'
        + '<A> \\" { yybegin(YYINITIAL); return 1; }\n[^] { }\n',
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_conditions_that_are_alike_share_a_finding_and_a_fix():
    text = "%x A B" + NOTE + '"{" BEGIN(B);\n<B>"}" BEGIN(0);\n<B>.|\\n ;\n'
    assert [related.span.text for related in only(CODE, text).related] == ["B"]
    assert "<A,B><<EOF>>" in fixed(CODE, text)


def test_the_new_rule_stands_above_the_one_for_all_conditions():
    mended = fixed(CODE, "%x A" + STRING + "<<EOF>> return 0;\n")
    assert mended.index("<A><<EOF>>") < mended.index("\n<<EOF>>")
