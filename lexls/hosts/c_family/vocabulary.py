"""What a dialect tells this host: its names for the generator's operations, and the part of each block."""

from collections.abc import Mapping
from enum import Enum, auto
from types import MappingProxyType
from typing import Any, NamedTuple

from ...spec.trees import Op

_NONE: Mapping[str, Any] = MappingProxyType({})


class Vocabulary(NamedTuple):
    is_java: bool
    values: Mapping[str, Op]
    """Names that stand alone."""
    calls: Mapping[str, Op]
    prefixes: Mapping[str, Op] = _NONE
    """Names whose argument needs no parentheses."""
    inherited: Mapping[str, Op] = _NONE
    """The usual names of methods that scanners inherit."""
    constants: Mapping[str, int] = _NONE
    getters: Mapping[str, str] = _NONE
    """Functions that give a variable, with its name."""
    internal_prefixes: tuple[str, ...] = ()
    """How the generated code's own names start."""
    predefined: Mapping[str, int] = _NONE
    """Macros that `#if` may test."""
    macro_hooks: Mapping[str, str] = _NONE
    """For a field of `Hooks`, the macro that the generated code runs there."""

    def __hash__(self) -> int:
        """There is one for each language, and it is part of keys."""
        return self.is_java


class Role(Enum):
    """When a block of code counts."""

    BEFORE_ACTIONS = auto()
    """Declarations, whose macros the actions see."""
    AFTER_ACTIONS = auto()
    ONCE = auto()
    """Statements, as are the next two. See `Hooks`."""
    ON_CALL = auto()
    AT_END = auto()
    UNUSED = auto()
