"""Completion and signature help."""

from lsprotocol import types

from ...ide import completion
from ...ide.completion import CompletionKind, Suggestion
from ...ide.cursor import Cursor
from ...ide.markdown import to_plain
from ..clangd import answers
from ..client import Client
from ..documents import SpecFile
from ..session import Session
from .feature import Feature

_Kind = types.CompletionItemKind
_DOCUMENTATION_FORMATS = "text_document.completion.completion_item.documentation_format"
_KINDS = {
    CompletionKind.DEFINITION: _Kind.Variable,
    CompletionKind.CONDITION: _Kind.EnumMember,
    CompletionKind.KEYWORD: _Kind.Keyword,
    CompletionKind.CLASS: _Kind.Class,
    CompletionKind.FUNCTION: _Kind.Function,
    CompletionKind.TOKEN: _Kind.Constant,
    CompletionKind.SNIPPET: _Kind.Snippet,
}
# A client that lists no kinds has only those of LSP's first version. These stand in for the later ones.
_FIRST_KINDS = range(_Kind.Text, _Kind.Reference + 1)
_OLDER_KINDS: dict[int, _Kind] = {
    _Kind.EnumMember: _Kind.Enum,
    _Kind.Constant: _Kind.Value,
    _Kind.Struct: _Kind.Class,
}
_MEMBER_MARKS = (".", "->", "::")


async def complete(session: Session, params: types.CompletionParams) -> types.CompletionList | None:
    file, client = session.file(params.text_document), session.client
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    trigger = params.context.trigger_character if params.context else None
    is_ours = trigger is None or trigger in completion.TRIGGERS
    suggestions = completion.complete(cursor, file.parser_tokens()) if is_ours else []
    result = types.CompletionList(is_incomplete=False, items=[_item(client, each) for each in suggestions])
    # Where only a condition fits, C's other names would be noise.
    if {each.kind for each in suggestions} != {CompletionKind.CONDITION}:
        result = await _with_clangd(session, file, cursor, trigger, result)
    kinds = client.can("text_document.completion.completion_item_kind.value_set")
    for rank, item in enumerate(result.items):
        item.sort_text = f"{rank:05}"
        if not kinds and item.kind not in _FIRST_KINDS:
            item.kind = item.kind and _OLDER_KINDS.get(item.kind, _Kind.Text)
    return result


async def _with_clangd(
    session: Session, file: SpecFile, cursor: Cursor, trigger: str | None, ours: types.CompletionList
) -> types.CompletionList:
    is_member = cursor._replace(offset=cursor.word().start).line_before().rstrip().endswith(_MEMBER_MARKS)
    if trigger is not None and not is_member:
        return ours
    answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_COMPLETION)
    if answer is None:
        return ours
    typed = answers.completions(answer, session.client.positions)
    known = {item.label for item in ours.items}
    if not is_member:
        typed.items = [*ours.items, *(item for item in typed.items if item.filter_text not in known)]
    return typed


def _item(client: Client, found: Suggestion) -> types.CompletionItem:
    text, is_snippet = found.text, found.kind is CompletionKind.SNIPPET
    if is_snippet and not client.can("text_document.completion.completion_item.snippet_support"):
        text, is_snippet = completion.without_placeholders(text), False
    documentation = client.markup(found.documentation, _DOCUMENTATION_FORMATS)
    return types.CompletionItem(
        found.label,
        kind=_KINDS.get(found.kind, _Kind.Variable),
        detail=to_plain(found.documentation) if found.kind is CompletionKind.DEFINITION else None,
        documentation=documentation if client.can(_DOCUMENTATION_FORMATS) else documentation.value,
        filter_text=text[1:] if found.span.text.startswith("[") else None,
        text_edit=types.TextEdit(client.positions.range(found.span), text),
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
    )


async def signature_help(session: Session, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_SIGNATURE_HELP)
    return answers.signatures(answer) if answer else None


FEATURES = [
    Feature(
        types.TEXT_DOCUMENT_COMPLETION,
        complete,
        types.CompletionOptions([*dict.fromkeys([*completion.TRIGGERS, ">"])]),
    ),
    Feature(
        types.TEXT_DOCUMENT_SIGNATURE_HELP, signature_help, types.SignatureHelpOptions(["(", ","], [")"])
    ),
]
