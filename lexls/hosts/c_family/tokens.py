"""The tokens, words and comments of C, C++ and Java, for what needs no tree."""

import re
from collections.abc import Iterator
from itertools import accumulate

from ...regexes import lazy_regex

COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)|//[^\r\n]*"
QUOTED = r""""(?:[^"\\\n]|\\(?s:.))*+"?|'(?:[^'\\\n]|\\.)*+'"""
_WORD = r"[^\W\d][\w$]*|\$[\w$]*"
_TOKEN = lazy_regex(
    rf"(?:{COMMENT}|({QUOTED}|{_WORD}|\d[\w.']*|->|::|&&|\|\||[-+<>=!]=|\+\+|--|<<|>>|\S))\s*+"
)
_NOT_CODE = lazy_regex(f"{COMMENT}|{QUOTED}")
_WORDS = lazy_regex(_WORD)
_ONLY_WORDS = bytes(code if chr(code).isalnum() or chr(code) in "_$" else ord(" ") for code in range(256))
_SHORT_WORD = 2
DEFINE = lazy_regex(r"#[ \t]*define[ \t]+(\w+)((?:[^\\\n]++|\\\r?\n|\\)*+)")


def tokens(code: str) -> list[str]:
    """The code without its layout and comments."""
    return list(filter(None, _TOKEN.findall(code)))


def normalized(action: str) -> tuple[str, ...]:
    """An action's tokens, less braces around the whole and empty statements at its end."""
    found = tokens(action)
    if found[:2] == ["%", "{"] and found[-2:] == ["%", "}"]:
        found = found[2:-2]
    elif found[:1] == ["{"]:
        depths = list(accumulate((token == "{") - (token == "}") for token in found))
        end = depths.index(0) if 0 in depths else 0
        if end and all(token == ";" for token in found[end + 1 :]):
            found = found[1:end]
    return () if all(token == ";" for token in found) else tuple(found)


def without_text(code: str) -> str:
    """The code with a blank in place of each comment, string and character constant."""
    return _NOT_CODE.sub(" ", code)


def words(code: str) -> set[str]:
    """The identifiers and keywords outside comments and strings. It may have numbers too."""
    bare = without_text(code)
    if not bare.isascii():
        return set(_WORDS.findall(bare))
    return set(bare.encode().translate(_ONLY_WORDS).decode().split())


def located_tokens(code: str) -> Iterator[tuple[str, int]]:
    """Each token with its offset."""
    return ((match[1], match.start()) for match in _TOKEN.finditer(code) if match[1])


class TokenFinder:
    """Finds a word without cutting all the code into tokens, since a block of it may be very long."""

    def __init__(self, code: str) -> None:
        self._code = code
        self._blanked = _NOT_CODE.sub(lambda text: " " * len(text[0]), f" {code}") + " "

    def offsets(self, token: str) -> Iterator[int]:
        if not token.isidentifier():
            yield from (offset for found, offset in located_tokens(self._code) if found == token)
            return
        text, at = self._blanked, 0
        if len(token) <= _SHORT_WORD:  # It is part of too many longer ones for a loop.
            yield from (
                found.start() - 1 for found in re.finditer(rf"{token}(?<![\w$]{token})(?![\w$])", text)
            )
            return
        while (at := text.find(token, at + 1)) > 0:
            before, after = text[at - 1], text[at + len(token)]
            if not (before.isalnum() or after.isalnum() or before in "_$" or after in "_$"):
                yield at - 1


def comments(code: str) -> Iterator[tuple[int, int]]:
    """The offsets at which each comment starts and ends."""
    return (match.span() for match in _NOT_CODE.finditer(code) if match[0][0] == "/")


def is_word(token: str) -> bool:
    return token[0].isalpha() or token[0] in "_$"


def ends_in_text(code: str) -> bool:
    # With one more character there, whatever is still open reaches past the end.
    return any(found.end() > len(code) for found in _NOT_CODE.finditer(code + " "))
