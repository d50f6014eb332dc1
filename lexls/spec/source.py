"""A file's text, and places in it."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..regexes import lazy_regex
from .limits import MAX_FILE_BYTES

_LINE_END = lazy_regex(r"\r\n?|\n")


class UnreadableFile(Exception):
    """The message is the cause alone, such as "no such file"."""


class FileTooLarge(UnreadableFile):
    def __init__(self) -> None:
        super().__init__(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")


class BinaryFile(UnreadableFile):
    def __init__(self) -> None:
        super().__init__("this is a binary file, not text")


class Source:
    """Decoded text with its line ends as saved. Offsets count characters; lines count from 1.

    `encoding` and `bom` say how to write the text back. The mark itself is not in `text`.
    """

    __slots__ = ("_line_starts", "bom", "encoding", "path", "text")

    def __init__(self, path: str, text: str, encoding: str = "utf-8", bom: bool = False) -> None:
        self.path, self.text, self.encoding, self.bom = path, text, encoding, bom
        self._line_starts: array[int] | None = None

    @property
    def line_starts(self) -> "array[int]":
        """An array goes to the worker and back far sooner than a list."""
        if self._line_starts is None:
            # Splitting is several times quicker than searching.
            text = self.text.replace("\r\n", " \n").replace("\r", "\n") if "\r" in self.text else self.text
            lengths = [len(line) + 1 for line in text.split("\n")[:-1]]
            self._line_starts = array("l", [0, *accumulate(lengths)])
        return self._line_starts

    def edited(self, start: int, end: int, new: str) -> "Source":
        """With `new` between the offsets. Only the lines that this touches are looked at again."""
        after = Source(self.path, self.text[:start] + new + self.text[end:], self.encoding, self.bom)
        starts, growth = self.line_starts, len(new) - (end - start)
        # One more line on each side, since the edit may join or part the halves of a CRLF.
        first, last = max(self.line_of(start) - 2, 0), self.line_of(end) + 1
        stop = starts[last] + growth if last < len(starts) else len(after.text)
        middle = Source(self.path, after.text[starts[first] : stop]).line_starts
        after._line_starts = starts[:first]
        after._line_starts.fromlist([starts[first] + offset for offset in middle])
        after._line_starts.fromlist([offset + growth for offset in starts[last + 1 :]])
        return after

    @property
    def newline(self) -> str:
        """The line end to use in text that is added."""
        first = _LINE_END.search(self.text)
        return first[0] if first else "\n"

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1."""
        line = self.line_of(offset)
        return line, offset - self.line_starts[line - 1] + 1

    def line_span(self, line: int) -> "Span":
        """A line without its line end."""
        start = self.line_starts[line - 1]
        end = _LINE_END.search(self.text, start)
        return Span(self, start, end.start() if end else len(self.text))

    def after_line(self, line: int) -> int:
        """The offset just past a line's line end."""
        return self.line_starts[line] if line < len(self.line_starts) else len(self.text)


class Span(NamedTuple):
    """The characters from `start` up to, but not including, `end`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        source, start, end = self
        return source.text[start:end]

    @property
    def line(self) -> int:
        return self.source.line_of(self.start)

    @property
    def last_line(self) -> int:
        return self.source.line_of(max(self.start, self.end - 1))

    def touches(self, source: Source, offset: int) -> bool:
        """Whether a cursor at `offset` is inside the span or at either end."""
        return self.source is source and self.start <= offset <= self.end

    def part(self, start: int, end: int) -> "Span":
        """A span given by offsets from this one's start."""
        source, origin, _ = self
        return tuple.__new__(Span, (source, origin + start, origin + end))  # In half the time.


def shared_ends(old: Sequence[object], new: Sequence[object]) -> tuple[int, int]:
    """How many characters both texts start with, and how many others both end with. Lists will do too."""
    if old == new:
        return len(old), 0
    most = min(len(old), len(new))
    head = _shared(most, lambda low, high: old[low:high] == new[low:high])
    tail = _shared(
        most - head,
        lambda low, high: old[len(old) - high : len(old) - low] == new[len(new) - high : len(new) - low],
    )
    return head, tail


def _shared(most: int, is_same: Callable[[int, int], bool]) -> int:
    """By halving, since the texts may be whole files."""
    low, high = 0, most
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if is_same(low, middle) else (low, middle - 1)
    return low
