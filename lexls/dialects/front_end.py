"""What each dialect's folder offers: one `FrontEnd`, named `FRONT_END`, in its own `front_end.py`."""

import os
from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from ..spec.cache import Cache
from ..spec.diagnostic import Diagnostic
from ..spec.dialect import Dialect
from ..spec.model import Spec
from ..spec.source import Source, UnreadableFile

if TYPE_CHECKING:
    from ..spec.code_search import CodeSearch
    from ..spec.code_view import CodeViewer
    from ..spec.linkage import Linkage


def _no_files(path: str) -> Source:
    raise UnreadableFile("no such file or directory")


class ParseOptions(NamedTuple):
    dialect: str | None = None
    """Overrides detection."""
    previous_dialect: str | None = None
    """Stands while the text gives no clear sign."""
    caseless: bool = False
    """The build tells the generator to ignore case."""
    read: Callable[[str], Source] = _no_files
    """Opens an included file, or raises `UnreadableFile`. An editor answers with unsaved text."""
    file_key: Callable[[str], str] = os.path.normpath
    """Gives the same for all paths that lead to one file."""


class FrontEnd(Dialect):
    @abstractmethod
    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        """Never raises, whatever the text."""

    @abstractmethod
    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        """A spec whose one rule has this pattern."""

    def code_viewer(self) -> "CodeViewer | None":
        """What shows the spec's code to a language server for its host, if there is one."""
        return None

    def linkage(self, search: "CodeSearch") -> "Linkage":
        """How the generated scanner fits the code around it. Parsing has no use for it."""
        from ..spec.linkage import Linkage

        return Linkage(search)

    # The checks of the same names ask for these.

    def misread_text(self, spec: Spec) -> Iterable[Diagnostic]:
        return ()

    def suspicious_class(self, spec: Spec) -> Iterable[Diagnostic]:
        """Those that spell this dialect's syntax. The check itself finds wide ranges and separators."""
        return ()

    def narrow_alphabet(self, spec: Spec) -> Iterable[Diagnostic]:
        return ()

    def generator_limit(self, spec: Spec) -> Iterable[Diagnostic]:
        return ()


def front_end_of(spec: Spec) -> FrontEnd:
    assert isinstance(spec.dialect, FrontEnd)
    return spec.dialect
