"""One module for each diagnostic code, and nothing else. Private.

A module is named after its code, and its docstring is the code's documentation. It may declare:

    run(analysis)   Yields the findings, and perhaps `undecided`. Codes that front ends report have none.
    DIALECTS        The names of the only dialects for which it runs, if it is about certain generators.
    IS_OPT_IN       It runs only if it is selected.

No check's findings depend on which others run, or in what order.
"""

from collections.abc import Iterable, Iterator
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from ..analysis.analysis import Analysis
from ..spec.diagnostic import Diagnostic
from ..workspace.settings import Settings
from .unused_ignore import apply_suppressions

CODES = tuple(sorted(module.name.replace("_", "-") for module in iter_modules(__path__)))


def module_of(code: str) -> ModuleType:
    return import_module(f"{__name__}.{code.replace('-', '_')}")


def check(analysis: Analysis, settings: Settings) -> list[Diagnostic]:
    """Every enabled diagnostic of a spec, in order of position."""
    spec = analysis.spec
    severities = dict(settings.severity)
    enabled = [code for code in CODES if code not in spec.silenced and _is_enabled(code, settings)]
    found = apply_suppressions(spec, [*spec.problems, *run_checks(analysis, enabled)], enabled, CODES)
    order = {source: index for index, source in enumerate(spec.sources)}
    # A file that is included twice would have each of its findings twice.
    distinct = {(d.span.source.path, d.span.start, d.code, d.message): d for d in found if d.code in enabled}
    return sorted(
        (d._replace(severity=severities[d.code]) if d.code in severities else d for d in distinct.values()),
        key=lambda d: (order.get(d.span.source, 0), d.span.start, d.severity, d.code, d.message),
    )


def run_checks(analysis: Analysis, codes: Iterable[str]) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.foreign_format is not None:
        return
    for module in map(module_of, codes):
        dialects = getattr(module, "DIALECTS", None)
        if hasattr(module, "run") and (dialects is None or spec.dialect.name in dialects):
            yield from module.run(analysis)


def _is_enabled(code: str, settings: Settings) -> bool:
    if code in settings.ignore:
        return False
    return code in settings.select or not getattr(module_of(code), "IS_OPT_IN", False)
