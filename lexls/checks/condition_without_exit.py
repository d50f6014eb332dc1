r"""The condition is entered, but no action in it can change the condition.

Severity: info

Once there, the scanner stays to the end of the input, unless its caller steps in. That is right for a
marker such as `__END__`, and otherwise a forgotten `BEGIN(INITIAL)`. An action that calls any macro or
function that lexls does not know might leave, so then nothing is reported.

## Bad

```flex
%x NOTE
%%
"(*"        BEGIN(NOTE);
<NOTE>"*)"  ;
<NOTE>.|\n  ;
```

## Good

```flex
%x NOTE
%%
"(*"        BEGIN(NOTE);
<NOTE>"*)"  BEGIN(INITIAL);
<NOTE>.|\n  ;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Rule, Spec


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment:
        return
    traps = [name for name in spec.conditions if name != spec.initial and _is_trap(spec, name)]
    entries: dict[str, list[Rule]] = {name: [] for name in traps}
    for rule in spec.rules if traps else ():
        if not entries.keys().isdisjoint(spec.action_reader.conditions_named(rule.action.text)):
            for target in {jump.target for jump in spec.effects(rule).jumps}:
                if target in entries and rule.conditions != (target,):
                    entries[target].append(rule)
    for name, rules in entries.items():
        if rules:
            yield Diagnostic(
                "condition-without-exit",
                Severity.INFO,
                spec.condition_span(name),
                f"no action in the {spec.dialect.condition_word} `{name}` ever leaves it",
                related=tuple(Related(rule.pattern.span, "it is entered here") for rule in rules),
                help=f"add `{min(spec.api.begin)}({spec.initial})` to the rule that ends it",
            )


def _is_trap(spec: Spec, condition: str) -> bool:
    returns = False
    # The short actions are the cheapest to read, and one that may leave settles it.
    for rule in sorted(spec.rules_in(condition), key=lambda rule: rule.action.end - rule.action.start):
        effects = spec.effects(rule)
        if rule.is_broken or effects.calls_unknown or effects.helpers:
            return False
        if any(jump.target != condition for jump in effects.jumps):
            return False
        returns |= effects.may_exit
    return not (returns and spec.action_reader.jumps_outside_actions)
