"""The ways in which an action can end, as the checks read them. `Behaviour.outcomes` gives them.

Values are the evaluator's: see `evaluator.values`. `Behaviour.span` turns a place into a span.
"""

from enum import auto
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..spec.trees import Op, QuickEnum
from .evaluator.deciding import Exit
from .evaluator.footprint import Footprint
from .evaluator.values import TEXT_VARIABLE, Choice, Location, Origin, Place, Pointer, Unknown, Value

_STOPPING = (Exit.TERMINATES, Exit.THROWS, Exit.FATAL)


class ChangeKind(QuickEnum):
    BEGIN = auto()
    PUSH = auto()
    POP = auto()
    CALL = auto()
    """The action scans in another condition, and goes on when that gives a value."""
    TAIL_CALL = auto()
    """The action hands over to a condition, until that gives a value."""


class Change(NamedTuple):
    """A change of condition."""

    kind: ChangeKind
    target: str | None
    """None for a pop, or if it is computed. `Behaviour.targets` says what it may then be."""
    value: Value
    """What it was given. An unknown names the variable or the stack that it was read from."""
    place: Place
    presumed: bool = False
    """A method from elsewhere does it, going by its name."""


class Store(NamedTuple):
    """A write to a variable that outlasts the action."""

    name: str
    """Its spelling: `depth`, `yyextra.depth`, `LINE_VARIABLE`, or `VALUE_VARIABLE` and any members."""
    value: Value
    place: Place | None
    is_certain: bool = True
    """If not, it stands under a test that steers nothing else, and may not happen."""
    is_part: bool = False
    """Only an item of the variable is set, or added to it."""

    @property
    def step(self) -> int | None:
        """If the variable now holds what it held before the action plus a constant, that constant."""
        value = self.value
        is_own = isinstance(value, Unknown) and value.origin in (Origin.VARIABLE, Origin.OUTSIDE)
        return value.offset if is_own and isinstance(value, Unknown) and value.name == self.name else None


class OutsideCall(NamedTuple):
    """A call of a function that the spec does not define."""

    name: str
    arguments: tuple[Value, ...]
    place: Place
    is_certain: bool = True
    is_standard: bool = False
    """It is of the host's standard library, and so comes back."""


class Use(NamedTuple):
    """Any other operation that moves the scanner, or `Op.TOP` or `Op.ECHO`."""

    op: Op
    argument: Value
    place: Place


class Doubt(NamedTuple):
    """Something that lexls does not follow, and that may do anything."""

    name: str
    reason: str
    """It completes a sentence that starts with the name."""
    place: Place | None = None


Event: TypeAlias = Change | Store | OutsideCall | Use | Doubt


class Outcome(NamedTuple):
    events: tuple[Event, ...]
    """In order."""
    exit: Exit
    place: Place | None
    """Of the `return`, or whatever else ended the action."""
    value: Value
    """What is returned."""
    token: Value
    """The part of `value` that says which token it is, as `sym.ID` does in `new Symbol(sym.ID)`."""
    token_name: str | None
    """`ID`, `'+'` or `42`. None if there is no token, or it is not known."""
    returns_end: bool | None
    """A caller takes it for the end of the input. None if that is not known."""
    kept: int | None
    """How many characters of the match are not given back, if that is known."""
    given_back: int | None
    """How many are, if that is known."""
    ways: tuple[tuple[Choice, ...], ...]
    """Each set of tests under which the action ends so."""

    @property
    def guards(self) -> tuple[Choice, ...]:
        """The tests that go the same way whenever the action ends so."""
        return tuple(choice for choice in self.ways[0] if all(choice in way for way in self.ways[1:]))

    @property
    def changes(self) -> list[Change]:
        return [event for event in self.events if type(event) is Change]

    @property
    def stores(self) -> list[Store]:
        return [event for event in self.events if type(event) is Store]

    @property
    def calls(self) -> list[OutsideCall]:
        return [event for event in self.events if type(event) is OutsideCall]

    @property
    def doubts(self) -> list[Doubt]:
        return [event for event in self.events if type(event) is Doubt]

    def uses(self, *ops: Op) -> list[Use]:
        return [event for event in self.events if type(event) is Use and event.op in ops]

    def next_condition(self, condition: str, return_ends_call: bool) -> str | None:
        """See `Jumps.next_condition`."""
        for event in reversed(self.events):
            if type(event) is Change and event.kind is not ChangeKind.CALL:
                return event.target
        return None if return_ends_call and self.exit is Exit.RETURNS else condition

    @property
    def moves_input(self) -> bool:
        """Whether the next match may start elsewhere than at the end of this one, or have a prefix."""
        return self.given_back != 0 or bool(self.uses(Op.READ, Op.UNREAD, Op.MORE, Op.SWITCH_INPUT))

    @property
    def stops(self) -> bool:
        """Whether the scan ends here, and no caller goes on with it."""
        return self.exit in _STOPPING


class Outcomes:
    """Every real run of the action is like one of `each`, if `is_complete`.

    It is the same object from one version to the next, and is compared by identity, so it can be in a key.
    """

    def __init__(
        self,
        each: tuple[Outcome, ...],
        is_exhaustive: bool,
        footprint: Footprint,
        is_rough: bool,
        depends_on_condition: bool,
        spent: int,
    ) -> None:
        self.each = each
        self.is_exhaustive = is_exhaustive
        """Every way through the action was followed to its end."""
        self.footprint = footprint
        """All that the action, its hooks and the functions that they call may do."""
        self.is_rough = is_rough
        """There were too many ways for exact values, so what quiet code assigns is unknown."""
        self.depends_on_condition = depends_on_condition
        """It tests the condition in which it starts, or steers by it. To save that is neither."""
        self.spent = spent
        """The evaluator's steps."""

    def keeping(self, length: int) -> "Outcomes":
        """For an action that never looks at its match, once the length of that is known."""
        each = tuple([outcome._replace(kept=length) for outcome in self.each])
        return Outcomes(
            each, self.is_exhaustive, self.footprint, self.is_rough, self.depends_on_condition, self.spent
        )

    @cached_property
    def is_complete(self) -> bool:
        """It is exhaustive, and meets nothing that might do anything."""
        return self.is_exhaustive and not any(outcome.doubts for outcome in self.each)

    @property
    def only(self) -> Outcome | None:
        """The outcome, if there surely is just one."""
        return self.each[0] if len(self.each) == 1 and self.is_complete else None


def is_matched_text(value: Value) -> bool:
    """Whether the value is the scanner's own buffer, or points into it."""
    if isinstance(value, Pointer):
        return isinstance(value.target, Location) and value.target.cell.name == TEXT_VARIABLE
    return isinstance(value, Unknown) and value.origin is Origin.TEXT
