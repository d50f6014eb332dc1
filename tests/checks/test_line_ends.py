"""`needs-line-end` and `carriage-return`."""

import pytest

from tests.support.marked import JFLEX, MLLEX, assert_marks, fixed

WORDS = "[a-z]+ return 1;\n"


@pytest.mark.parametrize(
    "marked",
    [
        '%%\nⓘ"#".*$ ;\n' + WORDS,
        '%%\nⓘ"//"[^\\n]*\\r?\\n line++;\n' + WORDS,
        '%%\n"#".* ;\n"#".*\\n ;\n' + WORDS,
        '%%\n"#".*\\n? ;\n' + WORDS,
        '%%\nⓘ^"%end"$ return 2;\n' + WORDS,
        '%%\n"#".*\\n ;\n.|\\n ;\n',
        '%%\n"#".*\\\\\\n ;\n' + WORDS,
        JFLEX + '%%\nⓘ"//" ~\\n { }\n[^] { return 1; }\n',
        "rule token = parse\n  | ⓘ'#' [^ '\\n']* '\\n' { token lexbuf }\n  | _ | eof { 1 }\n",
    ],
)
def test_needs_line_end(marked):
    assert_marks("needs-line-end", marked)


def test_the_anchor_is_removed():
    assert '"#".* ;' in fixed("needs-line-end", '%%\n"#".*$ ;\n' + WORDS)


@pytest.mark.parametrize(
    "marked",
    [
        f"%%\n{WORDS}ⓘ[ \\t\\n] ;\n. return 99;\n",
        f"%%\n{WORDS}ⓘ[ \\t]+ ;\n\\n return 2;\n. yyerror(yytext);\n",
        f"%%\n{WORDS}ⓘ[ \\t\\n] ;\n",
        f"%%\n{WORDS}ⓘ\\n ;\n",
        f"%%\n{WORDS}[ \\t\\r\\n] ;\n. return 99;\n",
        f"%%\n{WORDS}[ \\t] ;\n\\r?\\n ;\n. return 99;\n",
        f"%%\n{WORDS}[ \\t\\n] ;\n. ;\n",
        "%%\n[ \\t]+ ;\n\\n ECHO;\n",
        "%%\n[ \\t\\n] ;\n[^ \\t\\n]+ return 1;\n",
        JFLEX + "%%\n[a-z]+ { return 1; }\nⓘ[ \\t\\n] { }\n[^] { throw new Error(); }\n",
        JFLEX + '%%\n[a-z]+ { add(WORD); }\n" " { add(BLANK); }\n\\n { return 1; }\n[^] { add(BAD); }\n',
        MLLEX + "%%\n%%\n[a-z]+ => (1);\nⓘ[\\ \\t\\n] => (lex ());\n. => (99);\n",
    ],
)
def test_carriage_return(marked):
    assert_marks("carriage-return", marked)


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        (f"WS [ \\t\\n]\n%%\n{WORDS}{{WS}}+ ;\n. return 99;\n", "[ \\t\\r\\n]"),
        ("rule t = parse\n | 'a' { 1 }\n | [' ' '\\n'] { t lexbuf }\n | _ { 9 }\n", "[' ' '\\r' '\\n']"),
    ],
)
def test_the_carriage_return_joins_the_blanks(text, mended):
    assert mended in fixed("carriage-return", text)
