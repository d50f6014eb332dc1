"""Writing files so that an interruption loses nothing and leaves nothing behind."""

import errno
import os
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..spec.source import Source, UnreadableFile
from .decoding import encode
from .files import cause_of, read_source

_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def rewrite(old: Source, new: Source) -> str | None:
    """Put `new` in place of the file that `old` was read from. Gives the reason if that cannot be done."""
    try:
        if read_source(old.path).text != old.text:
            return "it changed while it was being read"
        write_atomically(old.path, encode(new, new.text))
    except UnreadableFile as cause:
        return str(cause)
    except OSError as failure:
        return cause_of(failure)
    return None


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
    if before is not None and before.st_nlink > 1:
        message = "it has other hard links, which replacing it would leave with the old text"
        raise OSError(errno.EMLINK, message, path)
    with _signals_held():
        _replace(target, data, before)


def _replace(target: str, data: bytes, before: os.stat_result | None) -> None:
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


@contextmanager
def _signals_held() -> Iterator[None]:
    """A signal to stop takes effect afterwards. Only the main thread can arrange that."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    handlers = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (_STOP_SIGNALS if is_main else ())
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received:
            signal.raise_signal(number)
