"""Cuts a bison or yacc grammar into lexemes. A block of host code is one lexeme."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.source import Source, Span

COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)|//[^\r\n]*"
STRING = r'"(?:[^"\\\n]|\\\r\n|\\(?s:.))*+"'
CHARACTER = r"'(?:[^'\\\n]|\\.)*+'"

# bison takes a comma for a blank, and skips `#line`.
_LEXEME = lazy_regex(
    rf"""(?:[\s,]++|/\*(?s:.*?)\*/|//[^\r\n]*|(?m:^)\#line\ [^\n]*)*+
    (?: _\((?P<translated>{STRING})\)
      | (?P<name>[A-Za-z_.][\w.-]*+)
      | (?P<character>{CHARACTER})
      | (?P<string>{STRING})
      | (?P<number>0[xX][0-9a-fA-F]+|[0-9]+)
      | (?P<code>\{{|%\?\s*\{{)
      | (?P<prologue>%\{{)
      | (?P<directive>%[A-Za-z][\w-]*)
      | (?P<tag><)
      | \[\s*(?P<label>[A-Za-z_.][\w.-]*)\s*\]
      | (?P<mark>%%|[:|;=])
      | (?P<stray>\S)
    )""",
    re.VERBOSE | re.ASCII,
)
_SKIPPED = rf"{COMMENT}|{STRING}|{CHARACTER}"
_NEXT_BRACE = lazy_regex(rf"""(?:[^{{}}/"']++|{_SKIPPED}|[/"'])*+([{{}}])""")
_PROLOGUE = lazy_regex(rf"""(?:[^%/"']++|{_SKIPPED}|[/"']|%(?!\}}))*+%\}}""")
_ANGLE = lazy_regex(r"->|[<>]")
_ESCAPES = {"a": 7, "b": 8, "t": 9, "n": 10, "v": 11, "f": 12, "r": 13, "\\": 92, "'": 39, '"': 34, "?": 63}
_NUMERIC_ESCAPE = lazy_regex(r"\\(?:([0-7]{1,3})|[xuU]([0-9a-fA-F]+))")


class Lexeme(NamedTuple):
    kind: str
    """A group's name in `_LEXEME`, the text of a mark, "epilogue", "unclosed" or "end"."""
    span: Span
    """Code and tags are without their brackets."""


def lexemes(source: Source) -> Iterator[Lexeme]:
    text, at, separators = source.text, 0, 0
    while found := _LEXEME.match(text, at):
        kind = found.lastgroup or "stray"
        start, end = found.span(kind)
        at = found.end()
        if kind in ("code", "prologue", "tag"):
            closing = _closing_bracket(kind, text, at)
            if closing is None:
                # What follows may still declare tokens, which an editor wants while this is being typed.
                yield Lexeme("unclosed", Span(source, start, end))
                line_start = re.compile(r"^%[%a-z]", re.MULTILINE).search(text, at)
                if line_start is None or separators:
                    break
                at = line_start.start()
                continue
            start, (end, at) = at, closing
        elif kind == "mark":
            kind = found[kind]
            separators += kind == "%%"
            if separators == 2:
                yield Lexeme("epilogue", Span(source, at, len(text)))
                break
        yield Lexeme("string" if kind == "translated" else kind, Span(source, start, end))
    yield Lexeme("end", Span(source, len(text), len(text)))


def _closing_bracket(kind: str, text: str, at: int) -> tuple[int, int] | None:
    """Its start and end, for a bracket that opened just before `at`."""
    if kind == "prologue":
        whole = _PROLOGUE.match(text, at)
        return (whole.end() - 2, whole.end()) if whole else None
    depth = 1
    if kind == "tag":
        for angle in _ANGLE.finditer(text, at, at + 1000):
            depth += (angle[0] == "<") - (angle[0] == ">")
            if not depth:
                return angle.span()
        return None
    while brace := _NEXT_BRACE.match(text, at):
        at = brace.end()
        depth += 1 if brace[1] == "{" else -1
        if not depth:
            return at - 1, at
    return None


def character_code(literal: str) -> int | None:
    """The byte that a literal such as `'\\n'` stands for."""
    inside = literal[1:-1]
    if len(inside) == 1:
        return ord(inside) if ord(inside) < 256 else None
    if numeric := _NUMERIC_ESCAPE.fullmatch(inside):
        code = int(numeric[1], 8) if numeric[1] else int(numeric[2], 16)
        return code if code < 256 else None
    return _ESCAPES.get(inside[1:]) if inside.startswith("\\") else None


def character_name(code: int) -> str:
    """One spelling for each character token, the one that bison's reports use."""
    for letter, value in _ESCAPES.items():
        if value == code and letter not in '"?':
            return f"'\\{letter}'"
    return f"'{chr(code)}'" if 32 <= code < 127 else f"'\\{code:03o}'"
