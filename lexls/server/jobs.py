"""What the worker process does. The server passes these functions to `Worker.run`."""

import os
import sys
from collections.abc import Callable, Hashable
from copy import copy
from typing import Any, NamedTuple, NoReturn, TypeVar

from .. import checks
from ..analysis.analysis import Analysis
from ..analysis.cache import AutomataCache
from ..analysis.counts import Counts
from ..automata.budget import Cancelled
from ..config import Settings
from ..dialects import DIALECT_NAMES, ParseOptions, front_end, parse
from ..dialects.decoding import UnreadableFile, read_source
from ..ide import facts
from ..ide.outline import Entry, names, search
from ..ide.snapshot import Snapshot
from ..spec.diagnostic import Diagnostic
from ..spec.model import Spec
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
    """What the worker keeps of one document.

    Failures shrink an analysis's later budgets. So that a question cannot change the verdicts, nor the
    verdicts starve a question, each question gets a copy of the analysis as it was before any work.
    """

    def __init__(self) -> None:
        self.cache = AutomataCache()
        self.counts: dict[Hashable, Counts] = {}
        self._number: int | None = None
        self._analyses: tuple[Analysis, Analysis]

    def for_checks(self, draft: Draft) -> Analysis:
        if draft.number != self._number:
            spec = draft.snapshot.parse()
            # The cache forgets what a few analyses in a row leave untouched, so start none in vain.
            _stop_if_asked()
            analysis = Analysis(spec, self.cache, draft.snapshot.settings.max_states, _scheduler.should_stop)
            self._number, self._analyses = draft.number, (analysis, copy(analysis))
        return self._analyses[0]

    def for_question(self, draft: Draft) -> Analysis:
        self.for_checks(draft)
        return copy(self._analyses[1])


_scheduler = Scheduler()
_documents: dict[str, _Kept] = {}
_names_by_path: dict[str, tuple[int, list[Entry]]] = {}


def main() -> NoReturn:
    # Only replies may reach the pipe, whatever a library prints.
    requests, replies = open(0, "rb", closefd=False), open(os.dup(1), "wb")  # noqa: SIM115
    sys.stdout = sys.stderr
    _scheduler.serve(requests, replies, _warm_up)


def check(draft: Draft) -> Report:
    analysis, settings = _kept(draft).for_checks(draft), draft.snapshot.settings
    return Report.of(analysis.spec, [] if settings.excluded else checks.check(analysis, settings))


def check_syntax(draft: Draft) -> list[Diagnostic]:
    """The diagnostics with `SYNTAX_CODES`, which need no automaton."""
    settings = draft.snapshot.settings
    settings = settings._replace(select=frozenset(), ignore=settings.ignore | {*checks.CODES} - SYNTAX_CODES)
    return [] if settings.excluded else checks.check(_kept(draft).for_question(draft), settings)


def tally(draft: Draft) -> facts.Tally:
    kept = _kept(draft)
    analysis = kept.for_checks(draft)
    # With no cache, so that a count that failed for another rule's fault is not remembered there.
    return facts.tally(Analysis(analysis.spec, None, analysis.max_states, analysis.cancelled), kept.counts)


def ask(draft: Draft, question: Callable[..., T], *arguments: Any) -> T:
    """`question` is a function of `ide` that takes an analysis first."""
    return question(_kept(draft).for_question(draft), *arguments)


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
            spec = parse(source)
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
        checks.check(Analysis(front_end(name).parse_pattern("[a-z]+", ParseOptions())), Settings())
