"""Code actions: the checks' fixes, "ignore here", examples to try, and refactorings."""

from collections.abc import Iterator

from lsprotocol import types

from ...edits.suppression import ignore_fix
from ...ide import refactor
from ...ide.cursor import Cursor
from ...spec.diagnostic import Diagnostic, Fix
from ...spec.model import Spec
from ...spec.source import Span
from ..session import Session, View
from .feature import Feature

_OPEN_PLAYGROUND = "lexls.openPlayground"
_Kind = types.CodeActionKind


async def code_actions(session: Session, params: types.CodeActionParams) -> list[types.CodeAction]:
    view = session.view(params.text_document)
    if view is None:
        return []
    selection, context = session.client.positions.span(view.source, params.range), params.context
    found: list[types.CodeAction] = []
    if _is_wanted(_Kind.QuickFix, context):
        await view.revision.wait_for_check()
        if not view.revision.is_retired:
            found += _quick_fixes(session, params.text_document.uri, selection)
    # A client that asks at every move of the cursor is spared the parses that a refactoring costs.
    if selection.text or context.trigger_kind != types.CodeActionTriggerKind.Automatic:
        found += _refactorings(session, view, selection, context)
    return found


def _quick_fixes(session: Session, uri: str, selection: Span) -> Iterator[types.CodeAction]:
    """For the diagnostics on the selection's lines, since a cursor is seldom right on one."""
    client, source = session.client, selection.source
    start, end = source.line_span(selection.line).start, source.line_span(selection.last_line).end
    nearby = [
        (document, diagnostic)
        for document, diagnostic in session.publisher.in_file(uri)
        if document.revision.is_checked and diagnostic.span.start <= end and start <= diagnostic.span.end
    ]
    nearby.sort(key=lambda pair: pair[1].span.end < selection.start or selection.end < pair[1].span.start)
    for document, diagnostic in nearby:
        shown = [session.publisher.translate(diagnostic, session.documents.uri_of)]
        fixes = [fix for fix in diagnostic.fixes if fix.edits]
        spec = document.revision.spec
        for fix in filter(None, [*fixes, ignore_fix(spec, _as_part_of(spec, diagnostic))]):
            yield types.CodeAction(
                fix.title,
                _Kind.QuickFix,
                shown,
                is_preferred=fix in fixes[:1] and fix.safe,
                edit=client.workspace_edit(fix.edits),
            )
        if shown[0].data is not None and client.has_command(_OPEN_PLAYGROUND):
            argument = {"uri": document.uri, **shown[0].data}
            command = types.Command(
                "Try the example in the playground", _OPEN_PLAYGROUND, arguments=[argument]
            )
            yield types.CodeAction(command.title, _Kind.QuickFix, shown, command=command)


def _as_part_of(spec: Spec, diagnostic: Diagnostic) -> Diagnostic:
    """The worker's diagnostic points into its own copy of the file."""
    span = diagnostic.span
    source = next((source for source in spec.sources if source.path == span.source.path), span.source)
    return diagnostic._replace(span=span._replace(source=source))


def _refactorings(
    session: Session, view: View, selection: Span, context: types.CodeActionContext
) -> Iterator[types.CodeAction]:
    snapshot = view.revision.snapshot
    offers: dict[str, Fix | None] = {}
    if _is_wanted(_Kind.RefactorExtract, context):
        offers[_Kind.RefactorExtract] = refactor.extraction(snapshot, view.spec, selection)
    if _is_wanted(_Kind.RefactorInline, context):
        offers[_Kind.RefactorInline] = refactor.inlining(
            snapshot, Cursor(view.spec, view.source, selection.start)
        )
    for kind, fix in offers.items():
        if fix is not None:
            yield types.CodeAction(fix.title, kind, edit=session.client.workspace_edit(fix.edits))


def _is_wanted(kind: types.CodeActionKind, context: types.CodeActionContext) -> bool:
    """Kinds form a tree: `refactor` asks for `refactor.inline` too."""
    path = kind.value.split(".")
    return not context.only or any(".".join(path[:depth]) in context.only for depth in range(len(path) + 1))


FEATURES = [
    Feature(
        types.TEXT_DOCUMENT_CODE_ACTION,
        code_actions,
        types.CodeActionOptions([_Kind.QuickFix, _Kind.RefactorExtract, _Kind.RefactorInline]),
    )
]
