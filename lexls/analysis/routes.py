"""Inputs that surely take the scanner somewhere: to another condition, or to mid-line."""

from collections.abc import Iterator

from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.search import walk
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


def mid_line_tokens(rules: RuleSet, budget: Budget) -> Iterator[tuple[str, int]]:
    """First tokens that leave the scanner in mid-line and in this condition, each with its last state."""
    dfa, spec = rules.dfa, rules.spec
    line_ends = dfa.alphabet.mask(CharSet.of(spec.dialect.line_ends))

    def edges(state: int) -> list[tuple[int, int]]:
        return [(mask & ~line_ends, target) for mask, target in dfa.edges(state, budget) if mask & ~line_ends]

    for state, path in walk(dfa.alphabet, rules.starts[True], edges, budget, nonempty=True):
        if accepted := dfa.accepted(state, budget):
            rank = rules.matching(accepted, True)[0]
            effects = spec.effects(rules.rules[rank])
            is_plain = not (effects.jumps or effects.helpers or effects.moves or effects.may_stop)
            if is_plain and rules.tails[rank] is None and not rules.rejecting[rank]:
                yield path.text(dfa.alphabet), state


def from_line_start(analysis: Analysis, rules: RuleSet, rank: int, text: str) -> str | None:
    """An input on which the rule is selected at `text`, which it wins at least in mid-line.

    An input starts at the start of a line, where a rule with `^` may take the text instead.
    """

    def search(budget: Budget) -> str | None:
        if rank in _longest_match(rules, text, True, budget)[1]:
            return text
        tokens = (token for token, _ in mid_line_tokens(rules, budget))
        return next(
            (t + text for t in tokens if _longest_match(rules, t + text, True, budget)[0] == len(t)), None
        )

    return analysis.attempt(search, SEARCH_SHARE) if any(rules.anchored) else text


def _entries(analysis: Analysis) -> dict[str, tuple[RuleSet, Rule]]:
    """For each condition, the last step of a shortest chain of rules that do nothing but lead there."""
    spec = analysis.spec
    entries: dict[str, tuple[RuleSet, Rule]] = {}
    reached = [spec.dialect.initial]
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
    tokens = [shortest_win(analysis, rules, rank, rules.regexes[rank], budget) or "" for rules, rank in steps]
    prefix, at_line_start = "".join(tokens), True
    rest = prefix + text
    for (rules, rank), token in zip(steps, tokens, strict=True):
        # What follows a token may make another match longer.
        if _longest_match(rules, rest, at_line_start, budget) != (len(token), [rank]):
            return None
        rest, at_line_start = rest[len(token) :], token[-1] in analysis.spec.dialect.line_ends
    return prefix


def _longest_match(rules: RuleSet, text: str, at_line_start: bool, budget: Budget) -> tuple[int, list[int]]:
    """Its length, and the ranks whose actions can run on it."""
    dfa, state = rules.dfa, rules.starts[at_line_start]
    length, longest = 0, () if rules.spec.dialect.has_default_rule else dfa.accepted(state, budget)
    for read, character in enumerate(text, 1):
        state = dfa.run(state, character, budget)
        if not state:
            break
        if accepted := dfa.accepted(state, budget):
            length, longest = read, accepted
    return length, list(rules.selectable(longest, at_line_start))
