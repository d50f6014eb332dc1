"""The one place where bytes become text, and text bytes again."""

import codecs
import re

from ..spec.limits import MAX_FILE_BYTES
from ..spec.source import BinaryFile, FileTooLarge, Source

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
        from .legacy_encodings import guess_encoding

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
