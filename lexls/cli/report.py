"""What `check` asks about one file, and what comes of it."""

from typing import NamedTuple

from ..spec.diagnostic import Diagnostic
from ..workspace.settings import Settings


class FileToCheck(NamedTuple):
    path: str
    settings: Settings
    was_named: bool
    """False for a file found under a folder, which is passed over if it is no spec."""


class FileReport(NamedTuple):
    path: str
    dialect: str | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    failure: str | None = None
    """Why the file could not be checked or fixed."""
    is_skipped: bool = False
    fixed: int = 0
    """How many fixes were applied, or would be."""
    preview: bytes = b""
    """Those fixes, as a unified diff."""
    selected: frozenset[str] = frozenset()
    """The codes that were asked for by name, and so are shown whatever their severity."""
