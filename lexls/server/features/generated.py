"""From a spec to the scanner that was generated from it, and back."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from ...workspace.counterpart import in_scanner, in_spec
from ..session import Session
from ..uris import path_of
from .feature import Feature, Json, document_uri, position_in


async def counterpart(session: Session, params: Any) -> Json:
    uri, position = document_uri(params), position_in(params)
    if position is None:
        raise JsonRpcInvalidParams("`position` is missing")
    found = await _counterpart(session, uri, position)
    return (
        {"location": None, "error": found} if isinstance(found, str) else {"location": found, "error": None}
    )


async def implementation(session: Session, params: types.ImplementationParams) -> types.Location | None:
    found = await _counterpart(session, params.text_document.uri, params.position)
    return None if isinstance(found, str) else found


async def _counterpart(session: Session, uri: str, position: types.Position) -> types.Location | str:
    """Or why there is none. The search opens many files, so the worker does it."""
    file, roots = session.documents.file(uri), session.client.folders
    if file is not None:
        viewer = file.revision.code_viewer
        output_name = viewer.traits(file.spec).output_name if viewer else None
        # A pattern leaves no line in the scanner, so its action stands for it.
        cursor = session.cursor(file, position)
        rule = cursor.rule()
        line = file.source.line_of(max(cursor.offset, rule.action.start if rule else 0))
        found = await session.worker.run(in_scanner, file.source, line, roots, output_name)
        if isinstance(found, str):
            return found
        place = types.Position(found[1] - 1, 0)
        return types.Location(session.documents.uri_of(found[0]), types.Range(place, place))
    if (scanner := path_of(uri)) is None:
        return "this is not a file"
    span = await session.worker.run(in_spec, scanner, position.line + 1, roots, session.documents.unsaved())
    return span if isinstance(span, str) else session.client.location(span)


FEATURES = [
    Feature("lexls/counterpart", counterpart),
    Feature(types.TEXT_DOCUMENT_IMPLEMENTATION, implementation),
]
