"""Signature help: the parameters of the call that is being typed."""

from typing import NamedTuple

from ..spec.declared import NameKind
from ..spec.host import Host
from ..spec.model import Spec
from ..spec.source import Span
from .code_names import CodeName, access_at, members_of, visible_at
from .cursor import Cursor


class Signature(NamedTuple):
    label: str
    parameters: list[str]
    """Each is a part of the label."""
    documentation: str = ""
    """Markdown."""


class SignatureHelp(NamedTuple):
    signatures: list[Signature]
    """There are several if the function is overloaded."""
    likeliest: int
    argument: int
    """The one at the cursor, from 0."""
    is_builtin: bool
    """The generator declares the function, and no other call is open inside this one."""


class _OpenCall(NamedTuple):
    name_start: int
    """Negative for a bracket that opens no call."""
    commas: int = 0


def signature_help(cursor: Cursor) -> SignatureHelp | None:
    """For the innermost call of a function that the generator or the spec declares."""
    block = cursor.code_being_typed()
    if block is None:
        return None
    for depth, call in enumerate(reversed(_open_calls(cursor, block))):
        name = cursor._replace(offset=call.name_start)
        if found := _signatures(name, block):
            fitting = (index for index, each in enumerate(found) if call.commas < len(each.parameters))
            return SignatureHelp(
                signatures=found,
                likeliest=next(fitting, 0),
                argument=call.commas,
                is_builtin=not depth and name.word().text in cursor.spec.dialect.reference.functions,
            )
    return None


def builtin_declaration(spec: Spec, name: str) -> str | None:
    """Of one of the generator's own names, under the spec's options."""
    reference, options = (
        spec.dialect.reference,
        [name for name, option in spec.options.items() if option.is_on],
    )
    return reference.signature(name, options) if name in reference.functions else None


def one_line(host: Host, code: str) -> str:
    """Without comments, and with single blanks."""
    for start, end in reversed(list(host.comments(code))):
        code = f"{code[:start]} {code[end:]}"
    return " ".join(code.split())


def _open_calls(cursor: Cursor, block: Span) -> list[_OpenCall]:
    """From the outermost inwards."""
    calls: list[_OpenCall] = []
    previous, previous_start = "", 0
    for token, at in cursor.spec.dialect.host.located_tokens(cursor.source.text[block.start : cursor.offset]):
        if token in ("(", "["):
            is_call = token == "(" and previous.isidentifier()
            calls.append(_OpenCall(block.start + previous_start if is_call else -1))
        elif token in (")", "]"):
            calls[-1:] = []
        elif token in (";", "{", "}"):
            calls.clear()
        elif token == "," and calls:
            calls[-1] = calls[-1]._replace(commas=calls[-1].commas + 1)
        previous, previous_start = token, at
    return [call for call in calls if call.name_start >= 0]


def _signatures(cursor: Cursor, block: Span) -> list[Signature]:
    spec, word = cursor.spec, cursor.word().text
    is_member, owner = access_at(cursor, block)
    names = members_of(cursor, block, owner) if is_member else visible_at(cursor, block)
    own = [name for name in names if name.name == word]
    if any(cursor.touches(name.focus) for name in own):
        return []  # It is being declared.
    meaning = spec.dialect.reference.functions.get(word, "")
    if not own and not is_member and (label := builtin_declaration(spec, word)) and f"{word}(" in label:
        parameters, _ = _parameters(label, label.index(f"{word}(") + len(word))
        return [Signature(label=label, parameters=parameters, documentation=meaning)]
    defined = [name for name in own if not name.declared.is_forward] or own
    found = (_own_signature(spec.dialect.host, name) for name in defined)
    return list({signature.label: signature for signature in found if signature}.values())


def _own_signature(host: Host, name: CodeName) -> Signature | None:
    text, head, kind = name.code.source.text, name.head, name.declared.kind
    is_macro = kind is NameKind.MACRO and text.startswith("(", name.focus.end)
    if kind is not NameKind.FUNCTION and not is_macro:
        return None
    before = one_line(host, text[name.focus.start if is_macro else head.start : name.focus.end])
    label = before + one_line(host, text[name.focus.end : head.end])
    parameters, end = _parameters(label, len(before))
    return Signature(label=label[:end], parameters=parameters)


def _parameters(label: str, opener: int) -> tuple[list[str], int]:
    """Those in the parentheses that open there, and where these end."""
    parameters, depth, end = [""], 0, opener
    for character in label[opener:]:
        end += 1
        depth += (character in "(<[") - (character in ")>]")
        if depth == 0 and character == ")":
            break
        if depth == 1 and character == ",":
            parameters.append("")
        else:
            parameters[-1] += character
    parameters[0] = parameters[0].partition("(")[2]
    return [parameter.strip() for parameter in parameters if parameter.strip()], end
