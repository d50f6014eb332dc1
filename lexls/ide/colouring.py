"""Colour from the real parse, for editors that have no grammar for the dialect."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from ..spec.model import Spec
from ..spec.pattern import TokenKind
from ..spec.source import Span
from .symbols import SymbolKind, named_in_spec


class Colour(StrEnum):
    """The values are the names that editors' themes know."""

    TEXT = "string"
    CLASS = "regexp"
    ESCAPE = "number"
    OPERATOR = "operator"
    KEYWORD = "keyword"
    OPTION = "property"
    DEFINITION = "macro"
    CONDITION = "enumMember"
    COMMENT = "comment"


class Stretch(NamedTuple):
    start: int
    end: int
    colour: Colour
    declares: bool = False


_BY_TOKEN = {
    TokenKind.TEXT: Colour.TEXT,
    TokenKind.STRING: Colour.TEXT,
    TokenKind.ESCAPE: Colour.ESCAPE,
    TokenKind.CLASS: Colour.CLASS,
    TokenKind.NAME: Colour.DEFINITION,
    TokenKind.OPERATOR: Colour.OPERATOR,
    TokenKind.QUANTIFIER: Colour.OPERATOR,
    TokenKind.GROUP: Colour.OPERATOR,
    TokenKind.ANCHOR: Colour.KEYWORD,
    TokenKind.COMMENT: Colour.COMMENT,
}


def colours(spec: Spec, within: Span) -> list[Stretch]:
    """In order, with no overlap, and each on one line."""
    source, done = within.source, within.start
    found = []
    # The sort is stable, so of two that start together the one found first stands.
    for stretch in sorted(_stretches(spec, within), key=lambda stretch: stretch.start):
        start, end = stretch.start, min(stretch.end, within.end)
        start = max(start, done) if start < within.start else start
        if start < done or start >= end:
            continue
        done = end
        text = source.text[start:end]
        if "\n" not in text and "\r" not in text:
            found.append(Stretch(start, end, stretch.colour, stretch.declares))
            continue
        for line in map(source.line_span, range(source.line_of(start), source.line_of(end) + 1)):
            if max(start, line.start) < min(end, line.end):
                found.append(stretch._replace(start=max(start, line.start), end=min(end, line.end)))
    return found


def _stretches(spec: Spec, within: Span) -> Iterator[Stretch]:
    source = within.source
    for pattern in spec.patterns():
        span = pattern.span
        if span.source is source and span.start < within.end and within.start < span.end:
            for kind, start, end in pattern.tokens:
                yield Stretch(span.start + start, span.start + end, _BY_TOKEN[kind])
    for symbol, span, declares in named_in_spec(spec):
        if span.source is source:
            colour = Colour.DEFINITION if symbol.kind is SymbolKind.DEFINITION else Colour.CONDITION
            yield Stretch(span.start, span.end, colour, declares)
    for spans, colour in (
        (spec.separators, Colour.KEYWORD),
        ([directive.name.span for directive in spec.directives], Colour.KEYWORD),
        ([include.span for include in spec.includes], Colour.TEXT),
        ([name.span for directive in spec.directives for name in directive.arguments], Colour.OPTION),
        (spec.comments, Colour.COMMENT),
    ):
        yield from (Stretch(span.start, span.end, colour) for span in spans if span.source is source)
