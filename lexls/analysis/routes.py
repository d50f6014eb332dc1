"""Inputs that surely take the scanner from its initial condition to another."""

from ..automata.budget import Budget
from ..spec.effects import JumpKind
from ..spec.model import Rule
from .analysis import Analysis
from .liveness import SEARCH_SHARE, is_live_in, shortest_win
from .ruleset import RuleSet


def route_to(analysis: Analysis, condition: str, text: str) -> str | None:
    """What to put before `text` so that it is scanned in `condition`; None if nothing is certain to do."""
    dialect = analysis.spec.dialect
    if condition == dialect.initial:
        return ""
    steps: list[tuple[RuleSet, int]] = []
    entries, earlier = analysis.once("entries", lambda: _entries(analysis)), condition
    while earlier != dialect.initial:
        if earlier not in entries:
            return None
        rules, rule = entries[earlier]
        steps.append((rules, rules.rank(rule)))
        earlier = rules.condition
    prefix = analysis.attempt(lambda budget: _prefix(analysis, steps[::-1], text, budget), SEARCH_SHARE)
    # `text` was chosen for the start of a line.
    if prefix and prefix[-1] not in dialect.line_ends and any(analysis.rule_set(condition).anchored):
        return None
    return prefix


def _entries(analysis: Analysis) -> dict[str, tuple[RuleSet, Rule]]:
    """For each condition, the last step of a shortest chain of rules that do nothing but lead there."""
    spec = analysis.spec
    entries: dict[str, tuple[RuleSet, Rule]] = {}
    reached = [spec.dialect.initial]
    for condition in reached:
        rules = analysis.rule_set(condition)
        for rule in rules.rules:
            effects = spec.effects(rule)
            if len(effects.jumps) != 1 or effects.moves or effects.helpers or effects.calls_unknown:
                continue
            kind, target, certain = effects.jumps[0]
            if (
                kind is JumpKind.POP
                or not certain
                or target is None
                or target in entries
                or target == reached[0]
            ):
                continue
            if rule.pattern.tail is None and not spec.may_reject(rule) and is_live_in(analysis, rules, rule):
                entries[target] = rules, rule
                reached.append(target)
    return entries


def _prefix(analysis: Analysis, steps: list[tuple[RuleSet, int]], text: str, budget: Budget) -> str | None:
    tokens = [shortest_win(analysis, rules, rank, rules.regexes[rank], budget) or "" for rules, rank in steps]
    prefix, at_line_start = "".join(tokens), True
    rest = prefix + text
    for (rules, rank), token in zip(steps, tokens, strict=True):
        # What follows a token may make another match longer.
        if _longest_match(rules, rest, at_line_start, budget) != (len(token), rank):
            return None
        rest, at_line_start = rest[len(token) :], token[-1] in analysis.spec.dialect.line_ends
    return prefix


def _longest_match(rules: RuleSet, text: str, at_line_start: bool, budget: Budget) -> tuple[int, int] | None:
    state, found = rules.starts[at_line_start], None
    for length, character in enumerate(text, 1):
        state = rules.dfa.run(state, character, budget)
        if not state:
            break
        if accepted := rules.dfa.accepted(state, budget):
            found = length, rules.matching(accepted, at_line_start)[0]
    return found
