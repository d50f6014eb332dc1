"""The parts of a spec's code outside its actions, as two versions of it are compared."""

from enum import Enum, auto
from typing import NamedTuple

from .source import Span


class PieceKind(Enum):
    MACRO = auto()
    FUNCTION = auto()
    DECLARATION = auto()
    """Of variables, constants or types."""
    OTHER = auto()
    """It defines no name that lexls can see: a statement, or an `#include`."""


class CodePiece(NamedTuple):
    kind: PieceKind
    names: tuple[str, ...]
    """Those that it defines."""
    tokens: tuple[str, ...]
    """Its text without layout and comments, after that of any tests of the preprocessor around it."""
    span: Span
