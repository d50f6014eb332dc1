"""Reading files, telling them apart, and writing them so that an interruption loses nothing."""

import os
import stat
from contextlib import suppress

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
        raise UnreadableFile((failure.strerror or str(failure)).lower()) from None
    except ValueError:
        raise UnreadableFile("that is not a valid path") from None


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


def write_atomically(path: str, data: bytes) -> None:
    """Replace the file, or the one that a link leads to, keeping its mode. Raises `OSError`."""
    target = os.path.realpath(path)
    before = os.stat(target) if os.path.exists(target) else None
    if before is not None and not stat.S_ISREG(before.st_mode):
        with open(path, "wb") as device:  # Renaming over /dev/null would destroy it.
            device.write(data)
        return
    if before is not None and not os.access(target, os.W_OK):
        raise PermissionError(13, "Permission denied", path)
    draft = os.path.join(os.path.dirname(target), f".lexls-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if before is not None:
            if hasattr(os, "chown"):
                with suppress(PermissionError):
                    os.chown(draft, before.st_uid, before.st_gid)
            os.chmod(draft, stat.S_IMODE(before.st_mode))
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)
