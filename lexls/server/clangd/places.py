"""From the places that clangd names to places in the spec, its grammar and its headers."""

import os
from collections.abc import Callable

from ...spec.code_view import CodeView
from ...spec.source import Source, Span, UnreadableFile
from ..uris import path_of
from .compilation import Compilation
from .connection import Json


class Places:
    """For one view. `path` is the file that clangd takes it for, and `read` opens a header."""

    def __init__(self, view: CodeView, path: str, compilation: Compilation, read: Callable[[str], Source]):
        self.view, self.private_names = view, compilation.private_names
        self._path, self._compilation, self._read = path, compilation, read
        self._sources: dict[str, Source | None] = {}

    def position(self, spec_offset: int) -> Json | None:
        """None outside code."""
        offset = self.view.offset_of(spec_offset)
        if offset is None:
            return None
        line, column = self.view.source.position(offset)
        return {"line": line - 1, "character": column - 1}

    def offsets(self, range: Json) -> tuple[int, int]:
        return _offsets(self.view.source, range)

    def exact(self, range: Json) -> Span | None:
        return self.view.exact_span(*self.offsets(range))

    def locate(self, location: Json) -> Span | None:
        """None for a place that the author cannot edit, such as the scaffolding."""
        path = path_of(location["uri"]) or ""
        if _is_same(path, self._path):
            return self.exact(location["range"])
        header = self._compilation.parser_header
        if header and any(_is_same(path, known) for known in self._compilation.parser_header_paths):
            start, end = _offsets(Source(path, header.text), location["range"])
            for offset, span in header.copies:
                if offset <= start <= end <= offset + span.end - span.start:
                    return span.part(start - offset, end - offset)
            return None
        if _is_same(os.path.dirname(path), self._compilation.own_folder):
            return None
        source = self._source(path)
        return None if source is None else Span(source, *_offsets(source, location["range"]))

    def is_in_view(self, uri: str) -> bool:
        return _is_same(path_of(uri) or "", self._path)

    def _source(self, path: str) -> Source | None:
        if path not in self._sources:
            try:
                self._sources[path] = self._read(path)
            except UnreadableFile:
                self._sources[path] = None
        return self._sources[path]


def _offsets(source: Source, range: Json) -> tuple[int, int]:
    def offset(position: Json) -> int:
        if position["line"] >= len(source.line_starts):
            return len(source.text)
        line = source.line_span(position["line"] + 1)
        return min(line.start + int(position["character"]), line.end)

    start = offset(range["start"])
    return start, max(start, offset(range["end"]))


def _is_same(path: str, other: str) -> bool:
    """clangd resolves links in some of the paths that it gives."""
    if path == other:
        return True
    names = {os.path.normcase(os.path.basename(each)) for each in (path, other)}
    return len(names) == 1 and len({os.path.normcase(os.path.realpath(each)) for each in (path, other)}) == 1
