"""The checks' own documentation, as Markdown. `lexls explain` and docs/diagnostics.md come from here."""

import re

from ..checks import CODES, module_of

_SEVERITIES = ("error", "warning", "info", "hint", "off")


def summary(code: str) -> str:
    return _docstring(code).partition("\n")[0]


def severity(code: str) -> str:
    """The default: error, warning, info, hint or off."""
    return _docstring(code).partition("\nSeverity: ")[2].split()[0]


def listed_codes() -> list[str]:
    """The gravest first."""
    return sorted(CODES, key=lambda code: _SEVERITIES.index(severity(code)))


def explanation(code: str) -> str:
    return f"# {code}\n\n{_docstring(code)}"


def reference_page() -> str:
    rows = [f"| [`{code}`](#{code}) | {severity(code)} | {summary(code)} |" for code in listed_codes()]
    sections = [re.sub(r"^(?=#+ )", "#", explanation(code), flags=re.MULTILINE) for code in listed_codes()]
    return "\n".join([_INTRODUCTION, "| Code | Severity | Means |", "|---|---|---|", *rows, "", *sections])


def _docstring(code: str) -> str:
    return module_of(code).__doc__ or ""


_INTRODUCTION = """\
# Diagnostics

<!-- Made by `lexls explain --all` from the docstrings in lexls/checks. Edit those. -->

An **error** is text that the generator refuses or reports as wrong. A **warning** is a proven defect.
**Info** is proven but may be intended. A **hint** is a matter of taste. `lexls explain CODE` prints a section
of this page, and [checking.md](checking.md) says how to turn codes on and off.
"""
