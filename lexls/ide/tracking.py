"""What an edit changed, and keeping diagnostics on their text until its own verdicts are worked out."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from ..spec.diagnostic import Diagnostic, Edit, Related
from ..spec.source import Source, Span, shared_ends


class Change(NamedTuple):
    """What stood from `start` to `end` gave way to `length` characters."""

    start: int
    end: int
    length: int


def narrowed(start: int, old: str, new: str) -> Change:
    """The change that puts `new` for `old`, without the text at either end that stays the same."""
    head, tail = shared_ends(old, new)
    return Change(start + head, start + len(old) - tail, len(new) - head - tail)


def carried_over(
    diagnostics: Iterable[Diagnostic], paths: set[str], changes: Sequence[Change], source: Source
) -> list[Diagnostic]:
    """The diagnostics after `changes` made `source` of the file at `paths`.

    Those whose text was changed are dropped, and so are all fixes.
    """

    def moved(span: Span) -> Span | None:
        if span.source.path not in paths:
            return span
        _, start, end = span
        for change in changes:
            if change.end <= start:
                growth = change.length - (change.end - change.start)
                start, end = start + growth, end + growth
            elif change.start < end:
                return None
        return Span(source, start, end)

    return [
        diagnostic._replace(
            span=span,
            related=tuple(Related(to, r.message) for r in diagnostic.related if (to := moved(r.span))),
            fixes=(),
        )
        for diagnostic in diagnostics
        if (span := moved(diagnostic.span))
    ]


def changed_lines(source: Source, text: str) -> list[Edit]:
    """Edits that make `text` of the source and leave the other lines, and so an editor's cursors, alone."""
    starts = [*source.line_starts, len(source.text)]
    new_starts = [*Source(source.path, text).line_starts, len(text)]
    old = [source.text[start:end] for start, end in pairwise(starts)]
    new = [text[start:end] for start, end in pairwise(new_starts)]
    return [
        Edit(Span(source, starts[first], starts[after]), "".join(new[new_first:new_after]))
        for change, first, after, new_first, new_after in SequenceMatcher(None, old, new).get_opcodes()
        if change != "equal"
    ]
