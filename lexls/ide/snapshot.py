"""All that decides what a spec means at one moment, and the files that it is made of."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from ..config import Settings
from ..dialects import ParseOptions, front_end, parse
from ..dialects.decoding import FileTooLarge, read_source
from ..dialects.detect import detect
from ..spec.diagnostic import error
from ..spec.limits import MAX_FILE_BYTES
from ..spec.model import Spec
from ..spec.source import Source, Span


class Snapshot(NamedTuple):
    """`unsaved` holds, by `file_key`, the open files whose text is not that on disk."""

    source: Source
    settings: Settings
    previous_dialect: str | None
    unsaved: dict[str, Source]

    def parse(self) -> Spec:
        if _is_too_large(self.source):
            spec = Spec(self.source, front_end(self.detect() or "flex").DIALECT, 256)
            spec.problems.append(error(Span(self.source, 0, 0), str(FileTooLarge()), code="limit-exceeded"))
            spec.lacks_rules = True
            return spec
        settings = self.settings
        options = ParseOptions(settings.dialect, self.previous_dialect, settings.caseless, self.read)
        return parse(self.source, options)

    def detect(self) -> str | None:
        """The dialect that `parse` would find, or None for another tool's file, in far less time."""
        if self.settings.dialect is not None:
            return self.settings.dialect
        found = detect(self.source, self.previous_dialect)
        return None if found.foreign_format else found.dialect

    def read(self, path: str) -> Source:
        """Raises `UnreadableFile`."""
        source = self.unsaved.get(file_key(path)) if self.unsaved else None
        if source is None:
            return read_source(path)
        if _is_too_large(source):
            raise FileTooLarge
        return with_text(source, source.text, path)

    def differs_in(self, keys: Iterable[str], unsaved: dict[str, Source]) -> bool:
        """Whether any of these files has other unsaved text now."""
        pairs = ((self.unsaved.get(key), unsaved.get(key)) for key in keys)
        return any((old and old.text) != (new and new.text) for old, new in pairs)

    def with_source(self, source: Source) -> "Snapshot":
        """The same, but for the text of one of its files."""
        if source.path == self.source.path:
            return self._replace(source=source)
        return self._replace(unsaved={**self.unsaved, file_key(source.path): source})


def file_key(path: str) -> str:
    """The same for all paths that lead to one file."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):
        return path


def with_text(source: Source, text: str, path: str | None = None) -> Source:
    return Source(path or source.path, text, source.encoding, source.bom)


def capped(source: Source) -> Source:
    """Of a text past the limit, only enough to show that it is."""
    return (
        source if len(source.text) <= MAX_FILE_BYTES else with_text(source, source.text[: MAX_FILE_BYTES + 1])
    )


def _is_too_large(source: Source) -> bool:
    text = source.text
    if len(text) > MAX_FILE_BYTES or 4 * len(text) <= MAX_FILE_BYTES:
        return len(text) > MAX_FILE_BYTES
    return len(text.encode(source.encoding, "replace")) > MAX_FILE_BYTES
