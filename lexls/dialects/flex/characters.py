"""Characters, escapes and bracket expressions. flex reads all of them as bytes."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...automata.charset import CharSet
from ...automata.regex import Regex, chars
from ...regexes import lazy_regex
from ...spec.pattern import ClassItem
from ...spec.wording import excerpt
from .options import Mode

ESCAPE = r"\\(?:[0-7]{1,3}|[xX][0-9A-Fa-f]{1,2}|[^\r\n])"
_NAMED = r"\[:\^?[A-Za-z]+:\]"
CLASS = rf"\[\^?+(?>{_NAMED}|\\.|[^\n])(?>{_NAMED}|\\.|[^\]\n])*+\]"

_MEMBER = lazy_regex(rf"({_NAMED})|({ESCAPE})|(.)", re.DOTALL)
_CHARACTER = lazy_regex(rf"({ESCAPE})|(.)", re.DOTALL)
_CONTROLS = {"a": 7, "b": 8, "t": 9, "n": 10, "v": 11, "f": 12, "r": 13}
_UPPER, _LOWER, _DIGIT = CharSet([(65, 90)]), CharSet([(97, 122)]), CharSet([(48, 57)])
POSIX_CLASSES = {
    "alnum": _UPPER | _LOWER | _DIGIT,
    "alpha": _UPPER | _LOWER,
    "blank": CharSet.of(" \t"),
    "cntrl": CharSet([(0, 31), (127, 127)]),
    "digit": _DIGIT,
    "graph": CharSet([(33, 126)]),
    "lower": _LOWER,
    "print": CharSet([(32, 126)]),
    "punct": CharSet([(33, 47), (58, 64), (91, 96), (123, 126)]),
    "space": CharSet([(9, 13), (32, 32)]),
    "upper": _UPPER,
    "xdigit": _DIGIT | CharSet.of("abcdefABCDEF"),
}


class Mistake(Exception):
    """Something wrong in a piece of a pattern, with offsets into that piece."""

    def __init__(
        self, start: int, end: int, message: str, help: str | None = None, code: str = "syntax-error"
    ):
        self.start, self.end, self.message, self.help, self.code = start, end, message, help, code

    def shifted(self, offset: int) -> "Mistake":
        return Mistake(self.start + offset, self.end + offset, self.message, self.help, self.code)


class Bracket(NamedTuple):
    """`listed` is what stands between the brackets, before any `^` is applied."""

    listed: CharSet
    negated: bool
    items: tuple[ClassItem, ...] = ()

    def matched(self, alphabet_size: int) -> CharSet:
        return CharSet.below(alphabet_size) - self.listed if self.negated else self.listed


def literal_bytes(text: str, mode: Mode) -> list[Regex]:
    """A regex for each byte of unquoted text, or of the inside of a string."""
    if text.isascii() and "\\" not in text:
        return list(map(_byte_folded if mode.caseless else _byte, text.encode()))
    codes = [code for match in _CHARACTER.finditer(text) for code in _codes(match, bool(match[1]), mode)]
    return list(map(_byte_folded if mode.caseless else _byte, codes))


@lru_cache(maxsize=4096)
def bracket(text: str, mode: Mode) -> Bracket:
    """Read a whole bracket expression. Raises `Mistake`."""
    negated = text[1] == "^"
    members = list(_members(text, 1 + negated, mode))
    ranges: list[tuple[int, int]] = []
    items = []
    index = 0
    while index < len(members):
        member = members[index]
        index += 1
        if isinstance(member, CharSet):
            ranges += member.ranges
            continue
        if member.first < 0:
            raise Mistake(member.start, member.end, "this `-` is not between two characters", r"write `\-`")
        dash, last = [*members[index : index + 2], None, None][:2]
        if isinstance(dash, ClassItem) and dash.first < 0 and isinstance(last, ClassItem) and last.first >= 0:
            member = ClassItem(
                member.start, last.end, member.first, last.first, member.escaped or last.escaped
            )
            index += 2
            if member.first > member.last:
                message = f"the range {excerpt(text[member.start : member.end])} runs backwards"
                raise Mistake(member.start, member.end, message, r"swap its ends, or write `\-` for a hyphen")
        items.append(member)
        ranges.append((member.first, member.last))
        if mode.caseless and _is_letter(member.first) and _is_letter(member.last):
            ranges.append((member.first ^ 32, member.last ^ 32))
    return Bracket(CharSet(ranges), negated, tuple(items))


def _members(text: str, start: int, mode: Mode) -> Iterator[ClassItem | CharSet]:
    """Bytes and named classes. A `-` that is neither first nor last comes as the code -1."""
    end = len(text) - 1
    for match in _MEMBER.finditer(text, start, end):
        if match[1]:
            yield _named_class(match, mode)
        elif match[0] == "-" and start < match.start() < end - 1:
            yield ClassItem(*match.span(), -1, -1)
        else:
            for code in _codes(match, bool(match[2]), mode):
                yield ClassItem(*match.span(), code, code, bool(match[2]))


def _named_class(match: re.Match[str], mode: Mode) -> CharSet:
    name = match[0].strip("[:^]").lower()
    if name not in POSIX_CLASSES:
        raise Mistake(
            *match.span(), f"there is no class `{match[0]}`", f"use one of {', '.join(POSIX_CLASSES)}"
        )
    folds = mode.caseless and name in ("lower", "upper")
    if match[0][2] != "^":
        return POSIX_CLASSES["alpha" if folds else name]
    return CharSet() if folds else CharSet.below(mode.alphabet_size) - POSIX_CLASSES[name]


def _codes(match: re.Match[str], escaped: bool, mode: Mode) -> bytes:
    text = match[0][escaped:]
    if escaped and text[0] in "01234567":
        codes = bytes([int(text, 8) & 0xFF])
    elif escaped and text[0] == "x":
        codes = bytes([int(text[1:] or "0", 16)])
    elif escaped and text in _CONTROLS:
        codes = bytes([_CONTROLS[text]])
    else:
        try:
            codes = text[0].encode(mode.encoding, "surrogateescape")
        except UnicodeError:
            codes = text[0].encode("utf-8", "surrogatepass")
    if max(codes) >= mode.alphabet_size:
        message = f"{excerpt(match[0])} is outside the alphabet of this 7-bit scanner"
        raise Mistake(*match.span(), message, "add `%option 8bit`")
    return codes


def _is_letter(code: int) -> bool:
    return 97 <= code | 32 <= 122


@lru_cache(maxsize=256)
def _byte(code: int) -> Regex:
    return chars(CharSet([(code, code)]))


@lru_cache(maxsize=256)
def _byte_folded(code: int) -> Regex:
    return chars(CharSet([(code, code), (code ^ 32, code ^ 32)])) if _is_letter(code) else _byte(code)
