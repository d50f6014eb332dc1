"""Writing files so that an interruption loses nothing."""

import os
import stat
from contextlib import suppress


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
