"""The one place where bytes become text, and text bytes again."""

import codecs
import os
import stat

from ..spec.limits import MAX_FILE_BYTES
from ..spec.source import Source

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class UnreadableFile(Exception):
    """The message is the cause alone, such as "no such file"."""


class FileTooLarge(UnreadableFile):
    def __init__(self) -> None:
        super().__init__(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")


class BinaryFile(UnreadableFile):
    def __init__(self) -> None:
        super().__init__("this is a binary file, not text")


def read_source(path: str) -> Source:
    """Read a regular file. Anything else is refused unopened: a pipe or a device might never end."""
    try:
        mode = os.stat(path).st_mode
        if not stat.S_ISREG(mode):
            raise UnreadableFile("it is a folder" if stat.S_ISDIR(mode) else "it is not a regular file")
        with open(path, "rb") as file:
            return decode(path, file.read(MAX_FILE_BYTES + 1))
    except OSError as failure:
        raise UnreadableFile((failure.strerror or str(failure)).lower()) from None
    except ValueError:
        raise UnreadableFile("that is not a valid path") from None


def decode(path: str, data: bytes) -> Source:
    if len(data) > MAX_FILE_BYTES:
        raise FileTooLarge
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return Source(path, data[len(mark) :].decode(encoding, "replace"), encoding, bom=True)
    if b"\0" in data:
        raise BinaryFile
    try:
        return Source(path, data.decode("utf-8"))
    except UnicodeDecodeError:
        return Source(path, data.decode("latin-1"), "latin-1")


def encode(source: Source, text: str) -> bytes:
    """New text for a file, in the form that the file was read in."""
    return (("\ufeff" if source.bom else "") + text).encode(source.encoding, "surrogateescape")
