"""What the evaluator computes with. Every value is immutable; only a `Cell` changes."""

from enum import auto
from functools import lru_cache
from typing import Any, NamedTuple, Self, TypeAlias

from ...spec.trees import Char, Node, QuickEnum, Scalar, from_fields

LINE_VARIABLE, VALUE_VARIABLE, TEXT_VARIABLE = "<line>", "<value>", "<text>"
"""The names under which the store has the generator's line number, token value and matched text."""
LONGEST_TEXT, MOST_ITEMS = 1 << 16, 1 << 12
"""A longer string or container is unknown, so that no step costs much."""

_Inner: TypeAlias = Any
"""A `Value` inside another. mypy takes minutes over tuples that hold their own union."""


class Place(NamedTuple):
    """Where a node stands."""

    block: int
    """As in `Function`. An action's is negative."""
    start: int
    end: int


class Choice(NamedTuple):
    """A test that the evaluator could not decide, and the way that it went."""

    test: Node
    holds: bool
    place: Place


class Named(int):
    """A number that the spec has given a name, as in an enumeration."""

    name: str
    is_condition: bool

    def __new__(cls, value: int, name: str, is_condition: bool = False) -> Self:
        self = super().__new__(cls, value)
        self.name, self.is_condition = name, is_condition
        return self


class Symbol(NamedTuple):
    """A constant from elsewhere, such as a token. It is taken to differ from one of another name."""

    name: str
    place: Place | None = None


class Origin(QuickEnum):
    """What is known of where an `Unknown` came from."""

    OTHER = auto()
    VARIABLE = auto()
    """What the variable `name` held before, plus `offset`."""
    OUTSIDE = auto()
    """As `VARIABLE`, for a name that the spec does not declare."""
    ITEM = auto()
    """An item of the array or the stack `name`."""
    CALL = auto()
    """The result of the outside function or constructor `name`. `parts` are its arguments."""
    TEXT = auto()
    """The matched text itself, with no copy, from `offset` on. `parts` has its length."""
    LENGTH = auto()
    """The length of the match, plus `offset`."""
    CHARACTER = auto()
    """The character of the match whose index is in `parts`, plus `offset`."""
    BYTE = auto()
    """The same, made unsigned."""
    CONDITION = auto()
    """The condition in which the action started."""
    TOP = auto()
    """The condition on top of the stack."""
    READ = auto()
    """A character that the action took from the input."""
    TEST = auto()
    """The operator `name` applied to `parts`."""


# These are asked for at nearly every step, and Python 3.11 is slow to find a member of an enumeration.
OTHER, TEST, TEXT, CALL = Origin.OTHER, Origin.TEST, Origin.TEXT, Origin.CALL
ANY_SCALAR, TEXT_SCALAR, _INTEGER = Scalar.ANY, Scalar.TEXT, Scalar.INTEGER


class Unknown(NamedTuple):
    origin: Origin = Origin.OTHER
    name: str = ""
    offset: int = 0
    parts: tuple[_Inner, ...] = ()
    identity: str = ""
    """Unknowns that share one are the same number, but for their offsets."""
    guess: _Inner = 0
    """The likeliest value. It is no `Unknown`."""
    is_blind: bool = True
    """Nothing speaks for the guess."""
    choices: tuple[Choice, ...] = ()
    """The value would be known if these were."""


class Shape(QuickEnum):
    ARRAY = auto()
    """What lies past its items is zero."""
    LIST = auto()
    """As a stack, its top is its last item."""
    QUEUE = auto()
    """As a stack, its top is its first item."""
    TABLE = auto()
    RECORD = auto()
    OUTSIDE_RECORD = auto()
    """A record from elsewhere, whose other members are unknown."""


class Items(NamedTuple):
    shape: Shape
    values: tuple[_Inner, ...] = ()
    keys: tuple[_Inner, ...] = ()
    """For a table or a record, the key or the name of each value."""


class Cell:
    """A variable. A global's `name` is its spelling, with `.` before each member."""

    __slots__ = ("is_global", "key", "name", "scalar", "value")

    def __init__(
        self, name: str, value: "Value", scalar: Scalar = Scalar.ANY, is_global: bool = False
    ) -> None:
        self.name, self.value, self.scalar, self.is_global = name, value, scalar, is_global
        self.key = _footprint_key(name) if is_global else name
        """How footprints name it."""


@lru_cache(maxsize=4096)
def _footprint_key(spelling: str) -> str:
    return variable_key(spelling).partition("@")[0]


@lru_cache(maxsize=4096)
def variable_key(spelling: str) -> str:
    """The key in `Script.declarations`: `.c` for `a.b.c`."""
    return spelling[spelling.rfind(".") :] if "." in spelling else spelling


class Location(NamedTuple):
    cell: Cell
    path: tuple[_Inner, ...] = ()
    """The indexes and the members that lead into the cell's value."""


class Pointer(NamedTuple):
    target: Location | str
    """A string is one that no variable is known to hold."""
    offset: int | None = None
    """None if it points at the whole of its target."""


Value: TypeAlias = int | str | Symbol | Unknown | Items | Pointer | None

UNKNOWN = Unknown()
_NO_CHOICES: tuple[Choice, ...] = ()


def guess_of(value: Value) -> Value:
    return value.guess if type(value) is Unknown else value


def derived(guess: Value, *sources: Value) -> Unknown:
    """An unknown that was computed from `sources`, and is `guess` if their guesses are right."""
    return computed(OTHER, "", (), guess, sources)


def computed(
    origin: Origin, name: str, parts: tuple[Value, ...], guess: Value, sources: tuple[Value, ...]
) -> Unknown:
    """As `derived`, with what is known of where it came from."""
    is_blind, choices, likeliest = False, _NO_CHOICES, guess
    if type(guess) is Unknown:
        is_blind, choices, likeliest = guess.is_blind, guess.choices, guess.guess
    for source in sources:
        if type(source) is Unknown:
            is_blind |= source.is_blind
            if source.choices:
                choices = _united(choices, source.choices) if choices else source.choices
        elif type(source) is Symbol and source is not guess:
            is_blind = True
    return from_fields(Unknown, (origin, name, 0, parts, "", likeliest, is_blind, choices))


def doubted(value: Value, choices: tuple[Choice, ...] = (), identity: str = "") -> Unknown:
    """The same value, as no more than a guess."""
    if type(value) is Unknown:
        choices = _united(value.choices, choices)
        return from_fields(Unknown, (OTHER, "", 0, (), identity, value.guess, value.is_blind, choices))
    return from_fields(Unknown, (OTHER, "", 0, (), identity, value, False, choices))


def _united(first: tuple[Choice, ...], second: tuple[Choice, ...]) -> tuple[Choice, ...]:
    """With one choice for each place: the later."""
    if not first or not second or first is second:
        return first or second
    return tuple({choice.place: choice for choice in first + second}.values())


def is_true(value: Value) -> bool:
    """For an unknown, by its guess."""
    if type(value) is Unknown:
        value = value.guess
    return value is not None and value != 0


def as_character(code: int) -> str:
    return chr(code + 256 if -256 <= code < 0 else code if 0 <= code <= 0x10FFFF else 0xFFFD)


def narrowed(value: Value, scalar: Scalar) -> Value:
    """A number as a variable of that type holds it."""
    if scalar is ANY_SCALAR or scalar is TEXT_SCALAR or scalar is _INTEGER:
        return value
    if isinstance(value, Unknown):
        if scalar is Scalar.UNSIGNED_BYTE and value.origin is Origin.CHARACTER:
            return value._replace(origin=Origin.BYTE, identity=f"unsigned {value.identity}")
        return value
    if scalar is Scalar.TRUTH and not isinstance(value, (Symbol, Items)):
        return int(is_true(value))
    if not isinstance(value, int):
        return value
    if scalar is Scalar.SIGNED_BYTE:
        return Char((value + 128) % 256 - 128)
    if scalar is Scalar.UNSIGNED_BYTE or scalar is Scalar.CHARACTER:
        return Char(value % (256 if scalar is Scalar.UNSIGNED_BYTE else 0x10000))
    if scalar is Scalar.FRACTION:
        return doubted(value)
    return value % 2**32 if scalar is Scalar.UNSIGNED and value < 0 else value


@lru_cache(maxsize=4096)
def is_constant_name(name: str) -> bool:
    """`NUMBER`, `Number`, `K_module` and `tPLUS` are. `depth` and `lastToken` are not."""
    rest = name.lstrip("abcdefghijklmnopqrstuvwxyz_")
    return name.lstrip("_")[:1].isupper() or (len(rest) > 1 and rest.isupper() and len(name) - len(rest) <= 4)
