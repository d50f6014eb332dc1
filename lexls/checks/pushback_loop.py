r"""Rules give back all that they took, and the scanner comes round to the same place for ever.

Severity: warning

`yyless(0)`, `unput` and `yypushback` let another condition read the text again. If a rule there gives it
back too, or the same rule is also active there and wins again, the scanner hangs. An inclusive condition is
the usual cause, since it has all the rules with no prefix.

It is info if lexls had to assume the result of a test on the way.

## Bad

```flex
%s REST
%%
";"       { yyless(0); BEGIN(REST); }
<REST>.+  { BEGIN(INITIAL); return NOTE; }
```

## Good

```flex
%x REST
%%
";"       { yyless(0); BEGIN(REST); }
<REST>.+  { BEGIN(INITIAL); return NOTE; }
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..scanning.behaviour import Behaviour
from ..scanning.circles import last_circle, may_be_last_token, may_not_return, names_called
from ..scanning.evaluator.deciding import Exit
from ..scanning.giving_back import LoopSearch
from ..scanning.jumps import jumps_of
from ..scanning.replay import Ending, Replay
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import quoted

_MOST_TEXTS_TRIED = 4


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, jumps, reported = analysis.spec, jumps_of(analysis), set[Rule | None]()
    if spec.is_fragment or not jumps.giving_back:
        return
    search = analysis.shared(LoopSearch)
    for rule in (rule for rule in spec.rules if rule in jumps.giving_back and rule.regex):
        for condition in rule.conditions:
            if (
                rule in reported
                or not (texts := search.texts(condition, rule))
                or not jumps.may_be_entered(condition)
            ):
                continue
            shows = partial(_loops_on, jumps.behaviour, rule)
            evidence = routes_of(analysis).best(condition, texts[:_MOST_TEXTS_TRIED], shows, rule)
            if evidence is not None:
                reported.update(step.rule for step in last_circle(evidence.run))
                yield _finding(analysis, rule, evidence)


def _loops_on(behaviour: Behaviour, rule: Rule, run: Replay) -> int | None:
    """A test that was assumed inside the circle may be just what ends it."""
    circle = last_circle(run) if run.ending is Ending.LOOP else []
    if not any(step.rule is rule and step.match_end > step.start for step in circle):
        return None
    return (
        None if any(step.assumed or may_be_last_token(behaviour, step) for step in circle) else len(run.steps)
    )


def _finding(analysis: Analysis, rule: Rule, evidence: Evidence) -> Diagnostic:
    spec, circle = analysis.spec, last_circle(evidence.run)
    step = next(step for step in circle if step.rule is rule)
    others = {each.rule: each.condition for each in circle if each.rule and each.rule is not rule}
    text = quoted(spec.from_units(evidence.text))
    result = "returns tokens for ever" if any(each.exit is Exit.RETURNS for each in circle) else "hangs"
    how = "and the rule that takes it next leads back here" if others else "and then takes it again"
    calls = names_called(jumps_of(analysis).behaviour, circle)
    is_sure = evidence.is_proof and not any(map(may_not_return, calls))
    is_inherited = not others and not any(rule.prefixes()) and step.condition != spec.initial
    return Diagnostic(
        code="pushback-loop",
        severity=Severity.WARNING if is_sure else Severity.INFO,
        span=rule.pattern.span,
        message=f"on {text}{in_condition(spec, step.condition)}, {named(rule)} gives its text back, {how}: "
        f"the scanner {result}",
        example=spec.from_units(evidence.units),
        condition=evidence.condition,
        related=tuple(
            Related(other.pattern.span, f"this rule uses up nothing either{in_condition(spec, condition)}")
            for other, condition in others.items()
        ),
        help=f"with no prefix, the rule is active in `{step.condition}` too; give it one"
        if is_inherited
        else "let one of the rules in the circle use up the text",
    )
