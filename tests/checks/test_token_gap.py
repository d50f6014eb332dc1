import pytest

from tests.support.marked import assert_marks

HEAD = "%%\n%implements FlexLexer\n%function advance\n%type IElementType\n%xstate A\n%%\n"
HEAD += "[a-z]+ { return WORD; }\n"
STRING = '\\" { yybegin(A); }\n<A> \\" { yybegin(YYINITIAL); return STRING; }\n<A> [^\\"]+ { }\n'


@pytest.mark.parametrize(
    "marked",
    [
        HEAD + '⚠" " { }\n\\n { }\n',
        HEAD + '" " { return BLANK; }\n',
        HEAD + "⚠" + STRING,
        HEAD + STRING + "<A> <<EOF>> { yybegin(YYINITIAL); return STRING; }\n",
        HEAD + "[0-9] { yypushback(1); yybegin(A); }\n<A> [0-9]+ { yybegin(YYINITIAL); return NUMBER; }\n",
        HEAD + "[0-9] { pushback(); yybegin(A); }\n<A> [0-9]+ { yybegin(YYINITIAL); return NUMBER; }\n",
        '%%\n%type Token\n%%\n" " { }\n',
    ],
)
def test_marks(marked):
    assert_marks("token-gap", marked)
