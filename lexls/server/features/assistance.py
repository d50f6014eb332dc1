"""Hover and completion."""

import asyncio

from lsprotocol import types

from ...ide import completion, facts
from ...ide.hover import describe, topic_at
from ...ide.markdown import to_plain
from .. import jobs
from ..revision import PATIENCE, Revision, outcome
from ..session import Session
from .feature import Feature

_DOCUMENTATION_FORMATS = "text_document.completion.completion_item.documentation_format"
_KINDS = {
    completion.CompletionKind.DEFINITION: types.CompletionItemKind.Variable,
    completion.CompletionKind.CONDITION: types.CompletionItemKind.EnumMember,
    completion.CompletionKind.KEYWORD: types.CompletionItemKind.Keyword,
    completion.CompletionKind.CLASS: types.CompletionItemKind.Class,
    completion.CompletionKind.FUNCTION: types.CompletionItemKind.Function,
    completion.CompletionKind.TOKEN: types.CompletionItemKind.Constant,
    completion.CompletionKind.SNIPPET: types.CompletionItemKind.Snippet,
}


async def hover(session: Session, params: types.HoverParams) -> types.Hover | None:
    view = session.view(params.text_document)
    topic = view and topic_at(session.cursor(view, params.position))
    if view is None or topic is None:
        return None
    known = (None, None) if topic.subject is None else await _facts(view.revision, topic.subject)
    contents = session.client.markup(describe(view.spec, topic, *known), "text_document.hover.content_format")
    return types.Hover(contents, session.client.positions.range(topic.span))


async def _facts(
    revision: Revision, subject: facts.Subject
) -> tuple[facts.Language | None, facts.WinsAndLosses | None]:
    """Those that the worker gives in a moment. A pattern's own counts may interrupt a long check."""
    is_checked = await revision.is_soon_checked()
    if not is_checked and not revision.is_overdue:
        return None, None
    language, wins_and_losses = revision.job(jobs.ask, facts.language, subject), None
    if is_checked and isinstance(subject, int):
        wins_and_losses = revision.job(jobs.ask, facts.wins_and_losses, subject)
    await asyncio.wait(
        [language, wins_and_losses] if wins_and_losses else [language],
        timeout=PATIENCE / (1 if is_checked else 4),
    )
    return outcome(language), outcome(wins_and_losses)


def complete(session: Session, params: types.CompletionParams) -> types.CompletionList | None:
    view, client = session.view(params.text_document), session.client
    if view is None:
        return None
    has_snippets = client.can("text_document.completion.completion_item.snippet_support")
    items = []
    for found in completion.complete(session.cursor(view, params.position), view.parser_tokens()):
        text, is_snippet = found.text, found.kind is completion.CompletionKind.SNIPPET
        if is_snippet and not has_snippets:
            text, is_snippet = completion.without_placeholders(text), False
        documentation = client.markup(found.documentation, _DOCUMENTATION_FORMATS)
        item = types.CompletionItem(
            found.label,
            kind=_KINDS[found.kind],
            documentation=documentation if client.can(_DOCUMENTATION_FORMATS) else documentation.value,
            text_edit=types.TextEdit(client.positions.range(found.span), text),
            insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
        )
        if found.kind is completion.CompletionKind.DEFINITION:
            item.detail = to_plain(found.documentation)
        if found.span.text.startswith("["):
            item.filter_text = text[1:]
        items.append(item)
    return types.CompletionList(is_incomplete=False, items=items)


FEATURES = [
    Feature(types.TEXT_DOCUMENT_HOVER, hover),
    Feature(types.TEXT_DOCUMENT_COMPLETION, complete, types.CompletionOptions(list(completion.TRIGGERS))),
]
