"""The one place where bytes become text, and text bytes again."""

import codecs
import os
import re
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
# A pattern may hold a raw NUL.
_STRAY_NULS = 8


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
    mark, encoding = next((entry for entry in _MARKS if data.startswith(entry[0])), (b"", None))
    encoding = encoding or _wide_encoding(data)
    if encoding is not None:
        try:
            text = data[len(mark) :].decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
        except UnicodeError:
            raise BinaryFile from None
        return Source(path, text, encoding, bom=bool(mark))
    if b"\0" in data and (data.count(0) > _STRAY_NULS or not re.search(rb"(?m)^%%", data)):
        raise BinaryFile
    try:
        return Source(path, data.decode("utf-8"))
    except UnicodeDecodeError:
        from .legacy import guess_encoding

        encoding = guess_encoding(data)
        return Source(path, data.decode(encoding, "surrogateescape"), encoding)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no mark: mostly ASCII, so every other byte is 0."""
    even, odd = data[:2000:2], data[1:2000:2]
    for encoding, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high.count(0) > len(high) // 2 and low.count(0) <= len(low) // 20 and b"\n" in low:
            return encoding
    return None


def encode(source: Source, text: str) -> bytes:
    """New text for a file, in the form that the file was read in."""
    return (("\ufeff" if source.bom else "") + text).encode(source.encoding, "surrogateescape")
