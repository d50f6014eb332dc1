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
from .analysis import Analysis
from .liveness import explore
from .ruleset import RuleSet

Loop = frozenset[int]
_UNITS_TO_TRY = 3


class Rescan(NamedTuple):
    """`fallbacks` are the ranks of the rules that take the repeated unit; None is flex's default rule."""

    unit: str
    fallbacks: frozenset[int | None]


class Suspect(NamedTuple):
    """The loops in which a rule is the first under way, nearest first.

    `first_tokens` are the ranks that can take the first token on the way to one; None is the default rule.
    """

    loops: list[Loop]
    first_tokens: list[int | None]


def looping_rules(analysis: Analysis, rules: RuleSet) -> list[tuple[int, bool]]:
    """The rank of each rule that is the first under way in a loop, with a line position that reaches it."""
    dfa, known = analysis.dfa, _known_loops(analysis)

    def find() -> list[tuple[int, bool]]:
        found = set()
        for position, states in explore(analysis, rules).states.items():
            _learn_loops(dfa, states.difference(known), known)
            for loop in set(filter(None, map(known.__getitem__, states))):
                found.add((_first_rule(rules, loop, position), position))
        return sorted(found)

    return rules.remember("looping rules", find)


def suspect(analysis: Analysis, rules: RuleSet, rank: int, at_line_start: bool, budget: Budget) -> Suspect:
    dfa, known, pattern = rules.dfa, _known_loops(analysis), rules.patterns[rank]
    start = rules.starts[at_line_start]
    states, seen = [start], {start}
    for state in states:
        budget.spend(10 + len(dfa.targets[state]))
        for target in dfa.targets[state]:
            if target not in seen:
                seen.add(target)
                if pattern in dfa.patterns_in(target):
                    states.append(target)
    outcomes = set(filter(None, map(dfa.accepts.__getitem__, states)))
    first_tokens: list[int | None] = list({rules.matching(found, at_line_start)[0] for found in outcomes})
    if any(not dfa.accepts[state] for state in set(states).intersection(dfa.targets[start])):
        first_tokens.append(None)
    loops = dict.fromkeys(filter(None, map(known.get, states)))
    return Suspect([loop for loop in loops if _first_rule(rules, loop, at_line_start) == rank], first_tokens)


def rescans(rules: RuleSet, at_line_start: bool, loop: Loop, budget: Budget) -> list[Rescan]:
    """Units, shortest first, whose repetition makes the scanner run down this loop again and again."""
    found = []
    units = _units(rules.dfa, rules.starts[at_line_start], loop, budget)
    # "abab" repeated is "ab" repeated.
    for unit in dict.fromkeys(unit[: (unit * 2).index(unit, 1)] for unit in units):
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


def _known_loops(analysis: Analysis) -> dict[int, Loop | None]:
    """The loop of each state seen so far. It does not depend on the rule set."""
    return analysis.remember("loops", dict)


def _first_rule(rules: RuleSet, loop: Loop, at_line_start: bool) -> int:
    return rules.matching(rules.dfa.patterns_in(next(iter(loop))), at_line_start)[0]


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
    rank = rules.matching(longest, at_line_start)[0] if longest else None
    if rank is not None:
        if state != DEAD and length > first_seen[state, phase]:
            return None
        head, tail = rules.rules[rank].pattern.head, rules.tails[rank]
        if head is not None and tail is not None:
            tail_length = fixed_length(tail)
            length = (fixed_length(head.regex) or 0) if tail_length is None else length - tail_length
    return (length, rank, state != DEAD) if length else None
