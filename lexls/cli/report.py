"""What `check` asks about one file, and what comes of it."""

from typing import NamedTuple

from ..spec.diagnostic import Diagnostic
from ..spec.source import Source
from ..workspace.settings import Settings


class FileToCheck(NamedTuple):
    path: str
    settings: Settings
    was_named: bool
    """False for a file found under a folder, which is passed over if it is no spec."""
    piped: Source | None = None
    """The text, if it came down a pipe. A worker could not read that."""


class FileReport(NamedTuple):
    path: str
    dialect: str | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    failure: str | None = None
    """Why the file could not be checked or fixed."""
    has_bad_settings: bool = False
    """The failure lies in `lexls.toml` or the flags, and other files may have the same."""
    is_skipped: bool = False
    initial: str | None = None
    """The condition in which scanning starts."""
    fixed: int = 0
    """How many fixes were applied, or would be."""
    change: tuple[Source, Source] | None = None
    """The file before and after those fixes."""
    diagnostics_after: tuple[Diagnostic, ...] = ()
    """Those that the fixes leave."""
    selected: frozenset[str] = frozenset()
    """The codes that were asked for by name, and so are shown whatever their severity."""

    @property
    def failure_line(self) -> str:
        return str(self.failure) if self.has_bad_settings else f"{self.path}: {self.failure}"
