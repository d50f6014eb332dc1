import pytest

from tests.support.marked import assert_marks

WRAPPER = "%%\nstatic int next(void) { int c = input(); if (c == '\\n') line++; return c; }\n"
MENDING = "%%\nstatic int next(void) { int c = input(); return c ? c : EOF; }\n"


@pytest.mark.parametrize(
    "marked",
    [
        "%%\na while (input() != ⚠EOF) ;\n",
        "%%\na { int c; while ((c = input()) != '\\n' && c != ⚠EOF) ; }\n",
        "%%\n⚠a while (input() != '\\n') ;\n",
        "%%\na { int c; for (int n = 0; n < 9; n++) if ((c = input()) == ⓘEOF) break; }\n",
        "%%\na { c = yyinput(scanner); if (ⓘEOF == c) f(); }\n",
        "%%\na switch (input()) { case ⓘEOF: break; }\n",
        "%%\na while (next() != ⚠EOF) ;\n" + WRAPPER,
        "%%\na while (next() != EOF) ;\n" + MENDING,
        "%%\na skip();\nb skip();\n%%\nvoid skip(void) { int c; do c = input(); while (c != ⚠EOF); }\n",
        "%%\na while ((c = input()) != EOF && c != '\\0') ;\n",
        "%%\na while ((c = input()) && c != EOF) ;\n",
        "%%\na while ((c = input()) > 0) ;\n",
        "%%\na { c = input(); if (c == EOF || c <= 0) f(); }\n",
        "%%\na while ((c = input()) != ';') if (!c) report_error();\n",
        "%%\na while ((c = input()) != ';') if (!c) longjmp(start, 1);\n",
        "%%\na while ((c = input()) != ';') if (c == ⚠EOF) report_error();\n",
        "%%\na { input(); if (getchar() == EOF) f(); }\n",
    ],
)
def test_marks(marked):
    assert_marks("input-never-eof", marked)
