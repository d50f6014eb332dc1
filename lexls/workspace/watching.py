"""Notices changes on the disk by looking, since not every editor can watch files."""

import os
from collections.abc import Iterable

from .files import file_stamp


class DiskWatch:
    """`suffixes` are those of the files whose coming and going counts in a folder."""

    def __init__(self, suffixes: tuple[str, ...]) -> None:
        self._suffixes = suffixes
        self._files: dict[str, tuple[int, int] | None] = {}
        self._folders: dict[str, set[str]] = {}

    def watch(self, files: Iterable[str], folders: Iterable[str]) -> None:
        """These and no others. One that was watched before is still compared with how it was then."""
        self._files = {path: self._files[path] if path in self._files else file_stamp(path) for path in files}
        self._folders = {
            path: self._folders[path] if path in self._folders else self._listing(path) for path in folders
        }

    def has_changed(self) -> bool:
        """Since the last time that this was asked."""
        before = self._files, self._folders
        self._files = {path: file_stamp(path) for path in self._files}
        self._folders = {path: self._listing(path) for path in self._folders}
        return before != (self._files, self._folders)

    def _listing(self, folder: str) -> set[str]:
        try:
            return {name for name in os.listdir(folder) if name.lower().endswith(self._suffixes)}
        except (OSError, ValueError):
            return set()
