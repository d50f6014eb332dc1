"""What a dialect tells this host: its names for the generator's operations, and the part of each block."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from ...spec.trees import Op


@dataclass(frozen=True, eq=False)
class Vocabulary:
    is_java: bool
    values: Mapping[str, Op]
    """Names that stand alone."""
    calls: Mapping[str, Op]
    prefixes: Mapping[str, Op] = field(default_factory=dict)
    """Names whose argument needs no parentheses."""
    inherited: Mapping[str, Op] = field(default_factory=dict)
    """The usual names of methods that scanners inherit."""
    constants: Mapping[str, int] = field(default_factory=dict)
    getters: Mapping[str, str] = field(default_factory=dict)
    """Functions that give a variable, with its name."""
    internal_prefixes: tuple[str, ...] = ()
    """How the generated code's own names start."""
    predefined: Mapping[str, int] = field(default_factory=dict)
    """Macros that `#if` may test."""
    macro_hooks: Mapping[str, str] = field(default_factory=dict)
    """For a field of `Hooks`, the macro that the generated code runs there."""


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
