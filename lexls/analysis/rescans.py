"""Finds inputs on which a scanner reads the same text over and over.

That takes a *loop*: a cycle of states that accept nothing, and so can be followed to the end of the input
in vain. It also takes a *unit*: a string that leads both from the start into the loop and once round it,
so that after falling back to a short token the scanner runs down the same loop again.
"""

from collections.abc import Iterator
from itertools import chain, filterfalse, islice
from typing import NamedTuple

from ..automata.alphabet import lowest_bit
from ..automata.budget import Budget
from ..automata.cycles import components
from ..automata.edges import Edge, merge_edges
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import fixed_length
from ..automata.search import shortest, walk
from .liveness import Exploration
from .matcher import Matcher

Loop = frozenset[int]
_UNITS_TO_TRY = 3


class Rescan(NamedTuple):
    unit: str
    fallbacks: frozenset[int | None]
    """The ranks of the rules that take the repeated unit. None stands for unmatched input."""
    readers: frozenset[int]
    """The patterns that read to the end in vain."""


class Suspect(NamedTuple):
    """A rule that is the first under way in some loops."""

    rank: int
    at_line_start: bool
    loops: frozenset[Loop]


class Loops:
    """The loop of each state that has been looked at, if it may have a unit. No rule set bears on that."""

    def __init__(self, dfa: LazyDfa) -> None:
        self._dfa = dfa
        self._seen: set[int] = set()
        self._loop_of: dict[int, Loop] = {}

    def among(self, states: set[int]) -> set[Loop]:
        """`states` must hold all that they lead to."""
        # A cycle through a new state lies wholly among the new ones, or an earlier walk would have met it.
        dfa, new = self._dfa, states - self._seen
        self._seen |= new
        silent = set(filterfalse(dfa.is_bounded, filterfalse(dfa.accepts.__getitem__, new)))
        for component in components(silent, lambda state: silent.intersection(dfa.targets[state])):
            is_cycle = len(component) > 1 or component[0] in dfa.targets[component[0]]
            if is_cycle and _may_have_unit(dfa, loop := frozenset(component)):
                self._loop_of.update(dict.fromkeys(loop, loop))
        return set(map(self._loop_of.__getitem__, filter(self._loop_of.__contains__, states)))


def _may_have_unit(dfa: LazyDfa, loop: Loop) -> bool:
    """A unit's first character starts each of the loop's patterns, and stays in the loop. Few have one."""
    firsts = 0
    for state in loop:
        for mask, target in zip(dfa.masks(state), dfa.targets[state], strict=True):
            if target in loop:
                firsts |= mask
    return all(any(mask & firsts for mask in dfa.masks(each)) for each in dfa.patterns_in(next(iter(loop))))


def suspects(matcher: Matcher, exploration: Exploration, loops: Loops) -> list[Suspect]:
    found: dict[tuple[int, bool], set[Loop]] = {}
    for position, states in exploration.states.items():
        for loop in loops.among(states):
            found.setdefault((_first_rule(matcher, loop, position), position), set()).add(loop)
    return [Suspect(rank, position, frozenset(found[rank, position])) for rank, position in sorted(found)]


def own_units(dfa: LazyDfa, loop: Loop, budget: Budget) -> list[str]:
    """Units for a scanner that has only the loop's own patterns. With none, no scanner has any.

    That automaton is small, and conditions share it, so this is the first thing to ask.
    """
    start = dfa.combine(dfa.patterns_in(next(iter(loop))))
    return list(islice(_units(dfa, start, loop, budget), _UNITS_TO_TRY))


def first_rescan(matcher: Matcher, at_line_start: bool, loop: Loop, budget: Budget) -> Rescan | None:
    """For a loop whose own units other rules take whole: one that gets past those rules too."""
    units = islice(_units(matcher.dfa, matcher.starts[at_line_start], loop, budget), _UNITS_TO_TRY)
    return next(filter(None, (rescan_of(matcher, unit, budget) for unit in units)), None)


def _first_rule(matcher: Matcher, loop: Loop, at_line_start: bool) -> int:
    return matcher.matching(matcher.dfa.patterns_in(next(iter(loop))), at_line_start)[0]


def _units(dfa: LazyDfa, start: int, loop: Loop, budget: Budget) -> Iterator[str]:
    """Step the start together with every state of the loop until the two meet, then go round."""
    needed = dfa.patterns_in(next(iter(loop)))
    inside = {state: [edge for edge in dfa.edges(state, budget) if edge[1] in loop] for state in loop}
    known: dict[int, list[Edge]] = {}

    def towards_loop(state: int) -> list[Edge]:
        if state not in known:
            found = list(dfa.edges(state, budget))
            budget.spend(10 * len(found))
            known[state] = [edge for edge in found if dfa.has_patterns(edge[1], needed)]
        return known[state]

    def edges(pair: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        fresh, onward = towards_loop(pair[0]), inside.get(pair[1], from_anywhere)
        budget.spend(len(fresh) * len(onward) // 2)
        return [
            (mask & other, (target, state))
            for mask, target in fresh
            for other, state in onward
            if mask & other
        ]

    # Sorted by label, not by state: the unit must not depend on the order in which states were built.
    from_anywhere = sorted(merge_edges(chain(*inside.values())), key=_by_label)
    for (fresh, looping), path in walk(dfa.alphabet, (start, DEAD), edges, budget):
        if fresh != looping:
            continue
        approach = path.text(dfa.alphabet)
        origins = _origins(dfa, loop, approach, budget).get(fresh, set())
        unit = approach + (
            shortest(dfa.alphabet, fresh, inside.__getitem__, origins.__contains__, budget) or ""
        )
        yield unit[: (unit * 2).index(unit, 1)]  # "abab" repeated is "ab" repeated.


def _by_label(edge: Edge) -> tuple[int, int]:
    return lowest_bit(edge[0]), edge[0]


def _origins(dfa: LazyDfa, loop: Loop, text: str, budget: Budget) -> dict[int, set[int]]:
    """By the state that the text leads to within the loop, those that it leads there from."""
    found = {state: {state} for state in loop}
    for character in text:
        budget.spend(12 * len(found))
        before, found = found, {}
        for state, origins in before.items():
            if (target := dfa.run(state, character, budget)) in loop:
                found.setdefault(target, set()).update(origins)
    return found


def rescan_of(matcher: Matcher, unit: str, budget: Budget) -> Rescan | None:
    """Scan the unit repeated for ever. None unless tokens keep coming that each took an endless read."""
    winners: set[int | None] = set()
    last_states: list[int] = []
    turn_of: dict[tuple[int, bool], int] = {}
    phase, at_line_start = 0, True
    while (phase, at_line_start) not in turn_of:
        turn_of[phase, at_line_start] = len(last_states)
        token = _next_token(matcher, unit, phase, at_line_start, budget)
        if token is None:
            return None
        length, rank, last_state = token
        winners.add(rank)
        last_states.append(last_state)
        phase = (phase + length) % len(unit)
        at_line_start = unit[phase - 1] in matcher.line_ends
    endless = [state for state in last_states[turn_of[phase, at_line_start] :] if state != DEAD]
    readers = frozenset[int]().union(*map(matcher.dfa.patterns_in, endless))
    return Rescan(unit=unit, fallbacks=frozenset(winners), readers=readers) if endless else None


def _next_token(
    matcher: Matcher, unit: str, phase: int, at_line_start: bool, budget: Budget
) -> tuple[int, int | None, int] | None:
    """Its length, its rule, and a state of a read that never ends or else DEAD. None if endless or empty."""
    dfa, state = matcher.dfa, matcher.starts[at_line_start]
    read, length = 0, 1
    longest: tuple[int, ...] = ()
    first_seen: dict[tuple[int, int], int] = {}
    while state != DEAD and (state, phase) not in first_seen:
        budget.spend(25)
        first_seen[state, phase] = read
        state = dfa.run(state, unit[phase], budget)
        read, phase = read + 1, (phase + 1) % len(unit)
        if accepted := dfa.accepted(state, budget):
            length, longest = read, accepted
    rank = matcher.matching(longest, at_line_start)[0] if longest else None
    if rank is not None:
        if state != DEAD and length > first_seen[state, phase]:
            return None
        head, tail = matcher.rules[rank].head, matcher.rules[rank].tail
        if tail is not None:
            tail_length = fixed_length(tail)
            length = (fixed_length(head) or 0) if tail_length is None else length - tail_length
    return (length, rank, state) if length else None
