"""Which rule leads from which condition to which: the data of the map of conditions."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.liveness import is_live_in
from ..spec.model import Rule
from ..spec.trees import Op
from .behaviour import Behaviour, behaviour_of
from .outcomes import Change, ChangeKind

TransitionKind = Literal["begin", "push", "pop", "call"]

_KINDS: dict[ChangeKind, TransitionKind] = {
    ChangeKind.BEGIN: "begin",
    ChangeKind.PUSH: "push",
    ChangeKind.POP: "pop",
    ChangeKind.CALL: "call",
    ChangeKind.TAIL_CALL: "call",
}


class Transition(NamedTuple):
    source: str
    target: str
    kind: TransitionKind
    rule: Rule


class ConditionMap(NamedTuple):
    conditions: list[str]
    transitions: list[Transition]
    unknown: list[tuple[str, Rule]]
    """The rules that leave a condition for one that lexls cannot name, each with that condition."""


class _Way(NamedTuple):
    """One outcome of a rule in a condition."""

    source: str
    rule: Rule
    changes: tuple[Change, ...]


def condition_map(analysis: Analysis) -> ConditionMap:
    """Every test in an action goes both ways. Rules that can never match are left out."""
    follower, ways = _Follower(behaviour_of(analysis)), list(dict.fromkeys(_ways(analysis)))
    size = -1
    while size != follower.size:  # Where a pop leads depends on all the pushes before it.
        size = follower.size
        followed = [(way, follower.follow(way)) for way in ways]
    order = {name: index for index, name in enumerate(analysis.spec.conditions)}
    transitions = {transition for _, found in followed for transition in found or ()}
    return ConditionMap(
        conditions=list(order),
        transitions=sorted(
            transitions, key=lambda t: (order[t.source], t.rule.index, order[t.target], t.kind)
        ),
        unknown=list(dict.fromkeys((way.source, way.rule) for way, found in followed if found is None)),
    )


def _ways(analysis: Analysis) -> Iterator[_Way]:
    behaviour = behaviour_of(analysis)
    for rule in behaviour.rules_using(Op.BEGIN, Op.PUSH, Op.POP, Op.ENTER):
        for condition in rule.conditions:
            if is_live_in(analysis, analysis.rule_set(condition), rule) is not False:
                for outcome in behaviour.outcomes(rule, condition).each:
                    if outcome.changes:
                        yield _Way(source=condition, rule=rule, changes=tuple(outcome.changes))


class _Follower:
    """Follows the changes of one action, and learns what may lie on top of the stack in each condition."""

    def __init__(self, behaviour: Behaviour) -> None:
        self._behaviour = behaviour
        self._tops: dict[str, set[str]] = {name: set() for name in behaviour.spec.conditions}
        self._targets: dict[tuple[Rule, Change], set[str] | None] = {}

    @property
    def size(self) -> int:
        return sum(map(len, self._tops.values()))

    def follow(self, way: _Way) -> list[Transition] | None:
        """None if the way ends in a condition that is not known."""
        found = []
        current, tops = {way.source}, set(self._tops[way.source])
        pushed: list[set[str]] = []  # What this action has itself put on the stack.
        kind: TransitionKind | None = None
        for change in way.changes:
            if change.kind is ChangeKind.POP:
                current, tops = (pushed.pop(), tops) if pushed else (tops, self._tops_of(tops))
                kind = "pop"
                continue
            targets = self._targets_of(way, change)
            if change.kind is ChangeKind.CALL:  # The action goes on afterwards, where it was.
                found += [Transition(way.source, target, "call", way.rule) for target in targets]
                continue
            if change.kind is ChangeKind.PUSH:
                pushed.append(current or set(self._tops))
            current, kind = targets, "push" if pushed else _KINDS[change.kind]
        for below, above in zip([tops, *pushed], [*pushed, current], strict=True):
            for target in above or self._tops:  # A condition that is not known may be any.
                self._tops[target] |= below
        if kind is None:
            return found
        # To begin the condition that it is in already is no move.
        targets = current if kind in ("push", "pop") else current - {way.source}
        return (
            [*found, *(Transition(way.source, target, kind, way.rule) for target in targets)]
            if current
            else None
        )

    def _tops_of(self, conditions: set[str]) -> set[str]:
        return {top for condition in conditions for top in self._tops[condition]}

    def _targets_of(self, way: _Way, change: Change) -> set[str]:
        key = (way.rule, change)
        if key not in self._targets:
            self._targets[key] = {change.target} if change.target else self._behaviour.targets(*key)
        return (self._targets[key] or set()) & self._tops.keys()
