"""What completion offers."""

from enum import Enum, auto
from typing import NamedTuple

from ..spec.source import Span

TRIGGERS = ("{", "<", "(", "%", ":", ",", ".", ">")


class CompletionKind(Enum):
    DEFINITION = auto()
    CONDITION = auto()
    KEYWORD = auto()
    CLASS = auto()
    FUNCTION = auto()
    TOKEN = auto()
    SNIPPET = auto()
    MACRO = auto()
    VARIABLE = auto()
    CONSTANT = auto()
    TYPE = auto()
    MEMBER = auto()
    WORD = auto()
    """A name that the spec's code uses, and that is declared elsewhere."""


class Suggestion(NamedTuple):
    label: str
    kind: CompletionKind
    documentation: str
    """Markdown."""
    span: Span
    text: str
    """It replaces `span`. For a SNIPPET it is in snippet syntax."""
    detail: str = ""
    """One line of plain text to show beside the label, such as a declaration."""
