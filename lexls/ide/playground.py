"""Trying a spec out: scanning a sample, and drawing an automaton. A rule is given by its pattern's span."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..automata.budget import BudgetExceeded
from ..export.dot import to_dot
from ..export.graph import Graph, Step, condition_graph, regex_graph, rule_graph
from ..scanning.evaluator.performer import Assumption
from ..scanning.evaluator.tokens import FollowedToken
from ..scanning.scanner import Explained, explain
from ..spec.diagnostic import Severity
from ..spec.model import Spec
from ..spec.source import Span
from ..spec.wording import counted
from .cursor import Cursor
from .facts import Subject, regex_of
from .symbols import Symbol, SymbolKind, occurrence_at, word_for

MOST_TOKENS = 2_000
_MOST_STATES = 120
"""Drawn near the start; as many again are drawn along a trace."""
_MOST_LOSERS = 20
_LONGEST_TRACE = 2_000


class ScannedToken(NamedTuple):
    start: int
    end: int
    text: str
    matched: str
    """Before the action gave any of it back."""
    condition: str
    next_condition: str
    rule: Span | None
    name: str | None
    notes: tuple[str, ...]
    assumed: bool
    assumptions: tuple[Assumption, ...]
    losers: list[tuple[Span, str]]
    """Each rule that lost there, and why."""


class Scanned(NamedTuple):
    conditions: list[str]
    tokens: list[ScannedToken]
    truncated: bool = False
    error: str | None = None
    warning: str | None = None


class State(NamedTuple):
    number: int
    is_accepting: bool
    rule: Span | None


class Picture(NamedTuple):
    title: str = ""
    dot: str = ""
    total: int = 0
    states: tuple[State, ...] = ()
    steps: tuple[Step, ...] = ()
    error: str | None = None


def scan(
    analysis: Analysis, text: str, condition: str | None, decided: Mapping[int, bool] | None = None
) -> Scanned:
    """`decided` says, for some lines of the spec, which way the tests go that lexls cannot work out."""
    spec = analysis.spec
    result = Scanned(list(spec.conditions), [])
    refusal = _refusal(spec, Symbol(SymbolKind.CONDITION, condition or spec.initial))
    if refusal is not None:
        return result._replace(error=refusal)
    warnings = []
    if errors := sum(problem.severity is Severity.ERROR for problem in spec.problems):
        warnings.append(f"the spec has {counted(errors, 'error')}; rules that cannot be read are left out")
    try:
        for explained in islice(explain(analysis, text, condition, decided=decided), MOST_TOKENS + 1):
            result.tokens.append(_scanned_token(explained))
    except BudgetExceeded as cause:
        warnings.append(f"the scan stopped early: it needs {cause}")
    return result._replace(
        tokens=result.tokens[:MOST_TOKENS],
        truncated=len(result.tokens) > MOST_TOKENS,
        warning="; ".join(warnings) or None,
    )


def _scanned_token(explained: Explained) -> ScannedToken:
    token = explained.token
    return ScannedToken(
        start=token.start,
        end=token.end,
        text=token.text,
        matched=token.matched,
        condition=token.condition,
        next_condition=explained.next_condition,
        rule=token.rule.pattern.span if token.rule else None,
        name=token.name,
        notes=token.notes,
        assumed=token.assumed,
        assumptions=token.assumptions if isinstance(token, FollowedToken) else (),
        losers=[(rule.pattern.span, reason) for rule, reason in explained.losers[:_MOST_LOSERS]],
    )


def subject_at(cursor: Cursor) -> Subject:
    """The name at the cursor, or else the rule or definition around it, or else the initial condition."""
    if occurrence := occurrence_at(cursor):
        is_in_rule = occurrence.symbol.kind is SymbolKind.DEFINITION and cursor.rule() is not None
        if not is_in_rule:
            return occurrence.symbol
    if rule := cursor.rule():
        return rule.index
    if definition := cursor.definition():
        return Symbol(SymbolKind.DEFINITION, definition.name.text)
    return Symbol(SymbolKind.CONDITION, cursor.spec.initial)


def draw(analysis: Analysis, subject: Subject | None, stage: str, text: str) -> Picture:
    """With no subject, the initial condition."""
    subject = Symbol(SymbolKind.CONDITION, analysis.spec.initial) if subject is None else subject
    refusal = _refusal(analysis.spec, subject)
    if refusal is not None:
        return Picture(error=refusal)
    try:
        graph = _graph(analysis, subject, stage)
    except BudgetExceeded as cause:
        return Picture(error=f"the automaton is too large to build: it needs {cause}")
    steps = tuple(graph.trace(text[:_LONGEST_TRACE]))
    near = set(graph.near_start(_MOST_STATES))
    traced = dict.fromkeys(state for step in steps for state in step.states if state not in near)
    shown = sorted([*near, *islice(traced, _MOST_STATES)])
    states = tuple(
        State(state, graph.is_accepting(state), rule.pattern.span if (rule := graph.rule(state)) else None)
        for state in shown
    )
    return Picture(graph.title, to_dot(graph, shown), len(graph), states, steps)


def _graph(analysis: Analysis, subject: Subject, stage: str) -> Graph:
    if isinstance(subject, int):
        return rule_graph(analysis, analysis.spec.rules[subject], stage)
    if subject.kind is SymbolKind.CONDITION:
        return condition_graph(analysis, subject.name, stage)
    regex = regex_of(analysis.spec, subject)
    assert regex is not None
    return regex_graph(analysis, regex, stage, subject.name)


def _refusal(spec: Spec, subject: Subject) -> str | None:
    if spec.foreign_format is not None:
        return spec.problems[0].message
    if isinstance(subject, int):
        if spec.rules[subject].is_eof:
            return "a rule for the end of the input has no automaton"
    elif subject.name not in (spec.conditions if subject.kind is SymbolKind.CONDITION else spec.definitions):
        return f"no {word_for(spec, subject.kind)} is named `{subject.name}`"
    elif subject.kind is SymbolKind.CONDITION:
        return None
    return "the pattern has an error" if regex_of(spec, subject) is None else None
