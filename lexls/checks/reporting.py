"""What several checks say or look up in the same way."""

from collections.abc import Iterable, Sequence

from ..analysis.analysis import Analysis
from ..analysis.liveness import Rival, are_all_rivals, is_live, rivals
from ..automata.regex import Regex
from ..spec.diagnostic import Related
from ..spec.model import Definition, Rule, Spec
from ..spec.wording import excerpt, listing, quoted
from .edits import Layout, same_action


def layout(analysis: Analysis) -> Layout:
    return analysis.once("layout", lambda: Layout(analysis.spec))


def verdicts(analysis: Analysis) -> dict[Rule, bool | None]:
    """Whether each rule with a pattern is live; None if that is not known."""
    return analysis.once(
        "verdicts", lambda: {rule: is_live(analysis, rule) for rule in analysis.spec.rules if rule.regex}
    )


def live_rules(analysis: Analysis) -> list[Rule]:
    return [rule for rule, live in verdicts(analysis).items() if live]


def used_definitions(analysis: Analysis) -> dict[str, Definition]:
    spec = analysis.spec
    return analysis.once("used", lambda: spec.definitions_used_by(rule.pattern for rule in spec.rules))


def rivals_in(
    analysis: Analysis, conditions: Iterable[str], rule: Rule, regex: Regex | None = None
) -> list[tuple[Rival, str]]:
    """Each rule that takes strings from `rule`, once, with a condition in which it does."""
    found: dict[Rule, tuple[Rival, str]] = {}
    for condition in conditions:
        for rival in rivals(analysis, analysis.rule_set(condition), rule, regex):
            found.setdefault(rival.rule, (rival, condition))
    return sorted(found.values(), key=lambda entry: len(entry[0].example))


def is_redundant(analysis: Analysis, rule: Rule, regex: Regex | None = None) -> bool:
    """Whether every rule that takes strings from `rule` does with them what it would have done."""
    return all(
        are_all_rivals(analysis, rules, rule, regex)
        and all(same_action(rule, rival.rule) for rival in rivals(analysis, rules, rule, regex))
        for rules in map(analysis.rule_set, rule.conditions)
    )


def earliest(found: Sequence[tuple[Rival, str]]) -> Rule:
    return min((rival.rule for rival, _ in found), key=lambda rule: rule.index)


def winners(spec: Spec, found: Sequence[tuple[Rival, str]]) -> tuple[Related, ...]:
    return tuple(
        Related(rival.rule.pattern.span, f"matches {quoted(spec.from_units(rival.example), 40)} first")
        for rival, _ in found
    )


def named(rule: Rule) -> str:
    return excerpt(rule.pattern.span.text)


def earlier_rules(found: Sequence[tuple[Rival, str]]) -> str:
    """The subject of a sentence, with its verb: "`[a-z]+` on line 2 takes"."""
    if len(found) == 1:
        return f"{named(found[0][0].rule)} on line {found[0][0].rule.line} takes"
    lines = sorted(rival.rule.line for rival, _ in found)
    return f"the rules on lines {listing(list(map(str, lines)))} take"


def in_condition(spec: Spec, condition: str) -> str:
    """Words that name the condition, with a blank in front; none if there is only one."""
    return f" in {spec.dialect.condition_word} `{condition}`" if len(spec.conditions) > 1 else ""
