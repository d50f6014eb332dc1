"""Finds an installed program, and never one that only the current folder holds."""

import os
import re
from collections.abc import Iterable


def find_program(name: str, before: Iterable[str] = (), after: Iterable[str] = ()) -> str | None:
    """In `before`, on the PATH or in `after`. Failing that, the newest of the likes of `name-18`."""
    path = [folder for folder in os.environ.get("PATH", "").split(os.pathsep) if os.path.isabs(folder)]
    for folder in (*before, *path, *after):
        for candidate in (os.path.join(folder, name), os.path.join(folder, f"{name}.exe")):
            if is_program(candidate):
                return candidate
    numbered = [
        (int(match[1]), os.path.join(folder, entry))
        for folder in path
        for entry in _entries(folder)
        if (match := re.fullmatch(rf"{re.escape(name)}-(\d+)", entry))
    ]
    return next((program for _, program in sorted(numbered, reverse=True) if is_program(program)), None)


def is_program(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def _entries(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except (OSError, ValueError):
        return []
