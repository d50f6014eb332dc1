"""What the worker does. The server passes these functions to `Worker.run` or `Revision.job`."""

from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn, TypeVar

from .. import checks, tuning
from ..analysis.analysis import Analysis
from ..automata.budget import Cancelled
from ..dialects import front_ends
from ..dialects.front_end import ParseOptions
from ..ide.outline import Entry, names, search
from ..spec.cache import Cache
from ..spec.diagnostic import Diagnostic
from ..spec.model import Spec
from ..spec.source import UnreadableFile
from ..workspace.files import read_source
from ..workspace.grammars import GrammarFinder, GrammarSearch
from ..workspace.settings import Settings
from ..workspace.snapshot import Snapshot
from .runtime import Channel
from .scheduler import Scheduler

T = TypeVar("T")

SYNTAX_CODES = frozenset({"syntax-error", "undefined-name", "undefined-condition", "missing-include"})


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
        )


class Analysed(NamedTuple):
    """A revision as the worker has it."""

    analysis: Analysis
    settings: Settings
    grammars: GrammarSearch


_scheduler: Scheduler
_caches: dict[str, Cache] = {}
"""By a document's URI."""
_latest: dict[str, tuple[int, Analysed]] = {}
"""By a document's URI, with the revision's number."""
_names_by_path: dict[str, tuple[int, list[Entry]]] = {}
"""With the hash of the file's text."""


def work(channel: Channel) -> NoReturn:
    global _scheduler
    _scheduler = Scheduler(channel)
    tuning.pause_collector()
    # Load the usual dialect and the checks while the editor is still saying hello.
    checks.check(Analysis(front_ends()[0].parse_pattern("[a-z]+", ParseOptions(), Cache())), Settings())
    _scheduler.serve()


def on_revision(uri: str, number: int, snapshot: Snapshot, function: Callable[..., T], *arguments: Any) -> T:
    """Call a function that takes an `Analysed` first."""
    if uri not in _latest or _latest[uri][0] != number:
        spec = snapshot.parse(_caches.setdefault(uri, Cache()))
        grammars = find_grammars(spec, snapshot)
        _stop_if_asked()
        analysis = Analysis(spec, snapshot.settings.max_states, _scheduler.should_stop, grammars.grammar)
        _latest[uri] = number, Analysed(analysis=analysis, settings=snapshot.settings, grammars=grammars)
    return function(_latest[uri][1], *arguments)


def find_grammars(spec: Spec, snapshot: Snapshot) -> GrammarSearch:
    return spec.cache.call(GrammarFinder).find(spec, snapshot.settings.grammar, snapshot.read)


def check(analysed: Analysed) -> Report:
    analysis, settings, grammars = analysed
    diagnostics = [] if settings.excluded else checks.check(analysis, settings)
    analysis.spec.cache.end_version()
    report = Report.of(analysis.spec, diagnostics)
    return report._replace(grammar_files=grammars.files, grammar_folders=grammars.folders)


def check_syntax(analysed: Analysed) -> list[Diagnostic]:
    """The diagnostics with `SYNTAX_CODES`, which need no automaton."""
    settings = analysed.settings
    settings = settings._replace(select=frozenset(), ignore=settings.ignore | {*checks.CODES} - SYNTAX_CODES)
    return [] if settings.excluded else checks.check(analysed.analysis, settings)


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


def _stop_if_asked() -> None:
    if _scheduler.should_stop():
        raise Cancelled
