"""A spec's code laid out as one file of the host language, with a map between the two."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .model import Spec
from .source import Source, Span


class Piece(NamedTuple):
    """Text of the view that stands for a place in the spec."""

    start: int
    """Its offset in the view."""
    end: int
    origin: Span
    is_copy: bool
    """It is the origin's own text. Otherwise it is scaffolding, whose faults the origin causes."""


class CodeTraits(NamedTuple):
    """What a spec says of the file that its generator writes."""

    headers: Mapping[str, str]
    """By name, the text of the headers that stand in for the generator's own code in a view."""
    private_names: frozenset[str]
    """What those declare and an author has no use for."""
    needs_cpp: bool
    output_name: str | None
    header_name: str | None
    """The header that the generator writes for the scanner's callers."""


class ViewOptions(NamedTuple):
    is_cpp: bool = False
    prelude: str = ""
    """Code that comes before the scanner, in a file that includes it."""
    redirects: Mapping[str, str] = {}
    """For a header's name in an `#include`, the name to include in its place."""


class CodeView:
    """Written from top to bottom, and then only read."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._length = 0
        self._pieces: list[Piece] = []
        self._source: Source | None = None

    def write(self, text: str, cause: Span | None = None) -> None:
        """Scaffolding. A fault in it is shown at `cause`, or else not at all."""
        if cause is not None:
            self._pieces.append(Piece(self._length, self._length + len(text), cause, is_copy=False))
        self._parts.append(text)
        self._length += len(text)

    def copy(self, span: Span, text: str | None = None) -> None:
        """`text`, of the same length, is the span's text with what is not code blanked out."""
        self._pieces.append(Piece(self._length, self._length + span.end - span.start, span, is_copy=True))
        self.write(span.text if text is None else text)

    @property
    def source(self) -> Source:
        if self._source is None:
            self._source = Source("", "".join(self._parts))
        return self._source

    def offset_of(self, spec_offset: int) -> int | None:
        """Where a cursor in the spec is in the view. None outside code."""
        for piece in self._pieces:
            if piece.is_copy and piece.origin.start <= spec_offset <= piece.origin.end:
                return piece.start + spec_offset - piece.origin.start
        return None

    def exact_span(self, start: int, end: int) -> Span | None:
        """The spec's text at these offsets of the view, if all of it was copied in one piece."""
        for piece in self._pieces_at(start):
            if piece.is_copy and end <= piece.end:
                return piece.origin.part(start - piece.start, end - piece.start)
        return None

    def blamed_span(self, start: int, end: int) -> Span | None:
        """Where to show a fault that was found at these offsets of the view."""
        for piece in self._pieces_at(start):
            if piece.is_copy:
                return piece.origin.part(start - piece.start, min(end, piece.end) - piece.start)
            if start < piece.end:
                return piece.origin
        return None

    def piece_at(self, offset: int) -> Piece | None:
        return next(iter(self._pieces_at(offset)), None)

    def _pieces_at(self, offset: int) -> list[Piece]:
        """Those that hold the offset or end at it. Where two meet, the copy is first."""
        after = bisect_right(self._pieces, offset, key=lambda piece: piece.start)
        found = [piece for piece in self._pieces[max(0, after - 2) : after] if offset <= piece.end]
        return sorted(found, key=lambda piece: not piece.is_copy)


class CodeViewer(NamedTuple):
    """What a dialect offers if its actions are C or C++."""

    traits: Callable[[Spec], CodeTraits]
    view: Callable[[Spec, ViewOptions], CodeView]
