"""A file's structure: its outline, what can be folded, and how a selection grows."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..spec.model import Rule, Spec
from ..spec.source import Source, Span
from .cursor import Cursor, code_spans

_LONGEST_NAME = 80
_MOST_MATCHES = 2_000
_MOST_SELECTIONS = 50


class OutlineKind(Enum):
    SECTION = auto()
    DEFINITION = auto()
    CONDITION = auto()
    GROUP = auto()
    """Rules in a row that have the same conditions."""
    RULE = auto()


class Entry(NamedTuple):
    """`focus` is the part of `span` to go to."""

    name: str
    kind: OutlineKind
    span: Span
    focus: Span
    detail: str = ""
    children: tuple["Entry", ...] = ()


class Fold(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool


def outline(spec: Spec, source: Source) -> list[Entry]:
    entries = [*names(spec, source), *_rule_groups(spec, source)]
    sections = []
    for section in spec.sections:
        if section.span.source is source and section.span.text.strip():
            span = _from_its_heading(spec, section.span)
            inside = tuple(entry for entry in entries if _contains(span, entry.span))
            entries = [entry for entry in entries if not _contains(span, entry.span)]
            sections.append(
                Entry(section.kind.capitalize(), OutlineKind.SECTION, span, span.part(0, 0), "", inside)
            )
    return sorted([*sections, *entries], key=_start)


def names(spec: Spec, source: Source) -> list[Entry]:
    """The definitions and conditions that a file declares."""
    found = [
        Entry(d.name.text, OutlineKind.DEFINITION, d.span, d.name.span, _one_line(d.pattern.span))
        for d in spec.all_definitions
    ]
    found += [
        Entry(
            c.name,
            OutlineKind.CONDITION,
            c.declaration,
            c.declaration,
            "exclusive" if c.exclusive else "inclusive",
        )
        for c in spec.conditions.values()
        if c.declaration is not None
    ]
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
        *(_from_its_heading(spec, section.span) for section in spec.sections if section.span.start),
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


def _rule_groups(spec: Spec, source: Source) -> Iterator[Entry]:
    runs: list[tuple[str, list[Rule]]] = []
    for rule in spec.rules:
        if rule.span.source is source:
            title = _conditions_as_written(spec, rule)
            if not runs or runs[-1][0] != title:
                runs.append((title, []))
            runs[-1][1].append(rule)
    for title, rules in runs:
        children = tuple(
            Entry(_one_line(r.pattern.span) or "(no pattern)", OutlineKind.RULE, r.span, r.pattern.span)
            for r in rules
        )
        span = Span(source, rules[0].span.start, max(rule.span.end for rule in rules))
        yield Entry(title, OutlineKind.GROUP, span, span.part(0, 0), "", children)


def _conditions_as_written(spec: Spec, rule: Rule) -> str:
    listed = [name for prefix in rule.prefixes() for name in [n.text for n in prefix.names] or ["*"]]
    return f"<{','.join(dict.fromkeys(listed)) or spec.initial}>"


def _from_its_heading(spec: Spec, section: Span) -> Span:
    """From the `%%` above it, or else from its first text. An editor pins that line while scrolling."""
    source = section.source
    for separator in spec.separators:
        if separator.source is source and source.after_line(separator.line) == section.start:
            return section._replace(start=separator.start)
    return section._replace(start=section.end - len(section.text.lstrip()))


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
