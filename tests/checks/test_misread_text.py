"""Other tools' notation and slips of layout, each against what the real flex and gcc make of it."""

import subprocess

import pytest

from tests.support import diagnostics_of, require
from tests.support.flex import ask_flex
from tests.support.marked import JFLEX, assert_marks, fixed, only
from tests.support.scanners import run_real, runnable


@pytest.mark.parametrize(
    "marked",
    [
        '%%\n"<".ⓘ*?">" ;\n"(".*?")" ;\n',
        "%%\n(a+)?b ;\na{2}?c ;\nx??y ;\n",
        "%%\ncⓘ++ ;\n",
        "%%\nⓘ\\0x0d ;\n\\0 ;\n\\\\0x ;\n",
        "%%\nⓘ\\u0400 ;\n",
        '%%\n"ⓘ\\section" ;\n"\\\\section\\n" ;\n(?#\\q)x ;\n',
        '%%\nx⚠ä+ ;\n(ö)+ ;\n"ü"+ ;\n',
        JFLEX + "%%\nä+ { }\n\\u2019d { }\n\\d\\R\\p{L} { }\n",
        JFLEX + "%%\nⓘ\\u1F600 { }\nⓘ\\v { }\n",
        "%%\n[0-9]+\n    ⚠return 1;\n",
        "%%\n[0-9]+  n = 1;\n        ⚠ECHO;\n        return 1;\nx ;\n",
        "%x A\n%%\nx ;\n<A>{\n  if return 1;\n  return  return 2;\n}\n",
        "%%\nx\nreturn count++;\n",
        "%%\n[0-9]+  ECHO; ⚠}\n",
        "%%\nx  { a(\"}\"); } /* } */\ny  putchar('}');\n",
        "%{\n#define OPEN {\n%}\n%%\nx  OPEN a(); }\n",
        "%%\n⚠%%\n[0-9]+  return 1;\n",
        "%%\n%%\nint main(void) { return 0; }\n",
        " ⚠%option noyywrap\n%%\nx ;\n",
        "%{\n/*\n %option stack\n */\nint a = 7\n  %x ;\n%}\n%%\nx ;\n",
        "%%\nx ;\n ⚠#ifdef X\ny ;\n #endif\n",
        "%%\n#ifdef  return 1;\n#endif\n#include  BEGIN(0);\n#define  ECHO\n",
        "%%\nx ;\n⚠#include <stdio.h>\n",
        "⚠int count = 0;\n%%\n.  count++;\n",
        "int  [0-9]+;\nchar  a;\n%%\n{char} ;\n",
    ],
)
def test_misread_text(marked):
    assert_marks("misread-text", marked)


@pytest.mark.parametrize(
    "marked",
    [
        "%%\n[ⓘ\\u0400-\\u04ff]+ ;\n",
        "%%\n[ ⓘ\\m] ;\n[\\a\\b\\f\\v\\x41\\\\m] ;\n",
        "%%\n[ⓘ\\p{L}] ;\nⓘ\\S+ ;\n",
        "%%\nⓘ\\d+ ;\nx[\\d_] ;\n",
        JFLEX + "%%\n[ⓘ\\u1D7CE-\\u1D7D7] { }\n[\\u2019a-z\\u00e9b] { }\n",
    ],
)
def test_suspicious_class(marked):
    assert_marks("suspicious-class", marked)


def test_jlex_has_none_of_the_classes_of_jflex():
    found = diagnostics_of("%%\n%unicode\n%%\n\\d+ { }\n", "jlex")
    assert "JLex has no class `\\d`: it is the letter `d`" in [d.message for d in found]


@pytest.mark.parametrize(
    ("code", "pattern", "text"),
    [
        ("misread-text", "ä+", "ää"),
        ("misread-text", "\\0x0d", "\r"),
        ("suspicious-class", "\\d[\\d_]", "7_"),
    ],
)
def test_only_the_fixed_pattern_takes_what_was_meant(code, pattern, text):
    spec = runnable("flex", "", f"{pattern} {{ T(1); }}\n")
    [before], [after] = run_real("flex", [(spec, [text]), (fixed(code, spec), [text])])
    assert [token.rule for token in before] != [1] == [token.rule for token in after]


def compiles(text):
    require("gcc")
    verdict = ask_flex(text)
    assert not verdict.refused
    command = ["gcc", "-w", "-fsyntax-only", "-xc", "-"]
    return subprocess.run(command, input=verdict.scanner, text=True, capture_output=True).returncode == 0


@pytest.mark.parametrize(
    "text",
    [
        "%%\n%%\n[0-9]+  return 1;\n",
        " %option noyywrap\n%%\nx ;\n",
        "int count = 0;\n%%\n.  count++;\n",
        "%%\n[0-9]+  ECHO; }\nx ;\n",
        "%%\nx ;\n #ifdef X\ny ;\n #endif\n",
        "%%\nx ;\n#include <stdio.h>\n",
    ],
)
def test_flex_takes_the_slip_and_gcc_refuses_it(text):
    assert not compiles(text)
    if only("misread-text", text).fixes:
        assert compiles(fixed("misread-text", text))
