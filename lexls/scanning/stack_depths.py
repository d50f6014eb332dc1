"""Which rules may take from an empty stack of conditions, going by the actions' outcomes alone.

The search knows only the condition and the depth of the stack, and takes every test both ways.
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.liveness import is_live_in
from ..spec.filled import Filled
from ..spec.model import Rule
from ..spec.trees import Op
from .evaluator.values import Origin, Unknown
from .jumps import jumps_of
from .outcomes import Change, ChangeKind, Event, Outcome, Use
from .routes import routes_of

_DEEP = 3
"""Stands for this depth and all greater ones."""
_TAKING_METHODS = ("pop", "popInt", "peek", "top", "back", "removeLast", "removeFirst")


def may_underflow(analysis: Analysis) -> list[tuple[str, int, Rule]]:
    """Each with a condition and a depth at which it may."""
    jumps = jumps_of(analysis)
    takers = set(jumps.behaviour.rules_using(Op.POP, Op.TOP))
    if not takers:
        return []
    start = routes_of(analysis).start
    found: list[tuple[str, int, Rule]] = []
    reached = {(start.condition, 0): None}
    saved: list[set[str]] = [set() for _ in range(_DEEP + 1)]  # By depth, the conditions that may lie there.
    movers = Filled(partial(_movers, analysis, takers | jumps.jumping))
    size = 0
    while size != (size := len(reached) + sum(map(len, saved))):
        found = []
        for condition, depth in list(reached):
            for rule, outcomes in movers[condition]:
                for outcome in outcomes:
                    places = _places_after(analysis, rule, outcome, condition, depth, saved)
                    if places is None:
                        found.append((condition, depth, rule))
                    elif not outcome.stops and not reached.keys() >= places:
                        reached.update(dict.fromkeys(sorted(places)))
    return list(dict.fromkeys(found))


def _movers(analysis: Analysis, suspects: set[Rule], condition: str) -> list[tuple[Rule, list[Outcome]]]:
    """The live rules among the suspects, each with its outcomes cut down to what bears on the stack."""
    found = []
    for rule in analysis.spec.rules_in(condition):
        if rule in suspects and _is_live(analysis, condition, rule):
            outcomes = jumps_of(analysis).behaviour.outcomes(rule, condition).each
            cut_down = [
                each._replace(events=tuple(filter(_bears_on_stack, each.events))) for each in outcomes
            ]
            found.append((rule, cut_down))
    return found


def _bears_on_stack(event: Event) -> bool:
    return type(event) is Change or (type(event) is Use and event.op is Op.TOP)


def _is_live(analysis: Analysis, condition: str, rule: Rule) -> bool:
    return rule.is_eof or bool(is_live_in(analysis, analysis.rule_set(condition), rule))


def _places_after(
    analysis: Analysis, rule: Rule, outcome: Outcome, condition: str, depth: int, saved: list[set[str]]
) -> set[tuple[str, int]] | None:
    """None if it takes from the empty stack."""
    conditions = {condition}
    for event in outcome.events:
        if isinstance(event, Use) and event.op is Op.TOP and depth == 0:
            return None
        if not isinstance(event, Change):
            continue
        if event.kind is ChangeKind.POP:
            if depth == 0:
                return None
            depth -= 1
            conditions = set(saved[depth])
            continue
        if event.kind is ChangeKind.PUSH:
            saved[depth] |= conditions
            depth = min(depth + 1, _DEEP)
        conditions = (
            {event.target}
            if event.target
            else jumps_of(analysis).behaviour.targets(rule, event) or conditions
        )
    return {(name, depth) for name in conditions}


def own_stack_takers(analysis: Analysis) -> Iterator[Rule]:
    """The rules that jump to an item of a container, which may be a stack of the spec's own."""
    jumps = jumps_of(analysis)
    for rule in jumps.behaviour.rules_naming(*_TAKING_METHODS):
        if rule not in jumps.jumping:
            continue
        changes = (change for outcome in jumps.behaviour.outcomes(rule).each for change in outcome.changes)
        if any(isinstance(c.value, Unknown) and c.value.origin is Origin.ITEM for c in changes):
            yield rule
