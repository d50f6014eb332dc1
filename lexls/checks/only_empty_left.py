r"""Only the empty string is left to the rule, and a longer match always beats it.

Severity: info

In JFlex an empty match can be selected, so the generator counts such a rule as one that can match. But if
every character alone matches some rule, there is always a longer match, and at the end of the input
`<<EOF>>` comes first. The action never runs. In the other dialects, such a rule is an `unreachable-rule`.

## Bad

```jflex
%%
%%
[0-9]+  { return NUMBER; }
[0-9]*  { return MISSING; }
[^]     { return OTHER; }
```

## Good

```jflex
%%
%%
[0-9]+  { return NUMBER; }
[^]     { return OTHER; }
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.liveness import live_rules, wins_some_text
from ..analysis.rivals import rivals
from ..analysis.ruleset import RuleSet
from ..analysis.wins import empty_match_input
from ..edits.rules import layout
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.mentions import named
from ..spec.model import Rule


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    for rule in live_rules(analysis) if spec.dialect.counts_empty_match_as_live else ():
        is_nullable = rule.regex is not None and rule.regex.nullable
        if is_nullable and all(
            _never_runs(analysis, analysis.rule_set(name), rule, fuel) for name in rule.conditions
        ):
            winners = rivals(analysis, rule, rule.conditions, fuel)
            yield Diagnostic(
                "only-empty-left",
                Severity.INFO,
                rule.pattern.span,
                f"{named(rule)} never runs: only the empty string is left to it, and any match is longer",
                spec.from_units(winners.found[0].example) if winners.found else None,
                winners.found[0].condition if winners.found else None,
                winners.related(spec),
                "remove the rule, or move it above those that take its other strings",
                tuple(filter(None, [layout(analysis).removal(rule, safe=False)])),
            )


def _never_runs(analysis: Analysis, rules: RuleSet, rule: Rule, fuel: Fuel) -> bool:
    rank = rules.rank(rule)
    if wins_some_text(analysis, rules, rank) is not False:
        return False
    return fuel.prove(empty_match_input, rules.matcher, rank).or_none == ""
