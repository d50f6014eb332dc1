"""Outline, workspace symbols, folding, selection ranges and semantic tokens."""

from collections.abc import Iterable, Iterator
from os.path import basename

from lsprotocol import types

from ...ide import outline
from ...ide.colouring import Colour, colours
from ...ide.outline import Entry
from ...workspace.discovery import specs_and_includes_under
from .. import jobs
from ..session import Session
from .feature import Feature

_KINDS = {
    outline.OutlineKind.SECTION: types.SymbolKind.Module,
    outline.OutlineKind.DEFINITION: types.SymbolKind.Constant,
    outline.OutlineKind.CONDITION: types.SymbolKind.Enum,
    outline.OutlineKind.GROUP: types.SymbolKind.Namespace,
    outline.OutlineKind.RULE: types.SymbolKind.Function,
    outline.OutlineKind.FUNCTION: types.SymbolKind.Function,
    outline.OutlineKind.MACRO: types.SymbolKind.Constant,
    outline.OutlineKind.VARIABLE: types.SymbolKind.Variable,
    outline.OutlineKind.CONSTANT: types.SymbolKind.Constant,
    outline.OutlineKind.TYPE: types.SymbolKind.Class,
}
_COLOURS = {colour: index for index, colour in enumerate(Colour)}
_LEGEND = types.SemanticTokensLegend([colour.value for colour in Colour], ["declaration"])


def document_symbols(
    session: Session, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    file, range_of = session.file(params.text_document), session.client.positions.range
    entries = outline.outline(file.spec, file.source) if file else []

    def nested(entry: Entry) -> types.DocumentSymbol:
        return types.DocumentSymbol(
            entry.name,
            _KINDS[entry.kind],
            range_of(entry.span),
            range_of(entry.focus),
            entry.detail or None,
            children=[nested(child) for child in entry.children] or None,
        )

    def flat(entries: Iterable[Entry], container: str | None) -> Iterator[types.SymbolInformation]:
        for entry in entries:
            location = types.Location(params.text_document.uri, range_of(entry.span))
            yield types.SymbolInformation(location, entry.name, _KINDS[entry.kind], container_name=container)
            yield from flat(entry.children, entry.name)

    if session.client.can("text_document.document_symbol.hierarchical_document_symbol_support"):
        return [nested(entry) for entry in entries]
    return list(flat(entries, None))


async def workspace_symbols(
    session: Session, params: types.WorkspaceSymbolParams
) -> list[types.SymbolInformation]:
    specs = [document.revision.spec for document in session.documents]
    entries = [entry for spec in specs for entry in outline.names(spec, spec.source)]
    paths = await session.worker.run(specs_and_includes_under, session.client.folders)
    closed = [path for path in paths if session.documents.at_path(path) is None]
    entries += await session.worker.run(jobs.search_files, closed, params.query)
    return [
        types.SymbolInformation(
            session.client.location(entry.focus),
            entry.name,
            _KINDS[entry.kind],
            container_name=basename(entry.focus.source.path),
        )
        for entry in outline.search(entries, params.query)
    ]


def folding_ranges(session: Session, params: types.FoldingRangeParams) -> list[types.FoldingRange]:
    file = session.file(params.text_document)
    return [
        types.FoldingRange(first - 1, last - 1, kind=types.FoldingRangeKind.Comment if is_comment else None)
        for first, last, is_comment in (outline.folds(file.spec, file.source) if file else ())
    ]


def selection_ranges(
    session: Session, params: types.SelectionRangeParams
) -> list[types.SelectionRange] | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    found = []
    for position in params.positions:
        outermost, *inner = reversed(outline.selections(session.cursor(file, position)))
        selection = types.SelectionRange(session.client.positions.range(outermost))
        for span in inner:
            selection = types.SelectionRange(session.client.positions.range(span), selection)
        found.append(selection)
    return found


def semantic_tokens(
    session: Session, params: types.SemanticTokensParams | types.SemanticTokensRangeParams
) -> types.SemanticTokens | None:
    file, positions = session.file(params.text_document), session.client.positions
    if file is None:
        return None
    source, within = file.source, file.whole
    if isinstance(params, types.SemanticTokensRangeParams):
        within = positions.span(source, params.range)
    data: list[int] = []
    last_line, last_start = 1, 0
    for start, end, colour, declares in colours(file.spec, within):
        line = source.line_of(start)
        gap = source.text[last_start if line == last_line else source.line_starts[line - 1] : start]
        length = positions.units(source.text[start:end])
        data += (line - last_line, positions.units(gap), length, _COLOURS[colour], int(declares))
        last_line, last_start = line, start
    return types.SemanticTokens(data)


FEATURES = [
    Feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, document_symbols),
    Feature(types.WORKSPACE_SYMBOL, workspace_symbols),
    Feature(types.TEXT_DOCUMENT_FOLDING_RANGE, folding_ranges),
    Feature(types.TEXT_DOCUMENT_SELECTION_RANGE, selection_ranges),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, semantic_tokens, _LEGEND),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, semantic_tokens, _LEGEND),
]
