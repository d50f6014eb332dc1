"""How the evaluator gets past what it cannot know.

A test that cannot be decided matters only if the scanner's course depends on it. Code that neither moves
the scanner nor leaves is *quiet*. Inside quiet code the evaluator takes the likely branch and says nothing,
but afterwards holds all that the code may have assigned to be mere guesses. If one of those is ever used to
steer, that is when the choice counts.
"""

from collections.abc import Callable, Sequence
from enum import auto
from typing import TypeVar

from ...spec.trees import Leave, Node, Operation, QuickEnum, from_fields
from .arithmetic import Facts
from .footprint import STEERING, Footprint, Footprints
from .memory import Memory
from .script import Script
from .values import Choice, Place, Unknown, Value, doubted, is_true

SomeNode = TypeVar("SomeNode", bound=Node)


class Exit(QuickEnum):
    """How an action ends."""

    SCANS_ON = auto()
    RETURNS = auto()
    TERMINATES = auto()
    """It returns the end of the input, by the generator's own operation."""
    THROWS = auto()
    FATAL = auto()
    """It stops the program."""
    REJECTS = auto()
    UNFINISHED = auto()
    """The evaluator ran out of fuel, or could not find a label."""


class Finished(Exception):
    """The action is over."""

    def __init__(self, exit: Exit, place: Place | None = None, value: Value = None) -> None:
        self.exit, self.place, self.value = exit, place, value


class Leaving(Exception):
    """Control is on its way out of a statement."""

    def __init__(self, node: Leave, place: Place, value: Value) -> None:
        self.node, self.place, self.value = node, place, value


class Decider(Memory):
    """Subclasses say what the scanner's operations do, and how to choose."""

    def __init__(self, script: Script, footprints: Footprints) -> None:
        super().__init__(script)
        self.footprints, self.facts = footprints, Facts()
        self.block = 0
        """Of the function that is running."""
        self.fuel = 0
        self.choices_made = 0
        self.guesses: list[Choice] | None = None
        """Inside quiet code, the choices made there."""

    def operate(self, node: Operation, arguments: Sequence[Value]) -> Value:
        raise NotImplementedError

    def choose(self, likely: Choice, value: Value) -> bool:
        """The way to go at a test on which the scanner's course depends. `value` is the test's."""
        raise NotImplementedError

    def must_choose(self, place: Place) -> bool:
        """Whether the test there is for `choose`, even in quiet code."""
        return False

    def doubt(self, node: Node, name: str, reason: str) -> None:
        """Something may have happened that the evaluator does not follow. `reason` says what, of `name`."""
        raise NotImplementedError

    def is_quiet(self, footprint: Footprint) -> bool:
        return not footprint.leaves and not footprint.is_wild and footprint.ops.isdisjoint(STEERING)

    def place(self, node: Node) -> Place:
        return from_fields(Place, (self.block, node.start, node.end))

    def decide(self, test: Node, value: Value, likely: bool | None = None) -> bool:
        truth = self.facts.truth(value)
        return self.decide_open(test, value, likely) if truth is None else truth

    def decide_open(self, test: Node, value: Value, likely: bool | None) -> bool:
        """As `decide`, for a value whose truth the facts do not give."""
        self.choices_made += 1
        holds, place = is_true(value) if likely is None else likely, self.place(test)
        choice = from_fields(Choice, (test, holds, place))
        if self.guesses is not None and not self.must_choose(place):
            if type(value) is Unknown:
                self.guesses += value.choices
            self.guesses.append(choice)
            return holds
        truth = self.choose(choice, value)
        self.facts.learn(value, truth)
        return truth

    def quietly(self, run: Callable[[SomeNode], Value], node: SomeNode, footprint: Footprint) -> Value:
        """Run a node that may branch. If it is quiet, its choices only cast doubt."""
        if not self.is_quiet(footprint):
            return run(node)
        guesses: list[Choice] = []
        outer, self.guesses = self.guesses, guesses
        try:
            value = run(node)
        finally:
            self.guesses = outer
        if not guesses:
            return value
        choices = tuple({choice.place: choice for choice in guesses}.values() if guesses[1:] else guesses)
        self.doubt_variables(footprint.assigned, footprint.written_through, choices)
        return doubted(value, choices)
