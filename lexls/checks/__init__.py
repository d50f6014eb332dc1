"""One module for each diagnostic code, with its documentation as the docstring. Private."""

from ..analysis.analysis import Analysis
from ..config import Settings
from ..spec.diagnostic import Diagnostic

CODES = (
    "syntax-error",
    "undefined-name",
    "undefined-condition",
    "duplicate-name",
    "recursive-name",
    "missing-include",
    "unsupported-format",
    "limit-exceeded",
    "empty-language",
    "unreachable-rule",
    "shadowed-in-condition",
    "dead-alternative",
    "empty-match",
    "unmatched-input",
    "unused-name",
    "unused-condition",
    "condition-without-exit",
    "missing-eof",
    "overrunning-match",
    "suspicious-class",
    "dangerous-trailing-context",
    "fixed-buffer",
    "input-never-eof",
    "quadratic-scan",
    "backing-up",
    "state-explosion",
    "undecided",
    "unused-ignore",
)


def check(analysis: Analysis, settings: Settings) -> list[Diagnostic]:
    """Every enabled diagnostic of a spec, in order of position."""
    return list(analysis.spec.problems)
