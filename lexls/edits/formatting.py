"""The formatter. It changes only the blanks between the parts of a spec, so every line keeps its number."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from ..regexes import lazy_regex
from ..spec.diagnostic import Edit, Severity, apply_edits
from ..spec.model import Spec
from ..spec.pattern import Pattern
from ..spec.source import Span
from ..workspace.snapshot import Snapshot, with_text
from .alignment import Row, align, aligned_neighbours
from .indentation import Indenter
from .page import Page
from .runs import definition_rows, definition_runs, rule_rows, rule_runs

_TAB_WIDTHS = (8, 4, 2)
_MOST_PASSES = 10
# After a backslash, a blank keeps the next line from being joined to this one.
_BLANKS_AT_LINE_END = lazy_regex(r"(?<![ \t\\])[ \t]++(?=[\r\n]|\Z)")


class NotFormatted(Exception):
    """The message says why the spec is left alone."""


def formatting(snapshot: Snapshot, spec: Spec, within: Span | None = None) -> list[Edit]:
    """The edits for the spec's own file, in order; with `within`, only those on its lines.

    `spec` is what `snapshot` parses to. Raises `NotFormatted` unless the result is read exactly as before.
    """
    errors = [problem for problem in spec.problems if problem.severity is Severity.ERROR]
    if errors:
        span = errors[0].span
        place = f"line {span.line}" + ("" if span.source is spec.source else f" of {span.source.path}")
        raise NotFormatted(errors[0].message if spec.foreign_format else f"{place}: {errors[0].message}")
    edits = _layout(spec)
    if within is not None:
        edits = [edit for edit in edits if within.line <= edit.span.line <= within.last_line]
    if edits:
        text = apply_edits(spec.source.text, edits)
        edited = snapshot._replace(previous_dialect=spec.dialect.name)
        if _reading(edited.with_source(with_text(spec.source, text)).parse(spec.cache)) != _reading(spec):
            raise NotFormatted(f"{spec.dialect.title} would read it differently once it was laid out")
    return edits


def _layout(spec: Spec) -> list[Edit]:
    """Passes are repeated until one changes nothing, so formatting the result again changes nothing."""
    page = Page(spec.source, _TAB_WIDTHS[0])
    _trim_line_ends(spec, page)
    definitions, rules = definition_runs(spec, page), rule_runs(spec, page)

    def rows() -> tuple[list[list[Row]], list[list[Row]]]:
        of_rules = [part for run in rules for part in rule_rows(page, run)]
        return [definition_rows(page, run) for run in definitions], of_rules

    edits = list(page.edits())
    for _ in range(_MOST_PASSES):
        if "\t" in spec.source.text:
            _guess_tab_width(page, [run for runs in rows() for run in runs])
        Indenter(spec, page).indent([*definitions, *rules])
        for runs in rows():
            align(page, runs)
        before, edits = edits, list(page.edits())
        if edits == before:
            return edits
    raise NotFormatted("its layout does not settle")


def _guess_tab_width(page: Page, runs: list[list[Row]]) -> None:
    """The author's is the one at which most of the spec is in line already."""
    scores = {}
    for page.tab_width in _TAB_WIDTHS:
        scores[page.tab_width] = aligned_neighbours(page, runs)
    page.tab_width = max(_TAB_WIDTHS, key=scores.__getitem__)


def _trim_line_ends(spec: Spec, page: Page) -> None:
    kept = sorted((span.start, span.end) for span in _verbatim(spec) if span.source is spec.source)
    starts, reach = [start for start, _ in kept], list(accumulate((end for _, end in kept), max))
    for blanks in _BLANKS_AT_LINE_END.finditer(spec.source.text):
        earlier = bisect_right(starts, blanks.end() - 1)
        if not earlier or reach[earlier - 1] <= blanks.start():
            page.set_gap(blanks.end(), "")


def _verbatim(spec: Spec) -> Iterator[Span]:
    """All that must stay exactly as it is written."""
    yield from (pattern.span for pattern in spec.patterns())
    yield from (rule.action for rule in spec.rules)
    yield from (*spec.code, *spec.comments)
    yield from (include.span for include in spec.includes)


def _reading(spec: Spec) -> list[object]:
    """All that the generator takes from a spec, with nothing of where it stands on its lines."""
    return [
        spec.dialect,
        spec.alphabet_size,
        sorted((problem.code, problem.severity) for problem in spec.problems),
        [(span.line, span.text) for span in _verbatim(spec)],
        [(name, condition.exclusive) for name, condition in spec.conditions.items()],
        [(name, option.is_on) for name, option in spec.options.items()],
        [directive.span.text.split() for directive in spec.directives],
        [(definition.name.text, _language(definition.pattern)) for definition in spec.all_definitions],
        [
            (r.conditions, r.is_eof, r.shares_action, r.variable_split, _language(r.pattern))
            for r in spec.rules
        ],
        [_reading(other) for other in spec.other_readings],
    ]


def _language(pattern: Pattern) -> tuple[object, ...]:
    """Equal regexes are one object."""
    return pattern.at_line_start, pattern.head and pattern.head.regex, pattern.tail and pattern.tail.regex
