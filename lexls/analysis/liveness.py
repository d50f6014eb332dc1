"""Which rules can be selected in a condition, and which rules take the others' strings.

A rule is *live* if some string leads to a state in which its action can run. Any input may end at any
point, so a longer match never stands in the way of that.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..automata.budget import Budget
from ..automata.lazy import DEAD, LazyDfa
from ..automata.regex import Regex
from ..automata.search import Path, any_string, walk
from ..spec.model import Rule
from .analysis import Analysis
from .ruleset import RuleSet

# Searches for one rule get this part of a budget.
_SEARCH_SHARE = 20
_PROBES = 8


class Exploration(NamedTuple):
    """states: by "at the start of a line", those that non-empty strings reach.
    is_complete: False if the budget ended first. had_full_budget: that was not for others' faults.
    live: the ranks seen to be selectable on some non-empty string.
    """

    states: dict[bool, set[int]]
    is_complete: bool
    had_full_budget: bool
    live: frozenset[int]


class Rival(NamedTuple):
    """An earlier rule that wins `example`, which the rule in question also matches."""

    rule: Rule
    example: str


def explore(analysis: Analysis, rules: RuleSet) -> Exploration:
    """Build the condition's DFA, as far as the budget goes."""

    def build() -> Exploration:
        states: dict[bool, set[int]] = {position: set() for position in rules.line_positions}
        had_full_budget = not analysis.is_lean
        finished = analysis.attempt(
            lambda budget: [rules.dfa.reachable([rules.starts[p]], budget, states[p]) for p in states]
        )
        live: set[int] = set()
        for position, found in states.items():
            for accepted in set(map(rules.dfa.accepts.get, found)):
                if accepted:
                    live.update(rules.selectable(accepted, position))
        return Exploration(states, finished is not None, had_full_budget, frozenset(live))

    return rules.remember("exploration", build)


def is_live_in(analysis: Analysis, rules: RuleSet, rule: Rule) -> bool | None:
    """None if the budget ends before it is known."""
    if rule.index not in analysis.patterns:
        return None
    exploration, rank = explore(analysis, rules), rules.rank(rule)
    if rank in exploration.live or empty_match_input(analysis, rules, rank) is not None:
        return True
    if exploration.is_complete:
        return False
    return rules.remember(("live", rank), lambda: _search_for_win(analysis, rules, rank))


def is_live(analysis: Analysis, rule: Rule) -> bool | None:
    """Whether the rule is live in any of its conditions; None if that is not known."""
    verdict: bool | None = False
    for condition in rule.conditions:
        here = is_live_in(analysis, analysis.rule_set(condition), rule)
        if here:
            return True
        if here is None:
            verdict = None
    return verdict


def empty_match_input(analysis: Analysis, rules: RuleSet, rank: int) -> str | None:
    """A character before which the rule is selected on the empty string, for want of a longer match."""
    regex = rules.rules[rank].regex
    if rules.spec.dialect.has_default_rule or regex is None or not regex.nullable:
        return None
    dfa = rules.dfa

    def search(budget: Budget) -> str | None:
        for position in rules.line_positions:
            start = rules.starts[position]
            if rules.matching(dfa.accepted(start, budget), position)[:1] == [rank]:
                unmatched = unmatched_characters(dfa, start, budget)
                if unmatched:
                    return dfa.alphabet.example(unmatched)
        return None

    return analysis.attempt(search)


def unmatched_characters(dfa: LazyDfa, start: int, budget: Budget) -> int:
    """The mask of the characters that are not, alone, a match of any pattern."""
    matched = sum(mask for mask, target in dfa.edges(start, budget) if dfa.accepted(target, budget))
    return dfa.alphabet.everything - matched


def winning_example(analysis: Analysis, rule: Rule) -> tuple[str, str] | None:
    """A condition, and a shortest string that selects the rule there."""
    for condition in rule.conditions:
        rules = analysis.rule_set(condition)
        if is_live_in(analysis, rules, rule):
            text = analysis.attempt(partial(_shortest_win, analysis, rules, rules.rank(rule)), _SEARCH_SHARE)
            if text is not None:
                return condition, text
    return None


def rivals(analysis: Analysis, rules: RuleSet, rule: Rule, regex: Regex | None = None) -> list[Rival]:
    """The earlier rules that take strings from `rule`, or from `regex` in its place; best example first.

    The list is cut short if the budget ends.
    """
    rank, target = rules.rank(rule), regex or rule.regex
    assert target is not None

    def search() -> dict[int, str]:
        found: dict[int, str] = {}

        def collect(budget: Budget) -> None:
            for winner, path in contests(analysis, rules, rank, rules.dfa.pattern(target, budget), budget):
                if winner is not None and winner not in found:
                    found[winner] = path.text(rules.dfa.alphabet)

        analysis.attempt(collect, _SEARCH_SHARE)
        return found

    found = rules.remember(("rivals", rank, target), search)
    return [Rival(rules.rules[winner], example) for winner, example in found.items()]


def contests(
    analysis: Analysis, rules: RuleSet, rank: int, pattern: int, budget: Budget
) -> Iterator[tuple[int | None, Path]]:
    """Follow the non-empty strings of `pattern` against the rules before `rank`, best string first.

    For each distinct outcome of reading one, yields the earlier rule that takes it, or None.
    Only states in which `pattern` can still match are visited, so an explosive rule beside it is no harm.
    """
    dfa = rules.dfa

    def edges(node: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        own, others = node
        other_edges = list(dfa.edges(others, budget))
        for mask, own_target in dfa.edges(own, budget):
            for other_mask, other_target in other_edges:
                if mask & other_mask:
                    yield mask & other_mask, (own_target, other_target)
                    mask &= ~other_mask
                    if not mask:
                        break
            if mask:
                yield mask, (own_target, DEAD)

    for position in rules.line_positions if not rules.anchored[rank] else (True,):
        # The whole condition's states are built already, unless it exploded.
        whole = explore(analysis, rules).is_complete
        others = rules.starts[position] if whole else rules.start_of(range(rank), position)
        for (own, state), path in walk(dfa.alphabet, (pattern, others), edges, budget, nonempty=True):
            if dfa.accepted(own, budget):
                takers = rules.matching(dfa.accepted(state, budget), position)
                yield next((r for r in takers if r < rank and not rules.rejecting[r]), None), path


def _shortest_win(analysis: Analysis, rules: RuleSet, rank: int, budget: Budget) -> str | None:
    wins = (
        path
        for winner, path in contests(analysis, rules, rank, rules.patterns[rank], budget)
        if winner is None
    )
    return next((path.text(rules.dfa.alphabet) for path in wins), None)


def _search_for_win(analysis: Analysis, rules: RuleSet, rank: int) -> bool | None:
    """Decide one rule of a condition whose whole DFA is out of reach."""
    if analysis.attempt(lambda budget: _dive_for_win(rules, rank, budget), 10 * _SEARCH_SHARE):
        return True
    return analysis.attempt(
        lambda budget: _shortest_win(analysis, rules, rank, budget) is not None, _SEARCH_SHARE
    )


def _dive_for_win(rules: RuleSet, rank: int, budget: Budget) -> bool:
    """Try strings read straight off the pattern. That finds wins too long for a search by length."""
    dfa, regex = rules.dfa, rules.rules[rank].regex
    assert regex is not None
    for turn in range(_PROBES):
        text = any_string(dfa.alphabet, regex, turn, budget)
        for position in rules.line_positions if text else ():
            state = dfa.run(rules.start_of(range(rank + 1), position), text or "", budget)
            if rank in rules.selectable(dfa.accepted(state, budget), position):
                return True
    return False
