r"""The rule is dead in a condition that it lists by name, though live in another.

Severity: info

Listing the condition suggests that the rule was meant to work there. Rules that get a condition from
`<*>`, or from having no prefix, are fallbacks and are not reported.

## Bad

```flex
%x WORDS DIGITS
%%
<WORDS>[a-z]+       return WORD;
<WORDS,DIGITS>stop  BEGIN(INITIAL);
```

## Good

```flex
%x WORDS DIGITS
%%
<WORDS,DIGITS>stop  BEGIN(INITIAL);
<WORDS>[a-z]+       return WORD;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.liveness import explore, is_live_in, live_rules
from ..analysis.rivals import rivals
from ..analysis.ruleset import RuleSet
from ..edits.rules import layout
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import named
from ..spec.model import Rule
from ..spec.wording import listing
from .undecided import undecided


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    losing = {rule for rules in analysis.rule_sets() for rule in _not_seen_to_win(analysis, rules)}
    for rule in live_rules(analysis):
        if rule in losing and len(rule.conditions) > 1:
            verdicts = {name: is_live_in(analysis, analysis.rule_set(name), rule) for name in _listed(rule)}
            if None in verdicts.values():
                yield undecided(rule, f"whether this rule can match in each {spec.dialect.condition_word}")
            if dead := [name for name, live in verdicts.items() if live is False]:
                yield _shadowed(analysis, rule, dead, fuel)
    for rule in spec.rules:
        if (
            rule.is_eof
            and rule.conditions
            and (dead := [n for n in _listed(rule) if n not in rule.conditions])
        ):
            others = dict.fromkeys(filter(None, map(spec.eof_rule, dead)))
            related = tuple(Related(other.pattern.span, "this one runs there") for other in others)
            yield _finding(rule, dead)._replace(related=related)


def _not_seen_to_win(analysis: Analysis, rules: RuleSet) -> list[Rule]:
    live = explore(analysis, rules).live
    return [rules.rules[rank] for rank in set(range(len(rules.rules))) - live]


def _listed(rule: Rule) -> list[str]:
    return list(dict.fromkeys(name.text for prefix in rule.prefixes() for name in prefix.names))


def _finding(rule: Rule, dead: list[str]) -> Diagnostic:
    names = listing([f"`{name}`" for name in dead])
    return Diagnostic(
        "shadowed-in-condition",
        Severity.INFO,
        rule.pattern.span,
        f"{named(rule)} never matches in {names}",
        help=f"move the rule up, or take {names} off its list",
    )


def _shadowed(analysis: Analysis, rule: Rule, dead: list[str], fuel: Fuel) -> Diagnostic:
    finding, winners = _finding(rule, dead), rivals(analysis, rule, dead, fuel)
    if not winners.found:
        return finding
    return finding._replace(
        message=f"{finding.message}: there, {winners.take()} everything that it matches",
        example=analysis.spec.from_units(winners.found[0].example),
        condition=winners.found[0].condition,
        related=winners.related(analysis.spec),
        fixes=tuple(filter(None, [layout(analysis).move_above(rule, winners.earliest)])),
    )
