"""The text of a file that is open in the editor, and how it stands to the file on disk."""

from ..ide.tracking import Change, narrowed
from ..spec.source import Source, Span, UnreadableFile
from ..workspace.files import file_key, file_stamp, read_source
from ..workspace.snapshot import with_text


class Buffer:
    def __init__(self, uri: str, path: str, version: int, text: str) -> None:
        self.uri, self.path, self.version = uri, path, version
        self.key = file_key(path)
        self.source = Source(path, text)
        self._was_edited_at_end = False
        self._saved_text: str | None = None
        self._stamp: tuple[int, int] | None = None
        self.look_at_disk()

    @property
    def is_unsaved(self) -> bool:
        return self.source.text != self._saved_text

    @property
    def is_being_written(self) -> bool:
        """The author is adding to its end, and has not saved since."""
        return self._was_edited_at_end and self.is_unsaved

    def replace(self, span: Span, new: str) -> Change:
        change = narrowed(span.start, span.text, new)
        self.source = self.source.edited(span.start, span.end, new)
        # What follows the cursor may be the brackets that the editor closed.
        after = self.source.text[change.start + change.length :]
        self._was_edited_at_end = "\n" not in new.strip() and not after.strip(" \t\r\n)]}\"'")
        return change

    def look_at_disk(self) -> bool:
        """Whether the encoding has changed. A scanner of bytes depends on it, and only the disk tells it."""
        before, self._stamp = self._stamp, file_stamp(self.path)
        if self._stamp == before:
            return False
        try:
            saved = read_source(self.path)
        except UnreadableFile:
            self._saved_text = None
            return False
        self._saved_text = saved.text
        if (saved.encoding, saved.bom) == (self.source.encoding, self.source.bom):
            return False
        self.source = with_text(saved, self.source.text)
        return True
