"""The lines of a `.gitignore`, applied as git does: to one step of a path at a time."""

import re
from collections.abc import Iterable

from pathspec import GitIgnoreSpec


class IgnoreRules:
    """Paths are relative, with `/` between their steps, and a folder's ends in `/`."""

    def __init__(self, lines: Iterable[str]) -> None:
        """Raises `ValueError` for a line that is no glob."""
        # `a/**` is all that is in `a`, but not `a` itself.
        spelt_out = [f"{line}/*" if line.endswith("/**") else line for line in lines]
        try:
            self._patterns = GitIgnoreSpec.from_lines(spelt_out).patterns
        except re.error as fault:
            raise ValueError(fault) from None

    def verdict(self, path: str) -> bool | None:
        """Whether the last line that names the path itself ignores it; None if none does."""
        for pattern in reversed(self._patterns):
            found = pattern.regex.search(path) if pattern.regex else None
            # pathspec also matches all that is below a folder, and then stops at the folder's slash.
            if found and not (found.lastgroup and found.end() < len(path)):
                return pattern.include
        return None

    def ignores(self, path: str) -> bool:
        """Nothing is taken back from a folder that is ignored."""
        folders = [path[: at + 1] for at, character in enumerate(path) if character == "/"]
        return any(map(self.verdict, [*folders, path]))
