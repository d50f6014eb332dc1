"""One module for each diagnostic code, and nothing else. Private.

A module is named after its code, and its docstring is the code's documentation. It may declare:

    run(analysis)   Yields the findings, and perhaps `undecided`. Codes that front ends report have none.
    DIALECTS        The names of the only dialects for which it runs, if it is about certain generators.
    IS_OPT_IN       It runs only if it is selected.
    IS_BY_EXAMPLE   A finding says no more than what its example shows.

No check's findings depend on which others run, or in what order, short of the bound in `scanning.effort`.
"""

import os
from collections.abc import Iterable, Iterator
from importlib import import_module
from types import ModuleType

from ..analysis.analysis import Analysis
from ..analysis.liveness import verdicts
from ..automata.charset import CharSet
from ..scanning.effort import Shortfall
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.model import Spec
from ..workspace.settings import Settings
from .undecided import too_much_code
from .unused_ignore import apply_suppressions, is_silenced

_FILES = [
    name for name in os.listdir(os.path.dirname(__file__)) if name.endswith(".py") and name[0].isalpha()
]
CODES = tuple(sorted(name.removesuffix(".py").replace("_", "-") for name in _FILES))


def module_of(code: str) -> ModuleType:
    return import_module(f"{__name__}.{code.replace('-', '_')}")


def check(analysis: Analysis, settings: Settings) -> list[Diagnostic]:
    """Every enabled diagnostic of a spec, in order of position."""
    spec = analysis.spec
    enabled = enabled_codes(spec, settings)
    return as_reported(spec, settings, enabled, [*spec.problems, *run_checks(analysis, enabled)])


def check_syntax(spec: Spec, settings: Settings, codes: Iterable[str]) -> list[Diagnostic]:
    """Only what the front end found, with these codes. It builds no automaton."""
    return as_reported(spec, settings, [c for c in codes if _is_enabled(c, spec, settings)], spec.problems)


def enabled_codes(spec: Spec, settings: Settings) -> list[str]:
    return [code for code in CODES if _is_enabled(code, spec, settings)]


def as_reported(
    spec: Spec, settings: Settings, enabled: list[str], found: list[Diagnostic]
) -> list[Diagnostic]:
    """Less what is off or silenced, with the user's severities, in order of position."""
    found = apply_suppressions(spec, found, enabled, CODES)
    severities = dict(settings.severity)
    order = {source: index for index, source in enumerate(spec.sources)}
    # A file that is included twice would have each of its findings twice.
    distinct = {(d.span.source.path, d.span.start, d.code, d.message): d for d in found if d.code in enabled}
    return sorted(
        (d._replace(severity=severities[d.code]) if d.code in severities else d for d in distinct.values()),
        key=lambda d: (order.get(d.span.source, 0), d.span.start, d.severity, d.code, d.message),
    )


def run_checks(analysis: Analysis, codes: Iterable[str]) -> Iterator[Diagnostic]:
    spec = analysis.spec
    modules = [module for module in map(module_of, codes) if _runs_on(spec, module)]
    if modules:
        # The conditions' DFAs are built first, so that every check finds the same states ready.
        verdicts(analysis)
    shortfall = analysis.shared(Shortfall)
    for module in modules:
        before, found = shortfall.count, _under_every_reading(module, analysis)
        if shortfall.count > before:
            found = [*(each for each in found if _needs_no_more(analysis, each)), too_much_code(spec)]
        yield from (_with_its_spec(spec, finding) for finding in found)


def _needs_no_more(analysis: Analysis, finding: Diagnostic) -> bool:
    """An action that was cut short might rule out an info or a hint. A silenced one must still count."""
    is_proved = finding.severity <= Severity.WARNING
    return is_proved or finding.code == "undecided" or is_silenced(analysis, finding.span, finding.code)


def _under_every_reading(module: ModuleType, analysis: Analysis) -> list[Diagnostic]:
    """Where several programs read the spec, a finding must hold for each."""
    found: list[Diagnostic] = list(module.run(analysis))
    if getattr(module, "IS_BY_EXAMPLE", False) and all(_is_undisputed(analysis.spec, d) for d in found):
        return found
    for other in analysis.other_readings:
        places = {(d.code, d.span.start) for d in module.run(other)} if found else set()
        found = [d for d in found if (d.code, d.span.start) in places]
    return found


def _is_undisputed(spec: Spec, finding: Diagnostic) -> bool:
    """Whether every reading scans its example alike."""
    if spec.disputed is None or finding.example is None:
        return False
    return not spec.disputed & CharSet.of(finding.example)


def _runs_on(spec: Spec, module: ModuleType) -> bool:
    if spec.foreign_format is not None or not hasattr(module, "run"):
        return False
    return spec.dialect.name in getattr(module, "DIALECTS", (spec.dialect.name,))


def _with_its_spec(spec: Spec, finding: Diagnostic) -> Diagnostic:
    """A finding in an included file may hold for this spec alone, while others need the file as it is."""
    file = finding.span.source
    if file is spec.source or all(related.span.source is file for related in finding.related):
        return finding
    name = os.path.basename(spec.source.path)
    return finding._replace(
        message=f"in {name}, {finding.message}",
        help=f"other specs may need this file as it is: if this is not meant, change {name}",
        fixes=tuple(fix for fix in finding.fixes if all(edit.span.source is not file for edit in fix.edits)),
    )


def _is_enabled(code: str, spec: Spec, settings: Settings) -> bool:
    if code in settings.ignore or code in spec.silenced:
        return False
    return code in settings.select or not getattr(module_of(code), "IS_OPT_IN", False)
