"""Minimal DFAs, written out in full. Every function here may raise `BudgetExceeded`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..automata.dfa import Dfa
from ..automata.edges import Edge
from ..automata.hopcroft import minimize
from ..automata.regex import EPSILON, Regex, alt, difference
from ..spec.model import Rule
from .analysis import Analysis
from .ruleset import RuleSet
from .wins import empty_match_input


def regex_dfa(analysis: Analysis, regex: Regex, label: int = 0) -> Dfa:
    budget = analysis.budget()
    start = analysis.dfa.pattern(regex, budget)
    return minimize(analysis.dfa.freeze([start], lambda _: label, budget), budget)


def condition_dfa(
    analysis: Analysis, rules: RuleSet, positions: Sequence[bool], label: Callable[[Rule], int]
) -> Dfa:
    """It has a start for each of `positions`, which are values of "at the start of a line"."""
    labels = [label(rule) for rule in rules.rules]
    dfa = side_by_side([rules.matcher.freeze(position, analysis.budget()) for position in positions])
    accepts = [None if rank is None else labels[rank] for rank in dfa.accepts]
    return minimize(replace(dfa, accepts=accepts), analysis.budget())


def wins_regex(analysis: Analysis, rule: Rule, conditions: Sequence[str]) -> Regex:
    """The strings for which the rule is selected, somewhere in one of these conditions."""
    spec, contests = analysis.spec, []
    assert rule.regex is not None
    for condition in conditions:
        # Fewer rules compete in mid-line, so what a rule wins at the start of a line it wins there too.
        rivals = [
            rival.regex
            for rival in spec.rules_in(condition)
            if rival.index < rule.index
            and rival.regex is not None
            and not spec.may_reject(rival)
            and (rule.pattern.at_line_start or not rival.pattern.at_line_start)
        ]
        rules = analysis.full_rule_set(condition)
        if not empty_match_input(rules.matcher, rules.rank(rule), analysis.budget()):
            rivals.append(EPSILON)
        contests.append(difference(rule.regex, alt(rivals)))
    return alt(dict.fromkeys(contests))


def side_by_side(parts: Sequence[Dfa]) -> Dfa:
    """One automaton with the states and the starts of all. They must share an alphabet."""
    starts: list[int] = []
    edges: list[list[Edge]] = []
    accepts: list[int | None] = []
    for part in parts:
        offset = len(edges)
        starts += [start + offset for start in part.starts]
        edges += [[(mask, target + offset) for mask, target in row] for row in part.edges]
        accepts += part.accepts
    return Dfa(parts[0].alphabet, tuple(starts), edges, accepts)
