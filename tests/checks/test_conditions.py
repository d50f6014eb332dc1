"""`empty-match`, `condition-without-exit` and `unused-condition`."""

import pytest

from tests.support.marked import JFLEX, MLLEX, assert_marks

HEADER = '%{\n#include "macros.h"\n%}\n'


@pytest.mark.parametrize(
    "marked",
    [
        "%%\n⚠a*/b ;\n",
        "%%\nb ;\na*/b ;\n",
        "%%\na*/a+ ;\n",
        "%%\n⚠a*$ return 1;\n",
        "%%\n⚠a*/b helper();\n",
        "%x A\n%%\na*/b BEGIN(A);\n",
        "%x A\n%%\n⚠a*/b BEGIN(A);\n<A>c*/b BEGIN(0);\n",
        "%x A\n%%\nⓘa*/b if (wanted()) BEGIN(A);\n",
        "%%\na*/b return 0;\n",
        "%%\na*/b return T_EOF;\n",
        "%%\nⓘa*/b input();\n",
        "%%\nⓘa*/b yy_start = 3;\n",
        "%{\n#define YY_USER_ACTION if (!yyleng) return 0;\n%}\n%%\na*/b ;\n",
        JFLEX + "%%\n⚠a* { }\n",
        JFLEX + "%%\na* { }\n[^] { }\n",
        MLLEX + '%%\n%%\na => (5);\n⚠" "* => (continue ());\n',
        "rule token = parse\n  | 'a' { 2 }\n  | ⚠' '* { token lexbuf }\n",
        "rule token = parse\n  | 'a' { rest lexbuf }\nand rest = parse\n  | 'b' { 1 }\n  | \"\" { 2 }\n",
    ],
)
def test_empty_match(marked):
    assert_marks("empty-match", marked)


@pytest.mark.parametrize(
    "marked",
    [
        "%x ⓘA\n%%\na BEGIN(A);\n<A>b BEGIN(A);\n",
        "%x ⓘA\n%%\na BEGIN(A);\n<A>b note();\n",
        "%x ⓘA\n%%\na BEGIN(A);\n<A>b ;\n<A><<EOF>> { BEGIN(0); }\n",
        "%x ⓘA\n%%\na BEGIN(A);\n<A>b { auto f = [&] { return 1; }; }\n",
        HEADER + "%x A\n%%\na BEGIN(A);\n<A>b LEAVE;\n",
        "%x A\n%%\na BEGIN(A);\n<A>b leave();\n%%\nvoid leave(void) { BEGIN(0); }\n",
        "%x A\n%%\na BEGIN(A);\n<A>b { goto out; out: BEGIN(INITIAL); }\n",
        "%x A\n%%\na yy_push_state(A);\n<*>b yy_pop_state();\n",
        JFLEX + "%state A\n%{\nvoid yypop() { log(); super.yypop(); }\n%}\n%%\n"
        "a { yypush(A); }\n<A> b { yypop(); }\n",
        MLLEX + "val back = ref (fn () => ())\n%%\n%s A;\n%%\n"
        "<INITIAL>a => (back := (fn () => YYBEGIN INITIAL); YYBEGIN A; 1);\n<A>b => (!back (); 2);\n",
        MLLEX + "%%\n%s A;\n%%\n<INITIAL>a => (YYBEGIN A; continue (); YYBEGIN INITIAL; 1);\n<A>b => (2);\n",
        "%x A\n%%\na BEGIN(A);\n<A>b return 1;\n%%\nvoid next_part(void) { BEGIN(0); }\n",
        "rule token = parse\n  | 'a' { rest lexbuf }\nand rest = parse\n  | _ { rest lexbuf }\n",
    ],
)
def test_condition_without_exit(marked):
    assert_marks("condition-without-exit", marked)


@pytest.mark.parametrize(
    "marked",
    [
        '%x ⓘA B C\n%%\na puts("A"); /* A */\nb BEGIN B;\n%%\nint c = C;\n',
        MLLEX + "%%\n%s A ⓘB;\n%%\na => (YYBEGIN A; 1);\n",
        "rule token = parse\n  | _ { 1 }\nand other = parse\n  | _ { 2 }\n",
    ],
)
def test_unused_condition(marked):
    assert_marks("unused-condition", marked)


def test_a_call_that_comes_twice_to_one_place_is_no_loop():
    text = (
        "rule token = parse\n  | 'a' { blanks lexbuf; blanks lexbuf; blanks lexbuf; A }\n  | _ { B }\n"
        "and blanks = parse\n  | ' '* { () }\n"
    )
    assert_marks("empty-match", text)
    assert_marks("empty-match", text.replace("' '* { () }", "⚠' '* { blanks lexbuf }"))
