"""What the worker process does. The server passes these functions to `Worker.run`."""

import os
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn, TypeVar

from .. import checks
from ..analysis.analysis import Analysis
from ..automata.budget import Cancelled
from ..dialects import DIALECT_NAMES, front_end_named
from ..dialects.front_end import ParseOptions
from ..ide import facts
from ..ide.outline import Entry, names, search
from ..spec.cache import Cache
from ..spec.diagnostic import Diagnostic
from ..spec.model import Spec
from ..spec.source import UnreadableFile
from ..workspace.files import read_source
from ..workspace.settings import Settings
from ..workspace.snapshot import Snapshot
from .scheduler import Scheduler

T = TypeVar("T")

SYNTAX_CODES = frozenset({"syntax-error", "undefined-name", "undefined-condition", "missing-include"})


class Draft(NamedTuple):
    """One state of an open document. No two drafts have the same `number`."""

    uri: str
    number: int
    snapshot: Snapshot


class Report(NamedTuple):
    """`dialect` is None for another tool's file. `includes` has those that could not be read, too."""

    diagnostics: list[Diagnostic]
    dialect: str | None
    is_fragment: bool
    includes: frozenset[str]
    rules: int
    conditions: int

    @classmethod
    def of(cls, spec: Spec, diagnostics: list[Diagnostic]) -> "Report":
        includes = frozenset(include.path for include in spec.includes)
        if spec.foreign_format is not None:
            return cls(diagnostics, None, False, includes, 0, 0)
        rules = sum(not rule.is_eof for rule in spec.rules)
        return cls(diagnostics, spec.dialect.name, spec.is_fragment, includes, rules, len(spec.conditions))


class _Kept:
    """What the worker keeps of one document."""

    def __init__(self) -> None:
        self._cache = Cache()
        self._latest: tuple[int, Analysis] | None = None

    def analysis(self, draft: Draft) -> Analysis:
        if self._latest is None or self._latest[0] != draft.number:
            spec = draft.snapshot.parse(self._cache)
            _stop_if_asked()
            analysis = Analysis(spec, draft.snapshot.settings.max_states, _scheduler.should_stop)
            self._latest = draft.number, analysis
        return self._latest[1]


_scheduler = Scheduler()
_documents: dict[str, _Kept] = {}
_names_by_path: dict[str, tuple[int, list[Entry]]] = {}


def main() -> NoReturn:
    # Only replies may reach the pipe, whatever a library prints.
    requests, replies = open(0, "rb", closefd=False), open(os.dup(1), "wb")  # noqa: SIM115
    sys.stdout = sys.stderr
    _scheduler.serve(requests, replies, _warm_up)


def check(draft: Draft) -> Report:
    analysis, settings = _kept(draft).analysis(draft), draft.snapshot.settings
    diagnostics = [] if settings.excluded else checks.check(analysis, settings)
    analysis.spec.cache.end_version()
    return Report.of(analysis.spec, diagnostics)


def check_syntax(draft: Draft) -> list[Diagnostic]:
    """The diagnostics with `SYNTAX_CODES`, which need no automaton."""
    settings = draft.snapshot.settings
    settings = settings._replace(select=frozenset(), ignore=settings.ignore | {*checks.CODES} - SYNTAX_CODES)
    return [] if settings.excluded else checks.check(_kept(draft).analysis(draft), settings)


def tally(draft: Draft) -> facts.StateCounts:
    return facts.state_counts(_kept(draft).analysis(draft))


def ask(draft: Draft, question: Callable[..., T], *arguments: Any) -> T:
    """`question` is a function of `ide` that takes an analysis first."""
    return question(_kept(draft).analysis(draft), *arguments)


def forget(uri: str) -> None:
    _documents.pop(uri, None)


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
            is_a_spec = spec.separators or (spec.is_fragment and not spec.problems)
            _names_by_path[path] = hash(source.text), names(spec, source) if is_a_spec else []
        found += _names_by_path[path][1]
    return search(found, query)


def _kept(draft: Draft) -> _Kept:
    if draft.uri not in _documents:
        _documents[draft.uri] = _Kept()
    return _documents[draft.uri]


def _stop_if_asked() -> None:
    if _scheduler.should_stop():
        raise Cancelled


def _warm_up() -> None:
    """Load the grammars and the checks while the editor is still saying hello."""
    for name in DIALECT_NAMES:
        checks.check(
            Analysis(front_end_named(name).parse_pattern("[a-z]+", ParseOptions(), Cache())), Settings()
        )
