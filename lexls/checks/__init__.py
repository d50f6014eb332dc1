"""One module for each diagnostic code, with its documentation as the docstring. Private."""

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType

from ..analysis.analysis import Analysis
from ..config import Settings
from ..spec.diagnostic import Diagnostic
from .suppression import apply_suppressions

# The front ends find these. Their modules hold only documentation.
_FROM_PARSING = (
    "syntax-error",
    "undefined-name",
    "undefined-condition",
    "duplicate-name",
    "recursive-name",
    "missing-include",
    "unsupported-format",
    "limit-exceeded",
)
# Each has `run(analysis)`, which may also yield `undecided`. They run in this order, so that the
# gravest get their answers before failed searches have used up the budget.
_FROM_ANALYSIS = (
    "empty-language",
    "unreachable-rule",
    "state-explosion",
    "shadowed-in-condition",
    "dead-alternative",
    "empty-match",
    "only-empty-left",
    "unmatched-input",
    "unused-name",
    "unused-condition",
    "condition-without-exit",
    "missing-eof",
    "overrunning-match",
    "suspicious-class",
    "misread-text",
    "dangerous-trailing-context",
    "fixed-buffer",
    "input-never-eof",
    "quadratic-scan",
    "backing-up",
)
CODES = (*_FROM_PARSING, *_FROM_ANALYSIS, "undecided", "unused-ignore")
_OFF_BY_DEFAULT = frozenset({"backing-up"})


def module_of(code: str) -> ModuleType:
    return import_module(f"{__name__}.{code.replace('-', '_')}")


def check(analysis: Analysis, settings: Settings) -> list[Diagnostic]:
    """Every enabled diagnostic of a spec, in order of position."""
    spec = analysis.spec
    severities = dict(settings.severity)
    enabled = (set(CODES) - _OFF_BY_DEFAULT | settings.select) - settings.ignore - spec.silenced
    with analysis.rationed():
        found = apply_suppressions(spec, list(_findings(analysis, enabled)), enabled, CODES)
    order = {source: index for index, source in enumerate(spec.sources)}
    # A file that is included twice would have each of its findings twice.
    distinct = {(d.span.source.path, d.span.start, d.code, d.message): d for d in found if d.code in enabled}
    return sorted(
        (d._replace(severity=severities[d.code]) if d.code in severities else d for d in distinct.values()),
        key=lambda d: (order.get(d.span.source, 0), d.span.start, d.severity, d.code, d.message),
    )


def _findings(analysis: Analysis, enabled: set[str]) -> Iterator[Diagnostic]:
    yield from analysis.spec.problems
    if analysis.spec.foreign_format is None:
        for code in _FROM_ANALYSIS:
            if code in enabled:
                yield from module_of(code).run(analysis)
