"""Conditions that read the inside of a string, a comment or the like, until a delimiter closes it."""

from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.delimiters import FREE_TEXT, is_punctuation
from ..analysis.fuel import Fuel
from ..analysis.ruleset import RuleSet
from ..analysis.texts import pieces
from ..spec.dialect import Unmatched
from ..spec.model import Rule
from .evaluator.values import Named, Origin, Unknown, Value
from .jumps import Jumps, jumps_of
from .outcomes import ChangeKind
from .routes import routes_of

# A condition with more ways out than this reads tokens, and not free text.
_MOST_JUMPING_RULES = 5


class Closer(NamedTuple):
    rule: Rule
    text: str
    """The shortest that it wins: punctuation, or a line end."""

    @property
    def is_line_end(self) -> bool:
        return not self.text.strip("\r\n")


class Enclosure(NamedTuple):
    condition: str
    body: list[Rule]
    """The rules that take letters and blanks."""
    closers: list[Closer]


def enclosures(analysis: Analysis) -> list[Enclosure]:
    return analysis.shared(_enclosures)


def _enclosures(analysis: Analysis) -> list[Enclosure]:
    jumps, fuel, found = jumps_of(analysis), analysis.fuel(), []
    for rules in analysis.rule_sets():
        condition = rules.condition
        if condition == analysis.spec.initial or not rules.is_whole:
            continue
        ways_out = _ways_out(jumps, condition)
        if not 0 < len(ways_out) <= _MOST_JUMPING_RULES or (body := _body(rules, ways_out, fuel)) is None:
            continue
        texts = ((rule, routes_of(analysis).token(condition, rule)) for rule in ways_out)
        # A backslash that ends a condition is an escape gone wrong.
        closers = [Closer(rule, text) for rule, text in texts if text and text != "\\"]
        closers = [closer for closer in closers if closer.is_line_end or is_punctuation(closer.text)]
        closers = [closer for closer in closers if _closes(jumps, closer.rule, condition)]
        if closers and jumps.may_be_entered(condition):
            found.append(Enclosure(condition=condition, body=body, closers=closers))
    return found


def _ways_out(jumps: Jumps, condition: str) -> list[Rule]:
    rules = jumps.jumping_in[condition]
    return (
        [rule for rule in rules if jumps.may_leave(rule, condition)] if jumps.conditions_are_calls else rules
    )


def _body(rules: RuleSet, ways_out: list[Rule], fuel: Fuel) -> list[Rule] | None:
    """None unless the condition takes free text and stays."""
    ranks = {piece.rank for piece in fuel.prove(pieces, rules.matcher, FREE_TEXT).value_or([])}
    body = [rules.rules[rank] for rank in sorted(rank for rank in ranks if rank is not None)]
    if not ranks or (None in ranks and rules.spec.unmatched is Unmatched.FAIL):
        return None
    return None if any(rule in ways_out for rule in body) else body


def _closes(jumps: Jumps, rule: Rule, condition: str) -> bool:
    """To push, or to save the condition for later, is to open something else."""
    return any(
        not outcome.stops
        and jumps.next_condition(outcome, condition) != condition
        and all(change.kind is not ChangeKind.PUSH for change in outcome.changes[-1:])
        and not any(_is_condition(store.value, condition) for store in outcome.stores)
        for outcome in jumps.behaviour.outcomes(rule, condition).each
    )


def _is_condition(value: Value, condition: str) -> bool:
    if isinstance(value, Named):
        return value.is_condition and value.name == condition
    return isinstance(value, Unknown) and value.origin is Origin.CONDITION
