"""Text that both programs accept, and read as something other than it seems."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from ...regexes import lazy_regex
from ...spec.pattern import PatternToken, TokenKind
from ...spec.wording import excerpt
from ..ordered.terminals import Remark
from .lexer import NAME, MllexLexer

_CONTROL_ESCAPES = {"a": r"\007", "e": r"\027", "f": r"\012", "v": r"\011"}
_CLASS_ESCAPES = {"d": "0-9", "s": r"\ \t\r\n", "w": "A-Za-z0-9_"}
_HEX_ESCAPE = lazy_regex(r"\\x[0-9A-Fa-f]{2}")
_CONTROL_KEY = lazy_regex(r"\\\^[A-Z]")
# In octal, these are carriage return and delete. In decimal, they are bytes that few would mean.
_OCTAL_ESCAPES = {r"\015": r"\r", r"\177": r"\127"}
_NAMED_CLASS = lazy_regex(
    r"\[:(?:alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):\]"
)
_BRACED_NAME = lazy_regex(rf"\{{({NAME})\}}")


def traps(cut: MllexLexer) -> Iterator[Remark]:
    for before, token in pairwise(cut.tokens):
        if token.kind is TokenKind.QUANTIFIER:
            yield from _partial_repeat(cut, before, token)
    for token in cut.tokens:
        if token.kind is TokenKind.STRING and token.end - token.start == 2 and cut.terminals:
            advice = r"remove it, or write `\"` to match a quote"
            yield Remark(token.start, token.end, '`""` is nothing at all to ML-Lex', advice).misread()
    for start, end in cut.escapes:
        yield from _foreign_escape(cut, start, end)
    yield from _named_classes(cut)


def unexpanded_names(cut: MllexLexer) -> Iterator[tuple[str, Remark]]:
    """What looks like the use of a definition in a string or a class. It matters if there is one."""
    for token in cut.tokens:
        if token.kind in (TokenKind.STRING, TokenKind.CLASS):
            for match in _BRACED_NAME.finditer(cut.text, token.start, token.end):
                where = "a string" if token.kind is TokenKind.STRING else "a class"
                message = f"in {where}, `{match[0]}` is just those characters, and not the definition"
                yield match[1], Remark(*match.span(), message, f"use it outside {where}").misread()


def _partial_repeat(cut: MllexLexer, before: PatternToken, quantifier: PatternToken) -> Iterator[Remark]:
    """A quantifier takes one byte, even after a string or a character of several."""
    start, end = before.start, before.end
    if before.kind is TokenKind.TEXT:
        start = end - 1
    elif before.kind not in (TokenKind.STRING, TokenKind.ESCAPE):
        return
    written, operator = cut.text[start:end], cut.text[quantifier.start : quantifier.end]
    if written.isascii() and (
        before.kind is not TokenKind.STRING or re.fullmatch(r'"(?:\\\d{3}|\\?.)?"', written)
    ):
        return
    if written.isascii() or len(written.encode(cut.reading.encoding, "replace").strip(b'"\\')) > 1:
        unit = "character" if written.isascii() else "byte"
        message = f"`{operator}` applies only to the last {unit} of {excerpt(written)}"
        yield Remark(start, quantifier.end, message, replacement=f"({written}){operator}").misread()


def _foreign_escape(cut: MllexLexer, start: int, end: int) -> Iterator[Remark]:
    text = cut.text
    written, meant = text[start:end], None
    if written in _OCTAL_ESCAPES:
        message = f"the digits of `{written}` are decimal, so it is the byte {int(written[1:])}"
        yield Remark(start, end, message, replacement=_OCTAL_ESCAPES[written]).misread()
        return
    if match := _HEX_ESCAPE.match(text, start):
        end, meant = match.end(), f"\\{int(match[0][2:], 16):03}"
    elif (match := _CONTROL_KEY.match(text, start)) and _kind_at(cut, start) is TokenKind.STRING:
        end, meant = match.end(), f"\\{ord(match[0][2]) - ord('@'):03}"
    elif written[1:] in _CONTROL_ESCAPES:
        meant = _CONTROL_ESCAPES[written[1:]]
    elif written[1:] not in _CLASS_ESCAPES:
        return
    advice = None
    if meant is None:
        members, kind = _CLASS_ESCAPES[written[1:]], _kind_at(cut, start)
        if kind is TokenKind.STRING:
            advice = f"write `[{members}]`, outside the quotes"
        else:
            meant = members if kind is TokenKind.CLASS else f"[{members}]"
    message = f"ML-Lex has no escape `{text[start:end]}`, and so matches the text `{text[start + 1 : end]}`"
    yield Remark(start, end, message, advice, meant).misread()


def _named_classes(cut: MllexLexer) -> Iterator[Remark]:
    for match in _NAMED_CLASS.finditer(cut.text):
        if _kind_at(cut, match.start()) is TokenKind.CLASS:
            message = f"ML-Lex has no named classes: `{match[0]}` is just those characters"
            yield Remark(*match.span(), message, "list the characters, as in `[A-Za-z]`").misread()


def _kind_at(cut: MllexLexer, offset: int) -> TokenKind:
    return cut.tokens[bisect_right(cut.tokens, offset, key=lambda token: token.start) - 1].kind
