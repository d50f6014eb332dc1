r"""Only the empty string is left to the rule, and a longer match always beats it.

Severity: info

In JFlex an empty match can be selected, so the generator counts such a rule as one that can match. But if
every character alone matches some rule, there is always a longer match, and at the end of the input
`<<EOF>>` comes first. The action never runs. In flex, the same rule is an `unreachable-rule`.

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
from ..analysis.liveness import empty_match_input, wins_some_text
from ..analysis.ruleset import RuleSet
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.model import Rule
from .reporting import layout, live_rules, named, rivals_in, winners


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    for rule in live_rules(analysis):
        is_nullable = rule.regex is not None and rule.regex.nullable
        if is_nullable and all(
            _never_runs(analysis, analysis.rule_set(name), rule) for name in rule.conditions
        ):
            found = rivals_in(analysis, rule.conditions, rule)
            yield Diagnostic(
                "only-empty-left",
                Severity.INFO,
                rule.pattern.span,
                f"{named(rule)} never runs: only the empty string is left to it, and any match is longer",
                spec.from_units(found[0][0].example) if found else None,
                found[0][1] if found else None,
                winners(spec, found),
                "remove the rule, or move it above those that take its other strings",
                tuple(filter(None, [layout(analysis).removal(rule, safe=False)])),
            )


def _never_runs(analysis: Analysis, rules: RuleSet, rule: Rule) -> bool:
    rank = rules.rank(rule)
    return wins_some_text(analysis, rules, rank) is False and empty_match_input(analysis, rules, rank) == ""
