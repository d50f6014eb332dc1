"""The names that a piece of host code declares, as an editor lists them."""

from enum import Enum, auto
from typing import NamedTuple


class NameKind(Enum):
    FUNCTION = auto()
    MACRO = auto()
    VARIABLE = auto()
    CONSTANT = auto()
    TYPE = auto()


class DeclaredName(NamedTuple):
    """Its offsets count from the start of the code, so it depends on that text alone."""

    name: str
    kind: NameKind
    offset: int
    """Of the name."""
    start: int
    end: int
    """With `start`, the whole declaration, body included."""
    head_end: int
    """From `start` to here is what a reader needs of it: a function without its body."""
    owner: str | None = None
    """The type of which it is a member. That of a type with no name is empty."""
    type_name: str = ""
    """The last name in a variable's type, or in the type that a `typedef` stands for."""
    is_forward: bool = False
    """It only announces what is defined in another place."""
    scope_end: int | None = None
    """Where a local variable or a parameter is forgotten."""
