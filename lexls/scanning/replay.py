"""Runs an input as the real scanner would, for a check that has to show a defect."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from .. import tuning
from ..analysis.analysis import Analysis
from ..spec.model import Rule
from ..spec.source import Span
from .behaviour import behaviour_of
from .driver import UNDERFLOW
from .evaluator.deciding import Exit
from .evaluator.following import Ending, FollowedScan
from .evaluator.values import Value
from .scanner import exact_machine

__all__ = ["Ending", "Replay", "ReplayStep", "replay"]


class ReplayStep(NamedTuple):
    rule: Rule | None
    """None for input that no rule matches."""
    condition: str
    """Before the action."""
    start: int
    match_end: int
    next_start: int
    """Where the next match starts. It is not `match_end` if the action gave text back, or read on."""
    exit: Exit
    value: Value
    token_name: str | None
    span: Span | None
    """Of what ended the action, or took from the empty stack."""
    assumed: bool
    """The scanner's course here rests on a choice. One that only affects variables leaves them unknown."""
    next_condition: str
    stack: tuple[str, ...]
    store: Mapping[str, Value]
    """By their spelling, the variables that have been used so far."""
    reads_past_end: int
    called: frozenset[str]
    """The functions from elsewhere that the action called, apart from the standard library's."""


class Replay(NamedTuple):
    steps: list[ReplayStep]
    ending: Ending | None
    """None if it was cut off after the most steps."""

    @property
    def is_certain(self) -> bool:
        return not any(step.assumed for step in self.steps)


def replay(
    analysis: Analysis, units: str, condition: str | None = None, most_steps: int = 300, with_end: bool = True
) -> Replay:
    """It calls the scanner again after each token, until that says that the input is used up.

    `units` is the input in the scanner's units, and offsets count those. With no `condition`, the scan starts
    as the spec's own code would start it. Without `with_end`, it stops once the input is used up.
    Raises `BudgetExceeded` if the text visits too many states.
    """
    behaviour = behaviour_of(analysis)
    scan = FollowedScan(*analysis.shared(exact_machine), units, condition, is_exact=True)
    performer, steps = scan.performer, []
    for firing in islice(scan.firings(), most_steps):
        only_underflows = scan.ending is Ending.UNDERFLOW and firing.notes[:1] == (UNDERFLOW,)
        steps.append(
            ReplayStep(
                rule=firing.action.rule,
                condition=firing.condition,
                start=firing.start,
                match_end=firing.match_end,
                next_start=performer.at,
                exit=firing.exit,
                value=firing.value,
                token_name=firing.name,
                span=firing.place and behaviour.span(None, firing.place),
                assumed=firing.assumed and not only_underflows,
                next_condition=scan.condition,
                stack=tuple(scan.stack),
                store={name: cell.value for name, cell in performer.globals.items()},
                reads_past_end=performer.reads_past_end,
                called=frozenset(performer.called),
            )
        )
        if not with_end and performer.at >= len(units):
            break
    run = Replay(steps, scan.ending)
    tuning.take_apart([scan, performer])
    return run
