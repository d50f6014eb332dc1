"""Going to a name's declaration, finding its uses, and renaming it."""

import asyncio
import os
from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from ...ide import navigation, symbols
from ...ide.symbols import Occurrence
from ...spec.model import Spec
from ...workspace.discovery import specs_and_includes_under
from ...workspace.files import file_stamp
from ...workspace.includes import specs_sharing
from ..documents import uri_for
from ..session import Session, View
from .feature import Feature

_AtPosition = (
    types.ReferenceParams | types.DocumentHighlightParams | types.PrepareRenameParams | types.RenameParams
)


def definition(session: Session, params: types.DefinitionParams) -> types.Location | None:
    view = session.view(params.text_document)
    span = view and navigation.target(session.cursor(view, params.position), view.parser_tokens())
    return session.client.location(span) if span else None


async def references(session: Session, params: types.ReferenceParams) -> list[types.Location] | None:
    if (found := _occurrence(session, params)) is None:
        return None
    view, (symbol, _, _) = found
    locations = [
        session.client.location(occurrence.span)
        for spec in await _specs_sharing(session, view, symbol)
        for occurrence in symbols.occurrences(spec, symbol)
        if params.context.include_declaration or not occurrence.declares
    ]
    return list({repr(location): location for location in locations}.values())


def highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    if (found := _occurrence(session, params)) is None:
        return None
    view, occurrence = found
    kinds = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(session.client.positions.range(span), kinds.Write if declares else kinds.Read)
        for _, span, declares in symbols.occurrences(view.spec, occurrence.symbol)
        if span.source.path == view.source.path
    ]


def prepare_rename(session: Session, params: types.PrepareRenameParams) -> types.Range | None:
    if (found := _occurrence(session, params)) is None:
        return None
    view, occurrence = found
    # What a fragment lacks, a spec that includes it may declare.
    if not view.spec.is_fragment or occurrence.symbol.name == view.spec.initial:
        with _refusal_as_error():
            symbols.require_renamable([view.spec], occurrence.symbol)
    return session.client.positions.range(occurrence.span)


async def rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if (found := _occurrence(session, params)) is None:
        return None
    view, (symbol, _, _) = found
    specs = await _specs_sharing(session, view, symbol)
    with _refusal_as_error():
        return session.client.workspace_edit(symbols.rename(specs, symbol, params.new_name))


def links(session: Session, params: types.DocumentLinkParams) -> list[types.DocumentLink]:
    view = session.view(params.text_document)
    return [
        types.DocumentLink(session.client.positions.range(include.span), uri_for(include.path))
        for include in (view.spec.includes if view else ())
        if view and include.span.source is view.source and file_stamp(include.path)
    ]


def _occurrence(session: Session, params: _AtPosition) -> tuple[View, Occurrence] | None:
    view = session.view(params.text_document)
    occurrence = view and symbols.occurrence_at(session.cursor(view, params.position))
    return (view, occurrence) if view and occurrence else None


async def _specs_sharing(session: Session, view: View, symbol: symbols.Symbol) -> list[Spec]:
    """The view's spec, and if the name stands in an included file, the others that include that."""
    if not navigation.shared_files(view.spec, symbol):
        return [view.spec]
    snapshot = view.revision.snapshot._replace(unsaved=session.documents.unsaved())
    folders = [*session.client.folders, os.path.dirname(view.owner.path)]
    paths = await asyncio.to_thread(specs_and_includes_under, folders)
    return specs_sharing(
        view.spec,
        lambda spec: navigation.shared_files(spec, symbol),
        [*(d.path for d in session.documents), *paths],
        snapshot,
    )


@contextmanager
def _refusal_as_error() -> Iterator[None]:
    try:
        yield
    except symbols.RenameRefused as refusal:
        raise JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed) from None


FEATURES = [
    Feature(types.TEXT_DOCUMENT_DEFINITION, definition),
    Feature(types.TEXT_DOCUMENT_REFERENCES, references),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, highlights),
    Feature(types.TEXT_DOCUMENT_PREPARE_RENAME, prepare_rename),
    Feature(types.TEXT_DOCUMENT_RENAME, rename),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_LINK, links),
]
