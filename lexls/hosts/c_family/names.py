"""Lists what a block of code declares, for an editor. Unlike a compiler, it reads both sides of `#ifdef`."""

import re
from collections.abc import Iterator

from ...regexes import lazy_regex
from ...spec.declared import DeclaredName, NameKind
from .declarators import Declarations, is_statement_word
from .outline import FunctionText, Range, after_partner, masked, outline
from .preprocessor import MacroTable

_DEFINE = lazy_regex(r"[ \t]*(#[ \t]*define[ \t]+)(\w+)")
_TYPE_HEAD = lazy_regex(
    r"\b(?:enum\s+class|class|enum|interface|struct|union)\b\s*+(\w*+)[^;(){}=]{0,300}+\{"
)
_ENUMERATOR = lazy_regex(r"[{,]\s*+([^\W\d][\w$]*)(?:\([^()]*\)|[^,;{}])*")
_BEFORE_HEAD = lazy_regex(r".*(?:[;{}]|\n[ \t\r]*\n|\b(?:public|protected|private)\s*:)", re.S)
_BLOCK_MARK = lazy_regex(r"^%[{}]", re.M)
_LONGEST_HEAD = 400


def declared_names(code: str) -> tuple[DeclaredName, ...]:
    """All but the local variables, in order."""
    code = _BLOCK_MARK.sub("  ", code)
    without_text = masked(code)
    parts = outline(without_text, 0, MacroTable([], {}))
    bare = parts.bare
    functions = [_function(bare, text) for text in parts.functions if not is_statement_word(text.name)]
    found = [*_macros(without_text.directives), *functions, *_types(bare, functions)]
    for body in parts.enumerations:
        found += _enumerators(bare, body)
    # An old-style function declares its parameters before its body.
    heads = [(function.start, function.head_end) for function in functions]
    for where in parts.declarations:
        found += [name for name in _declared(code, bare, where) if not _is_within(name.offset, heads)]
    for record in parts.records:
        owner = next(filter(None, record.names), "")
        for where in record.fields:
            found += [name._replace(owner=owner) for name in _declared(code, bare, where)]
    return tuple(sorted(found, key=lambda name: name.offset))


def _macros(directives: list[tuple[str, int]]) -> Iterator[DeclaredName]:
    for line, offset in directives:
        if head := _DEFINE.match(line):
            end = offset + len(line.rstrip())
            yield DeclaredName(
                name=head[2],
                kind=NameKind.MACRO,
                offset=offset + head.start(2),
                start=offset + head.start(1),
                end=end,
                head_end=end,
            )


def _function(bare: str, text: FunctionText) -> DeclaredName:
    offset = bare.rindex(text.name, 0, text.parameters[0])
    head = bare[offset : text.body[0]]
    return DeclaredName(
        name=text.name,
        kind=NameKind.FUNCTION,
        offset=offset,
        start=_head_start(bare, offset),
        end=text.body[1],
        head_end=offset + len(head.rstrip()),
        owner=text.owner or None,
    )


def _types(bare: str, functions: list[DeclaredName]) -> Iterator[DeclaredName]:
    spans = [(function.start, function.end) for function in functions]
    for head in _TYPE_HEAD.finditer(bare):
        if head[1] and not _is_within(head.start(), spans):
            end = after_partner(bare, head.end() - 1)
            yield DeclaredName(
                name=head[1],
                kind=NameKind.TYPE,
                offset=head.start(1),
                start=_head_start(bare, head.start()),
                end=end,
                head_end=end,
            )


def _enumerators(bare: str, body: Range) -> Iterator[DeclaredName]:
    # In Java, methods may follow a `;`.
    semicolon = bare.find(";", *body)
    for item in _ENUMERATOR.finditer(bare, body[0], body[1] if semicolon < 0 else semicolon):
        start, end = item.start(1), item.start() + len(item[0].rstrip())
        yield DeclaredName(
            name=item[1], kind=NameKind.CONSTANT, offset=start, start=start, end=end, head_end=end
        )


def _declared(code: str, bare: str, where: Range) -> list[DeclaredName]:
    start, end = where
    return Declarations(code, end - len(bare[start:end].lstrip()), end).outermost()


def _head_start(bare: str, name: int) -> int:
    start = max(0, name - _LONGEST_HEAD)
    if before := _BEFORE_HEAD.match(bare, start, name):
        start = before.end()
    return name - len(bare[start:name].lstrip())


def _is_within(offset: int, ranges: list[Range]) -> bool:
    return any(start <= offset < end for start, end in ranges)
