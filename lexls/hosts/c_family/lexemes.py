"""Cuts C, C++ and Java into lexemes, and reads their literals."""

import re
from typing import TypeAlias

from ...regexes import lazy_regex
from ...spec.trees import Char

Lexeme: TypeAlias = tuple[str, int, int]
"""Its text, start and end."""

COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)|//[^\r\n]*"
LITERAL = (
    r'R"(?P<fence>\w*)\((?s:.*?)\)(?P=fence)"|"""\s*\n(?s:.*?)"""'
    r"""|"(?:[^"\\\n]|\\\r\n|\\(?s:.))*+"?|'(?:[^'\\\n]|\\.)*+'"""
)
DIRECTIVE = rf"^[ \t]*\#(?:{COMMENT}|{LITERAL.replace('fence', 'mark')}|\\\r?\n|[^\n])*+"
_CODE = (
    rf"(?:[LuU]|u8)?(?:{LITERAL})|[^\W\d][\w$]*|\$[\w$]*|\.?\d(?:[eEpP][-+]|[\w.]|'(?=\w))*"
    r"|->|::|&&|\|\||\+\+|--|\#\#|\.\.\.|(?:<<|>>>?|[-+*/%&|^<>=!])=?|\S"
)
_COMMONEST = r"[a-tv-zA-KM-QSTV-Z_][\w$]*|[(){};,]"
"""Cases of `_CODE`, which are worth trying first."""
_BLANKS = r"(?:[ \t\r]*+\n)*+(?:[ \t]++(?!\#))?"
_WITH_DIRECTIVES = lazy_regex(rf"(?:{COMMENT}|\\\r?\n|({_COMMONEST}|{DIRECTIVE}|{_CODE})){_BLANKS}", re.M)
_PLAIN = lazy_regex(rf"(?:{COMMENT}|\\\r?\n|({_COMMONEST}|{_CODE}))\s*+")
_ESCAPE = lazy_regex(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,6})|u+([0-9a-fA-F]{4})|(\r\n|.))", re.S)
_ESCAPED = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True)) | {"\n": "", "\r\n": ""}
_INTEGER = lazy_regex(r"(0[xX][0-9a-fA-F]{1,16}|0[bB][01]{1,64}|\d{1,20})[uUlLzZ]*")


def cut(text: str, start: int, end: int, directives: bool) -> list[Lexeme]:
    """With `directives`, a line for the preprocessor is one lexeme."""
    pattern = _WITH_DIRECTIVES if directives and text.find("#", start, end) >= 0 else _PLAIN
    return [
        (match[1], match.start(), match.end(1)) for match in pattern.finditer(text, start, end) if match[1]
    ]


def is_name(word: str) -> bool:
    return word.isidentifier() or ((word[:1].isalpha() or word[:1] in ("_", "$")) and word[-1] not in "\"'")


def is_directive(word: str) -> bool:
    return word[0] in "# \t" and word not in ("#", "##")


def integer_value(word: str) -> int | None:
    match = _INTEGER.fullmatch(word.replace("_", "").replace("'", ""))
    if match is None:
        return None
    try:
        return int(match[1], 8 if match[1].isdigit() and match[1][0] == "0" else 0)
    except ValueError:
        return None


def string_value(word: str, as_bytes: bool) -> str:
    """With `as_bytes`, there is a character for each byte."""
    quote = word.index(word[-1]) if word[-1] in "\"'" else word.index('"')
    body = word[quote + 1 : -1]
    if as_bytes and not body.isascii():
        body = body.encode("utf-8", "replace").decode("latin-1")
    if word[:quote].endswith("R"):
        return body[body.find("(") + 1 : body.rfind(")")]
    return _ESCAPE.sub(_unescaped, body) if "\\" in body else body


def character_value(word: str, as_bytes: bool) -> Char | None:
    text = string_value(word, as_bytes)
    if len(text) != 1:
        return None
    code = ord(text)
    return Char(code - 256 if as_bytes and 127 < code < 256 and word[0] == "'" else code)


def _unescaped(match: re.Match[str]) -> str:
    octal, hexadecimal, unicode, other = match.groups()
    if other is not None:
        return _ESCAPED.get(other, other)
    return chr(min(int(octal, 8) if octal else int(hexadecimal or unicode, 16), 0x10FFFF))
