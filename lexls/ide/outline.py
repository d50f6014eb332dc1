"""A file's structure: its outline, what can be folded, and how a selection grows."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..spec.declared import NameKind
from ..spec.model import Spec
from ..spec.source import Source, Span
from .code_names import declared_in
from .cursor import Cursor, code_spans
from .symbols import condition_kind

_LONGEST_NAME = 80
_MOST_MATCHES = 2_000
_MOST_SELECTIONS = 50
_DEEPEST = 20


class OutlineKind(Enum):
    SECTION = auto()
    DEFINITION = auto()
    CONDITION = auto()
    GROUP = auto()
    """A scope: rules in braces that share their conditions."""
    RULE = auto()
    FUNCTION = auto()
    MACRO = auto()
    VARIABLE = auto()
    CONSTANT = auto()
    TYPE = auto()


class Entry(NamedTuple):
    name: str
    kind: OutlineKind
    span: Span
    focus: Span
    """The part of `span` to go to."""
    detail: str = ""
    children: tuple["Entry", ...] = ()


class Fold(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool


def outline(spec: Spec, source: Source) -> list[Entry]:
    """An entry holds others only if its first line heads them: an editor pins that line while scrolling."""
    entries = [*names(spec, source), *_sections(spec), *_scopes(spec), *_rules(spec), *_code_names(spec)]
    return _nested([entry for entry in entries if entry.span.source is source])


def names(spec: Spec, source: Source) -> list[Entry]:
    """The definitions and conditions that a file declares."""
    found = [
        Entry(d.name.text, OutlineKind.DEFINITION, d.span, d.name.span, _one_line(d.pattern.span))
        for d in spec.all_definitions
    ]
    for name, condition in spec.conditions.items():
        if (focus := condition.declaration) is not None:
            detail = condition_kind(spec, name) or " ".join(p.text for p in condition.parameters)
            found.append(Entry(name, OutlineKind.CONDITION, condition.body or focus, focus, detail))
    return sorted((entry for entry in found if entry.span.source is source), key=_start)


def search(entries: Iterable[Entry], query: str) -> list[Entry]:
    """Those whose names hold the query's letters in order. Names that start with it come first."""
    query = query.lower()
    letters = re.compile("".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, query)))
    matches = (entry for entry in entries if letters.match(entry.name.lower()))
    return sorted(matches, key=lambda entry: not entry.name.lower().startswith(query))[:_MOST_MATCHES]


def folds(spec: Spec, source: Source) -> list[Fold]:
    """At most one for each first line: the longest."""
    spans = [
        *(rule.span for rule in spec.rules),
        *(definition.span for definition in spec.all_definitions),
        *(scope.span for scope in spec.scopes),
        *(_with_opener(block) for block in spec.code),
        *(condition.body for condition in spec.conditions.values() if condition.body),
        *(section.span for section in _sections(spec)),
        *(name.span._replace(start=name.focus.start) for name in declared_in(spec)),
    ]
    found = [Fold(span.line, span.last_line, False) for span in spans if span.source is source]
    found += [Fold(span.line, span.last_line, True) for span in spec.comments if span.source is source]
    return list(
        {fold.first_line: fold for fold in sorted(found) if fold.first_line < fold.last_line}.values()
    )


def selections(cursor: Cursor) -> list[Span]:
    """Spans around the cursor, each inside the next."""
    chain: list[Span] = []
    for span in sorted(filter(cursor.touches, _around(cursor)), key=lambda span: span.end - span.start):
        if span.start < span.end and (not chain or (span != chain[-1] and _contains(span, chain[-1]))):
            chain.append(span)
    chain[_MOST_SELECTIONS:-1] = []
    return chain or [Span(cursor.source, cursor.offset, cursor.offset)]


def _around(cursor: Cursor) -> Iterator[Span]:
    spec = cursor.spec
    if pattern := cursor.pattern():
        token = cursor.token(pattern)
        pieces = [*map(pattern.locate, pattern.uses), *([pattern.locate(token)] if token else [])]
        pieces += [] if pattern.pasted else map(pattern.locate, pattern.parts())
        # Of two neighbours that meet at the cursor, the one after it.
        yield from (piece for piece in pieces if cursor.offset < piece.end)
        yield pattern.span
    else:
        yield cursor.word()
    if rule := cursor.rule():
        yield from (rule.span, *(prefix.span for prefix in rule.prefixes()))
    for owners in (spec.all_definitions, spec.directives, spec.scopes, spec.sections):
        yield from (owner.span for owner in owners)
    yield from (*code_spans(spec), *spec.comments, Span(cursor.source, 0, len(cursor.source.text)))


def _sections(spec: Spec) -> Iterator[Entry]:
    """Those that a separator heads."""
    for kind, span in spec.sections:
        source, text = span.source, span.text.rstrip()
        above = (s for s in spec.separators if s.source is source and s.end <= span.start)
        heading = next((s for s in above if span.start <= source.after_line(s.line)), None)
        if heading is not None and text:
            whole = Span(source, heading.start, span.start + len(text))
            yield Entry(kind.capitalize(), OutlineKind.SECTION, whole, heading)


def _scopes(spec: Spec) -> Iterator[Entry]:
    return (Entry(_one_line(s.prefix.span), OutlineKind.GROUP, s.span, s.prefix.span) for s in spec.scopes)


def _rules(spec: Spec) -> Iterator[Entry]:
    for rule in spec.rules:
        focus = rule.pattern.span
        detail = _one_line(rule.prefix.span) if rule.prefix else ""
        yield Entry(_one_line(focus) or "(no pattern)", OutlineKind.RULE, rule.span, focus, detail)


def _code_names(spec: Spec) -> Iterator[Entry]:
    for name in declared_in(spec):
        declared = name.declared
        if not declared.is_forward:
            # The variables of one declaration must not hold each other.
            start = name.focus.start if declared.kind is NameKind.VARIABLE else name.span.start
            span = name.span._replace(start=start)
            yield Entry(name=name.name, kind=OutlineKind[declared.kind.name], span=span, focus=name.focus)


def _nested(entries: list[Entry]) -> list[Entry]:
    """Each entry inside the smallest that holds it."""
    top: list[Entry] = []
    unfinished: list[tuple[Entry, list[Entry]]] = []

    def finish() -> None:
        entry, children = unfinished.pop()
        (unfinished[-1][1] if unfinished else top).append(entry._replace(children=tuple(children)))

    for entry in sorted(entries, key=lambda entry: (entry.span.start, -entry.span.end)):
        while unfinished and (len(unfinished) >= _DEEPEST or not _holds(unfinished[-1][0], entry)):
            finish()
        unfinished.append((entry, []))
    while unfinished:
        finish()
    return top


def _holds(outer: Entry, inner: Entry) -> bool:
    return outer.span != inner.span and _contains(outer.span, inner.span)


def _with_opener(span: Span) -> Span:
    """The span from the `%{` line just above it, if there is one."""
    source = span.source
    above = source.line_span(max(1, source.line_of(max(0, span.start - 1))))
    opens = above.text.lstrip().startswith("%") and above.text.rstrip().endswith("{")
    return span._replace(start=above.start) if opens else span


def _contains(outer: Span, inner: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def _one_line(span: Span) -> str:
    return " ".join(span.text[:_LONGEST_NAME].split())


def _start(entry: Entry) -> int:
    return entry.span.start
