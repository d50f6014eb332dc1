"""Reads a replay that ends because the scanner goes round in a circle."""

import re

from ..regexes import lazy_regex
from .behaviour import Behaviour
from .evaluator.deciding import Exit
from .evaluator.spelling import means_end, token_part
from .outcomes import OutsideCall
from .replay import Ending, Replay, ReplayStep

_REPORTS = lazy_regex(r"err(?!no)|fail|complain|throw|raise|report", re.I)


def last_circle(run: Replay) -> list[ReplayStep]:
    """The steps that would repeat for ever. Empty if the run ended otherwise."""
    if run.ending not in (Ending.LOOP, Ending.ENDLESS_END) or not run.steps:
        return []
    last = run.steps[-1]
    for at in reversed(range(len(run.steps) - 1)):
        step = run.steps[at]
        if (step.rule, step.start, step.condition) == (last.rule, last.start, last.condition):
            return run.steps[at + 1 :]
    for at in reversed(range(len(run.steps))):
        if (run.steps[at].start, run.steps[at].condition) == (last.next_start, last.next_condition):
            return run.steps[at:]
    return []


def may_be_last_token(behaviour: Behaviour, step: ReplayStep) -> bool:
    """Whether the step returns what may tell the caller to stop."""
    semantics = behaviour.script.semantics
    return step.exit is Exit.RETURNS and means_end(token_part(step.value, semantics), semantics) is not False


def outside_calls(behaviour: Behaviour, steps: list[ReplayStep]) -> list[OutsideCall]:
    """Those that the steps' actions may make, apart from calls of the standard library."""
    return [
        call
        for step in steps
        if step.rule is not None
        for outcome in behaviour.outcomes(step.rule, step.condition).each
        if not outcome.stops
        for call in outcome.calls
        if not call.is_standard
    ]


def names_called(behaviour: Behaviour, steps: list[ReplayStep]) -> list[str]:
    """Those of `outside_calls`, after those that the run called: a long action's outcomes may lack some."""
    in_run = sorted({name for step in steps for name in step.called})
    return in_run + [call.name for call in outside_calls(behaviour, steps)]


def may_not_return(function: str) -> bool:
    """Many a function that reports an error then throws, or jumps out."""
    return _REPORTS.search(function) is not None
