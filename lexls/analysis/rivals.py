"""What a rule wins, and which other rules take the rest of its strings."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from ..automata.lazy import DEAD
from ..automata.regex import Regex
from ..spec.diagnostic import Related
from ..spec.mentions import named
from ..spec.model import Rule, Spec
from ..spec.wording import listing
from .analysis import Analysis
from .fuel import Fuel, Proved
from .liveness import is_live_in, rival_starts
from .wins import Advantage, losses, shortest_win

_HOW = {
    Advantage.EARLIER: " first",
    Advantage.LONGER: ", which is longer",
    Advantage.SHORTER: ", which is shorter",
}


class Rival(NamedTuple):
    rule: Rule
    example: str
    """A string that it wins, and that the rule in question also matches."""
    condition: str
    advantage: Advantage = Advantage.EARLIER

    def describe(self, spec: Spec) -> str:
        return f"matches {spec.quote_units(self.example, 40)}{_HOW[self.advantage]}"


class Rivals(NamedTuple):
    loser: Rule
    found: list[Rival]
    """Each rule once, shortest example first."""
    are_all: bool
    """False if the fuel ended first."""

    @property
    def earliest(self) -> Rule:
        return min((rival.rule for rival in self.found), key=lambda rule: rule.index)

    def related(self, spec: Spec) -> tuple[Related, ...]:
        return tuple(Related(rival.rule.pattern.span, rival.describe(spec)) for rival in self.found)

    @property
    def win_by_order(self) -> bool:
        """Whether it would help to move the rule above them."""
        return all(rival.advantage is Advantage.EARLIER for rival in self.found)

    def take(self) -> str:
        """The subject of a sentence, with its verb: "`[a-z]+` on line 2 takes"."""
        rules = sorted((rival.rule for rival in self.found), key=lambda rule: rule.index)
        lines = list(dict.fromkeys(map(self._line, rules)))
        if len(rules) == 1:
            return f"{named(rules[0])} on line {lines[0]} takes"
        return f"the rules on line{'s' * (len(lines) > 1)} {listing(lines)} take"

    def _line(self, rule: Rule) -> str:
        source = rule.pattern.span.source
        is_elsewhere = source.path != self.loser.pattern.span.source.path
        return f"{rule.line} of {os.path.basename(source.path)}" if is_elsewhere else str(rule.line)


def rivals(
    analysis: Analysis, rule: Rule, conditions: Iterable[str], fuel: Fuel, regex: Regex | None = None
) -> Rivals:
    """The other rules that take strings from `rule`, or from `regex` in its place."""
    found: dict[Rule, Rival] = {}
    are_all = True
    for rules in map(analysis.rule_set, conditions):
        rank = rules.rank(rule)
        starts = rival_starts(analysis, rules, rank)
        content = rules.matcher.rules[rank]
        written = content.head if rules.matcher.shortest else content.regex
        answer = fuel.prove(losses, rules.matcher, rank, starts, regex or written)
        are_all &= isinstance(answer, Proved)
        examples = answer.value if isinstance(answer, Proved) else answer.partial or {}
        for winner, (example, advantage) in examples.items():
            rival = Rival(
                rule=rules.rules[winner], example=example, condition=rules.condition, advantage=advantage
            )
            found.setdefault(rival.rule, rival)
    return Rivals(
        loser=rule, found=sorted(found.values(), key=lambda rival: len(rival.example)), are_all=are_all
    )


def matches_nothing(analysis: Analysis, rule: Rule) -> bool:
    """Whether the rule is dead by its own pattern, with no other rule to blame."""
    if analysis.patterns.get(rule) != DEAD:
        return False
    is_shortest = any(analysis.spec.conditions[name].shortest for name in rule.conditions)
    return not (is_shortest and rivals(analysis, rule, rule.conditions, analysis.fuel()).found)


def winning_example(analysis: Analysis, rule: Rule, fuel: Fuel) -> tuple[str, str] | None:
    """A condition, and a shortest string that selects the rule there."""
    for rules in map(analysis.rule_set, rule.conditions):
        if is_live_in(analysis, rules, rule):
            matcher, rank = rules.matcher, rules.rank(rule)
            starts = rival_starts(analysis, rules, rank)
            text = fuel.prove(shortest_win, matcher, rank, starts, matcher.rules[rank].regex).or_none
            if text is not None:
                return rules.condition, text
    return None
