"""Inputs that surely take the scanner somewhere: to another condition, or to mid-line."""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.liveness import is_live_in, rival_starts
from ..analysis.ruleset import RuleSet
from ..analysis.wins import shortest_win
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.search import walk
from ..spec.host import JumpKind
from ..spec.model import Rule


def route_to(analysis: Analysis, condition: str, text: str, fuel: Fuel) -> str | None:
    """What to put before `text` so that it is scanned in `condition`; None if nothing is certain to do."""
    dialect = analysis.spec.dialect
    if condition == analysis.spec.initial:
        return ""
    steps: list[tuple[RuleSet, int]] = []
    entries, earlier = analysis.shared(_entries), condition
    while earlier != analysis.spec.initial:
        if earlier not in entries:
            return None
        rules, rule = entries[earlier]
        steps.append((rules, rules.rank(rule)))
        earlier = rules.condition
    prefix = fuel.prove_afresh(lambda budget: _prefix(analysis, steps[::-1], text, budget)).value_or(None)
    # `text` was chosen for the start of a line.
    if prefix and prefix[-1] not in dialect.line_ends and analysis.rule_set(condition).matcher.has_anchors:
        return None
    return prefix


def mid_line_tokens(rules: RuleSet, budget: Budget) -> Iterator[tuple[str, int]]:
    """First tokens that leave the scanner in mid-line and in this condition, each with its last state."""
    dfa, spec = rules.matcher.dfa, rules.spec
    line_ends = dfa.alphabet.mask(CharSet.of(spec.dialect.line_ends))

    def edges(state: int) -> list[tuple[int, int]]:
        return [(mask & ~line_ends, target) for mask, target in dfa.edges(state, budget) if mask & ~line_ends]

    for state, path in walk(dfa.alphabet, rules.matcher.starts[True], edges, budget, nonempty=True):
        if accepted := dfa.accepted(state, budget):
            rank = rules.matcher.matching(accepted, True)[0]
            effects = spec.effects(rules.rules[rank])
            is_plain = not (effects.jumps or effects.helpers or effects.moves or effects.may_stop)
            if is_plain and rules.matcher.rules[rank].tail is None and not rules.matcher.rules[rank].rejects:
                yield path.text(dfa.alphabet), state


def from_line_start(rules: RuleSet, rank: int, text: str, fuel: Fuel) -> str | None:
    """An input on which the rule is selected at `text`, which it wins at least in mid-line.

    An input starts at the start of a line, where a rule with `^` may take the text instead.
    """

    def search(budget: Budget) -> str | None:
        if rank in rules.matcher.longest_match(text, True, budget)[1]:
            return text
        tokens = (token for token, _ in mid_line_tokens(rules, budget))
        return next(
            (t + text for t in tokens if rules.matcher.longest_match(t + text, True, budget)[0] == len(t)),
            None,
        )

    if not rules.matcher.has_anchors:
        return text
    return fuel.prove_afresh(search).value_or(None)


def _entries(analysis: Analysis) -> dict[str, tuple[RuleSet, Rule]]:
    """For each condition, the last step of a shortest chain of rules that do nothing but lead there."""
    spec = analysis.spec
    entries: dict[str, tuple[RuleSet, Rule]] = {}
    reached = [spec.initial]
    for condition in reached:
        rules = analysis.rule_set(condition)
        for rule in rules.rules:
            effects = spec.effects(rule)
            if (
                len(effects.jumps) != 1
                or effects.moves
                or effects.helpers
                or effects.calls_unknown
                or effects.may_stop
            ):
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
    tokens = []
    for rules, rank in steps:
        starts, regex = rival_starts(analysis, rules, rank), rules.matcher.rules[rank].regex
        tokens.append(shortest_win(rules.matcher, rank, starts, regex, budget) or "")
    prefix, at_line_start = "".join(tokens), True
    rest = prefix + text
    for (rules, rank), token in zip(steps, tokens, strict=True):
        # What follows a token may make another match longer.
        if rules.matcher.longest_match(rest, at_line_start, budget) != (len(token), [rank]):
            return None
        rest, at_line_start = rest[len(token) :], token[-1] in analysis.spec.dialect.line_ends
    return prefix
