"""What the worker does. The server passes these functions to `Worker.run` or `Revision.job`."""

import time
from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple, NoReturn, TypeVar

from .. import checks, tuning
from ..analysis.analysis import Analysis
from ..analysis.liveness import verdicts
from ..automata.budget import Cancelled
from ..dialects import front_ends
from ..dialects.front_end import ParseOptions
from ..edits.formatting import NotFormatted, formatting
from ..ide.fix_all import fix_all
from ..ide.outline import Entry, names, search
from ..ide.tracking import changed_lines
from ..spec.cache import Cache
from ..spec.diagnostic import Diagnostic, Edit, Related
from ..spec.model import Spec
from ..spec.source import Span, UnreadableFile
from ..workspace.files import read_source
from ..workspace.grammars import GrammarFinder, GrammarSearch
from ..workspace.settings import Settings
from ..workspace.snapshot import Snapshot
from .runtime import Channel
from .scheduler import Scheduler

T = TypeVar("T")

_UNUSED_IGNORE = "unused-ignore"
_UNDECIDED = "undecided"
"""Any check may report it."""
_MEMORY = 0.9
_MOST_RELATED = 20


class Report(NamedTuple):
    """What a check tells of a spec."""

    diagnostics: list[Diagnostic]
    dialect: str | None
    """None for another tool's file."""
    is_fragment: bool = False
    lacks_rules: bool = False
    rules: int = 0
    conditions: int = 0
    includes: frozenset[str] = frozenset()
    """With those that could not be read."""
    from_front_end: frozenset[tuple[str, str]] = frozenset()
    """The code and message of each diagnostic that comes from reading the spec, and not from a check."""
    grammar_files: tuple[str, ...] = ()
    """Those that were read in the search for the parser's grammar."""
    grammar_folders: tuple[str, ...] = ()
    """Those in which it was looked for."""

    @classmethod
    def of(cls, spec: Spec, diagnostics: list[Diagnostic]) -> "Report":
        if spec.foreign_format is not None:
            return cls(diagnostics=diagnostics, dialect=None)
        return cls(
            diagnostics=diagnostics,
            dialect=spec.dialect.name,
            is_fragment=spec.is_fragment,
            lacks_rules=spec.lacks_rules,
            rules=sum(not rule.is_eof for rule in spec.rules),
            conditions=len(spec.conditions),
            includes=frozenset(include.path for include in spec.includes),
            from_front_end=_from_front_end(spec),
        )


class PartialReport(NamedTuple):
    """What is known while a check is under way."""

    diagnostics: list[Diagnostic]
    """Those of the front end, and of the checks that have ended."""
    ended: frozenset[str]
    from_front_end: frozenset[tuple[str, str]]
    """As in `Report`."""


class Analysed(NamedTuple):
    """A revision as the worker has it."""

    snapshot: Snapshot
    analysis: Analysis
    grammars: GrammarSearch
    findings: dict[str, list[Diagnostic]]
    """By code, for the checks that have ended. A job that is interrupted goes on from here."""
    seconds: dict[str, float]
    """By code, how long the check has lately taken on this document."""


_scheduler: Scheduler
_caches: dict[str, Cache] = {}
"""By a document's URI."""
_latest: dict[str, tuple[int, Analysed]] = {}
"""By a document's URI, with the revision's number."""
_retired: list[Analysis] = []
"""Those of earlier revisions, which are freed when no job waits."""
_names_by_path: dict[str, tuple[int, list[Entry]]] = {}
"""With the hash of the file's text."""


def work(channel: Channel) -> NoReturn:
    global _scheduler
    _scheduler = Scheduler(channel)
    tuning.pause_collector()
    # Load the usual dialect and the checks while the editor is still saying hello.
    checks.check(Analysis(front_ends()[0].parse_pattern("[a-z]+", ParseOptions(), Cache())), Settings())
    _scheduler.serve(tidy=_free_retired)


def _free_retired() -> None:
    while _retired:
        _retired.pop().close()


def on_revision(uri: str, number: int, snapshot: Snapshot, function: Callable[..., T], *arguments: Any) -> T:
    """Call a function that takes an `Analysed` first."""
    if uri not in _latest or _latest[uri][0] != number:
        spec = snapshot.parse(_caches.setdefault(uri, Cache()))
        grammars = find_grammars(spec, snapshot)
        _stop_if_asked()
        analysis = Analysis(spec, snapshot.settings.max_states, _scheduler.should_stop, grammars.grammar)
        seconds = {}
        if uri in _latest:
            seconds = _latest[uri][1].seconds
            _retired.append(_latest[uri][1].analysis)
        analysed = Analysed(
            snapshot=snapshot, analysis=analysis, grammars=grammars, findings={}, seconds=seconds
        )
        _latest[uri] = number, analysed
    return function(_latest[uri][1], *arguments)


def find_grammars(spec: Spec, snapshot: Snapshot) -> GrammarSearch:
    return spec.cache.call(GrammarFinder).find(spec, snapshot.settings.grammar, snapshot.read)


def check(analysed: Analysed) -> Report:
    spec, grammars = analysed.analysis.spec, analysed.grammars
    report = Report.of(spec, list(map(with_few_related, _diagnostics(analysed))))
    spec.cache.end_version()
    return report._replace(grammar_files=grammars.files, grammar_folders=grammars.folders)


def check_so_far(analysed: Analysed) -> PartialReport:
    """It runs no check."""
    spec, settings = analysed.analysis.spec, analysed.snapshot.settings
    # Only all checks together show that a comment silences nothing.
    codes = [code for code in _enabled(analysed) if code != _UNUSED_IGNORE]
    found = [*spec.problems, *chain.from_iterable(analysed.findings.values())]
    return PartialReport(
        diagnostics=list(map(with_few_related, checks.as_reported(spec, settings, codes, found))),
        ended=frozenset(analysed.findings) - {_UNUSED_IGNORE, _UNDECIDED},
        from_front_end=_from_front_end(spec),
    )


def with_few_related(diagnostic: Diagnostic) -> Diagnostic:
    """An editor lists them all in one pop-up, so hundreds would bury the message."""
    related = diagnostic.related
    if len(related) <= _MOST_RELATED:
        return diagnostic
    span, message = related[_MOST_RELATED - 1]
    rest = Related(span, f"{message} (and {len(related) - _MOST_RELATED:,} more places)")
    return diagnostic._replace(related=(*related[: _MOST_RELATED - 1], rest))


def safe_fixes(analysed: Analysed) -> list[Edit]:
    fixed = fix_all(analysed.analysis, analysed.snapshot, _diagnostics(analysed))
    return changed_lines(analysed.analysis.spec.source, fixed.source.text)


def format_lines(analysed: Analysed, within: tuple[int, int] | None) -> list[Edit] | str:
    """Gives the reason if the spec is left alone."""
    spec = analysed.analysis.spec
    try:
        return formatting(analysed.snapshot, spec, within and Span(spec.source, *within))
    except NotFormatted as reason:
        return str(reason)


def ask(analysed: Analysed, question: Callable[..., T], *arguments: Any) -> T:
    """`question` is a function of `ide` that takes an analysis first."""
    return question(analysed.analysis, *arguments)


def forget(uri: str) -> None:
    _caches.pop(uri, None)
    _latest.pop(uri, None)


def search_files(paths: list[str], query: str) -> list[Entry]:
    """Among the definitions and conditions of specs on disk. Only a file that has changed is parsed again."""
    found = []
    for path in _names_by_path.keys() - paths:
        del _names_by_path[path]
    for path in paths:
        _stop_if_asked()
        try:
            source = read_source(path)
        except UnreadableFile:
            continue
        if path not in _names_by_path or _names_by_path[path][0] != hash(source.text):
            spec = Snapshot(source, Settings()).parse()
            is_a_spec = spec.separators or (spec.rules and not spec.has_errors)
            is_a_fragment = spec.is_fragment and not spec.problems
            _names_by_path[path] = (
                hash(source.text),
                names(spec, source) if is_a_spec or is_a_fragment else [],
            )
        found += _names_by_path[path][1]
    return search(found, query)


def _enabled(analysed: Analysed) -> list[str]:
    settings = analysed.snapshot.settings
    return [] if settings.excluded else checks.enabled_codes(analysed.analysis.spec, settings)


def _diagnostics(analysed: Analysed) -> list[Diagnostic]:
    """What `checks.check` gives."""
    spec, codes = analysed.analysis.spec, _enabled(analysed)
    _run(analysed, codes)
    found = [*spec.problems, *(finding for code in codes for finding in analysed.findings[code])]
    return checks.as_reported(spec, analysed.snapshot.settings, codes, found)


def _run(analysed: Analysed, codes: list[str]) -> None:
    """Those of the checks that have not ended. The quick go first, so that they can be shown early."""
    analysis, findings, seconds = analysed.analysis, analysed.findings, analysed.seconds
    if codes and analysis.spec.foreign_format is None:
        verdicts(analysis)  # Every check starts with this, and none is to be charged for it.
    for code in sorted(codes, key=lambda code: seconds.get(code, 0.0)):
        if code not in findings:
            _stop_if_asked()
            start = time.monotonic()
            try:
                findings[code] = list(checks.run_checks(analysis, [code]))
            finally:
                # Checks share work, and whichever comes first pays. So a long time is forgotten slowly.
                seconds[code] = max(time.monotonic() - start, _MEMORY * seconds.get(code, 0.0))


def _from_front_end(spec: Spec) -> frozenset[tuple[str, str]]:
    return frozenset((problem.code, problem.message) for problem in spec.problems)


def _stop_if_asked() -> None:
    if _scheduler.should_stop():
        raise Cancelled
