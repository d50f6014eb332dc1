"""Specs with a mark before each expected finding: `⚠` for a warning, `ⓘ` for info, `☞` for a hint."""

import re

from lexls.spec.diagnostic import Severity, apply_edits

from . import diagnostics_of

JFLEX = "%%\n%int\n"
MLLEX = "type lexresult = int\nfun eof () = 0\n"
_MARKS = {"⚠": "warning", "ⓘ": "info", "☞": "hint"}


def dialect_of(text):
    if text.startswith(MLLEX):
        return "mllex"
    if re.search(r"(?m)^rule ", text):
        return "ocamllex"
    return "jflex" if re.search(r"(?m)^%(int|type|cup)\b", text) else "flex"


def findings(code, text):
    found = diagnostics_of(text, dialect_of(text))
    assert not [d for d in found if d.severity is Severity.ERROR and d.code == "syntax-error"]
    return [d for d in found if d.code == code]


def only(code, text):
    [finding] = findings(code, text)
    return finding


def assert_marks(code, marked):
    """Gives the findings, if they are where the marks are."""
    text, expected = "", []
    for character in marked:
        if character in _MARKS:
            expected.append((len(text), _MARKS[character]))
        else:
            text += character
    found = findings(code, text)
    assert [(d.span.start, d.severity.label) for d in found] == expected, [d.message for d in found]
    return found


def fixed(code, text):
    """The text after the first fix of its one finding, which must then be gone."""
    mended = apply_edits(text, only(code, text).fixes[0].edits)
    assert not findings(code, mended)
    return mended
