"""Hover on a name in host code: one of the spec's own, a token of the grammar, or the generator's."""

import os
import textwrap
from collections.abc import Sequence

from ..parser_grammars.model import Grammar
from ..spec.declared import NameKind
from ..spec.model import Spec
from ..spec.source import Span
from ..spec.writing import shortened
from .code_names import CodeName, access_at, name_at
from .cursor import Cursor
from .markdown import block, inline
from .parser_tokens import describe_token, token_at
from .signatures import builtin_declaration

_MOST_LINES = 12
_LONGEST_LINE = 120
_LONGEST_COMMENT = 4_000


def explain_name(cursor: Cursor, grammars: Sequence[Grammar]) -> tuple[Span, str] | None:
    """The name at the cursor, and Markdown about it."""
    spec, word, code = cursor.spec, cursor.word(), cursor.code()
    own = name_at(cursor)
    if own is None and (token := token_at(cursor, grammars)):
        return token[0], describe_token(token[1])
    if code is None or cursor.is_in_prose(code):
        return None
    reference = spec.dialect.reference
    is_member, owner = access_at(cursor, code)
    name = f"{owner}.{word.text}" if f"{owner}.{word.text}" in reference.functions else word.text
    meaning = reference.functions.get(name)
    if own is not None:
        return word, "\n\n".join(filter(None, [describe_name(spec, own, cursor.source.path), meaning]))
    if is_member and owner in reference.token_values:
        return next(((word, text) for g in grammars if (text := describe_member(spec, g, word.text))), None)
    if meaning is None:
        return None
    if declaration := builtin_declaration(spec, name):
        return word, f"{block(declaration, reference.code_language)}\n\n{meaning}"
    return word, meaning if meaning.startswith((f"`{name}(", f"`{name} ")) else f"{inline(name)}: {meaning}"


def describe_name(spec: Spec, name: CodeName, seen_from: str) -> str:
    """Its declaration as written, with its comment. `seen_from` is the path of the reader's file."""
    declared, source = name.declared, name.code.source
    kind = "local variable" if name.scope else declared.kind.name.lower()
    if declared.owner:
        kind = f"{'method' if declared.kind is NameKind.FUNCTION else 'member'} of {inline(declared.owner)}"
    file = "" if source.path == seen_from else f" of {inline(os.path.basename(source.path))}"
    lines = [*_comment_above(spec, name), *_cut(_dedented(_with_comment_after(spec, name)))]
    code = block("\n".join(lines), spec.dialect.reference.code_language)
    return f"{code}\n\n{kind[0].upper()}{kind[1:]}, line {name.focus.line}{file}"


def describe_member(spec: Spec, grammar: Grammar, name: str) -> str | None:
    """Of the union that holds the values of tokens."""
    if name not in grammar.members:
        return None
    member = grammar.members[name]
    line = member.span.source.line_span(member.span.line)
    declaration = block(shortened(line.text.strip(), _LONGEST_LINE), spec.dialect.reference.code_language)
    file = inline(os.path.basename(grammar.source.path))
    return f"{declaration}\n\nMember of the union of values, line {line.line} of {file}"


def _with_comment_after(spec: Spec, name: CodeName) -> Span:
    head = name.head
    rest = Span(head.source, head.end, min(name.code.end, head.source.line_span(head.last_line).end))
    for start, end in spec.dialect.host.comments(rest.text):
        if not rest.text[:start].strip(" \t;,"):
            return head._replace(end=rest.start + end)
    return head


def _comment_above(spec: Spec, name: CodeName) -> list[str]:
    """The comments that have the lines straight above the declaration to themselves."""
    source, start = name.code.source, name.head.start
    window = max(name.code.start, start - _LONGEST_COMMENT)
    window = max(name.code.start, source.line_starts[source.line_of(window) - 1])
    for first, last in reversed(list(spec.dialect.host.comments(source.text[window:start]))):
        comment = Span(source, window + first, window + last)
        is_adjacent = source.line_of(start) - comment.last_line == 1
        margin = source.text[max(name.code.start, source.line_span(comment.line).start) : comment.start]
        if not is_adjacent or margin.strip() or source.text[comment.end : start].strip():
            break
        start = comment.start
    lines = _dedented(Span(source, start, name.head.start))
    # A ruled line only sets functions apart.
    return _cut(lines) if any(character.isalpha() for line in lines for character in line) else []


def _dedented(span: Span) -> list[str]:
    before = span.source.text[span.source.line_span(span.line).start : span.start]
    margin = before if before.isspace() else ""
    return textwrap.dedent((margin + span.text.rstrip()).replace("\r\n", "\n").expandtabs(4)).splitlines()


def _cut(lines: list[str]) -> list[str]:
    """The last line stays, since it may close a comment or a brace."""
    if len(lines) > _MOST_LINES:
        indent = lines[_MOST_LINES - 3].removesuffix(lines[_MOST_LINES - 3].lstrip())
        lines = [*lines[: _MOST_LINES - 2], f"{indent}...", lines[-1]]
    return [shortened(line.rstrip(), _LONGEST_LINE) for line in lines]
