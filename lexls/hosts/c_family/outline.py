"""Finds the functions, records and declarations in a block of code, without reading their insides."""

import re
from typing import NamedTuple

from ...regexes import lazy_regex
from .lexemes import COMMENT, DIRECTIVE, LITERAL
from .preprocessor import Conditionals, MacroTable, Preprocessor, split_directive

# Each choice starts with a fixed character, which makes the search several times quicker.
_NOT_CODE = lazy_regex(rf"{COMMENT}|{LITERAL}|\n(?P<directive>{DIRECTIVE})", re.M)
_MARK = lazy_regex(r"[{};]")
_BRACE = lazy_regex(r"[{}]")
_PARENTHESIS = lazy_regex(r"[()]")
_NOISE = lazy_regex(
    r"@\w+(?:\s*\([^()]*\))?|__attribute__\s*\(\((?:[^()]|\([^()]*\))*\)\)|\btemplate\s*<[^{}()]*?>"
)
_RECORD = lazy_regex(r"\b(class|struct|union|interface|enum)\b(?:\s+(?:class|struct)\b)?\s*(\w*)[^()=]*\Z")
_TRANSPARENT = lazy_regex(r"\b(?:namespace\b[\w\s:]*|extern\s*)\Z")
_CALLED = lazy_regex(r"(?:(::)\s*)?(?<![\w$])([\w$]+)\s*\(")
_OLD_STYLE_HEAD = lazy_regex(r"(?<!\w)(\w+)\s*\(([\w\s,]*)\)\s*\w[^(){}=]*;\s*\Z")
_LONGEST_HEAD = 2_000

Range = tuple[int, int]


class FunctionText(NamedTuple):
    name: str
    parameters: Range
    body: Range
    owner: str
    """The record that it stands in, if any."""


class RecordText(NamedTuple):
    names: list[str]
    """Its tag, and what `typedef` or a declaration calls it."""
    fields: list[Range]


class Outline(NamedTuple):
    bare: str
    """The code, with blanks for comments, literals, directives and what `#if` leaves out."""
    functions: list[FunctionText]
    declarations: list[Range]
    records: list[RecordText]
    enumerations: list[Range]
    initializers: list[Range]
    """Java's blocks that run when the class or the object is made."""


class Masked(NamedTuple):
    text: str
    """With blanks for comments, literals and directives."""
    directives: list[tuple[str, int]]
    """Each line for the preprocessor, with its offset."""


def masked(code: str) -> Masked:
    directives = []

    def blanks(match: re.Match[str]) -> str:
        if match["directive"] is None:
            return " " * len(match[0])
        directives.append((match["directive"], match.start()))
        return "\n" + " " * len(match["directive"])

    return Masked(_NOT_CODE.sub(blanks, "\n" + code)[1:], directives)


def outline(code: Masked, rank: int, table: MacroTable) -> Outline:
    """`rank` is the block's place in the compiler's order."""
    bare = _bare(code, rank, table)
    found = Outline(bare, [], [], [], [], [])
    # For each brace that is open: the record that it starts, and where the head before it began.
    opened: list[tuple[RecordText | None, int]] = []
    closed: RecordText | None = None
    since = at = last_body = closed_at = 0
    while mark := _MARK.search(bare, at):
        at = mark.end()
        record = opened[-1][0] if opened else None
        if mark[0] == ";":
            (record.fields if record else found.declarations).append((since, at))
            if closed is not None:
                closed.names.extend(re.findall(r"\A\s*(\w+)", bare[closed_at:at]))
            since, closed = at, None
            continue
        if mark[0] == "}":
            closed, head_start = opened.pop() if opened else (None, at)
            closed_at = at
            # In C, variables may follow the brace.
            since = head_start if closed and re.match(r"[\s\w*,\[\]]*[;=]", bare[at : at + 200]) else at
            continue
        head_start = max(since, mark.start() - _LONGEST_HEAD)
        head = _NOISE.sub(lambda noise: " " * len(noise[0]), bare[head_start : mark.start()])
        kind = _RECORD.search(head)
        if (kind and kind[1] != "enum") or _TRANSPARENT.search(head):
            record = RecordText([kind[2]], []) if kind else None
            found.records.extend([record] if record else [])
            opened.append((record, since))
            since = at
            continue
        body = (mark.start(), at := after_partner(bare, mark.start()))
        function = _function(head, head_start, body, record) or _old_style(bare, last_body, head, body)
        if kind:
            found.enumerations.append(body)
        elif function:
            found.functions.append(function)
            since = last_body = at
        elif head.strip() in ("", "static"):
            found.initializers.append(body)
            since = at
        elif "=" not in head and not re.match(r"\s*[;,]", bare[at : at + 80]):
            since = at
    return found


def _function(head: str, offset: int, body: Range, record: RecordText | None) -> FunctionText | None:
    called = _CALLED.search(head)
    if called is None or "=" in head[: called.start()]:
        return None
    end = after_partner(head, called.end() - 1, _PARENTHESIS)
    # What looked like the head may be a macro's use, with no `;`, before the real one.
    if (later := _CALLED.search(head, end)) and not re.match(r"\s*(?::|throw|noexcept|const)", head[end:]):
        called, end = later, after_partner(head, later.end() - 1, _PARENTHESIS)
    owner = record.names[0] if record else ""
    return FunctionText(called[2], (offset + called.end(), offset + end - 1), body, owner)


def _old_style(bare: str, since: int, head: str, body: Range) -> FunctionText | None:
    """`f(a) int a; {`"""
    found = None if head.strip() else _OLD_STYLE_HEAD.search(bare, max(since, body[0] - 400), body[0])
    return FunctionText(found[1], found.span(2), body, "") if found else None


def after_partner(text: str, opener: int, brackets: re.Pattern[str] = _BRACE) -> int:
    depth = 0
    for bracket in brackets.finditer(text, opener):
        depth += 1 if bracket[0] in "({" else -1
        if depth == 0:
            return bracket.end()
    return len(text)


def _bare(code: Masked, rank: int, table: MacroTable) -> str:
    bare, pieces, since, conditionals = code.text, [], 0, Conditionals()
    for line, offset in [*code.directives, ("#endif", len(bare))]:
        guards = conditionals.guards
        if conditionals.take(*split_directive(line), (rank, offset)):
            piece, preprocessor = bare[since:offset], Preprocessor(table)
            # What a setting leaves out is kept, unless it would upset the count of braces.
            is_kept = preprocessor.allows(guards) or (
                bool(preprocessor.consulted) and piece.count("{") == piece.count("}")
            )
            pieces.append(piece if is_kept else " " * len(piece))
            since = offset
    return "".join(pieces)
