"""`lexls: ignore[CODE]` comments."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from operator import itemgetter
from typing import NamedTuple

from ..spec import code
from ..spec.diagnostic import Diagnostic, Edit, Fix
from ..spec.model import Spec
from ..spec.pattern import TokenKind
from ..spec.source import Source, Span
from .unused_ignore import unused_ignore

_MARK = re.compile(r"lexls:[ \t]*ignore(?:[ \t]*\[([^\]\r\n]{1,1000})\])?")
_CODE = re.compile(r"[^,\s]+")


class _Ignore(NamedTuple):
    code: Span
    lines: range


def apply_suppressions(
    spec: Spec, found: list[Diagnostic], enabled: Collection[str], known: Collection[str]
) -> list[Diagnostic]:
    """Drop what comments silence, and add an `unused-ignore` for each comment that silences nothing."""
    ignores = [
        ignore for source in spec.sources if "lexls:" in source.text for ignore in _ignores(spec, source)
    ]
    if not ignores:
        return found
    by_place: dict[tuple[Source, int, str], list[_Ignore]] = {}
    for ignore in ignores:
        for line in ignore.lines:
            by_place.setdefault((ignore.code.source, line, ignore.code.text), []).append(ignore)
    used: set[_Ignore] = set()

    def survives(diagnostic: Diagnostic) -> bool:
        silencing = by_place.get((diagnostic.span.source, diagnostic.span.line, diagnostic.code), [])
        used.update(silencing)
        return not silencing

    kept = list(filter(survives, found))
    # Where a rule is broken or a check is off, there is no telling what a comment would silence.
    is_judged = not (spec.lacks_rules or spec.is_fragment or any(rule.is_broken for rule in spec.rules))
    for ignore in ignores:
        name, is_shared = ignore.code.text, ignore.code.source is not spec.source
        idle = (
            is_judged and not is_shared and name in enabled and name != "unused-ignore" and ignore not in used
        )
        if idle or name not in known:
            kept += filter(survives, [unused_ignore(ignore.code, known)])
    return kept


def ignore_fix(spec: Spec, diagnostic: Diagnostic) -> Fix | None:
    """A comment that silences the diagnostic, on a new line above the rule or declaration that it is in."""
    span = diagnostic.span
    if (
        any(diagnostic.code == problem.code for problem in spec.problems)
        or diagnostic.code == "unused-ignore"
    ):
        return None
    owners = (whole for whole in _wholes(spec) if whole.touches(span.source, span.start))
    line = span.source.line_span(next(owners, span).line)
    # flex takes a comment in column 1 of the rules for a pattern.
    margin = line.text[: len(line.text) - len(line.text.lstrip(" \t"))] or "  "
    comment = spec.dialect.comment_format.format(text=f"lexls: ignore[{diagnostic.code}]")
    return Fix(
        f"Ignore `{diagnostic.code}` here", (Edit(line.part(0, 0), margin + comment + span.source.newline),)
    )


def _wholes(spec: Spec) -> Iterator[Span]:
    yield from (rule.span for rule in spec.rules)
    yield from (definition.span for definition in spec.all_definitions)


def _ignores(spec: Spec, source: Source) -> Iterator[_Ignore]:
    wholes = sorted((whole.line, whole.last_line) for whole in _wholes(spec) if whole.source is source)

    def extent(line: int) -> tuple[int, int] | None:
        """The first and last line of the rule or definition that the line is in."""
        index = bisect_right(wholes, line, key=itemgetter(0))
        return wholes[index - 1] if index and line <= wholes[index - 1][1] else None

    comments = sorted(span[1:] for span in _comments(spec, source))
    marks = {
        mark.start(): mark for start, end in comments for mark in _MARK.finditer(source.text, start, end)
    }
    alone = {source.line_of(at) for at, mark in marks.items() if _is_alone(source, mark)}
    target_of: dict[int, int] = {}
    for line in sorted(alone, reverse=True):
        target_of[line] = target_of.get(line + 1, line + 1)
    for at, mark in marks.items():
        line = source.line_of(at)
        target = line if extent(line) else target_of.get(line, line)
        first, last = extent(target) or (target, target)
        lines = range(min(line, first), last + 1)
        if mark[1] is None:
            yield _Ignore(Span(source, *mark.span()), lines)
        for name in _CODE.finditer(source.text, *mark.span(1)) if mark[1] else ():
            yield _Ignore(Span(source, *name.span()), lines)


def _is_alone(source: Source, mark: re.Match[str]) -> bool:
    line = source.line_span(source.line_of(mark.start())).text.strip()
    return line.startswith(("/*", "//", "*", "lexls:", "(?#")) and not line.partition("*/")[2]


def _comments(spec: Spec, source: Source) -> Iterator[Span]:
    yield from (span for span in spec.comments if span.source is source)
    for span in [*spec.code, *(rule.action for rule in spec.rules if not rule.shares_action)]:
        if span.source is source and "lexls:" in span.text:
            yield from (span.part(*offsets) for offsets in code.comments(span.text))
    for pattern in spec.patterns():
        if pattern.span.source is source:
            yield from (pattern.locate(token) for token in pattern.tokens if token.kind is TokenKind.COMMENT)
