"""`lexls: ignore[CODE]` comments: where they stand, and which lines each covers."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from ..regexes import lazy_regex
from .model import Spec
from .pattern import TokenKind
from .source import Source, Span

_MARK = lazy_regex(r"lexls:[ \t]*ignore(?:[ \t]*\[([^\]\r\n]{1,1000})\])?")
_CODE = lazy_regex(r"[^,\s]+")


class Suppression(NamedTuple):
    code: Span
    """One code in the comment; the whole mark, if it names none."""
    lines: range


def suppressions(spec: Spec) -> list[Suppression]:
    marked = [source for source in spec.sources if "lexls:" in source.text]
    return [found for source in marked for found in _suppressions_in(spec, source)]


def rule_and_definition_spans(spec: Spec) -> Iterator[Span]:
    yield from (rule.span for rule in spec.rules)
    yield from (definition.span for definition in spec.all_definitions)


def _suppressions_in(spec: Spec, source: Source) -> Iterator[Suppression]:
    wholes = sorted(
        (whole.line, whole.last_line) for whole in rule_and_definition_spans(spec) if whole.source is source
    )

    def extent(line: int) -> tuple[int, int] | None:
        """The first and last line of the rule or definition that the line is in."""
        index = bisect_right(wholes, line, key=itemgetter(0))
        return wholes[index - 1] if index and line <= wholes[index - 1][1] else None

    comments = sorted(span[1:] for span in _comments(spec, source))
    marks = {
        mark.start(): mark for start, end in comments for mark in _MARK.finditer(source.text, start, end)
    }
    alone = {source.line_of(at) for at, mark in marks.items() if _is_alone(spec, source, mark)}
    target_of: dict[int, int] = {}
    for line in sorted(alone, reverse=True):
        target_of[line] = target_of.get(line + 1, line + 1)
    for at, mark in marks.items():
        line = source.line_of(at)
        target = line if extent(line) else target_of.get(line, line)
        first, last = extent(target) or (target, target)
        if not spec.dialect.has_own_comments and spec.separators and target == spec.separators[0].line:
            last = spec.rules_start.line  # No comment can stand nearer to the definitions.
        lines = range(min(line, first), last + 1)
        if mark[1] is None:
            yield Suppression(Span(source, *mark.span()), lines)
        for name in _CODE.finditer(source.text, *mark.span(1)) if mark[1] else ():
            yield Suppression(Span(source, *name.span()), lines)


def _is_alone(spec: Spec, source: Source, mark: re.Match[str]) -> bool:
    line = source.line_span(source.line_of(mark.start())).text.strip()
    after_comment = line.partition(spec.dialect.host.block_comment[1])[2]
    return line.startswith(("lexls:", *spec.dialect.comment_starts)) and not after_comment


def _comments(spec: Spec, source: Source) -> Iterator[Span]:
    yield from (span for span in spec.comments if span.source is source)
    for span in [*spec.code, *(rule.action for rule in spec.rules if not rule.shares_action)]:
        if span.source is source and "lexls:" in span.text:
            yield from (span.part(*offsets) for offsets in spec.dialect.host.comments(span.text))
    for pattern in spec.patterns():
        if pattern.span.source is source:
            yield from (pattern.locate(token) for token in pattern.tokens if token.kind is TokenKind.COMMENT)
