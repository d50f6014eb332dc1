"""A file whose runs of blanks can be changed, and measured in columns as they change."""

from collections.abc import Iterator
from unicodedata import combining, east_asian_width

from ..spec.diagnostic import Edit
from ..spec.source import Source, Span


class Page:
    """Offsets are those of the source. A *gap* is the run of blanks, perhaps empty, that ends at one."""

    def __init__(self, source: Source, tab_width: int) -> None:
        self.source, self.tab_width = source, tab_width
        self._changed: dict[int, dict[int, str]] = {}
        """By line and then by offset, the gaps that are not as in the source."""

    def gap(self, offset: int) -> str:
        changed = self._changed.get(self.source.line_of(offset), {})
        return changed[offset] if offset in changed else self._written_gap(offset).text

    def set_gap(self, offset: int, blanks: str) -> None:
        changed = self._changed.setdefault(self.source.line_of(offset), {})
        changed[offset] = blanks
        if blanks == self._written_gap(offset).text:
            del changed[offset]

    def starts_line(self, offset: int) -> bool:
        return self._written_gap(offset).start == self._line_start(offset)

    def column(self, offset: int) -> int:
        """From 0, as an editor shows it."""
        return self.width(self._line_before_gap(offset) + self.gap(offset))

    def gap_column(self, offset: int) -> int:
        """The column at which the gap starts."""
        return self.width(self._line_before_gap(offset))

    def pad(self, offset: int, column: int, with_tabs: bool) -> None:
        """Put the text at `offset` in a column that is past the gap's start."""
        start = self.gap_column(offset)
        tabs = column // self.tab_width - start // self.tab_width if with_tabs else 0
        self.set_gap(offset, "\t" * tabs + " " * (column % self.tab_width if tabs else column - start))

    def first_text(self, line: int) -> int | None:
        """The offset of what a line starts with, unless it is blank."""
        span = self.source.line_span(line)
        text = span.text.lstrip(" \t")
        return span.end - len(text) if text else None

    def width(self, text: str) -> int:
        """Of a text that starts a line."""
        if not text.isascii():
            text = "".join(character * _cells(character) for character in text)
        return len(text.expandtabs(self.tab_width))

    def edits(self) -> Iterator[Edit]:
        """In order."""
        for _, changed in sorted(self._changed.items()):
            yield from (Edit(self._written_gap(offset), changed[offset]) for offset in sorted(changed))

    def _line_start(self, offset: int) -> int:
        return self.source.line_starts[self.source.line_of(offset) - 1]

    def _written_gap(self, offset: int) -> Span:
        text, start = self.source.text, offset
        while start and text[start - 1] in " \t":
            start -= 1
        return Span(self.source, start, offset)

    def _line_before_gap(self, offset: int) -> str:
        text, done, pieces = self.source.text, self._line_start(offset), []
        for at, blanks in sorted(self._changed.get(self.source.line_of(offset), {}).items()):
            if at < offset:
                pieces += [text[done : self._written_gap(at).start], blanks]
                done = at
        return "".join([*pieces, text[done : self._written_gap(offset).start]])


def _cells(character: str) -> int:
    return 0 if combining(character) else 2 if east_asian_width(character) in "WF" else 1
