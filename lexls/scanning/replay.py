"""Runs an input as the real scanner would, for a check that has to show a defect."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from .. import tuning
from ..analysis.analysis import Analysis
from ..automata.budget import BudgetExceeded
from ..spec.filled import Filled
from ..spec.model import Rule
from ..spec.source import Span
from .behaviour import behaviour_of
from .driver import UNDERFLOW
from .effort import Effort
from .evaluator.deciding import Exit
from .evaluator.following import Ending, FollowedScan
from .evaluator.values import Place, Value
from .lookups import Lookups
from .scanner import exact_machine

__all__ = ["Ending", "Replay", "ReplayStep", "replay"]

_STEPS_IN_ALL = 400_000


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


class _Remembered:
    """The cache holds one for each input. Its steps have no rules or spans, which go with a version."""

    def __init__(self, *key: object) -> None:
        self.steps: list[tuple[ReplayStep, int | None, Place | None]] = []
        """Each with its rule's index, and the place of its span."""
        self.ending: Ending | None = None
        self.spent = 0
        self.lookups = Lookups()
        self.conditions: list[str] = []
        """Those that the scan was in."""
        self.basis: object = None
        """What `_basis` gave for these steps."""


def replay(
    analysis: Analysis, units: str, condition: str | None = None, most_steps: int = 300, with_end: bool = True
) -> Replay:
    """It calls the scanner again after each token, until that says that the input is used up.

    `units` is the input in the scanner's units, and offsets count those. With no `condition`, the scan starts
    as the spec's own code would start it. Without `with_end`, it stops once the input is used up.
    Raises `BudgetExceeded` if the text visits too many states, or after many long replays of this version.
    """
    spec, behaviour = analysis.spec, behaviour_of(analysis)
    effort = analysis.shared(_effort)
    if effort.is_spent:
        effort.note_shortfall()
        raise BudgetExceeded(f"more than {_STEPS_IN_ALL:,} steps of actions")
    asked = (units, condition, most_steps, with_end)
    run = spec.cache.call(_Remembered, behaviour.context, analysis.dfa, *asked)
    if run.basis is None or run.basis != _basis(analysis, run) or not run.lookups.hold_in(behaviour.script):
        effort.stop_if_cancelled()
        run.basis = None  # The scan may be cancelled too.
        _scan(analysis, run, *asked)
        run.basis = _basis(analysis, run)
    effort.charge(run, run.spent)
    steps = [
        step._replace(
            rule=None if index is None else spec.rules[index], span=place and behaviour.span(None, place)
        )
        for step, index, place in run.steps
    ]
    return Replay(steps, run.ending)


def _effort(analysis: Analysis) -> Effort:
    return Effort(analysis, _STEPS_IN_ALL)


def _basis(analysis: Analysis, run: _Remembered) -> object:
    """All of the rules that the run depends on: those of its conditions, and the actions that ran."""
    spec, behaviour = analysis.spec, behaviour_of(analysis)
    fired = [index for _, index, _ in run.steps if index is not None and index < len(spec.rules)]
    conditions = analysis.shared(_conditions)
    return (
        [conditions[name] for name in run.conditions],
        spec.program.action_keys(fired),
        behaviour.scripter.starter,
        (spec.initial, spec.unmatched),
    )


def _conditions(analysis: Analysis) -> Mapping[str, object]:
    """For each, all that decides which rule runs there, and with which arguments."""

    def choice_in(name: str) -> object:
        rules, at_end = analysis.full_rule_set(name), analysis.spec.eof_rule(name)
        indexes = [rule.index for rule in rules.rules]
        return (
            rules.matcher,
            indexes,
            None if at_end is None else at_end.index,
            analysis.spec.program.parameters(name),
        )

    return Filled(choice_in)


def _scan(
    analysis: Analysis, run: _Remembered, units: str, condition: str | None, most_steps: int, with_end: bool
) -> None:
    machine, code = analysis.shared(exact_machine)
    run.steps, run.lookups = [], Lookups()
    code = code._replace(script=run.lookups.watching(code.script))
    scan = FollowedScan(machine, code, units, condition, is_exact=True)
    performer, conditions = scan.performer, {scan.condition}
    for firing in islice(scan.firings(), most_steps):
        only_underflows = scan.ending is Ending.UNDERFLOW and firing.notes[:1] == (UNDERFLOW,)
        step = ReplayStep(
            rule=None,
            condition=firing.condition,
            start=firing.start,
            match_end=firing.match_end,
            next_start=performer.at,
            exit=firing.exit,
            value=firing.value,
            token_name=firing.name,
            span=None,
            assumed=firing.assumed and not only_underflows,
            next_condition=scan.condition,
            stack=tuple(scan.stack),
            store={name: cell.value for name, cell in performer.globals.items()},
            reads_past_end=performer.reads_past_end,
            called=frozenset(performer.called),
        )
        rule = firing.action.rule
        run.steps.append((step, None if rule is None else rule.index, firing.place))
        conditions.add(firing.condition)
        if not with_end and performer.at >= len(units):
            break
    run.ending, run.spent, run.conditions = scan.ending, scan.spent, list(conditions | {scan.condition})
    tuning.take_apart([scan, performer])
