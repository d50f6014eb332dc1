"""The requests behind the playground and the pictures, as docs/protocol.md describes them."""

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from ...export.graph import STAGES
from ...ide import playground
from ...ide.condition_map import DrawnMap, draw_map
from ...ide.facts import Subject
from ...ide.sample import sample
from ...ide.symbols import Symbol, SymbolKind
from ...spec.source import Span
from .. import jobs
from ..documents import SpecFile
from ..session import Session
from ..worker import JobFailed
from .feature import Feature, Json, document_uri, optional, position_in, required

_NOT_OPEN = "the document is not open"
_BASIC_PLANE = "\uffff"


async def tokenize(session: Session, params: Any) -> Json:
    text, condition = required(params, "text", str), optional(params, "condition", str)
    decided = _decisions(params)
    try:
        result = await _file(session, params).revision.run(
            jobs.ask, playground.scan, text, condition, decided
        )
    except JobFailed as failure:
        result = playground.Scanned([], [], error=str(failure))
    scanned = text[: max((max(token.start, token.end) for token in result.tokens), default=0)]
    in_utf16 = list(accumulate((1 + (character > _BASIC_PLANE) for character in scanned), initial=0))
    rule = _rule_references(session)
    tokens = [
        {
            "start": in_utf16[token.start],
            "end": in_utf16[token.end],
            "text": token.text,
            "matched": token.matched,
            "condition": token.condition,
            "next": token.next_condition,
            "rule": rule(token.rule),
            "name": token.name,
            "notes": token.notes,
            "assumed": token.assumed,
            "assumptions": [
                {"line": each.line, "test": each.test, "value": each.holds, "chosen": each.is_given}
                for each in token.assumptions
            ],
            "losers": [{"rule": rule(loser), "reason": reason} for loser, reason in token.losers],
        }
        for token in result.tokens
    ]
    return {**result._asdict(), "tokens": tokens}


def _decisions(params: Any) -> dict[int, bool]:
    given = optional(params, "assume", dict) or {}
    if not all(
        re.fullmatch(r"[0-9]{1,9}", line) and isinstance(holds, bool) for line, holds in given.items()
    ):
        raise JsonRpcInvalidParams("`assume` must map line numbers to true or false")
    return {int(line): holds for line, holds in given.items()}


async def automaton(session: Session, params: Any) -> Json:
    stage, text = optional(params, "stage", str) or "minimal", optional(params, "input", str) or ""
    if stage not in STAGES:
        raise JsonRpcInvalidParams(f"`stage` must be one of {', '.join(STAGES)}")
    try:
        file = _file(session, params)
        subject = _subject(session, file, params)
        picture = await file.revision.run(jobs.ask, playground.draw, subject, stage, text)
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


async def sample_text(session: Session, params: Any) -> Json:
    try:
        return {"text": await _file(session, params).revision.run(jobs.ask, sample)}
    except JobFailed:
        return {"text": ""}


async def conditions(session: Session, params: Any) -> Json:
    try:
        drawn = await _file(session, params).revision.run(jobs.ask, draw_map)
    except JobFailed as failure:
        drawn = DrawnMap(error=str(failure))
    rule = _rule_references(session)
    return {
        "error": drawn.error,
        "dot": drawn.dot,
        "conditions": [
            {"name": name, "location": session.client.location(declaration) if declaration else None}
            for name, declaration in drawn.conditions
        ],
        "edges": [
            {"from": edge.source, "to": edge.target, "kind": edge.kind, "rule": rule(edge.rule)}
            for edge in drawn.edges
        ],
    }


def _file(session: Session, params: Any) -> SpecFile:
    file = session.documents.file(document_uri(params))
    if file is None:
        raise JobFailed(_NOT_OPEN)
    return file


def _subject(session: Session, file: SpecFile, params: Any) -> Subject | None:
    if condition := optional(params, "condition", str):
        return Symbol(SymbolKind.CONDITION, condition)
    position = position_in(params)
    return None if position is None else playground.subject_at(session.cursor(file, position))


def _rule_references(session: Session) -> Callable[[Span | None], Json | None]:
    @cache
    def reference(pattern: Span | None) -> Json | None:
        if pattern is None:
            return None
        return {"location": session.client.location(pattern), "line": pattern.line, "pattern": pattern.text}

    return reference


FEATURES = [
    Feature("lexls/tokenize", tokenize),
    Feature("lexls/sample", sample_text),
    Feature("lexls/automaton", automaton),
    Feature("lexls/conditions", conditions),
]
