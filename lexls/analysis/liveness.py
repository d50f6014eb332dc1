"""Which rules can be selected in a condition.

A rule is *live* if some string leads to a state in which its action can run. Any input may end at any
point, so a longer match stands in the way only where that end is itself a symbol: see `endings`.
"""

from contextlib import suppress
from typing import NamedTuple

from ..automata.budget import Budget, BudgetExceeded
from ..automata.regex import Regex
from ..spec.model import Rule
from .analysis import Analysis
from .endings import can_stop
from .fuel import SEARCH, Fuel, OutOfFuel, Proved
from .matcher import Matcher
from .ruleset import RuleSet
from .wins import Starts, empty_match_starts, runs_on_empty_match, shortest_win, wins_a_sample

# A start state of its own for each of thousands of rules would take quadratic time.
_MOST_RULES_TO_RESTART = 300


class Exploration:
    """A condition's DFA, as far as the budget went. It is compared by identity, so it can be in a key."""

    def __init__(self, matcher: Matcher, budget: Budget) -> None:
        self.states: dict[bool, set[int]] = {position: set() for position in matcher.line_positions}
        """By "at the start of a line", those that non-empty strings reach."""
        self.live: set[int] = set()
        """The ranks seen to be selectable on some non-empty string."""
        self.is_complete = False
        with suppress(BudgetExceeded):
            for position, found in self.states.items():
                matcher.dfa.reachable([matcher.starts[position]], budget, found)
            if matcher.dfa.alphabet.end:
                self._find_live_despite_ends(matcher, budget)
            self.is_complete = True
        matcher.dfa.make_free()
        for position, found in () if matcher.dfa.alphabet.end else self.states.items():
            self.live |= matcher.winners(filter(None, set(map(matcher.dfa.accepts.get, found))), position)

    def _find_live_despite_ends(self, matcher: Matcher, budget: Budget) -> None:
        dfa, end = matcher.dfa, matcher.dfa.alphabet.end
        for position, found in self.states.items():
            sources = (*found, matcher.starts[position])
            edges = (edge for state in sources for edge in dfa.edges(state, budget))
            after_byte = {target for mask, target in edges if mask != end}
            for state in sorted(found):
                ranks = matcher.selectable(dfa.accepts[state], position)
                if not self.live.issuperset(ranks) and can_stop(dfa, state, state not in after_byte, budget):
                    self.live.update(ranks)


class _Explored(NamedTuple):
    exploration: Exploration
    had_full_fuel: bool


def explore(analysis: Analysis, rules: RuleSet) -> Exploration:
    return analysis.shared(_explore_all)[rules.matcher].exploration


def had_full_fuel(analysis: Analysis, rules: RuleSet) -> bool:
    """Whether an exploration that is not complete had a whole budget to itself."""
    return analysis.shared(_explore_all)[rules.matcher].had_full_fuel


def _explore_all(analysis: Analysis) -> dict[Matcher, _Explored]:
    """All conditions are built in one task and in their own order, whichever is asked for first."""
    matchers = dict.fromkeys(rules.matcher for rules in analysis.rule_sets())
    built = analysis.construct_all(matchers, lambda fuel, matcher: fuel.prove(Exploration, matcher))
    found = {}
    for matcher, (answer, was_full) in built.items():
        exploration = answer.value if isinstance(answer, Proved) else answer.partial
        assert exploration is not None
        found[matcher] = _Explored(exploration=exploration, had_full_fuel=was_full)
    return found


def rival_starts(analysis: Analysis, rules: RuleSet, rank: int) -> Starts:
    """What the queries of `wins` take."""
    matcher = rules.matcher
    # The whole condition's states are built already, unless it exploded: then later rules are left out.
    whole = explore(analysis, rules).is_complete or rank > _MOST_RULES_TO_RESTART
    whole |= analysis.spec.matches_end  # There, a later rule can take a string too.
    return tuple(
        (position, matcher.starts[position] if whole else matcher.start_before(rank, position))
        for position in ((True,) if matcher.rules[rank].anchored else matcher.line_positions)
    )


def can_win(analysis: Analysis, rules: RuleSet, rank: int, regex: Regex, fuel: Fuel) -> bool | None:
    """Whether some non-empty match of `regex` is left by the rules before `rank`; None if the fuel ends."""
    starts = rival_starts(analysis, rules, rank)
    if fuel.prove(wins_a_sample, rules.matcher, rank, starts, regex).value_or(False):
        return True
    win = fuel.prove(shortest_win, rules.matcher, rank, starts, regex)
    return None if isinstance(win, OutOfFuel) else win.value is not None


def wins_some_text(analysis: Analysis, rules: RuleSet, rank: int) -> bool | None:
    """Whether the rule is live on a string that is not empty; None if that is not known."""
    exploration = explore(analysis, rules)
    if rank in exploration.live or exploration.is_complete:
        return rank in exploration.live
    return analysis.shared(_decide_one_by_one)[rules.matcher, rank]


def _decide_one_by_one(analysis: Analysis) -> dict[tuple[Matcher, int], bool | None]:
    """The rules that were not seen to win in a condition too large to build."""
    unseen = {
        (rules.matcher, rank): rules
        for rules in analysis.rule_sets()
        if not (exploration := explore(analysis, rules)).is_complete
        for rank in range(len(rules.rules))
        if rank not in exploration.live
    }
    found: dict[tuple[Matcher, int], bool | None] = {}
    # Short tries come first, so that the rules that cannot be decided do not starve the rest.
    for fuel in (analysis.fuel(each=SEARCH / 10), analysis.fuel()):
        for (matcher, rank), rules in unseen.items():
            if found.get((matcher, rank)) is None:
                found[matcher, rank] = can_win(analysis, rules, rank, matcher.rules[rank].regex, fuel)
    return found


def is_live_in(analysis: Analysis, rules: RuleSet, rule: Rule) -> bool | None:
    """None if that is not known."""
    if rule not in analysis.patterns:
        return None
    rank = rules.rank(rule)
    if analysis.spec.dialect.counts_empty_match_as_live:
        return bool(empty_match_starts(rules.matcher, rank)) or wins_some_text(analysis, rules, rank)
    on_text = wins_some_text(analysis, rules, rank)
    if on_text or not rules.matcher.rules[rank].regex.nullable:
        return on_text
    on_nothing = analysis.fuel().prove(runs_on_empty_match, rules.matcher, rank)
    return (on_nothing.value or on_text) if isinstance(on_nothing, Proved) else None


def is_live(analysis: Analysis, rule: Rule) -> bool | None:
    """Whether the rule is live in any of its conditions, under any reading; None if that is not known."""
    verdict: bool | None = False
    for condition in rule.conditions:
        here = is_live_in(analysis, analysis.rule_set(condition), rule)
        if here:
            return True
        if here is None:
            verdict = None
    for other in analysis.other_readings:
        there = other.shared(_verdicts_by_place).get(rule.pattern.span.start, False)
        if there is not False:
            return there
    return verdict


def _verdicts_by_place(analysis: Analysis) -> dict[int, bool | None]:
    return {rule.pattern.span.start: live for rule, live in verdicts(analysis).items()}


def verdicts(analysis: Analysis) -> dict[Rule, bool | None]:
    """`is_live`, for each rule that has a pattern."""
    return analysis.shared(_verdicts)


def _verdicts(analysis: Analysis) -> dict[Rule, bool | None]:
    winners = set[Rule]()
    for rules in analysis.rule_sets():
        winners.update(map(rules.rules.__getitem__, explore(analysis, rules).live))
    return {rule: rule in winners or is_live(analysis, rule) for rule in analysis.spec.rules if rule.regex}


def live_rules(analysis: Analysis) -> list[Rule]:
    return analysis.shared(_live_rules)


def _live_rules(analysis: Analysis) -> list[Rule]:
    return [rule for rule, live in verdicts(analysis).items() if live]
