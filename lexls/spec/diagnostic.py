"""What lexls has to say about a place in a spec, and the edits that would mend it."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from .source import Span


class Severity(IntEnum):
    """Numbered as in LSP: the smaller, the graver."""

    ERROR = 1
    WARNING = 2
    INFO = 3
    HINT = 4

    @property
    def label(self) -> str:
        return self.name.lower()


class Edit(NamedTuple):
    span: Span
    text: str


class Fix(NamedTuple):
    """`safe` promises that the scanner behaves as before and that nothing the author meant is lost.

    A fix with no edits only asks for the file to be saved again, as UTF-8 with no byte-order mark.
    """

    title: str
    edits: tuple[Edit, ...]
    safe: bool = False


class Related(NamedTuple):
    span: Span
    message: str


class Diagnostic(NamedTuple):
    """Messages are plain text, with code in backquotes.

    example: an input that shows the problem, as text.
    condition: the condition in which to scan the example.
    help: what to do about it.
    family: a prefix and a unit, if the example stands for all inputs that repeat the unit.
    """

    code: str
    severity: Severity
    span: Span
    message: str
    example: str | None = None
    condition: str | None = None
    related: tuple[Related, ...] = ()
    help: str | None = None
    fixes: tuple[Fix, ...] = ()
    family: tuple[str, str] | None = None


def error(span: Span, message: str, help: str | None = None, code: str = "syntax-error") -> Diagnostic:
    return Diagnostic(code, Severity.ERROR, span, message, help=help)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that do not overlap."""
    pieces, done = [], 0
    for span, replacement in sorted(edits, key=lambda edit: (edit.span.start, edit.span.end)):
        pieces += [text[done : span.start], replacement]
        done = span.end
    return "".join([*pieces, text[done:]])
