"""Reading files, and telling them apart."""

import os
import stat

from ..spec.limits import MAX_FILE_BYTES
from ..spec.source import Source, UnreadableFile
from .decoding import decode


def read_source(path: str) -> Source:
    """Read a regular file. Anything else is refused unopened: a pipe or a device might never end."""
    try:
        mode = os.stat(path).st_mode
        if not stat.S_ISREG(mode):
            raise UnreadableFile("it is a folder" if stat.S_ISDIR(mode) else "it is not a regular file")
        with open(path, "rb") as file:
            return decode(path, file.read(MAX_FILE_BYTES + 1))
    except OSError as failure:
        raise UnreadableFile(cause_of(failure)) from None
    except ValueError:
        raise UnreadableFile("that is not a valid path") from None


def is_stream(path: str) -> bool:
    """Whether it is a pipe, or the path of a descriptor that the shell has opened, such as `/dev/stdin`."""
    try:
        return stat.S_ISFIFO(os.stat(path).st_mode) or path.startswith(("/dev/stdin", "/dev/fd/"))
    except (OSError, ValueError):
        return False


def read_stream(path: str) -> bytes:
    """Up to just past the limit on a file's size. Raises `UnreadableFile`."""
    try:
        # Opened the plain way, a pipe that nothing writes to would wait for ever.
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0))
        with open(descriptor, "rb") as stream:
            if hasattr(os, "O_NONBLOCK"):
                os.set_blocking(descriptor, True)
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as failure:
        raise UnreadableFile(cause_of(failure)) from None
    if not data:
        raise UnreadableFile("it is not a regular file, and nothing came from it")
    return data


def cause_of(failure: OSError) -> str:
    """To follow a path and a colon."""
    cause = failure.strerror or str(failure)
    return cause[:1].lower() + cause[1:]


def file_key(path: str) -> str:
    """The same for all paths that lead to one file."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):
        return path


def file_stamp(path: str) -> tuple[int, int] | None:
    """Changes when the file does. None if it is not there."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def file_size(path: str) -> int:
    """0 if it is not there."""
    stamp = file_stamp(path)
    return 0 if stamp is None else stamp[1]
