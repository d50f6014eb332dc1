"""All that decides what a spec means at one moment, and the files that it is made of."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ..dialects import DIALECT_NAMES, front_end_named, parse
from ..dialects.detect import detect
from ..dialects.front_end import ParseOptions
from ..spec.cache import Cache
from ..spec.diagnostic import error
from ..spec.limits import MAX_FILE_BYTES
from ..spec.model import Spec
from ..spec.source import FileTooLarge, Source, Span
from .files import file_key, read_source
from .settings import Settings


class Snapshot(NamedTuple):
    source: Source
    settings: Settings
    previous_dialect: str | None = None
    unsaved: Mapping[str, Source] = {}
    """By `file_key`, the open files whose text is not that on disk."""
    read_saved: Callable[[str], Source] = read_source
    """Gives any other file."""

    def parse(self, cache: Cache | None = None) -> Spec:
        """`cache` is that of the document, if it will have other versions."""
        cache = Cache() if cache is None else cache
        if _is_too_large(self.source):
            spec = Spec(self.source, front_end_named(self.detect() or DIALECT_NAMES[0]), 256, cache)
            spec.problems.append(error(Span(self.source, 0, 0), str(FileTooLarge()), code="limit-exceeded"))
            spec.lacks_rules = True
            return spec
        options = ParseOptions(
            dialect=self.settings.dialect,
            previous_dialect=self.previous_dialect,
            caseless=self.settings.caseless,
            read=self.read,
            file_key=file_key,
        )
        return parse(self.source, options, cache)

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
            return self.read_saved(path)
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
