r"""The condition is entered, but no action in it can change the condition.

Severity: info

Once there, the scanner stays to the end of the input, unless its caller steps in. That is right for a
marker such as `__END__`, and otherwise a forgotten `BEGIN(INITIAL)`. A macro from another file might
leave, and so might a parser that calls one of the spec's functions. Then nothing is reported.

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
from itertools import chain, pairwise

from ..analysis.analysis import Analysis
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import Jumps, jumps_of
from ..scanning.outcomes import Change, Doubt, Outcome
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Rule


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.lacks_rules or spec.is_fragment or len(spec.conditions) == 1 or not spec.api.begin:
        return
    jumps = jumps_of(analysis)
    # The actions that many conditions share are the cheapest to ask about, and then short ones.
    costs = {rule: (-len(rule.conditions), len(rule.code)) for rule in jumps.jumping}
    for name in spec.conditions:
        if name != spec.initial and _is_trap(jumps, name, costs) and (entries := jumps.entering(name)):
            if any(
                _may_come_back(outcome) for rule in entries for outcome in jumps.behaviour.outcomes(rule).each
            ):
                continue
            yield Diagnostic(
                code="condition-without-exit",
                severity=Severity.INFO,
                span=spec.condition_span(name),
                message=f"no action in the {spec.dialect.condition_word} `{name}` ever leaves it",
                related=tuple(Related(rule.pattern.span, "it is entered here") for rule in entries),
                help=f"add `{min(spec.api.begin)}({spec.initial})` to the rule that ends it",
            )


def _may_come_back(outcome: Outcome) -> bool:
    """An action that jumps, does what lexls cannot follow and jumps again may have scanned in between."""
    events = [type(event) for event in outcome.events if isinstance(event, Change | Doubt)]
    return Change in events and (Doubt, Change) in pairwise(events[events.index(Change) :])


def _is_trap(jumps: Jumps, condition: str, costs: dict[Rule, tuple[int, int]]) -> bool:
    rules = jumps.spec.rules_in(condition)
    # One rule that leaves settles it, and those that name a jump are the likeliest.
    jumping = sorted(jumps.jumping_in[condition], key=costs.__getitem__)
    # To leave at the end of the input is too late.
    others = (rule for rule in rules if rule.regex and rule not in jumps.jumping)
    returns = False
    for rule in chain(jumping, others):
        outcomes = jumps.behaviour.outcomes(rule, condition)
        if not outcomes.is_complete or jumps.may_leave(rule, condition):
            return False
        returns |= any(outcome.exit is Exit.RETURNS for outcome in outcomes.each)
    if any(rule.is_broken for rule in rules):
        return False
    on_call = jumps.behaviour.outcomes_on_call
    if returns and on_call is not None and any(outcome.changes for outcome in on_call.each):
        return False
    return not (returns and jumps.caller_may_jump)
