"""Formatting a document or a range."""

from lsprotocol import types

from .. import jobs
from ..session import Session
from .feature import Feature


async def format_lines(
    session: Session, params: types.DocumentFormattingParams | types.DocumentRangeFormattingParams
) -> list[types.TextEdit] | None:
    """An included file is laid out by itself. The request's tab size does not count: the file's own does."""
    document, client = session.documents.by_uri.get(params.text_document.uri), session.client
    if document is None:
        return None
    revision, within = document.revision, None
    if isinstance(params, types.DocumentRangeFormattingParams):
        within = client.positions.span(revision.snapshot.source, params.range)[1:]
    found = await revision.run(jobs.format_lines, within)
    if isinstance(found, str):
        client.show_info(f"not formatted: {found}")
        return None
    return [types.TextEdit(client.positions.range(span), text) for span, text in found]


FEATURES = [
    Feature(types.TEXT_DOCUMENT_FORMATTING, format_lines),
    Feature(types.TEXT_DOCUMENT_RANGE_FORMATTING, format_lines),
]
