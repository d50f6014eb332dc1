"""Code lenses and inlay hints."""

from lsprotocol import types

from ...ide import annotations
from ..session import Session
from .feature import Feature

_SHOW_AUTOMATON = "lexls.showAutomaton"


async def code_lenses(session: Session, params: types.CodeLensParams) -> list[types.CodeLens]:
    file, client = session.file(params.text_document), session.client
    if file is None or not file.owner.settings.code_lens:
        return []
    await session.wait_for_counts(file)
    found = []
    for lens in annotations.lenses(file.spec, file.whole, file.owner.results.counts):
        command = types.Command(lens.title, "")
        if client.has_command(_SHOW_AUTOMATON):
            argument = {"uri": params.text_document.uri, "condition": lens.condition}
            command = types.Command(lens.title, _SHOW_AUTOMATON, arguments=[argument])
        found.append(types.CodeLens(client.positions.range(lens.span), command))
    return found


async def inlay_hints(session: Session, params: types.InlayHintParams) -> list[types.InlayHint]:
    file, positions = session.file(params.text_document), session.client.positions
    if file is None or not file.owner.settings.inlay_hints:
        return []
    await session.wait_for_counts(file)
    return [
        types.InlayHint(
            positions.position(file.source, hint.span.end),
            hint.label,
            tooltip=hint.tooltip,
            padding_left=True,
        )
        for hint in annotations.hints(
            file.spec, positions.span(file.source, params.range), file.owner.results.counts
        )
    ]


FEATURES = [
    Feature(types.TEXT_DOCUMENT_CODE_LENS, code_lenses),
    Feature(types.TEXT_DOCUMENT_INLAY_HINT, inlay_hints),
]
