"""Cuts Standard ML and OCaml into words."""

import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ...regexes import compile_regex, lazy_regex
from .extents import OCAML_CHARACTER, OCAML_QUOTATION, STRING, ocaml_end, sml_comment_end


class WordKind(Enum):
    NAME = auto()
    """With its qualifiers, as in `Tokens.ID`."""
    NUMBER = auto()
    STRING = auto()
    CHARACTER = auto()
    MARK = auto()
    """A keyword, an operator or punctuation."""
    COMMENT = auto()
    END = auto()


class MlWord(NamedTuple):
    kind: WordKind
    text: str
    start: int
    end: int


class MlLanguage(NamedTuple):
    syntax: str
    """A regular expression for a word, with a group named after each `WordKind`."""
    keywords: frozenset[str]
    comment_end: Callable[[str, int], int | None]


_NAME = r"[^\W\d][\w']*+"
_SML_KEYWORDS = """
    abstype and andalso as case datatype do else end eqtype exception fn fun functor handle if in include
    infix infixr let local nonfix of op open orelse raise rec sharing sig signature struct structure then
    type val where while with withtype before div mod o
"""
_OCAML_KEYWORDS = """
    and as assert asr begin class constraint do done downto else end exception external for fun function
    functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable
    new nonrec object of open or private rec sig struct then to try type val virtual when while with
"""

SML = MlLanguage(
    syntax=rf"(?P<COMMENT>\(\*)|(?P<STRING>{STRING})|(?P<CHARACTER>#{STRING})"
    rf"|(?P<NUMBER>~?[0-9]\w*+(?:\.[0-9]\w*+)?)|(?P<NAME>'*{_NAME}(?:\.{_NAME})*+(?:\.[-+*/<>=^@~]++)?)"
    r"|(?P<MARK>:=|=>|[-!%&$+/:<=>?@\\~`^|*]++|\S)",
    keywords=frozenset(_SML_KEYWORDS.split()),
    comment_end=sml_comment_end,
)
OCAML = MlLanguage(
    syntax=rf"(?P<COMMENT>\(\*)|(?P<STRING>{STRING}|{OCAML_QUOTATION})|(?P<CHARACTER>{OCAML_CHARACTER})"
    rf"|(?P<NUMBER>[0-9]\w*+(?:\.(?!\.)\w*+)?)|(?P<NAME>[`']?(?:[A-Z][\w']*+\.(?=[^\W\d]))*+{_NAME})"
    r"|(?P<MARK>:[=:>]?|;;|\.\.|\[\||\|\]|\[@++|[-!%&$+/<=>?@~^|*][-!%&$+/:<=>?@~^|*.]*+|\S)",
    keywords=frozenset(_OCAML_KEYWORDS.split()),
    comment_end=ocaml_end,
)


def ml_words(code: str, language: MlLanguage) -> Iterator[MlWord]:
    """Comments too. One that is never closed runs to the end."""
    search, at = compile_regex(language.syntax).search, 0
    while match := search(code, at):
        kind, (start, at) = WordKind[match.lastgroup or "MARK"], match.span()
        if kind is WordKind.COMMENT:
            at = language.comment_end(code, start) or len(code)
        elif kind is WordKind.STRING and code[start] == "{":
            closing = f"|{match['delimiter']}}}"
            at = code.find(closing, at) + len(closing) if closing in code[at:] else len(code)
        elif kind is WordKind.NAME and match[0] in language.keywords:
            kind = WordKind.MARK
        yield MlWord(kind, code[start:at], start, at)


def located_words(code: str, language: MlLanguage) -> Iterator[tuple[str, int]]:
    """Each word that is not a comment, with its offset."""
    return ((word.text, word.start) for word in ml_words(code, language) if word.kind is not WordKind.COMMENT)


_ESCAPE = lazy_regex(
    r"\\(?:(?P<decimal>[0-9]{3})|(?:x|u(?=[0-9A-Fa-f]{4}))(?P<hex>(?<=x)[0-9A-Fa-f]{2}|(?<=u)[0-9A-Fa-f]{4})"
    r"|o(?P<octal>[0-7]{3})|\^(?P<control>[@-_])|(?P<gap>\s++\\|\r*\n[ \t]*+)|(?P<other>[\s\S]))"
)
_LETTER_ESCAPES = dict(zip("abtnvfr", "\a\b\t\n\v\f\r", strict=True))


def literal_text(written: str) -> str:
    """What a string or a character stands for."""
    if written[0] == "{":
        return written[written.index("|") + 1 : written.rindex("|")]
    return _ESCAPE.sub(_unescaped, written.removeprefix("#")[1:-1])


def _unescaped(match: re.Match[str]) -> str:
    for group, base in (("decimal", 10), ("hex", 16), ("octal", 8)):
        if match[group]:
            return chr(int(match[group], base))
    if match["control"]:
        return chr(ord(match["control"]) - ord("@"))
    return "" if match["gap"] else _LETTER_ESCAPES.get(match["other"], match["other"])
