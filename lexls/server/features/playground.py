"""`lexls/tokenize` and `lexls/automaton`, as docs/protocol.md describes them."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from ...export.graph import STAGES
from ...ide import playground
from ...ide.facts import Subject
from ...ide.symbols import Symbol, SymbolKind
from ...spec.source import Span
from .. import jobs
from ..session import Session, View
from ..worker import JobFailed
from .feature import Feature

T = TypeVar("T")
Json = dict[str, Any]

_NOT_OPEN = "the document is not open"
_BASIC_PLANE = "\uffff"


async def tokenize(session: Session, params: Any) -> Json:
    text, condition = _required(params, "text", str), _optional(params, "condition", str)
    try:
        draft = _view(session, params).revision.draft
        result = await session.worker.run(jobs.ask, draft, playground.scan, text, condition)
    except JobFailed as failure:
        result = playground.Scanned([], [], error=str(failure))
    scanned = text[: result.tokens[-1][0].end] if result.tokens else ""
    in_utf16 = list(accumulate((1 + (character > _BASIC_PLANE) for character in scanned), initial=0))
    rule = _rule_references(session)
    tokens = [
        {
            "start": in_utf16[token.start],
            "end": in_utf16[token.end],
            "text": token.text,
            "condition": token.condition,
            "rule": rule(token.rule),
            "name": token.name,
            "notes": token.notes,
            "losers": [{"rule": rule(loser), "reason": reason} for loser, reason in losers],
        }
        for token, losers in result.tokens
    ]
    return {**result._asdict(), "tokens": tokens}


async def automaton(session: Session, params: Any) -> Json:
    stage, text = _optional(params, "stage", str) or "minimal", _optional(params, "input", str) or ""
    if stage not in STAGES:
        raise JsonRpcInvalidParams(f"`stage` must be one of {', '.join(STAGES)}")
    try:
        view = _view(session, params)
        subject = _subject(session, view, params)
        picture = await session.worker.run(
            jobs.ask, view.revision.draft, playground.draw, subject, stage, text
        )
    except JobFailed as failure:
        picture = playground.Picture(error=str(failure))
    rule = _rule_references(session)
    return {
        **picture._asdict(),
        "states": [
            {"id": s.number, "accepting": s.is_accepting, "rule": rule(s.rule)} for s in picture.states
        ],
        "steps": [step._asdict() for step in picture.steps],
    }


def _view(session: Session, params: Any) -> View:
    uri = _required(getattr(params, "textDocument", None), "uri", str)
    view = session.view(types.TextDocumentIdentifier(uri))
    if view is None:
        raise JobFailed(_NOT_OPEN)
    return view


def _subject(session: Session, view: View, params: Any) -> Subject | None:
    if condition := _optional(params, "condition", str):
        return Symbol(SymbolKind.CONDITION, condition)
    if (position := getattr(params, "position", None)) is None:
        return None
    line, character = (max(0, _required(position, field, int)) for field in ("line", "character"))
    return playground.subject_at(session.cursor(view, types.Position(line, character)))


def _rule_references(session: Session) -> Callable[[Span | None], Json | None]:
    @cache
    def reference(pattern: Span | None) -> Json | None:
        if pattern is None:
            return None
        return {"location": session.client.location(pattern), "line": pattern.line, "pattern": pattern.text}

    return reference


def _optional(params: Any, field: str, kind: type[T]) -> T | None:
    return None if getattr(params, field, None) is None else _required(params, field, kind)


def _required(params: Any, field: str, kind: type[T]) -> T:
    value = getattr(params, field, None)
    if not isinstance(value, kind):
        raise JsonRpcInvalidParams(f"`{field}` must be a {'string' if kind is str else 'whole number'}")
    return value


FEATURES = [Feature("lexls/tokenize", tokenize), Feature("lexls/automaton", automaton)]
