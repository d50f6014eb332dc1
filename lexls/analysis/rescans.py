"""Finds inputs on which a scanner reads the same text over and over.

That takes a *loop*: a cycle of states that accept nothing, and so can be followed to the end of the input
in vain. It also takes a *unit*: a string that leads both from the start into the loop and once round it,
so that after falling back to a short token the scanner runs down the same loop again.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..automata.alphabet import lowest_bit
from ..automata.budget import Budget
from ..automata.cycles import components
from ..automata.dfa import Edge, merge_edges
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


class Suspect(NamedTuple):
    loops: list[Loop]
    """Those in which a rule is the first under way, nearest first."""
    first_tokens: list[int | None]
    """The ranks that can take the first token on the way to one. None stands for unmatched input."""


class Loops:
    """The loop of each state that has been looked at. It does not depend on the rule set."""

    def __init__(self, dfa: LazyDfa) -> None:
        self._dfa = dfa
        self.of_state: dict[int, Loop | None] = {}

    def among(self, states: set[int]) -> set[Loop]:
        """`states` must hold all that they lead to."""
        # A cycle through a new state lies wholly among the new ones, or an earlier walk would have met it.
        dfa, new = self._dfa, states.difference(self.of_state)
        self.of_state.update(dict.fromkeys(new))
        silent = {state for state in new if not dfa.accepts[state] and not dfa.is_bounded(state)}
        for component in components(silent, lambda state: silent.intersection(dfa.targets[state])):
            if len(component) > 1 or component[0] in dfa.targets[component[0]]:
                self.of_state.update(dict.fromkeys(component, frozenset(component)))
        return set(filter(None, map(self.of_state.__getitem__, states)))


def looping_rules(matcher: Matcher, exploration: Exploration, loops: Loops) -> list[tuple[int, bool]]:
    """The rank of each rule that is the first under way in a loop, with a line position that reaches it."""
    found = set()
    for position, states in exploration.states.items():
        for loop in loops.among(states):
            found.add((_first_rule(matcher, loop, position), position))
    return sorted(found)


def suspect(matcher: Matcher, known: Loops, rank: int, at_line_start: bool, budget: Budget) -> Suspect:
    """For an entry of `looping_rules`."""
    dfa, pattern = matcher.dfa, matcher.rules[rank].pattern
    start = matcher.starts[at_line_start]
    states, seen = [start], {start}
    for state in states:
        budget.spend(10 + len(dfa.targets[state]))
        for target in dfa.targets[state]:
            if target not in seen:
                seen.add(target)
                if pattern in dfa.patterns_in(target):
                    states.append(target)
    outcomes = set(filter(None, map(dfa.accepts.__getitem__, states)))
    first_tokens: list[int | None] = list({matcher.matching(found, at_line_start)[0] for found in outcomes})
    if any(not dfa.accepts[state] for state in set(states).intersection(dfa.targets[start])):
        first_tokens.append(None)
    loops = dict.fromkeys(filter(None, map(known.of_state.get, states)))
    own = [loop for loop in loops if _first_rule(matcher, loop, at_line_start) == rank]
    return Suspect(loops=own, first_tokens=first_tokens)


def rescans(matcher: Matcher, at_line_start: bool, loop: Loop, budget: Budget) -> list[Rescan]:
    """Units, shortest first, whose repetition makes the scanner run down this loop again and again."""
    found = []
    units = _units(matcher.dfa, matcher.starts[at_line_start], loop, budget)
    # "abab" repeated is "ab" repeated.
    for unit in dict.fromkeys(unit[: (unit * 2).index(unit, 1)] for unit in units):
        fallbacks = _fallbacks(matcher, unit, budget)
        if fallbacks is not None:
            found.append(Rescan(unit, fallbacks))
    return found


def _first_rule(matcher: Matcher, loop: Loop, at_line_start: bool) -> int:
    return matcher.matching(matcher.dfa.patterns_in(next(iter(loop))), at_line_start)[0]


def _units(dfa: LazyDfa, start: int, loop: Loop, budget: Budget) -> Iterator[str]:
    """Step the start together with every state of the loop until the two meet, then go round."""
    needed = dfa.patterns_in(next(iter(loop)))

    @cache
    def inside(state: int) -> list[Edge]:
        return [edge for edge in dfa.edges(state, budget) if edge[1] in loop]

    @cache
    def towards_loop(state: int) -> list[Edge]:
        budget.spend(10 * len(dfa.targets[state]))
        return [edge for edge in dfa.edges(state, budget) if needed <= dfa.patterns_in(edge[1])]

    def edges(pair: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        fresh, onward = towards_loop(pair[0]), inside(pair[1]) if pair[1] != DEAD else from_anywhere
        budget.spend(len(fresh) * len(onward) // 2)
        return [
            (mask & other, (target, state))
            for mask, target in fresh
            for other, state in onward
            if mask & other
        ]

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
        budget.spend(12)
        state = dfa.run(state, character, budget)
        if state not in loop:
            return DEAD
    return state


def _fallbacks(matcher: Matcher, unit: str, budget: Budget) -> frozenset[int | None] | None:
    """Scan the unit repeated for ever. None unless tokens keep coming that each took an endless read."""
    winners: set[int | None] = set()
    endless_reads: list[bool] = []
    turn_of: dict[tuple[int, bool], int] = {}
    phase, at_line_start = 0, True
    while (phase, at_line_start) not in turn_of:
        turn_of[phase, at_line_start] = len(endless_reads)
        token = _next_token(matcher, unit, phase, at_line_start, budget)
        if token is None:
            return None
        length, rank, was_endless = token
        winners.add(rank)
        endless_reads.append(was_endless)
        phase = (phase + length) % len(unit)
        at_line_start = unit[phase - 1] in matcher.line_ends
    return frozenset(winners) if any(endless_reads[turn_of[phase, at_line_start] :]) else None


def _next_token(
    matcher: Matcher, unit: str, phase: int, at_line_start: bool, budget: Budget
) -> tuple[int, int | None, bool] | None:
    """Its length, its rule, and whether the read never ended. None if the token is endless or empty."""
    dfa, state = matcher.dfa, matcher.starts[at_line_start]
    read, length = 0, 1
    longest: tuple[int, ...] = ()
    first_seen: dict[tuple[int, int], int] = {}
    while state != DEAD and (state, phase) not in first_seen:
        budget.spend(25)
        first_seen[state, phase] = read
        state = dfa.run(state, unit[phase], budget)
        read, phase = read + 1, (phase + 1) % len(unit)
        if dfa.accepts[state]:
            length, longest = read, dfa.accepts[state]
    rank = matcher.matching(longest, at_line_start)[0] if longest else None
    if rank is not None:
        if state != DEAD and length > first_seen[state, phase]:
            return None
        head, tail = matcher.rules[rank].head, matcher.rules[rank].tail
        if tail is not None:
            tail_length = fixed_length(tail)
            length = (fixed_length(head) or 0) if tail_length is None else length - tail_length
    return (length, rank, state != DEAD) if length else None
