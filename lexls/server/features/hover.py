"""Hover."""

import asyncio

from lsprotocol import types

from ...ide import facts
from ...ide.cursor import Cursor
from ...ide.hover import describe, topic_at
from .. import jobs
from ..clangd import answers
from ..documents import SpecFile
from ..revision import PATIENCE, Revision, outcome
from ..session import Session
from .feature import Feature

_FORMATS = "text_document.hover.content_format"


async def hover(session: Session, params: types.HoverParams) -> types.Hover | None:
    file, client = session.file(params.text_document), session.client
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    topic = topic_at(cursor)
    if topic is None or (topic.subject is None and not is_generators_word(file, cursor)):
        answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_HOVER)
        if found := answer and answers.hover(answer):
            markdown, span = found
            return types.Hover(
                client.markup(markdown, _FORMATS), client.positions.range(span or cursor.word())
            )
    if topic is None:
        return None
    known = (None, None) if topic.subject is None else await _facts(file.revision, topic.subject)
    contents = client.markup(describe(file.spec, topic, *known), _FORMATS)
    return types.Hover(contents, client.positions.range(topic.span))


def is_generators_word(file: SpecFile, cursor: Cursor) -> bool:
    """Of these, clangd knows only what a stand-in header says."""
    word, spec = cursor.word().text, file.spec
    return word in spec.dialect.reference.functions or word in spec.conditions or word in file.parser_tokens()


async def _facts(
    revision: Revision, subject: facts.Subject
) -> tuple[facts.Language | None, facts.WinsAndLosses | None]:
    """Those that the worker gives in a moment. They interrupt the check, and do not wait for it."""
    is_quick = revision.is_checked or (revision.is_small and not revision.is_overdue)
    if not is_quick and not revision.is_overdue:
        return None, None
    language, wins_and_losses = revision.job(jobs.ask, facts.language, subject), None
    if is_quick and isinstance(subject, int):
        wins_and_losses = revision.job(jobs.ask, facts.wins_and_losses, subject)
    await asyncio.wait(
        [job for job in (language, wins_and_losses) if job], timeout=PATIENCE / (1 if is_quick else 4)
    )
    return outcome(language), outcome(wins_and_losses)


FEATURES = [Feature(types.TEXT_DOCUMENT_HOVER, hover)]
