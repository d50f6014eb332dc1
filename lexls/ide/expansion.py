"""A pattern with its definitions written out."""

import re
from collections.abc import Iterator

from ..spec.model import Spec
from ..spec.pattern import PartKind, Pattern, TokenKind, Use
from ..spec.source import Span

_BLANKS = re.compile(r"\s+")
_SELF_CONTAINED = (PartKind.ATOM, PartKind.GROUP, PartKind.NAME)


def expanded(spec: Spec, pattern: Pattern, longest: int = 600) -> str:
    """On one line, and cut short with `...` past `longest` characters."""
    text = ""
    stack = [_pieces(spec, pattern)]
    # Each step counts against the length, since a chain of definitions need add no text.
    for _ in range(20 * longest):
        piece = next(stack[-1], None)
        if piece is None:
            stack.pop()
        elif isinstance(piece, str):
            text += piece
        else:
            stack.append(_pieces(spec, piece))
        if not stack or len(text) > longest:
            break
    return text[:longest] + ("..." if stack else "")


def with_brackets(spec: Spec, pattern: Pattern, use: Use) -> Span:
    text, (opener, closer) = pattern.span.text, spec.dialect.reference.name_brackets
    end = text.find(closer, use.end)
    return pattern.span.part(text.rfind(opener, 0, use.start), use.end if end < 0 else end + len(closer))


def is_self_contained(pattern: Pattern) -> bool:
    """Whether an operator next to the pattern's text would apply to all of it."""
    head = pattern.head
    return head is not None and head.kind in _SELF_CONTAINED


def _pieces(spec: Spec, pattern: Pattern) -> Iterator[str | Pattern]:
    text, done = pattern.span.text, 0
    uses = iter(pattern.uses)
    use = next(uses, None)
    for token in pattern.tokens:
        if token.kind is TokenKind.COMMENT:
            done = token.end
            continue
        yield _BLANKS.sub(" ", text[done : token.start])
        done = token.start
        while use is not None and use.start < token.end:
            braces = with_brackets(spec, pattern, use)
            if definition := spec.definition_of(use.name, pattern.span):
                body = definition.pattern
                is_bare = pattern.pasted or is_self_contained(body) or braces == pattern.span
                yield text[done : braces.start - pattern.span.start]
                yield from (body,) if is_bare else ("(", body, ")")
                done = braces.end - pattern.span.start
            use = next(uses, None)
        yield text[done : token.end]
        done = token.end
    yield _BLANKS.sub(" ", text[done:])
