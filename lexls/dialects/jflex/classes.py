"""Reads a bracket expression: its ranges, its named and nested members, and its set operator."""

import re
from typing import NamedTuple

from ...regexes import lazy_regex
from ...spec.limits import MAX_NESTING
from ...spec.pattern import ClassItem, Use, WrittenClass
from ...spec.wording import excerpt
from .notation import (
    ESCAPE,
    IDENTIFIER,
    NAMED_CLASS,
    SPACE,
    STRING,
    Mistake,
    escaped_codes,
    must_escape,
    string_value,
    unclosed_escape,
)

# Space before a named class is dropped, so only there can a class go on to another line.
_PIECE = lazy_regex(
    rf"(?:(?<!{SPACE}){SPACE}++)?(?P<named>{NAMED_CLASS})|(?P<open>\[)|(?P<close>\])|(?P<hat>\^)"
    rf"|(?P<operator>--|&&|~~)|(?P<union>\|\|)|(?P<dash>-(?!\]))|(?P<string>{STRING})"
    rf"|\{{(?P<macro>(?>{IDENTIFIER}))\}}|(?P<escape>\\u\{{[0-9a-fA-F]{{1,6}}\}}|(?!\\[pPu]\{{){ESCAPE})"
    r'|(?P<unclosed>\\[pPu]\{)|(?P<character>[^"\r\n])'
)
_SINGLE = ("character", "escape")


class NamedClass(NamedTuple):
    """`\\d`, `\\p{L}`, `[:letter:]` or the like, as written."""

    text: str
    start: int
    end: int


class Operand:
    """A union. A member that is a number is a nested bracket: an index into the list of brackets."""

    def __init__(self) -> None:
        self.negated = False
        self.items: list[ClassItem] = []
        self.quoted = ""
        self.members: list[NamedClass | Use | int] = []


class Bracket:
    """`[left]` or `[left OPERATOR right]`. `negated` applies to the result."""

    def __init__(self, start: int) -> None:
        self.start = self.end = start
        self.negated = False
        self.operator = ""
        self.operands = [Operand()]

    def written(self) -> WrittenClass:
        return WrittenClass(self.start, self.end, self.negated, tuple(self.operands[0].items))


class ClassScan(NamedTuple):
    """`end` is just past the last `]`; for a class that never closes, as far as it could go."""

    pieces: list[re.Match[str]]
    end: int
    is_closed: bool


def scan_class(text: str, start: int) -> ClassScan:
    pieces, at, depth = [], start, 0
    while piece := _PIECE.match(text, at):
        at = piece.end()
        if piece.lastgroup != "union":  # Union is what happens anyway.
            pieces.append(piece)
        depth += (piece.lastgroup == "open") - (piece.lastgroup == "close")
        if depth == 0:
            break
    return ClassScan(pieces, at, depth == 0)


def class_uses(scan: ClassScan) -> list[Use]:
    return [Use(piece["macro"], *piece.span("macro")) for piece in scan.pieces if piece.lastgroup == "macro"]


def read_class(text: str, scan: ClassScan) -> list[Bracket]:
    """The brackets in the order in which they close, so the whole class is last. Raises `Mistake`."""
    if not scan.is_closed:
        raise _unclosed(text, scan)
    closed: list[Bracket] = []
    stack: list[Bracket] = []
    pieces, index = scan.pieces, 0
    while index < len(pieces):
        piece = pieces[index]
        if piece.lastgroup == "open":
            stack.append(Bracket(piece.start()))
            if len(stack) > MAX_NESTING:
                message = f"classes are nested more than {MAX_NESTING:,} deep"
                raise Mistake(*piece.span(), message, code="limit-exceeded")
        elif piece.lastgroup == "close":
            closed.append(_close(stack.pop(), piece, pieces[index - 1]))
            if stack:
                stack[-1].operands[-1].members.append(len(closed) - 1)
        elif piece.lastgroup in _SINGLE:
            is_range = pieces[index + 1].lastgroup == "dash" and pieces[index + 2].lastgroup in _SINGLE
            index += 2 * is_range
            stack[-1].operands[-1].items.append(_item(piece, pieces[index]))
        else:
            _add(stack[-1], piece, pieces[index - 1])
        index += 1
    return closed


def _add(bracket: Bracket, piece: re.Match[str], previous: re.Match[str]) -> None:
    operand, kind = bracket.operands[-1], piece.lastgroup
    start, end = piece.span(kind or 0)
    if kind == "named":
        operand.members.append(NamedClass(piece["named"], start, end))
    elif kind == "macro":
        operand.members.append(Use(piece["macro"], start, end))
    elif kind == "string":
        operand.quoted += string_value(piece.string, start, end)
    elif kind == "hat" and previous.lastgroup == "open":
        bracket.negated = True
    elif kind == "hat" and previous.lastgroup == "operator":
        operand.negated = True
    elif kind == "hat":
        raise must_escape("^", start, "in a class, `^` can only come first")
    elif kind == "dash" and previous.lastgroup in ("open", "hat", "operator"):
        operand.items.append(ClassItem(start, end, ord("-"), ord("-")))
    elif kind == "dash":
        raise must_escape("-", start, "this `-` is not between the two ends of a range")
    elif kind == "unclosed" and piece[0] == "\\u{":
        raise Mistake(start, end, "in a class, `\\u{` must be followed by one hexadecimal code point and `}`")
    elif kind == "unclosed":
        raise unclosed_escape(piece.string, start)
    elif bracket.operator:
        advice = "put brackets around the first operation, as in `[[a-z--b]--c]`"
        raise Mistake(start, end, "a class can have only one set operator", advice)
    elif previous.lastgroup in ("open", "hat", "dash"):
        raise _lone_operator(piece, "before")
    else:
        bracket.operator = piece[0]
        bracket.operands.append(Operand())


def _close(bracket: Bracket, piece: re.Match[str], previous: re.Match[str]) -> Bracket:
    if previous.lastgroup == "operator":
        raise _lone_operator(previous, "after")
    if previous.lastgroup == "dash" or (bracket.operator and previous.lastgroup == "hat"):
        raise must_escape(previous[0], previous.start(), f"nothing follows this `{previous[0]}`")
    bracket.end = piece.end()
    return bracket


def _item(low: re.Match[str], high: re.Match[str]) -> ClassItem:
    first, last = (
        escaped_codes(piece[0], piece.start())[0] if piece.lastgroup == "escape" else ord(piece[0])
        for piece in (low, high)
    )
    escaped = "escape" in (low.lastgroup, high.lastgroup)
    return checked_range(low.string, ClassItem(low.start(), high.end(), first, last, escaped))


def checked_range(text: str, item: ClassItem) -> ClassItem:
    if item.first > item.last:
        advice = "put the lower end first, or write `\\-` for the character itself"
        message = f"the range {excerpt(text[item.start : item.end])} runs backwards"
        raise Mistake(item.start, item.end, message, advice)
    return item


def _lone_operator(operator: re.Match[str], side: str) -> Mistake:
    advice = f"for the character itself, write `\\{operator[0][0]}`"
    return Mistake(*operator.span(), f"the set operator `{operator[0]}` has nothing {side} it", advice)


def _unclosed(text: str, scan: ClassScan) -> Mistake:
    if text.startswith('"', scan.end) and "]" in text[scan.end :]:
        return must_escape('"', scan.end, 'in a class, `"` opens a string, and this one is never closed')
    opens = [piece.start() for piece in scan.pieces if piece.lastgroup == "open"]
    if len(opens) > 1 and any(piece.lastgroup == "close" for piece in scan.pieces):
        advice = "classes nest, so a `[` inside one needs its own `]`; for the character itself, write `\\[`"
    else:
        advice = "close it with `]`, or write `\\[` for the character itself"
    return Mistake(opens[0], opens[0] + 1, "this `[` is never closed", advice)
