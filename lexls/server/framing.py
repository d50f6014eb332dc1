"""LSP's base protocol: a header with a length, and a body of JSON."""

import asyncio
import json
import re

_LENGTH = re.compile(rb"content-length:[ \t]*(\d{1,12})[ \t]*\r?\n", re.IGNORECASE)


def frame(message: object) -> bytes:
    body = json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


async def read_body(stream: asyncio.StreamReader) -> bytes | None:
    """None at the end of the stream. Whatever stands before a header is skipped."""
    length = None
    while True:
        try:
            line = await stream.readline()
            if length is not None and line in (b"\r\n", b"\n"):
                return await stream.readexactly(length)
        except ValueError:
            continue  # The line is too long to be a header, and has been dropped.
        except (asyncio.IncompleteReadError, OSError):
            return None
        if not line:
            return None
        if header := _LENGTH.search(line):
            length = int(header[1])
