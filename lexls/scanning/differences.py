"""Two versions of a condition, run together in search of an input whose first token differs.

A token is an action and a length. With trailing context the length is settled only later, so the
search guesses a *mark* in the input and asks of each side: which action runs, if the token ends at the
mark? The versions differ exactly if some input and mark get two answers.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from ..automata.alphabet import split_masks
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import Regex, chars, repeat
from ..automata.search import shortest, walk

Code = tuple[str, ...]
Winners = tuple[int | None, ...]
"""For each side, the rank of the rule with the longest match so far, if any."""


class Context(NamedTuple):
    """A rule's head, and what must follow it: see `actions.tails_of`."""

    head: Regex
    tails: tuple[Regex, ...]


class RuleBehaviour(NamedTuple):
    """All that matters of a rule once it matches."""

    code: Code
    context: Context | None = None
    rejects: bool = False


class Side:
    """One version's rules, as patterns of the shared DFA with their outcomes, in order of priority."""

    def __init__(
        self, rules: Sequence[tuple[int, RuleBehaviour]], unmatched: Code, empty_match_wins: bool
    ) -> None:
        self.rules, self.unmatched, self.empty_match_wins = rules, unmatched, empty_match_wins
        self._ranks: dict[int, list[int]] = {}
        for rank, (pattern, _) in enumerate(rules):
            self._ranks.setdefault(pattern, []).append(rank)

    def among(self, patterns: Iterable[int]) -> list[tuple[int, RuleBehaviour]]:
        ranks = sorted(rank for pattern in patterns for rank in self._ranks.get(pattern, ()))
        return [self.rules[rank] for rank in ranks]

    def first(self, patterns: Iterable[int]) -> int | None:
        """The rank of the first rule that has one of the patterns."""
        return min((self._ranks[pattern][0] for pattern in patterns if pattern in self._ranks), default=None)

    def selectable(self, accepted: Iterable[int]) -> list[RuleBehaviour]:
        """Those that run if each that can REJECT does."""
        found = []
        for _, outcome in self.among(accepted):
            found.append(outcome)
            if not outcome.rejects:
                return found
        return [*found, RuleBehaviour(self.unmatched)]


class _When(IntEnum):
    BEFORE_MARK = 0
    AT_MARK = 1
    AFTER_MARK = 2


class _Run(NamedTuple):
    """A part of a context under way: its head (part 0), or a tail, begun where the head matched."""

    context: int
    part: int
    state: int
    begun: _When


class _Node(NamedTuple):
    state: int
    runs: frozenset[_Run]
    answers: tuple[Code | None, ...] | None
    """None before the mark; then, for each side, its action if its token ends there."""
    winners: Winners


class DifferenceSearch:
    def __init__(self, dfa: LazyDfa, old: Side, new: Side, budget: Budget) -> None:
        self._dfa, self._sides, self._budget = dfa, (old, new), budget
        rules = [*old.rules, *new.rules]
        self._start = dfa.combine(pattern for pattern, _ in rules)
        contexts = dict.fromkeys(outcome.context for _, outcome in rules if outcome.context)
        self._contexts = {context: number for number, context in enumerate(contexts)}
        anything = repeat(chars(CharSet.below(dfa.alphabet.size)))
        self._parts = [
            [dfa.pattern(part, budget) for part in (context.head, *(context.tails or [anything]))]
            for context in contexts
        ]
        self._settled: dict[int, bool] = {}

    def differing_inputs(self) -> Iterator[tuple[str, Winners]]:
        """Inputs whose first tokens differ, a shortest first: at least one for each pair of winners."""
        start: _Node | None = None
        for node, path in walk(self._dfa.alphabet, start, self._edges, self._budget):
            if node is not None and node.answers is not None and node.answers[0] != node.answers[1]:
                yield path.text(self._dfa.alphabet), node.winners

    def differing_after_reject(self) -> str | None:
        """A shortest match for which the rules that a REJECT goes on to are not the same."""
        dfa, budget, (old, new) = self._dfa, self._budget, self._sides
        if not any(outcome.rejects for _, outcome in (*old.rules, *new.rules)):
            return None

        def differs(state: int) -> bool:
            accepted = dfa.accepted(state, budget)
            return old.selectable(accepted) != new.selectable(accepted)

        def edges(state: int) -> Iterable[tuple[int, int]]:
            return (
                () if old.unmatched == new.unmatched and self._is_settled(state) else dfa.edges(state, budget)
            )

        return shortest(dfa.alphabet, self._start, edges, differs, budget, nonempty=True)

    def _is_settled(self, state: int) -> bool:
        """Whether the rules that can still match are the same, so that no longer match can differ."""
        if state not in self._settled:
            alive = [self._dfa.owner(member) for member in self._dfa.members(state)]
            self._budget.spend(4 * len(alive))
            self._settled[state] = self._sides[0].among(alive) == self._sides[1].among(alive)
        return self._settled[state]

    def _edges(self, node: _Node | None) -> Iterator[tuple[int, _Node | None]]:
        if node is None:
            yield from self._first_edges()
        elif not self._is_settled(node.state) and (
            # A later match that is not cut at this mark is found with a mark of its own.
            node.answers is None or any(run.begun is _When.AT_MARK for run in node.runs)
        ):
            for mask, state, runs in self._steps(node):
                for following in self._arrivals(node, state, runs, (None, None)):
                    yield mask, following

    def _first_edges(self) -> Iterator[tuple[int, _Node]]:
        """The first character is special: a match may come before it, and no rule need take it."""
        accepted = self._dfa.accepted(self._start, self._budget)
        empty = tuple(side.first(accepted) if side.empty_match_wins else None for side in self._sides)
        sides = list(zip(self._sides, empty, strict=True))
        unmatched = [side.unmatched if rank is None else None for side, rank in sides]
        answers = tuple(None if rank is None else side.rules[rank][1].code for side, rank in sides)
        heads = [_Run(number, 0, parts[0], _When.BEFORE_MARK) for number, parts in enumerate(self._parts)]
        unmarked = _Node(self._start, self._with_tails(heads, _When.BEFORE_MARK), None, empty)
        marked = _Node(self._start, self._with_tails(heads, _When.AT_MARK), answers, empty)
        for start in (unmarked, marked):
            for mask, state, runs in self._steps(start):
                for following in self._arrivals(start, state, runs, unmatched):
                    yield mask, following

    def _steps(self, node: _Node) -> Iterator[tuple[int, int, list[_Run]]]:
        """For each block of characters, the state and the runs that it leads to."""
        dfa, budget = self._dfa, self._budget
        moves: list[tuple[int, int, _Run | None]] = [(dfa.alphabet.everything, DEAD, None)]
        moves += [(mask, target, None) for mask, target in dfa.edges(node.state, budget)]
        moves += [(mask, target, run) for run in node.runs for mask, target in dfa.edges(run.state, budget)]
        budget.spend(len(moves) * (4 + len(moves) // 8))
        for block, holders in split_masks([mask for mask, _, _ in moves]):
            taken = [moves[index] for index in holders]
            state = max(target for _, target, run in taken if run is None)
            budget.spend(20 + 10 * len(taken))
            yield block, state, [run._replace(state=target) for _, target, run in taken if run is not None]

    def _arrivals(
        self, origin: _Node, state: int, runs: list[_Run], unmatched: Sequence[Code | None]
    ) -> Iterator[_Node]:
        when = _When.AT_MARK if origin.answers is None else _When.AFTER_MARK
        begun, accepted = self._with_tails(runs, when), self._dfa.accepted(state, self._budget)
        answers, winners = list(origin.answers or unmatched), list(origin.winners)
        for index, side in enumerate(self._sides):
            if (rank := side.first(accepted)) is not None:
                winner, winners[index] = side.rules[rank][1], rank
                answers[index] = (
                    winner.code if self._token_end(winner, begun, when) is _When.AT_MARK else None
                )
        if origin.answers is None:
            yield _Node(state, self._with_tails(runs, _When.BEFORE_MARK), None, tuple(winners))
        yield _Node(state, begun, tuple(answers), tuple(winners))

    def _with_tails(self, runs: list[_Run], when: _When) -> frozenset[_Run]:
        """Begin the tails of each head that matches here. Of two runs in one state, the later counts."""
        latest: dict[Hashable, _Run] = {run[:3]: run for run in sorted(runs)}
        for run in runs:
            if run.part == 0 and self._dfa.accepted(run.state, self._budget):
                for part, start in enumerate(self._parts[run.context][1:], 1):
                    latest[run.context, part, start] = _Run(run.context, part, start, when)
        return frozenset(latest.values())

    def _token_end(self, outcome: RuleBehaviour, runs: frozenset[_Run], now: _When) -> _When:
        if outcome.context is None:
            return now
        context = self._contexts[outcome.context]
        finished = (
            run
            for run in runs
            if run.context == context and run.part and self._dfa.accepted(run.state, self._budget)
        )
        return min(finished, key=lambda run: (run.part, -run.begun)).begun
