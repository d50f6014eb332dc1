"""Which rules can be selected in a condition, and which rules take the others' strings.

A rule is *live* if some string leads to a state in which its action can run. Any input may end at any
point, so a longer match never stands in the way of that.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex
from ..automata.search import Path, any_string, walk
from ..spec.model import Rule
from .analysis import Analysis
from .ruleset import RuleSet

# Searches for one rule get this part of a budget.
SEARCH_SHARE = 20
_PROBES = 8
# A start state of its own for each of thousands of rules would take quadratic time.
_MOST_RULES_TO_RESTART = 300


class Exploration(NamedTuple):
    """states: by "at the start of a line", those that non-empty strings reach.
    is_complete: False if the budget ended first. had_full_budget: other work had not cut it.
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
        setbacks = analysis.setbacks
        finished = analysis.attempt(
            lambda budget: [rules.dfa.reachable([rules.starts[p]], budget, states[p]) for p in states]
        )
        live: set[int] = set()
        for position, found in states.items():
            for accepted in set(map(rules.dfa.accepts.get, found)):
                if accepted:
                    live.update(rules.selectable(accepted, position))
        return Exploration(states, finished is not None, analysis.setbacks == setbacks, frozenset(live))

    return rules.remember("exploration", build)


def is_live_in(analysis: Analysis, rules: RuleSet, rule: Rule) -> bool | None:
    """None if the budget ends before it is known."""
    if rule.index not in analysis.patterns:
        return None
    rank = rules.rank(rule)
    return bool(_empty_match_starts(rules, rank)) or wins_some_text(analysis, rules, rank)


def wins_some_text(analysis: Analysis, rules: RuleSet, rank: int) -> bool | None:
    """Whether the rule is live on a string that is not empty."""
    exploration = explore(analysis, rules)
    if rank in exploration.live or exploration.is_complete:
        return rank in exploration.live
    return can_win(analysis, rules, rank, rules.regexes[rank])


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
    """A character before which the rule is selected on the empty string, for want of a longer match.

    "" if there is none, and None if the budget ends.
    """
    dfa, starts = rules.dfa, _empty_match_starts(rules, rank)

    def search(budget: Budget) -> str:
        gaps = (unmatched_characters(dfa, start, budget) for start in starts)
        return next(map(dfa.alphabet.example, filter(None, gaps)), "")

    return analysis.attempt(search) if starts else ""


def _empty_match_starts(rules: RuleSet, rank: int) -> list[int]:
    """The start states in which the rule is the first to match the empty string, if that counts."""
    if rules.spec.dialect.has_default_rule or not rules.regexes[rank].nullable:
        return []
    nullable = rules.remember(
        "nullable", lambda: {rules.patterns[r] for r, regex in enumerate(rules.regexes) if regex.nullable}
    )
    return [rules.starts[p] for p in rules.line_positions if rank in rules.matching(nullable, p)[:1]]


def unmatched_characters(dfa: LazyDfa, start: int, budget: Budget) -> int:
    """The mask of the characters that are not, alone, a match of any pattern."""
    matched = sum(mask for mask, target in dfa.edges(start, budget) if dfa.accepted(target, budget))
    return dfa.alphabet.well_formed & ~matched


def winning_example(analysis: Analysis, rule: Rule) -> tuple[str, str] | None:
    """A condition, and a shortest string that selects the rule there."""
    for condition in rule.conditions:
        rules = analysis.rule_set(condition)
        if is_live_in(analysis, rules, rule):
            rank = rules.rank(rule)
            search = partial(shortest_win, analysis, rules, rank, rules.regexes[rank])
            text = analysis.attempt(search, SEARCH_SHARE)
            if text is not None:
                return condition, text
    return None


def rivals(analysis: Analysis, rules: RuleSet, rule: Rule, regex: Regex | None = None) -> list[Rival]:
    """The earlier rules that take strings from `rule`, or from `regex` in its place; best example first.

    The list is cut short if the budget ends: see `are_all_rivals`.
    """
    found, _ = _rival_search(analysis, rules, rule, regex)
    return [Rival(rules.rules[winner], example) for winner, example in found.items()]


def are_all_rivals(analysis: Analysis, rules: RuleSet, rule: Rule, regex: Regex | None = None) -> bool:
    return _rival_search(analysis, rules, rule, regex)[1]


def _rival_search(
    analysis: Analysis, rules: RuleSet, rule: Rule, regex: Regex | None
) -> tuple[dict[int, str], bool]:
    rank = rules.rank(rule)
    target = regex or rules.regexes[rank]
    found: dict[int, str] = {}

    def collect(budget: Budget) -> bool:
        for winner, path in contests(analysis, rules, rank, rules.dfa.pattern(target, budget), budget):
            if winner is not None and winner not in found:
                found[winner] = path.text(rules.dfa.alphabet)
        return True

    return rules.remember(
        ("rivals", rank, target), lambda: (found, bool(analysis.attempt(collect, SEARCH_SHARE)))
    )


def contests(
    analysis: Analysis, rules: RuleSet, rank: int, pattern: int, budget: Budget
) -> Iterator[tuple[int | None, Path]]:
    """Follow the non-empty strings of `pattern` against the rules before `rank`, best string first.

    For each distinct outcome of reading one, yields the earlier rule that takes it, or None.
    Only states in which `pattern` can still match are visited, so an explosive rule beside it is no harm.
    """
    dfa = rules.dfa

    def edges(node: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        return dfa.paired_edges(*node, budget)

    for position, others in rival_starts(analysis, rules, rank):
        for (own, state), path in walk(dfa.alphabet, (pattern, others), edges, budget, nonempty=True):
            if dfa.accepted(own, budget):
                yield rules.taker(rank, dfa.accepted(state, budget), position), path


def rival_starts(analysis: Analysis, rules: RuleSet, rank: int) -> list[tuple[bool, int]]:
    """For each line position at which the rule applies, a start state that holds all earlier rules."""
    # The whole condition's states are built already, unless it exploded: then later rules are left out.
    whole = explore(analysis, rules).is_complete or rank > _MOST_RULES_TO_RESTART
    return [
        (position, rules.starts[position] if whole else rules.start_of(range(rank), position))
        for position in ((True,) if rules.anchored[rank] else rules.line_positions)
    ]


def shortest_win(analysis: Analysis, rules: RuleSet, rank: int, regex: Regex, budget: Budget) -> str | None:
    """A shortest non-empty match of `regex` that no rule before `rank` takes."""
    outcomes = contests(analysis, rules, rank, rules.dfa.pattern(regex, budget), budget)
    return next((path.text(rules.dfa.alphabet) for winner, path in outcomes if winner is None), None)


def can_win(analysis: Analysis, rules: RuleSet, rank: int, regex: Regex) -> bool | None:
    """Whether there is such a match; None if the budget ends first."""

    def search(budget: Budget) -> bool:
        return shortest_win(analysis, rules, rank, regex, budget) is not None

    def decide() -> bool | None:
        if analysis.attempt(partial(_dive_for_win, analysis, rules, rank, regex), 10 * SEARCH_SHARE):
            return True
        return analysis.attempt(search, SEARCH_SHARE)

    return rules.remember(("can win", rank, regex), decide)


def _dive_for_win(analysis: Analysis, rules: RuleSet, rank: int, regex: Regex, budget: Budget) -> bool:
    """Try strings read straight off the pattern. That finds wins too long for a search by length."""
    dfa = rules.dfa
    for turn in range(_PROBES):
        text = any_string(dfa.alphabet, regex, turn, budget)
        for position, start in rival_starts(analysis, rules, rank) if text else ():
            if rules.taker(rank, dfa.accepted(dfa.run(start, text or "", budget), budget), position) is None:
                return True
    return False
