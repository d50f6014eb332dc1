"""Extracting a definition, and inlining one.

A candidate is applied and parsed again, and offered only if every pattern's tree comes out the same but
for grouping. No dialect's rules on parentheses, anchors or case need then be known here.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from ..automata.regex import Alt, Complement, Concat, Regex, Repeat, alt, complement, concat, fold, repeat
from ..spec.diagnostic import Edit, Fix, Severity, apply_edits
from ..spec.model import Definition, Spec
from ..spec.pattern import Part, PartKind, Pattern
from ..spec.source import Span
from ..workspace.snapshot import Snapshot, with_text
from .cursor import Cursor
from .expansion import with_brackets
from .symbols import SymbolKind, definition_named, occurrence_at

# Past these, the comparison would be felt, so nothing is offered.
_MOST_RULES = 10_000
_LARGEST_COMPARED = 50_000


def extraction(snapshot: Snapshot, spec: Spec, selection: Span) -> Fix | None:
    """Give a name to the selected part of a pattern; with nothing selected, to a rule's whole pattern."""
    cursor = Cursor(spec, selection.source, selection.start)
    pattern = cursor.pattern()
    if pattern is None or pattern.head is None or selection.end > pattern.span.end:
        return None
    if not selection.text:
        if cursor.rule() is None or pattern.head.kind is PartKind.NAME:
            return None
        selection = pattern.locate(pattern.head)
    owner = cursor.definition()
    place = _place_for_definition(spec, owner)
    if place is None or not selection.text.strip():
        return None
    names = (f"PATTERN{number if number > 1 else ''}" for number in count(1))
    name = next(name for name in names if name not in spec.definitions)
    line = spec.dialect.write_definition(name, selection.text.strip(" \t"))
    addition = Edit(place, line.rstrip("\n") + place.source.newline)
    use = name.join(spec.dialect.reference.name_brackets)
    # A name with no brackets must be kept apart from its neighbours.
    candidates = ((addition, Edit(selection, text)) for text in (use, f" {use} "))
    return _first_harmless(snapshot, spec, f"Extract to a {spec.dialect.definition_word}", candidates)


def inlining(snapshot: Snapshot, cursor: Cursor) -> Fix | None:
    """On a use, write its definition out there. On the definition, do so everywhere and remove it."""
    spec, occurrence = cursor.spec, occurrence_at(cursor)
    if occurrence is None or occurrence.symbol.kind is not SymbolKind.DEFINITION:
        return None
    name = occurrence.symbol.name
    definition = definition_named(spec, occurrence.symbol)
    if definition is None or definition.pattern.head is None:
        return None
    uses = [
        with_brackets(spec, pattern, use)
        for pattern in spec.patterns()
        for use in pattern.uses
        if use.name == name
        and spec.definition_of(name, pattern.span) is definition
        and (occurrence.declares or pattern.locate(use) == occurrence.span)
    ]
    title, removal = f"Inline `{name}`", []
    if occurrence.declares:
        # Other specs may include the same file, and need the definition still.
        if not uses or spec.is_fragment or occurrence.span.source is not spec.source:
            return None
        title, removal = f"Inline `{name}` everywhere", [Edit(_with_its_lines(definition.span), "")]
    body = definition.pattern.span.text
    candidates = ((*removal, *(Edit(use, text) for use in uses)) for text in (body, f"({body})"))
    return _first_harmless(snapshot, spec, title, candidates)


def _place_for_definition(spec: Spec, user: Definition | None) -> Span | None:
    """The start of a line: that of the definition that will use it, or else the one after the last."""
    own = [definition for definition in spec.all_definitions if definition.span.source is spec.source]
    if user is not None:
        source = user.span.source
        offset = source.line_starts[user.span.line - 1]
    elif own:
        source, offset = spec.source, spec.source.after_line(own[-1].span.last_line)
    elif spec.rules_start.text:
        source = spec.rules_start.source
        offset = source.line_starts[spec.rules_start.line - 1]
    else:
        return None
    return Span(source, offset, offset)


def _with_its_lines(span: Span) -> Span:
    """The span's whole lines, unless something else stands on them."""
    source = span.source
    lines = Span(source, source.line_starts[span.line - 1], source.after_line(span.last_line))
    return lines if lines.text.strip() == span.text.strip() else span


def _first_harmless(
    snapshot: Snapshot, spec: Spec, title: str, candidates: Iterable[tuple[Edit, ...]]
) -> Fix | None:
    for edits in candidates if len(spec.rules) <= _MOST_RULES else ():
        edited = snapshot._replace(settings=snapshot.settings._replace(dialect=spec.dialect.name))
        for source in {edit.span.source for edit in edits}:
            text = apply_edits(source.text, (edit for edit in edits if edit.span.source is source))
            edited = edited.with_source(with_text(source, text))
        if _scan_alike(spec, edited.parse(spec.cache)):
            return Fix(title, edits, safe=True)
    return None


def _scan_alike(old: Spec, new: Spec) -> bool:
    if len(old.rules) != len(new.rules) or _errors(new) > _errors(old):
        return False
    pairs = list(zip(old.rules, new.rules, strict=True))
    # Where an inlined definition had replaced an earlier one, its name now means that.
    times = Counter(definition.name.text for definition in old.all_definitions)
    kept = [name for name in old.definitions.keys() & new.definitions.keys() if times[name] == 1]
    return (
        all(
            (a.conditions, a.is_eof, a.variable_split, a.bound, a.code)
            == (b.conditions, b.is_eof, b.variable_split, b.bound, b.code)
            for a, b in pairs
        )
        and all(_same_pattern(a.pattern, b.pattern) for a, b in pairs)
        and len(old.other_readings) == len(new.other_readings)
        and all(map(_scan_alike, old.other_readings, new.other_readings))
        and all(_same_pattern(old.definitions[name].pattern, new.definitions[name].pattern) for name in kept)
    )


def _errors(spec: Spec) -> int:
    return sum(problem.severity is Severity.ERROR for problem in spec.problems)


def _same_pattern(a: Pattern, b: Pattern) -> bool:
    # A definition such as `(a`, which works only because flex pastes it, is no improvement.
    if a.at_line_start != b.at_line_start or b.pasted > a.pasted:
        return False
    return _same_part(a.head, b.head) and _same_part(a.tail, b.tail)


def _same_part(a: Part | None, b: Part | None) -> bool:
    if a is None or b is None:
        return a is b
    if a.regex is b.regex:
        return True
    is_small = max(a.regex.size, b.regex.size) <= _LARGEST_COMPARED
    return is_small and fold(a.regex, _ungrouped) is fold(b.regex, _ungrouped)


def _ungrouped(node: Regex, children: Sequence[Regex]) -> Regex:
    """The node with `(ab)c` as `abc`, and `(a|b)|c` as `a|b|c`."""

    def spliced() -> Iterator[Regex]:
        for child in children:
            yield from child.children if type(child) is type(node) else (child,)

    if isinstance(node, Concat):
        return concat(spliced())
    if isinstance(node, Alt):
        return alt(spliced())
    if isinstance(node, Repeat):
        return repeat(children[0], node.least, node.most)
    return complement(children[0]) if isinstance(node, Complement) else node
