"""Finds where an action ends, as flex does: by braces, strings and `/* */`, with no idea of `//`."""

import re
from typing import NamedTuple

from ...regexes import lazy_regex
from .characters import Mistake
from .lines import NAME, after_blanks, content_end, indentation, line_start, next_line

_COMMENT = r"/\*(?:[^*]++|\*(?!/))*+\*/"
_STRING, _CHARACTER = (rf"{quote}(?:[^{quote}\\\n]++|\\\r\n|\\(?s:.))*+{quote}" for quote in "\"'")
# Inside braces, a quote that is never closed hides the rest of its line.
_TO_NEXT_BRACE = lazy_regex(rf"""(?:[^{{}}"'/]++|{_STRING}|{_CHARACTER}|["'].*|{_COMMENT}|/(?!\*))*+""")
_TO_BRACE_OR_LINE_END = lazy_regex(rf"""(?:[^{{}}"'/\n]++|{_STRING}|{_CHARACTER}|{_COMMENT}|/(?!\*))*+""")
_TO_BLOCK_END = lazy_regex(rf"(?:[^%/]++|{_COMMENT}|/(?!\*)|%(?!\}}))*+")
_LIKE_A_RULE = lazy_regex(
    rf"""%%|["\[<\\.^]|\{{{NAME}\}}"""
    rf"""|(?!(?:if|else|for|while|do|switch|try|catch)\b|[}}/\#])[^\s;]++[ \t]++[{{|]"""
    r"|[^\s;=]++[ \t]++(?:return|BEGIN|ECHO)\b"
)
_LONGEST_GUESS = 20_000


class Extent(NamedTuple):
    """`end` is at the end of the action's last line. With a mistake, that is a guess."""

    end: int
    mistake: Mistake | None = None
    open_quote: int | None = None


def action_extent(text: str, start: int, limit: int) -> Extent:
    """The action that begins at `start`: to the first line end outside braces, before `limit`."""
    if text.startswith("%{", start):
        return _block_extent(text, start, limit)
    offset, depth = start, 0
    while True:
        skipped = (_TO_NEXT_BRACE if depth > 0 else _TO_BRACE_OR_LINE_END).match(text, offset, limit)
        assert skipped is not None
        offset = skipped.end()
        stop = text[offset] if offset < limit else ""
        if stop in ("{", "}"):
            depth += 1 if stop == "{" else -1
            offset += 1
        elif stop == "/":
            mistake = Mistake(offset, offset + 2, "this comment is never closed", "add `*/`")
            return Extent(max(likely_end(text, start), content_end(text, offset)), mistake)
        elif depth > 0:
            return unclosed_extent(text, start)
        elif stop in ("'", '"'):
            return Extent(content_end(text, offset), open_quote=offset)
        else:
            return Extent(_trimmed(text, start, offset))


def unclosed_extent(text: str, start: int) -> Extent:
    end = likely_end(text, start)
    brace = _unclosed_brace(text, start, end)
    advice = "add a `}`"
    if re.search(r"//.*['\"{]", text[start:end]):
        advice += "; flex does not know `//`, so a brace or a quote in such a comment counts"
    return Extent(end, Mistake(brace, brace + 1, "this `{` is never closed", advice))


def likely_end(text: str, start: int) -> int:
    """Where an action that never ends was meant to: before the next line that looks like a rule."""
    margin, offset = indentation(text, start), next_line(text, start)
    # Unbounded, a file of nothing but broken actions would be searched to its end for each.
    stop = min(len(text), offset + _LONGEST_GUESS)
    while offset < stop:
        first = after_blanks(text, offset)
        depth = indentation(text, first)
        if (depth <= margin and _LIKE_A_RULE.match(text, first)) or (
            depth < margin and text.startswith("}", first)
        ):
            break
        offset = next_line(text, offset)
    return _trimmed(text, start, offset)


def _trimmed(text: str, start: int, end: int) -> int:
    while end > start and text[end - 1] in " \t\r\n":
        end -= 1
    return end


def _block_extent(text: str, start: int, limit: int) -> Extent:
    skipped = _TO_BLOCK_END.match(text, start + 2, limit)
    if skipped is not None and text.startswith("%}", skipped.end()):
        return Extent(content_end(text, skipped.end()))
    return Extent(likely_end(text, start), Mistake(start, start + 2, "this `%{` is never closed", "add `%}`"))


def _unclosed_brace(text: str, start: int, end: int) -> int:
    """Counting blames the outermost brace. A `}` indented less than the line that it closes knows better."""
    opened: list[int] = []
    offset = start
    while (skipped := _TO_NEXT_BRACE.match(text, offset, end)) and (offset := skipped.end()) < end:
        if text[offset] == "{":
            opened.append(offset)
        elif text[offset] == "}" and opened:
            partner = opened.pop()
            inner = len(opened) > 0 and offset - line_start(text, offset) < 200
            starts_line = inner and after_blanks(text, line_start(text, offset)) == offset
            if starts_line and indentation(text, offset) < indentation(text, partner):
                return partner
        offset += 1
    return opened[-1] if opened else start
