"""Names, and moving through a spec by lines. For flex only LF ends one, with or without a CR before it."""

import re

from ...regexes import lazy_regex

NAME = r"[A-Za-z_][A-Za-z0-9_-]*"
SEPARATOR = lazy_regex(r"^%%", re.MULTILINE)
_BLANK_LINES = lazy_regex(r"(?:[ \t]*+\r?\n)*+")
_BLANKS = lazy_regex(r"[ \t]*")


def next_line(text: str, offset: int) -> int:
    return text.find("\n", offset) + 1 or len(text)


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def content_end(text: str, offset: int) -> int:
    """The end of the line, less its trailing blanks, but not before `offset`."""
    return offset + len(text[offset : next_line(text, offset)].rstrip(" \t\r\n"))


def after_blanks(text: str, offset: int) -> int:
    match = _BLANKS.match(text, offset)
    return match.end() if match else offset


def after_blank_lines(text: str, offset: int) -> int:
    match = _BLANK_LINES.match(text, offset)
    return match.end() if match else offset


def at_line_end(text: str, offset: int) -> bool:
    return offset >= len(text) or text.startswith(("\n", "\r\n"), offset)


def indentation(text: str, offset: int) -> int:
    """The width of the blanks that start the line."""
    start = line_start(text, offset)
    return len(text[start : after_blanks(text, start)].expandtabs())
