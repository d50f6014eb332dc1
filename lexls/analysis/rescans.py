"""Finds inputs on which a scanner reads the same text over and over.

That takes a *loop*: a cycle of states that accept nothing, and so can be followed to the end of the input
in vain. It also takes a *unit*: a string that leads both from the start into the loop and once round it,
so that after falling back to a short token the scanner runs down the same loop again.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..automata.alphabet import lowest_bit
from ..automata.budget import Budget
from ..automata.cycles import components
from ..automata.dfa import Edge, merge_edges
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import fixed_length
from ..automata.search import shortest, walk
from .analysis import Analysis
from .liveness import explore
from .ruleset import RuleSet

Loop = frozenset[int]
_UNITS_TO_TRY = 3


class Rescan(NamedTuple):
    """`fallbacks` are the ranks of the rules that take the repeated unit; None is flex's default rule."""

    unit: str
    fallbacks: frozenset[int | None]


def loops(analysis: Analysis, rules: RuleSet) -> list[tuple[int, bool, Loop]]:
    """Each loop with the rank of the first rule under way in it, and the line position that reaches it."""
    dfa = analysis.dfa
    known: dict[int, Loop | None] = analysis.remember("loops", dict)

    def find() -> list[tuple[int, bool, Loop]]:
        found = []
        for position, states in explore(analysis, rules).states.items():
            _learn_loops(dfa, states.difference(known), known)
            for loop in set(filter(None, map(known.__getitem__, states))):
                found.append((rules.matching(_patterns(dfa, next(iter(loop))), position)[0], position, loop))
        return found

    return rules.remember("loops", find)


def rescans(rules: RuleSet, at_line_start: bool, loop: Loop, budget: Budget) -> list[Rescan]:
    """Units, shortest first, whose repetition makes the scanner run down this loop again and again."""
    found = []
    for unit in _units(rules.dfa, rules.starts[at_line_start], loop, budget):
        unit = unit[: (unit * 2).index(unit, 1)]  # "abab" repeated is "ab" repeated.
        fallbacks = _fallbacks(rules, unit, budget)
        if fallbacks is not None:
            found.append(Rescan(unit, fallbacks))
    return found


def _learn_loops(dfa: LazyDfa, new: set[int], known: dict[int, Loop | None]) -> None:
    # A cycle through a new state lies wholly among the new ones, or an earlier walk would have met it.
    targets, accepts = dfa.targets, dfa.accepts
    known.update(dict.fromkeys(new))
    silent = {state for state in new if not accepts[state] and not dfa.is_bounded(state)}
    for component in components(silent, lambda state: silent.intersection(targets[state])):
        if len(component) > 1 or component[0] in targets[component[0]]:
            known.update(dict.fromkeys(component, frozenset(component)))


def _patterns(dfa: LazyDfa, state: int) -> set[int]:
    return set(map(dfa.owner, dfa.members(state)))


def _units(dfa: LazyDfa, start: int, loop: Loop, budget: Budget) -> Iterator[str]:
    """Step the start together with every state of the loop until the two meet, then go round."""
    needed = _patterns(dfa, next(iter(loop)))
    can_reach_loop = {DEAD: False}

    def inside(state: int) -> list[tuple[int, int]]:
        return [edge for edge in dfa.edges(state, budget) if edge[1] in loop]

    def edges(pair: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        fresh, looping = pair
        onward = inside(looping) if looping != DEAD else from_anywhere
        for mask, target in dfa.edges(fresh, budget):
            if target not in can_reach_loop:
                can_reach_loop[target] = needed <= _patterns(dfa, target)
            if can_reach_loop[target]:
                budget.spend(len(onward))
                yield from ((mask & other, (target, state)) for other, state in onward if mask & other)

    # Sorted by label, not by state: the unit must not depend on the order in which states were built.
    from_anywhere = sorted(merge_edges(edge for state in loop for edge in inside(state)), key=_by_label)
    tried = 0
    for (fresh, looping), path in walk(dfa.alphabet, (start, DEAD), edges, budget):
        if fresh != looping:
            continue
        approach = path.text(dfa.alphabet)
        origins = {state for state in loop if _stays(dfa, state, approach, loop, budget) == fresh}
        yield approach + (shortest(dfa.alphabet, fresh, inside, origins.__contains__, budget) or "")
        tried += 1
        if tried == _UNITS_TO_TRY:
            return


def _by_label(edge: Edge) -> tuple[int, int]:
    return lowest_bit(edge[0]), edge[0]


def _stays(dfa: LazyDfa, state: int, text: str, loop: Loop, budget: Budget) -> int:
    for character in text:
        budget.spend(3)
        state = dfa.run(state, character, budget)
        if state not in loop:
            return DEAD
    return state


def _fallbacks(rules: RuleSet, unit: str, budget: Budget) -> frozenset[int | None] | None:
    """Scan the unit repeated for ever. None unless tokens keep coming that each took an endless read."""
    spec = rules.spec
    winners: set[int | None] = set()
    endless_reads: list[bool] = []
    turn_of: dict[tuple[int, bool], int] = {}
    phase, at_line_start = 0, True
    while (phase, at_line_start) not in turn_of:
        turn_of[phase, at_line_start] = len(endless_reads)
        token = _next_token(rules, unit, phase, at_line_start, budget)
        if token is None:
            return None
        length, rank, was_endless = token
        if rank is None and (spec.default_rule_fails or not spec.dialect.has_default_rule):
            return None
        winners.add(rank)
        endless_reads.append(was_endless)
        phase = (phase + length) % len(unit)
        at_line_start = unit[phase - 1] in spec.dialect.line_ends
    return frozenset(winners) if any(endless_reads[turn_of[phase, at_line_start] :]) else None


def _next_token(
    rules: RuleSet, unit: str, phase: int, at_line_start: bool, budget: Budget
) -> tuple[int, int | None, bool] | None:
    """Its length, its rule, and whether the read never ended. None if the token is endless or empty."""
    dfa, state = rules.dfa, rules.starts[at_line_start]
    read, length, rank = 0, 1, None
    first_seen: dict[tuple[int, int], int] = {}
    while state != DEAD and (state, phase) not in first_seen:
        budget.spend(5)
        first_seen[state, phase] = read
        state = dfa.run(state, unit[phase], budget)
        read, phase = read + 1, (phase + 1) % len(unit)
        if accepted := dfa.accepted(state, budget):
            length, rank = read, rules.matching(accepted, at_line_start)[0]
    if rank is not None:
        if state != DEAD and length > first_seen[state, phase]:
            return None
        head, tail = rules.rules[rank].pattern.head, rules.tails[rank]
        if head is not None and tail is not None:
            tail_length = fixed_length(tail)
            length = (fixed_length(head.regex) or 0) if tail_length is None else length - tail_length
    return (length, rank, state != DEAD) if length else None
