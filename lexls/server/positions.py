"""Between offsets and LSP's positions. pygls also breaks lines at a form feed, so its own cannot serve."""

from lsprotocol import types

from ..spec.source import Source, Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """`encoding` is the one agreed with the client, whose code units a column counts."""

    def __init__(self, encoding: str) -> None:
        self._codec, self._unit_bytes = _CODECS[encoding]

    def units(self, text: str) -> int:
        if text.isascii():
            return len(text)
        return len(text.encode(self._codec, "surrogatepass")) // self._unit_bytes

    def position(self, source: Source, offset: int) -> types.Position:
        line = source.line_of(offset) - 1
        return types.Position(line, self.units(source.text[source.line_starts[line] : offset]))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.source, span.start), self.position(span.source, span.end))

    def offset(self, source: Source, position: types.Position) -> int:
        """Past the end of a line or of the text means that end. Inside a character means its start."""
        if position.line >= len(source.line_starts):
            return len(source.text)
        line = source.line_span(position.line + 1)
        text = line.text[: position.character]
        least, most = (len(text) if text.isascii() else 0), len(text)
        while least < most:
            middle = (least + most + 1) // 2
            if self.units(text[:middle]) <= position.character:
                least = middle
            else:
                most = middle - 1
        return line.start + least

    def span(self, source: Source, range: types.Range) -> Span:
        return Span(source, *sorted((self.offset(source, range.start), self.offset(source, range.end))))
