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
    title: str
    edits: tuple[Edit, ...]
    """With none, the fix only asks for the file to be saved again, as UTF-8 with no byte-order mark."""
    safe: bool = False
    """The scanner behaves as before, and nothing that the author meant is lost."""


class Related(NamedTuple):
    span: Span
    message: str


class Diagnostic(NamedTuple):
    code: str
    severity: Severity
    span: Span
    message: str
    """Plain text, with code in backquotes."""
    example: str | None = None
    """An input that shows the problem, as text."""
    condition: str | None = None
    """The condition in which to scan the example."""
    related: tuple[Related, ...] = ()
    help: str | None = None
    """What to do about it."""
    fixes: tuple[Fix, ...] = ()
    family: tuple[str, str] | None = None
    """A prefix and a unit, if the example stands for all inputs that repeat the unit."""


def error(span: Span, message: str, help: str | None = None, code: str = "syntax-error") -> Diagnostic:
    return Diagnostic(code, Severity.ERROR, span, message, help=help)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that do not overlap."""
    pieces, done = [], 0
    for span, replacement in sorted(edits, key=lambda edit: (edit.span.start, edit.span.end)):
        pieces += [text[done : span.start], replacement]
        done = span.end
    return "".join([*pieces, text[done:]])
