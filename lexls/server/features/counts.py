"""Code lenses and inlay hints."""

from lsprotocol import types

from ...ide import annotations
from ..session import Session
from .feature import Feature

_SHOW_AUTOMATON = "lexls.showAutomaton"


async def code_lenses(session: Session, params: types.CodeLensParams) -> list[types.CodeLens]:
    view, client = session.view(params.text_document), session.client
    if view is None or not session.settings.code_lens:
        return []
    await session.wait_for_tally(view)
    found = []
    for lens in annotations.lenses(view.spec, view.whole, view.owner.tally):
        command = types.Command(lens.title, "")
        if client.has_command(_SHOW_AUTOMATON):
            argument = {"uri": params.text_document.uri, "condition": lens.condition}
            command = types.Command(lens.title, _SHOW_AUTOMATON, arguments=[argument])
        found.append(types.CodeLens(client.positions.range(lens.span), command))
    return found


async def inlay_hints(session: Session, params: types.InlayHintParams) -> list[types.InlayHint]:
    view, positions = session.view(params.text_document), session.client.positions
    if view is None or not session.settings.inlay_hints:
        return []
    await session.wait_for_tally(view)
    return [
        types.InlayHint(
            positions.position(view.source, hint.span.end),
            hint.label,
            tooltip=hint.tooltip,
            padding_left=True,
        )
        for hint in annotations.hints(view.spec, positions.span(view.source, params.range), view.owner.tally)
    ]


FEATURES = [
    Feature(types.TEXT_DOCUMENT_CODE_LENS, code_lenses),
    Feature(types.TEXT_DOCUMENT_INLAY_HINT, inlay_hints),
]
