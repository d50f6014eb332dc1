"""Where a pattern ends, and where an action does. In JFlex neither stops at a blank or a line end."""

import re
from typing import NamedTuple

from ...hosts.c_family.tokens import COMMENT
from ...regexes import lazy_regex
from .classes import scan_class
from .notation import (
    BLANK,
    BLANKS,
    BREAKS,
    CODE_POINTS,
    MACRO_USE,
    NAMED_CLASS,
    SPACE,
    STRING,
    comment_end,
)

REST_OF_LINE = lazy_regex(r"[^\r\n]*")
SPACES = lazy_regex(f"{SPACE}*")
FINAL_BAR = lazy_regex(rf"\|{BLANK}*+(?![^{BREAKS}])")
_USE_OR_COUNT = rf"{MACRO_USE}|\{{{BLANK}*+[0-9][0-9,{BLANKS}]*+\}}|\{{,[0-9]*\}}|\{{{BLANK}*+[0-9][0-9,]*"
# A pattern goes on to the next line before these, but not before a plain character or escape.
_CONTINUES = rf'["|!~()*+?$^.\[/]|\\[RdDsSwW]|\\[pPu]\{{|{MACRO_USE}|\{{{BLANK}*+[0-9]'
_GAP = lazy_regex(rf"{SPACE}++(?={_CONTINUES})|{BLANK}*+")
# All that needs no more than a regular expression. Most patterns are one run.
_RUN = lazy_regex(
    rf"(?:(?>{_GAP.pattern})(?:{STRING}|[^\"\[\\{{/|{BLANKS}{BREAKS}]++|{_USE_OR_COUNT}|{NAMED_CLASS}"
    rf'|\[(?:[^\[\]"\\\r\n]++|\\[^\r\n])*+\]|{CODE_POINTS}|\\[pPu]\{{|\\[^\r\n]?|/(?![/*])'
    rf"|(?!{FINAL_BAR.pattern})\|))*+"
)
_ACTION_START = lazy_regex(rf"(?<={BLANK})(?!{_USE_OR_COUNT})\{{")
_HALF_A_USE = lazy_regex(
    rf"\{{(?:[^\W\d]|\$)[^{{}};\r\n]*+(?:{MACRO_USE}|(?P<action>(?<={BLANK})\{{)|[\r\n]|\Z)"
)
_NEXT_DECLARATION = lazy_regex(rf"{SPACE}*+(?:%%|\Z)")


class Extent(NamedTuple):
    """From a pattern's first piece to its last, without the comments around it."""

    start: int
    end: int


def pattern_extent(text: str, at: int, in_rule: bool) -> Extent:
    """An unclosed string or class ends with its line, or at what looks like the action."""
    start, end = None, at
    while True:
        first = skip(_GAP, text, at)
        following: int | None = skip(_RUN, text, at)
        if following == at:
            if text.startswith(("//", "/*"), first):
                after = (
                    skip(REST_OF_LINE, text, first) if text[first + 1] == "/" else comment_end(text, first)
                )
                if after is not None:
                    at = after
                    continue
            following = _past_obstacle(text, first, in_rule, start is None)
        if following is None and not text.startswith(('"', "["), first):
            break
        start = first if start is None else start
        if following is None:
            return Extent(start, _end_of_broken(text, start, first, in_rule))
        at = end = following
        if text[first] == "|" and not in_rule and FINAL_BAR.match(text, first):
            if _NEXT_DECLARATION.match(text, end):
                break
            at = skip(SPACES, text, end)
    return Extent(end if start is None else start, end)


def skip(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at


def is_pattern_brace(text: str, at: int) -> bool:
    """Whether the `{` at `at` starts a pattern, whole or half typed, and not a group of rules."""
    return skip(_RUN, text, at) > at or _HALF_A_USE.match(text, at) is not None


def _past_obstacle(text: str, at: int, in_rule: bool, is_first: bool) -> int | None:
    """The end of a piece that `_RUN` cannot pass: None if it is unclosed, or no part of a pattern."""
    if text.startswith("[", at):
        scan = scan_class(text, at)
        return scan.end if scan.is_closed else None
    if not in_rule:
        return at + 1 if text.startswith(("|", "{"), at) else None
    half = _HALF_A_USE.match(text, at)
    # After a blank, `{word` is more likely an action, unless another follows on the line.
    if half and (is_first or half["action"] or not SPACES.fullmatch(text, at - 1, at)):
        return at + 1
    return None


def _end_of_broken(text: str, start: int, opening: int, in_rule: bool) -> int:
    end = skip(REST_OF_LINE, text, opening)
    if in_rule:
        # A missing quote pairs the others wrongly, and the odd one out may then be in the action.
        line = max(start, text.rfind("\n", start, opening), text.rfind("\r", start, opening))
        action = _ACTION_START.search(text, opening, end) or _ACTION_START.search(text, line + 1, end)
        end = action.start() if action else end
    return start + len(text[start:end].rstrip(BLANKS))


_JAVA_TEXT = rf"""(?!\"\"\"){STRING}|'(?:[^'\\\r\n]|\\u+[0-9a-fA-F]{{4}}|\\[0-7]{{1,3}}|\\[^\r\n])'"""
_JAVA = lazy_regex(rf"""(?:[^{{}}"'/]++|{_JAVA_TEXT}|/(?![/*])|//[^\r\n]*+)*+""")
_JAVA_LINE = lazy_regex(rf"""(?:[^{{}}"'/\n]++|{_JAVA_TEXT}|/(?![/*])|//[^\r\n]*+)*+""")
_JAVA_COMMENT = lazy_regex(COMMENT)
# Lines that start a rule and cannot be Java.
_RULE_LINE = lazy_regex(
    rf"(?P<indent>[ \t]*+)(?:<<EOF>>|<[\w, \t]++>[ \t]*+(?![\w \t])|<\w++>\w|\\|{MACRO_USE}(?!\s*+[,;)}}])"
    rf"|(?:{STRING}|\[(?:[^\r\n\]\\]|\\.)++\]|\((?=[\"\[{{\\])|[\^~]|\.(?!\w))(?:{STRING}|[^\r\n;=\"]){{0,200}}?"
    rf"(?:(?<![ \t])[ \t]++\{{(?!\w++\}})|(?<!\|)\|[ \t]*+\r?$)|(?P<closer>\}}[ \t]*+\r?$))",
    re.MULTILINE,
)


class Indentation(NamedTuple):
    """How far a rule is indented, and the group around it if that seems to have lost its `}`."""

    rule: int
    group: int | None


class ActionExtent(NamedTuple):
    """`stray` is the first quote or comment that is never closed."""

    end: int
    is_closed: bool
    stray: int | None


def action_extent(text: str, start: int, layout: Indentation | None) -> ActionExtent:
    """With a `layout`, an action also ends, unclosed, before a line that plainly is not part of it."""
    at, depth, stray = start + 1, 1, None
    java = _JAVA if layout is None else _JAVA_LINE
    while (at := skip(java, text, at)) < len(text):
        character, following = text[at], at + 1
        if character in "{}":
            depth += 1 if character == "{" else -1
            if depth == 0:
                return ActionExtent(following, True, stray)
        elif character == "\n":
            if layout is not None and _leaves_action(text, following, layout):
                return ActionExtent(start + len(text[start:at].rstrip()), False, stray)
        elif character == "/":
            following = skip(_JAVA_COMMENT, text, at)
            if not text.endswith("*/", at + 2, following):
                return ActionExtent(following, False, at if stray is None else stray)
        else:
            if text.startswith('"""', at):
                following = max(at, text.find('"""', at + 3)) + 3
            elif stray is not None:
                following = skip(REST_OF_LINE, text, at) if character == '"' else following
            stray = at if stray is None else stray
        at = following
    return ActionExtent(len(text), False, stray)


def _leaves_action(text: str, line_start: int, layout: Indentation) -> bool:
    line = _RULE_LINE.match(text, line_start)
    if line is None:
        return False
    indent = len(line["indent"].expandtabs())
    return layout.group == indent < layout.rule if line["closer"] else indent <= layout.rule
