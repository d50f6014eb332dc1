import pytest

from tests.support.marked import JFLEX, assert_marks, only

CODE = "endless-eof"
TEXT = '%x A B\n%%\n\\" BEGIN(A);\n<A>\\" BEGIN(0);\n<A>[^"]+ ;\n'


@pytest.mark.parametrize(
    "marked",
    [
        TEXT + '<A>⚠<<EOF>> puts("open");\n',
        TEXT + '<A><<EOF>> { puts("open"); yyterminate(); }\n',
        TEXT + '<A><<EOF>> { puts("open"); BEGIN(0); }\n',
        TEXT + "<A><<EOF>> exit(1);\n",
        TEXT + "<A>⚠<<EOF>> return OPEN_STRING;\n",
        TEXT + "<A><<EOF>> { BEGIN(0); return OPEN_STRING; }\n",
        TEXT + '<A>ⓘ<<EOF>> yyerror("open");\n',
        TEXT + '<A>ⓘ<<EOF>> { int i; for (i = 0; i < 1500; i++) n += i; yyerror("open"); }\n',
        TEXT + '<A><<EOF>> fatal_error("open");\n',
        TEXT + '<A><<EOF>> report(FATAL, "open");\n',
        TEXT + "<A>⚠<<EOF>> BEGIN(B);\n<B><<EOF>> BEGIN(A);\n",
        TEXT + "<B><<EOF>> ;\n",
        TEXT + "<A><<EOF>> if (more_files()) yyrestart(yyin); else return 0;\n",
        TEXT + "<<EOF>> return T_DONE;\n",
        "%%\n\\n return EOL;\n⚠<<EOF>> return EOL;\n",
        "%%\n\\n return EOL;\n<<EOF>> { static int seen; return seen++ ? 0 : EOL; }\n",
        '%x A\n%%\n\\" if (wanted()) BEGIN(A);\n<A>ⓘ<<EOF>> ;\n',
        JFLEX + "%xstate A\n%%\n[^] { yybegin(A); }\n<A> ⚠<<EOF>> { return 9; }\n",
        JFLEX + "%xstate A\n%%\n[^] { yybegin(A); }\n<A> <<EOF>> { return YYEOF; }\n",
        JFLEX + "%xstate A\n%%\n[^] { yybegin(A); }\n<A> <<EOF>> { return 0; }\n",
        "rule token = parse\n  | _ { 1 }\n  | ⚠eof { token lexbuf }\n",
        "rule token = parse\n  | ⚠(_ | eof)* { 1 }\n",
        "rule token = parse\n  | _ { Other }\n  | eof { Done }\n",
        "rule token = parse\n  | '\\n' { EOL }\n  | _ { Other }\n  | ⚠eof { EOL }\n",
        "rule token = parse\n  | 'a' { Some 1 }\n  | _ { None }\n  | eof { None }\n",
        "rule token = parse\n  | 'a' { Ok A }\n  | eof { Ok Last }\n",
        "rule skip = parse\n  | 'a' { `More }\n  | eof { `Stop }\n  | \"\" { `Stop }\n",
        "%x A\n%%\na BEGIN(A);\n<*>. return 1;\n<INITIAL><<EOF>> return 0;\n<A><<EOF>> return 1;\n",
        "%x A\n%%\na BEGIN(A);\n<*>. return 2;\n<INITIAL><<EOF>> return 0;\n<A>⚠<<EOF>> return 1;\n",
        TEXT + '<A><<EOF>> tell(NULL, fatal, "open");\n',
        TEXT + "<A><<EOF>> unreachable();\n",
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_the_way_there_sets_the_flag_that_a_rule_tests():
    text = '%{\nstatic int raw;\n%}\n%x A\n%%\n"!" raw = 1;\n"<" if (raw) BEGIN(A);\n<A><<EOF>> ;\n'
    assert only(CODE, text).example == "!<"
