"""Hover."""

import asyncio

from lsprotocol import types

from ...ide import facts
from ...ide.action_summary import action_summary
from ...ide.cursor import Cursor
from ...ide.hover import Topic, describe, topic_at
from ...ide.parser_tokens import token_at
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
    topic = topic_at(cursor, file.grammars)
    if topic is None or (topic.subject is None and topic.note and not is_generators_word(file, cursor)):
        answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_HOVER)
        if found := answer and answers.hover(answer):
            markdown, span = found
            return types.Hover(
                client.markup(markdown, _FORMATS), client.positions.range(span or cursor.word())
            )
    if topic is None:
        return None
    markdown = describe(file.spec, topic, *await _facts(file.revision, topic))
    return (
        types.Hover(client.markup(markdown, _FORMATS), client.positions.range(topic.span))
        if markdown
        else None
    )


def is_generators_word(file: SpecFile, cursor: Cursor) -> bool:
    """Of these, clangd knows only what a stand-in header says."""
    word, spec = cursor.word().text, file.spec
    if word in spec.dialect.reference.functions or word in spec.conditions:
        return True
    return token_at(cursor, file.grammars()) is not None


async def _facts(
    revision: Revision, topic: Topic
) -> tuple[facts.Language | None, facts.WinsAndLosses | None, str | None]:
    """Those that the worker gives in a moment. They interrupt the check, and do not wait for it."""
    subject, action = topic.subject, topic.action
    is_quick = revision.is_checked or (revision.is_small and not revision.is_overdue)
    if subject is not None and not is_quick and not revision.is_overdue:
        return None, None, None
    language = None if subject is None else revision.job(jobs.ask, facts.language, subject)
    wins_and_losses = summary = None
    if is_quick and isinstance(subject, int):
        wins_and_losses = revision.job(jobs.ask, facts.wins_and_losses, subject)
    if action is not None and (is_quick or subject is None):
        summary = revision.job(jobs.ask, action_summary, action)
    if pending := [job for job in (language, wins_and_losses, summary) if job]:
        await asyncio.wait(pending, timeout=PATIENCE / (1 if is_quick else 4))
    return outcome(language), outcome(wins_and_losses), outcome(summary)


FEATURES = [Feature(types.TEXT_DOCUMENT_HOVER, hover)]
