"""Escapes and repeats from other tools' regular expressions, which a generator takes for something else."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Spec
from ..spec.pattern import Pattern, TokenKind
from ..spec.source import Span
from ..spec.wording import excerpt

_HEX = "[0-9A-Fa-f]"
_ESCAPE = lazy_regex(
    rf"""\\(?:(?P<zero_x>0[xX]{_HEX}{{1,2}})|(?P<code_point>u{_HEX}{{4,6}}|[ux]\{{{_HEX}+\}}|U{_HEX}{{6,8}})
    |(?P<property>[pP]\{{[\w=]+\}})|(?P<letter>[A-Za-z])|.)""",
    re.VERBOSE | re.DOTALL,
)
# Quick tests of a pattern's text.
_ODD_ESCAPE = lazy_regex(r"\\(?![ntr])[0A-Za-z]")
_ODD_REPEAT = lazy_regex(r"[*+][*+?]|[^\0-\x7f][*+?{]")
_SHORTHANDS = {"d": "0-9", "s": r" \t\n\v\f\r", "w": "A-Za-z0-9_"}
_IN_UPPER_PLANES = lazy_regex(rf"u(?:1[DF]{_HEX}{{3}}|[12E]{_HEX}{{3}}[0-9A-F]|10FFFF)", re.ASCII)
_MOST_RELATED = 20


class Misreading(NamedTuple):
    span: Span
    is_class: bool
    """It is in a class, or was meant for one."""
    message: str
    help: str | None = None
    replacement: str | None = None
    severity: Severity = Severity.INFO


def notation_findings(
    spec: Spec, code: str, about_classes: bool, is_silenced: Callable[[Span, str], bool]
) -> Iterator[Diagnostic]:
    """The same slip in several places is one habit, and gets one finding. A silenced place stands alone."""
    habits: dict[str | Span, list[Misreading]] = {}
    for found in _misreadings(spec):
        if found.is_class == about_classes:
            habits.setdefault(found.span if is_silenced(found.span, code) else found.message, []).append(
                found
            )
    for habit in habits.values():
        first = habit[0]
        edits = tuple(Edit(each.span, each.replacement) for each in habit if each.replacement)
        written = excerpt(first.replacement or "")
        yield Diagnostic(
            code=code,
            severity=first.severity,
            span=first.span,
            message=first.message,
            related=tuple(Related(each.span, "also here") for each in habit[1:_MOST_RELATED]),
            help=first.help or f"write {written}",
            fixes=(Fix(f"Change to {written}", edits),) if first.replacement else (),
        )


def _misreadings(spec: Spec) -> Iterator[Misreading]:
    if spec.dialect.escape_letters is None:
        return
    for pattern in spec.patterns_in_use(_ODD_ESCAPE.search):
        yield from _escapes(spec, pattern)
    for pattern in spec.patterns_in_use(_ODD_REPEAT.search):
        yield from _repeats(spec, pattern)


def _escapes(spec: Spec, pattern: Pattern) -> Iterator[Misreading]:
    said_of_class = set()
    for escape in _ESCAPE.finditer(pattern.span.text):
        if escape.lastgroup is None:
            continue
        token = next((t for t in pattern.tokens if t.start <= escape.start() < t.end), None)
        if token is None or token.kind is TokenKind.COMMENT:
            continue
        in_class = any(written.start < escape.start() < written.end for written in pattern.classes)
        found = _escape(spec, pattern.span.part(*escape.span()), escape.lastgroup, token.kind, in_class)
        # The two ends of a range, or the members of a class, have one cause.
        cause = (token, escape.lastgroup)
        if found is not None and (found.replacement or cause not in said_of_class):
            said_of_class.add(cause)
            yield found


def _escape(spec: Spec, span: Span, form: str, kind: TokenKind, in_class: bool) -> Misreading | None:
    title, known = spec.dialect.title, spec.dialect.escape_letters or ""
    text, letter = span.text, span.text[1]
    found = Misreading(span=span, is_class=in_class, message="")
    if form == "zero_x":
        message = "`\\0x` is a NUL and then the letter `x`, and starts no number"
        return found._replace(message=message, replacement=f"\\x{text[3:]:0>2}")
    if form == "code_point" and letter == "u" and "u" in known:
        if not _IN_UPPER_PLANES.fullmatch(text[1:]) or not (in_class or text[2:4] in ("1D", "1F")):
            return None
        wider = f"\\U{text[2:]:0>6}" if "U" in known else None
        message = "`\\u` takes four digits, and the digit after them is a character of its own"
        return found._replace(message=message, replacement=wider, help=None if wider else "leave it out")
    if letter in known and not (form == "code_point" and letter == "x"):
        return None
    if form in ("code_point", "property"):
        start = text[:3] if text[2] == "{" else text[:2]
        advice = "list the bytes, as in `\\xd0[\\x80-\\xbf]`" if spec.dialect.reads_bytes else "list them"
        message = f"{title} has no `{start}` for Unicode characters, and reads it as plain text"
        return found._replace(message=message, help=advice)
    if letter.lower() in _SHORTHANDS and kind is not TokenKind.STRING:
        members = _SHORTHANDS[letter.lower()]
        message = f"{title} has no class `{text}`: it is the letter `{letter}`"
        if letter.islower():
            return found._replace(
                is_class=True, message=message, replacement=members if in_class else f"[{members}]"
            )
        return found._replace(is_class=True, message=message, help=f"write `[^{members}]`")
    advice = f"write `\\\\{letter}` for a backslash and the letter, or `{letter}` for the letter"
    message = f"`{text}` means nothing to {title}: it is the letter `{letter}`"
    return found._replace(message=message, help="write `\\033` for ESC" if letter == "e" else advice)


def _repeats(spec: Spec, pattern: Pattern) -> Iterator[Misreading]:
    for before, token in zip(pattern.tokens, pattern.tokens[1:], strict=False):
        if token.kind is not TokenKind.QUANTIFIER or before.end != token.start:
            continue
        first, mark = pattern.locate(before).text, pattern.locate(token).text
        both = pattern.span.part(before.start, token.end)
        if before.kind is TokenKind.QUANTIFIER and mark == "?" and first in "*+":
            message = f"{spec.dialect.title} has no lazy repeat: `{both.text}` takes as much as it can"
            advice = "repeat only what cannot start the end, or write `*` if that is meant"
            yield Misreading(span=both, is_class=False, message=message, help=advice)
        elif before.kind is TokenKind.QUANTIFIER and mark in "*+" and first in "*+":
            message = f"in `{both.text}`, the second `{mark}` only repeats a repeat"
            yield Misreading(span=both, is_class=False, message=message, help=f'write `"{mark}"` to match it')
        elif before.kind is TokenKind.TEXT and len(spec.to_units(first[-1])) > 1:
            yield Misreading(
                span=pattern.span.part(before.end - 1, token.end),
                is_class=False,
                message=f"`{mark}` applies only to the last byte of `{first[-1]}`",
                replacement=f"({first[-1]}){mark}",
                severity=Severity.WARNING,
            )
