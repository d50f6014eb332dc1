"""Going to a name's declaration, finding its uses, and renaming it."""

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
from ..clangd import answers
from ..documents import SpecFile
from ..session import Session
from ..uris import uri_of
from .feature import Feature
from .hover import is_generators_word

_AtPosition = (
    types.ReferenceParams | types.DocumentHighlightParams | types.PrepareRenameParams | types.RenameParams
)


async def definition(session: Session, params: types.DefinitionParams) -> types.Location | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    span = navigation.target(cursor, file.grammars())
    if span is None or not is_generators_word(file, cursor):
        answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_DEFINITION)
        span = next(iter(answers.spans(answer) if answer else ()), span)
    return session.client.location(span) if span else None


async def references(session: Session, params: types.ReferenceParams) -> list[types.Location] | None:
    if (found := _occurrence(session, params)) is None:
        return await _references_in_code(session, params)
    file, (symbol, _, _) = found
    locations = [
        session.client.location(occurrence.span)
        for spec in await _specs_sharing(session, file, symbol)
        for occurrence in symbols.occurrences(spec, symbol)
        if params.context.include_declaration or not occurrence.declares
    ]
    return list({repr(location): location for location in locations}.values())


async def _references_in_code(session: Session, params: types.ReferenceParams) -> list[types.Location] | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    cursor, with_declarations = session.cursor(file, params.position), params.context.include_declaration
    spans = []
    if not is_generators_word(file, cursor):
        context = {"includeDeclaration": with_declarations}
        answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_REFERENCES, context=context)
        spans = list(answers.spans(answer)) if answer else []
    if not spans:
        found = navigation.references_in_code(cursor, file.grammars())
        spans = [span for span, declares in found if with_declarations or not declares]
    return list(map(session.client.location, spans)) or None


def highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    if occurrence := symbols.occurrence_at(cursor):
        found = [(span, declares) for _, span, declares in symbols.occurrences(file.spec, occurrence.symbol)]
    else:
        found = navigation.references_in_code(cursor, file.grammars()) if cursor.code() else []
    kinds = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(session.client.positions.range(span), kinds.Write if declares else kinds.Read)
        for span, declares in found
        if span.source.path == file.source.path
    ] or None


def prepare_rename(session: Session, params: types.PrepareRenameParams) -> types.Range | None:
    if (found := _occurrence(session, params)) is None:
        return None
    file, occurrence = found
    # What a fragment lacks, a spec that includes it may declare.
    if not file.spec.is_fragment or symbols.is_builtin(file.spec, occurrence.symbol):
        with _refusal_as_error():
            symbols.require_renamable([file.spec], occurrence.symbol)
    return session.client.positions.range(occurrence.span)


async def rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if (found := _occurrence(session, params)) is None:
        return None
    file, (symbol, _, _) = found
    specs = await _specs_sharing(session, file, symbol)
    with _refusal_as_error():
        return session.client.workspace_edit(symbols.rename(specs, symbol, params.new_name))


def links(session: Session, params: types.DocumentLinkParams) -> list[types.DocumentLink]:
    file = session.file(params.text_document)
    return [
        types.DocumentLink(session.client.positions.range(include.span), uri_of(include.path))
        for include in (file.spec.includes if file else ())
        if file and include.span.source is file.source and file_stamp(include.path)
    ]


def _occurrence(session: Session, params: _AtPosition) -> tuple[SpecFile, Occurrence] | None:
    file = session.file(params.text_document)
    occurrence = file and symbols.occurrence_at(session.cursor(file, params.position))
    return (file, occurrence) if file and occurrence else None


async def _specs_sharing(session: Session, file: SpecFile, symbol: symbols.Symbol) -> list[Spec]:
    """The file's spec, and if the name stands in an included file, the others that include that."""
    if not navigation.shared_files(file.spec, symbol):
        return [file.spec]
    snapshot = file.revision.snapshot._replace(unsaved=session.documents.unsaved())
    folders = [*session.client.folders, os.path.dirname(file.owner.buffer.path)]
    paths = await session.worker.run(specs_and_includes_under, folders)
    return specs_sharing(
        file.spec,
        lambda spec: navigation.shared_files(spec, symbol),
        [*(each.buffer.path for each in session.documents), *paths],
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
