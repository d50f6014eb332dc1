"""Files that lexls writes for an editor or for clangd to read, in the user's cache folder."""

import os
from contextlib import suppress
from pathlib import Path

from .. import __version__


def cache_folder(platform: str) -> str:
    chosen = os.environ.get("LOCALAPPDATA" if platform == "win32" else "XDG_CACHE_HOME", "")
    if not os.path.isabs(chosen):
        chosen = os.path.expanduser("~/Library/Caches" if platform == "darwin" else "~/.cache")
    return os.path.join(chosen, "lexls", __version__)


def store(path: str, text: str) -> None:
    """A file that already has this text keeps its date. Raises `OSError`."""
    if not os.path.isabs(path):
        raise OSError("there is no home folder")
    file, data = Path(path), text.encode("utf-8", "replace")
    with suppress(OSError):
        if file.read_bytes() == data:
            return
    file.parent.mkdir(parents=True, exist_ok=True)
    # Another editor's server may be reading it.
    partial = file.with_name(f"{file.name}.{os.urandom(4).hex()}")
    partial.write_bytes(data)
    partial.replace(file)


def store_only(folder: str, files: dict[str, str]) -> None:
    """Leave `folder` with these files, given by relative path, and no others. Raises `OSError`."""
    wanted = {os.path.normpath(os.path.join(folder, name)): text for name, text in files.items()}
    for place, _, names in os.walk(folder):
        for path in {os.path.join(place, name) for name in names} - wanted.keys():
            os.remove(path)
    for path, text in wanted.items():
        store(path, text)
