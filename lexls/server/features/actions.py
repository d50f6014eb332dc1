"""Code actions: the checks' fixes, "ignore here", examples to try, and refactorings."""

from collections.abc import Iterator
from functools import partial

from lsprotocol import types

from ...edits.suppression import ignore_fix
from ...ide import refactor
from ...ide.cursor import Cursor
from ...spec.diagnostic import Diagnostic, Fix
from ...spec.model import Spec
from ...spec.source import Span
from .. import jobs
from ..documents import SpecFile
from ..session import Session

_OPEN_PLAYGROUND = "lexls.openPlayground"
_APPLY_EDIT = "lexls.applyEdit"
_LITERALS = "text_document.code_action.code_action_literal_support"
_FIX_ALL = "source.fixAll.lexls"
_Kind = types.CodeActionKind


async def code_actions(session: Session, params: types.CodeActionParams) -> list[types.CodeAction]:
    file = session.file(params.text_document)
    if file is None:
        return []
    selection, context = session.client.positions.span(file.source, params.range), params.context
    found: list[types.CodeAction] = []
    if _is_wanted(_Kind.QuickFix, context):
        await file.revision.wait_for_check()
        if not file.revision.is_outdated:
            found += _quick_fixes(session, params.text_document.uri, selection)
    if context.only and _is_wanted(_FIX_ALL, context):
        found += await _fix_all(session, params.text_document.uri)
    if file.revision.is_outdated:
        return []
    # A client that asks at every move of the cursor is spared the parses that a refactoring costs.
    if selection.text or context.trigger_kind != types.CodeActionTriggerKind.Automatic:
        found += _refactorings(session, file, selection, context)
    return found


def _quick_fixes(session: Session, uri: str, selection: Span) -> Iterator[types.CodeAction]:
    """For the diagnostics on the selection's lines, since a cursor is seldom right on one."""
    client, source = session.client, selection.source
    start, end = source.line_span(selection.line).start, source.line_span(selection.last_line).end
    nearby = [
        each
        for each in session.publisher.in_file(uri)
        if each.document.revision.is_checked
        and each.diagnostic.span.start <= end
        and start <= each.diagnostic.span.end
    ]
    nearby.sort(
        key=lambda each: (
            each.diagnostic.span.end < selection.start or selection.end < each.diagnostic.span.start
        )
    )
    for each in nearby:
        document, diagnostic, spec = each.document, each.diagnostic, each.document.revision.spec
        shown = [session.publisher.translate(each, session.documents.uri_of)]
        fixes = [fix for fix in diagnostic.fixes if fix.edits]
        ignoring = None if each.is_from_clang else ignore_fix(spec, _as_part_of(spec, diagnostic))
        for fix in filter(None, [*fixes, ignoring]):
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


async def _fix_all(session: Session, uri: str) -> list[types.CodeAction]:
    """Not for an included file: other specs may need what this one does not."""
    document = session.documents.by_uri.get(uri)
    if document is None or session.documents.owner(document) is not document:
        return []
    revision = document.revision
    edits = await revision.run(jobs.safe_fixes)
    if not edits or revision.is_outdated:
        return []
    return [types.CodeAction("Apply all safe fixes", _FIX_ALL, edit=session.client.workspace_edit(edits))]


def _as_part_of(spec: Spec, diagnostic: Diagnostic) -> Diagnostic:
    """The worker's diagnostic points into its own copy of the file."""
    span = diagnostic.span
    source = next((source for source in spec.sources if source.path == span.source.path), span.source)
    return diagnostic._replace(span=span._replace(source=source))


def _refactorings(
    session: Session, file: SpecFile, selection: Span, context: types.CodeActionContext
) -> Iterator[types.CodeAction]:
    snapshot = file.revision.snapshot
    offers: dict[str, Fix | None] = {}
    if _is_wanted(_Kind.RefactorExtract, context):
        offers[_Kind.RefactorExtract] = refactor.extraction(snapshot, file.spec, selection)
    if _is_wanted(_Kind.RefactorInline, context):
        offers[_Kind.RefactorInline] = refactor.inlining(
            snapshot, Cursor(file.spec, file.source, selection.start)
        )
    for kind, fix in offers.items():
        if fix is not None:
            yield types.CodeAction(fix.title, kind, edit=session.client.workspace_edit(fix.edits))


def _is_wanted(kind: str, context: types.CodeActionContext) -> bool:
    """Kinds form a tree: `refactor` asks for `refactor.inline` too."""
    path = kind.split(".")
    return not context.only or any(".".join(path[:depth]) in context.only for depth in range(len(path) + 1))


async def code_commands(session: Session, params: types.CodeActionParams) -> list[types.Command]:
    """For a client that takes no edits in this answer. It is sent the edit when it runs the command."""
    can_apply = session.client.can("workspace.apply_edit")
    return [
        action.command or types.Command(action.title, _APPLY_EDIT, arguments=[action.edit])
        for action in await code_actions(session, params)
        if action.command or can_apply
    ]


def register(session: Session) -> None:
    server = session.client.server
    if session.client.can(_LITERALS):
        options = types.CodeActionOptions(
            [_Kind.QuickFix, _Kind.RefactorExtract, _Kind.RefactorInline, _FIX_ALL]
        )
        server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(partial(code_actions, session))
        return
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION)(partial(code_commands, session))

    @server.command(_APPLY_EDIT)
    async def apply_edit(edit: types.WorkspaceEdit) -> None:
        await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit))
