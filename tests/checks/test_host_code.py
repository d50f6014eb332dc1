"""`option-mismatch`, `suspicious-action`, and `undefined-condition` in actions."""

import subprocess

import pytest

from lexls.spec.diagnostic import apply_edits
from tests.support import require
from tests.support.flex import ask_flex
from tests.support.marked import JFLEX, assert_marks, findings, fixed, only

MAIN = "%%\nint main(void) { return 0; }\n"


def built(text, folder):
    require("gcc")
    command = ["gcc", "-w", "-xc", "-o", folder / "scanner", "-"]
    done = subprocess.run(command, input=ask_flex(text).scanner, text=True, capture_output=True)
    return done.returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "severity", "text"),
    [
        ("option-mismatch", "info", "%option noyywrap\n%x A\n%%\na yy_push_state(A);\n"),
        ("option-mismatch", "error", "%option noyywrap nostack\n%x A\n%%\na yy_push_state(A);\n"),
        ("option-mismatch", "error", "%option noyywrap nounput\n%%\na unput('b');\n"),
        ("option-mismatch", "error", "%option noyywrap reentrant stack\n%%\na yy_pop_state();\n"),
        (
            "option-mismatch",
            "error",
            "%option noyywrap reentrant bison-bridge\n%{\ntypedef union { int n; } YYSTYPE;\n%}\n"
            "%%\na yylval.n = 1;\n",
        ),
        ("option-mismatch", "hint", "%%\na ;\n"),
        ("undefined-condition", "error", '%option noyywrap\n%x STRING\n%%\n\\" BEGIN(STRNG);\n'),
        ("undefined-condition", "error", "%option noyywrap\n%x TEXT\n%%\na if (YY_START == TXET) ECHO;\n"),
    ],
)
def test_the_scanner_builds_only_after_the_fix(code, severity, text, tmp_path):
    assert only(code, text + MAIN).severity.label == severity
    assert not built(text + MAIN, tmp_path)
    assert built(fixed(code, text + MAIN), tmp_path)


@pytest.mark.parametrize(
    "marked",
    [
        '%option noyywrap\n%%\n. printf("%d", ⓘyylineno);\n',
        '%option noyywrap yylineno\n%%\n. printf("%d", yylineno);\n',
        '%option noyywrap\n%%\n\\n yylineno++;\n. printf("%d", yylineno);\n',
        "%option reentrant bison-bridge\n%%\n[0-9]+ ⚠yylval = atoi(yytext);\n",
        "%option nounput\n%{\n#define unput(c) keep(c)\n%}\n%%\na unput('b');\n",
        JFLEX + "%%\n[^] { return ⚠yyline; }\n",
        JFLEX + "%line\n%%\n[^] { return yyline; }\n",
    ],
)
def test_option_mismatch(marked):
    assert_marks("option-mismatch", marked)


@pytest.mark.parametrize(
    "marked",
    [
        '%{\n#include "own.h"\n%}\n%x STRING\n%%\na BEGIN(⚠STRNG);\n',
        '%{\n#include "own.h"\n%}\n%x STRING\n%%\na BEGIN(ELSEWHERE);\n',
        "%{\n#define START STRING\n%}\n%x STRING\n%%\na BEGIN(START);\n",
        "%x STRING\n%%\na { int string = YY_START; BEGIN(string); }\n",
    ],
)
def test_a_name_that_something_else_may_define(marked):
    assert_marks("undefined-condition", marked)


@pytest.mark.parametrize(
    "marked",
    [
        "%x A\n%%\na { return 1; ⚠BEGIN(A); }\n",
        '%%\na { return 1; ⓘputs("a"); }\n',
        "%%\na { return 1; break; }\n",
        "%x A\n%%\na { if (b) return 1; BEGIN(A); }\n",
        "%x A\n%%\na { return 1; again: BEGIN(A); }\n",
        "%x A\n%%\na ⚠return BEGIN(A);\n",
        "%{\nenum { WORD = 258 };\n%}\n%%\na { ⚠WORD; }\n",
        "%{\n#define WORD return 258\n%}\n%%\na { WORD; }\n",
        '%{\n#include "own.h"\n%}\n%%\na { COUNT; }\n',
        "%%\n. ⓘreturn yytext[0];\n",
        "%%\n[-+] return yytext[0];\n",
        "%%\na { if (f()) REJECT; ⚠NUMBER; }\n",
        JFLEX + "%state A\n%%\na { return 1; ⚠yybegin(A); }\n",
    ],
)
def test_suspicious_action(marked):
    assert_marks("suspicious-action", marked)


def test_code_after_return_moves_before_it():
    text = "%x A\n%%\na { return 1; BEGIN(A); }\n"
    assert apply_edits(text, only("suspicious-action", text).fixes[0].edits).endswith(
        "{ BEGIN(A); return 1; }\n"
    )


def test_yyless_after_input_scans_damaged_text(tmp_path):
    text = "%option main\n%%\na { input(); yyless(1); }\n"
    [finding] = findings("suspicious-action", text)
    assert finding.severity.label == "warning" and built(text, tmp_path)
    done = subprocess.run([tmp_path / "scanner"], input=finding.example.encode(), capture_output=True)
    assert done.stdout.decode() != finding.example[1:]
