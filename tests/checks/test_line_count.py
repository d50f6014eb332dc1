import pytest

from tests.support.marked import JFLEX, MLLEX, assert_marks, fixed, only

CODE = "line-count"
HEAD = "%{\nstatic int line = 1;\n%}\n%x A\n%%\n"
COUNTS = "\\n line++;\n"
TALLY = "%%\nvoid tally(void) { for (char *p = yytext; *p; p++) if (*p == '\\n') line++; }\n"
SKIP = "%%\nvoid skip(void) { int c; while ((c = input()) > 0 && c != '}') if (c == '\\n') line++; }\n"
NOTE = '"(*" BEGIN(A);\n<A>"*)" BEGIN(0);\n'
OCAML = "rule token = parse\n  | '\\n' { Lexing.new_line lexbuf; token lexbuf }\n  | '(' { note lexbuf }\n"
OCAML += "  | _ | eof { 1 }\nand note = parse\n  | ')' | eof { token lexbuf }\n"


@pytest.mark.parametrize(
    "marked",
    [
        HEAD + '⚠"#".*\\n ;\n' + COUNTS,
        HEAD + '"#".* ;\n"!".*$ ;\n' + COUNTS,
        HEAD + '⚠"#".* line++;\n' + COUNTS,
        HEAD + '"#".* { line++; BEGIN(A); }\n<A>\\n BEGIN(0);\n' + COUNTS,
        HEAD + "⚠\\n+ line++;\n",
        HEAD + "⚠[ \\t\\n]+ line++;\n",
        HEAD + "\\n+ line += yyleng;\n;\\n line++;\n",
        HEAD + "\\r\\n|\\r|\\n line++;\n",
        HEAD + NOTE + "<A>⚠\\n ;\n<A>. ;\n" + COUNTS,
        HEAD + NOTE + "<A>\\n line++;\n<A>. ;\n⚠\\n ;\n",
        HEAD + NOTE + '<A>ⓘ.|\\n ;\n\\"[^"]*\\" return 1;\n' + COUNTS,
        HEAD + NOTE + "<A>.|\\n if (*yytext == '\\n') line++;\n" + COUNTS,
        HEAD + '\\"[^"]*\\" tally();\n' + COUNTS + TALLY,
        HEAD + '"(*" BEGIN(A);\n<A>.|\\n yymore();\n<A>"*)" { tally(); BEGIN(0); }\n' + COUNTS + TALLY,
        HEAD + '\\"[^"\\n]*\\n { yyerror("open string"); }\n' + COUNTS,
        HEAD + '"#".*\\n yyless(yyleng - 1);\n"!".*\\n unput(\'\\n\');\n' + COUNTS,
        HEAD + '"#".*\\n new_line();\n' + COUNTS,
        '%%\nⓘ"#".*\\n note(yytext);\n' + COUNTS,
        '%%\n"#".*\\n ;\n\\n output_line++;\n',
        '%%\n"#".*\\n ;\n\\n words++;\n',
        HEAD + '"{" skip();\n⚠\\n ;\n' + SKIP,
        HEAD + '"{" skip();\n' + COUNTS + SKIP,
        HEAD + '"{" skip();\n\\n ;\n' + SKIP.replace("int c", "int c, line = 0"),
        "%option yylineno\n%%\n⚠\\n yylineno++;\n. ;\n",
        '%option yylineno\n%%\n\\n ;\n"#line "[0-9]+\\n yylineno = atoi(yytext + 6);\n',
        "%option yylineno\n⚠%%\n. return yylineno;\n",
        '%%\n⚠"#".*\\n ;\n\\n yylineno++;\n',
        '%x L\n%%\n\\n line++;\n"#" BEGIN(L);\n<L>[0-9]+ line = atoi(yytext);\n<L>\\n BEGIN(0);\n',
        "%%\n\\n line++;\n⚠a\\n ;\nb\\n ;\nc\\n ;\nd\\n ;\n",
        JFLEX + "%line\n%%\n⚠\\n { yyline++; }\n[^] { }\n",
        JFLEX + '%{\nint line;\n%}\n%%\n⚠"//" .* \\n { }\n\\n { line++; }\n[^] { }\n',
        OCAML + "  | ⚠'\\n' { note lexbuf }\n  | _ { note lexbuf }\n",
        OCAML + "  | ⓘ_ { note lexbuf }\n",
        OCAML + "  | '\\n' { Lexing.new_line lexbuf; note lexbuf }\n  | _ { note lexbuf }\n",
        MLLEX + 'val line = ref 1\n%%\n%%\n⚠"#".*\\n => (lex ());\n\\n => (line := !line + 1; lex ());\n',
    ],
)
def test_marks(marked):
    assert_marks(CODE, marked)


def test_rules_that_sometimes_take_a_line_end_share_a_finding():
    finding = only(CODE, HEAD + "\\\"[^\"]*\\\" return 1;\n'[^']*' return 2;\n" + COUNTS)
    assert [related.span.line for related in finding.related] == [7, 8]


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (HEAD + '"#".*\\n ;\n' + COUNTS, '"#".*\\n line++;\n'),
        (HEAD + '"#".*\\n\n' + COUNTS, '"#".*\\n line++;\n'),
        (HEAD + '"#".*\\n { return 1; }\n' + COUNTS, "{ line++; return 1; }"),
        (OCAML + "  | '\\n' { note lexbuf }\n", "{ Lexing.new_line lexbuf; note lexbuf }"),
    ],
)
def test_the_step_is_copied(text, mended):
    assert mended in fixed(CODE, text)
