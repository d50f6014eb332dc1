"""How a dialect is recognised. Each folder fills in one `Signs`, named `SIGNS`, in its own `signs.py`.

Those modules are all loaded for every file, so they must not import a parser.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..regexes import compile_regex
from ..spec.model import Spec

WEAK, CLEAR, STRONG = 1, 2, 4

C_LINE = r"\n[ \t]*+#[ \t]*+(?:include[ \t]*[<\"]|define\b|ifn?def\b)"
JAVA_LINE = r"\n(?:package +[\w.]++;|import +(?:static +)?\w++\.[\w.*]++;)"


class Sample(NamedTuple):
    """A file cut at its `%%` lines. Only the ends of a long section are kept, and no `/*` or `//` lines.

    Every line has `\\n` before it, which is quick to search for.
    """

    path: str
    first: str = ""
    second: str = ""
    third: str = ""
    undivided: str = ""
    """All of a file that has no `%%`. The three sections are then empty."""

    @property
    def declarations(self) -> str:
        """All but the third section."""
        return self.first + self.second + self.undivided


class Sign(NamedTuple):
    pattern: str
    sections: tuple[str, ...]
    """The fields of `Sample` in which it counts."""
    worth: int


class Signs(NamedTuple):
    scored: tuple[Sign, ...] = ()
    """Unless a dialect is sure, the one whose signs are worth most wins."""
    suffix: str | None = None
    """A regular expression for the suffixes, without their dot, that break a tie in its favour."""
    is_sure: Callable[[Sample], bool] | None = None
    """Whether the file can only be this dialect's, whatever the scores."""
    passes_for: str | None = None
    """Another dialect, whose signs this one's specs also have. Only parsing tells the two apart."""
    reconsider: Callable[[Spec, Callable[[], Spec]], Spec] | None = None
    """Given a spec as `passes_for` reads it, and a way to have this dialect's reading: the right one."""


def has(pattern: str, text: str) -> bool:
    # Compiling costs more than searching, so it is left until there is something to search.
    return bool(text) and not text.isspace() and compile_regex(pattern).search(text) is not None


def has_c_or_java(sample: Sample) -> bool:
    return has(C_LINE, sample.declarations) or has(JAVA_LINE, sample.declarations)
