"""Completion and signature help."""

from lsprotocol import types

from ...ide import completion, signatures
from ...ide.cursor import Cursor
from ...ide.suggestions import TRIGGERS, CompletionKind, Suggestion
from ..clangd import answers
from ..client import Client
from ..documents import SpecFile
from ..session import Session
from .feature import Feature

_Kind = types.CompletionItemKind
_DOCUMENTATION_FORMATS = "text_document.completion.completion_item.documentation_format"
_SIGNATURE = "text_document.signature_help.signature_information"
_KINDS = {
    CompletionKind.DEFINITION: _Kind.Variable,
    CompletionKind.CONDITION: _Kind.EnumMember,
    CompletionKind.KEYWORD: _Kind.Keyword,
    CompletionKind.CLASS: _Kind.Class,
    CompletionKind.FUNCTION: _Kind.Function,
    CompletionKind.TOKEN: _Kind.Constant,
    CompletionKind.SNIPPET: _Kind.Snippet,
    CompletionKind.MACRO: _Kind.Constant,
    CompletionKind.VARIABLE: _Kind.Variable,
    CompletionKind.CONSTANT: _Kind.Constant,
    CompletionKind.TYPE: _Kind.Class,
    CompletionKind.MEMBER: _Kind.Field,
    CompletionKind.WORD: _Kind.Text,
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
    if trigger == ">" and not cursor.line_before().endswith(_MEMBER_MARKS):
        return types.CompletionList(is_incomplete=False, items=[])
    suggestions = completion.complete(cursor, file.grammars() if cursor.code_being_typed() else ())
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
    if is_member:
        return typed if typed.items else ours
    # Of a name from a header, clangd knows the type, and we know only that it is used.
    theirs = {item.filter_text for item in typed.items}
    first = [item for item in ours.items if item.kind not in (_Kind.Text, _Kind.Keyword)]
    last = [
        item for item in ours.items if item.kind in (_Kind.Text, _Kind.Keyword) and item.label not in theirs
    ]
    known = {item.label for item in first}
    typed.items = [*first, *(item for item in typed.items if item.filter_text not in known), *last]
    return typed


def _item(client: Client, found: Suggestion) -> types.CompletionItem:
    text, is_snippet = found.text, found.kind is CompletionKind.SNIPPET
    if is_snippet and not client.can("text_document.completion.completion_item.snippet_support"):
        text, is_snippet = completion.without_placeholders(text), False
    documentation = client.markup(found.documentation, _DOCUMENTATION_FORMATS)
    return types.CompletionItem(
        found.label,
        kind=_KINDS.get(found.kind, _Kind.Variable),
        detail=found.detail or None,
        documentation=documentation if client.can(_DOCUMENTATION_FORMATS) else documentation.value,
        filter_text=text[1:] if found.span.text.startswith("[") else found.label,
        text_edit=types.TextEdit(client.positions.range(found.span), text),
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
    )


async def signature_help(session: Session, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    file = session.file(params.text_document)
    if file is None:
        return None
    cursor = session.cursor(file, params.position)
    ours = signatures.signature_help(cursor)
    if ours is None or not ours.is_builtin:
        answer = await session.code_help.ask(file, cursor, types.TEXT_DOCUMENT_SIGNATURE_HELP)
        if theirs := answer and answers.signatures(answer):
            return theirs
    if ours is None:
        return None
    found = [_signature(session.client, signature) for signature in ours.signatures]
    return types.SignatureHelp(found, active_signature=ours.likeliest, active_parameter=ours.argument)


def _signature(client: Client, signature: signatures.Signature) -> types.SignatureInformation:
    label, formats = signature.label, f"{_SIGNATURE}.documentation_format"
    documentation = client.markup(signature.documentation, formats)
    return types.SignatureInformation(
        label,
        documentation=documentation if client.can(formats) else documentation.value,
        parameters=[types.ParameterInformation(parameter) for parameter in signature.parameters],
    )


FEATURES = [
    Feature(
        types.TEXT_DOCUMENT_COMPLETION,
        complete,
        types.CompletionOptions(list(TRIGGERS)),
    ),
    Feature(
        types.TEXT_DOCUMENT_SIGNATURE_HELP, signature_help, types.SignatureHelpOptions(["(", ","], [")"])
    ),
]
