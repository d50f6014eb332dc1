"""Inputs that take the scanner to mid-line, where rules with `^` do not apply."""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.search import walk
from ..spec.model import Rule
from .jumps import jumps_of


def mid_line_tokens(analysis: Analysis, condition: str, budget: Budget) -> Iterator[tuple[str, int]]:
    """First tokens that leave the scanner in mid-line and in this condition, each with its last state."""
    rules, jumps = analysis.rule_set(condition), jumps_of(analysis)
    matcher, dfa = rules.matcher, analysis.dfa
    in_line = dfa.alphabet.well_formed & ~dfa.alphabet.mask(CharSet.of(matcher.line_ends))

    def edges(state: int) -> list[tuple[int, int]]:
        return [(mask & in_line, target) for mask, target in dfa.edges(state, budget) if mask & in_line]

    for state, path in walk(dfa.alphabet, matcher.starts[True], edges, budget, nonempty=True):
        if accepted := dfa.accepted(state, budget):
            rule = rules.rules[matcher.matching(accepted, True)[0]]
            if rule.pattern.tail is None and jumps.stays_or_stops(rule, condition):
                yield path.text(dfa.alphabet), state


def from_line_start(analysis: Analysis, rule: Rule, condition: str, text: str, fuel: Fuel) -> str | None:
    """An input on which the rule is selected at `text`, which it wins at least in mid-line.

    An input starts at the start of a line, where a rule with `^` may take the text instead.
    """
    rules = analysis.rule_set(condition)
    matcher = rules.matcher

    def search(budget: Budget) -> str | None:
        if rules.rank(rule) in matcher.longest_match(text, True, budget)[1]:
            return text
        for token, _ in mid_line_tokens(analysis, condition, budget):
            if matcher.longest_match(token + text, True, budget)[0] == len(token):
                return token + text
        return None

    return fuel.prove_afresh(search).or_none if matcher.has_anchors else text
