r"""An input makes an action pop an empty stack of conditions, or read its top.

Severity: warning

flex then stops the program with "start-condition stack underflow". A stack of the spec's own throws. Either
the popping rule is active where nothing has been pushed, or a rule enters its condition with a plain jump
in place of a push.

It is info if lexls had to assume the result of a test on the way.

## Bad

```flex
%option stack
%s BLOCK
%%
"{"  yy_push_state(BLOCK);
"}"  yy_pop_state();
```

## Good

```flex
%option stack
%s BLOCK
%%
"{"         yy_push_state(BLOCK);
<BLOCK>"}"  yy_pop_state();
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..scanning.jumps import jumps_of
from ..scanning.outcomes import ChangeKind
from ..scanning.replay import Ending, Replay
from ..scanning.routes import Arrival, Evidence, routes_of
from ..scanning.stack_depths import may_underflow, own_stack_takers
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition
from ..spec.model import Rule
from ..spec.wording import quoted

_MOST_SEARCHES = 24


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    if analysis.spec.is_fragment or len(analysis.spec.conditions) == 1:
        return
    routes, jumps = routes_of(analysis), jumps_of(analysis)
    suspects = may_underflow(analysis)
    suspects += [(name, 0, rule) for rule in own_stack_takers(analysis) for name in rule.conditions]
    # One condition with an empty stack is one cause, however many of its rules pop.
    found: dict[str, Evidence] = {}
    reported: set[Rule] = set()
    for condition, depth, rule in suspects[:_MOST_SEARCHES]:
        text = "" if rule.is_eof else routes.token(condition, rule)
        if condition in found or rule in reported or text is None or not jumps.may_be_entered(condition):
            continue
        shows = partial(_underflows, condition, rule)
        evidence = routes.best(condition, [text], shows, rule, partial(_is_shallow, depth))
        if evidence is not None and not _is_presumed(analysis, rule):
            found[condition] = evidence
            reported.add(rule)
            yield _finding(analysis, rule, evidence)


def _is_shallow(depth: int, arrival: Arrival) -> bool:
    return len(arrival.stack) <= depth


def _underflows(condition: str, rule: Rule, run: Replay) -> int | None:
    """A test that was assumed in the action itself may be just what guards the pop."""
    if run.ending is not Ending.UNDERFLOW or not run.steps:
        return None
    last = run.steps[-1]
    return len(run.steps) if last.rule is rule and last.condition == condition and not last.assumed else None


def _is_presumed(analysis: Analysis, rule: Rule) -> bool:
    """Only its name says that a method from elsewhere pops, and it may well look first."""
    outcomes = jumps_of(analysis).behaviour.outcomes(rule).each
    return any(change.presumed for outcome in outcomes for change in outcome.changes)


def _finding(analysis: Analysis, rule: Rule, evidence: Evidence) -> Diagnostic:
    spec, behaviour = analysis.spec, jumps_of(analysis).behaviour
    *before, last = evidence.run.steps
    example = spec.from_units(evidence.units)
    related = []
    entry = next((step for step in reversed(before) if step.condition != step.next_condition), None)
    if entry is not None and entry.rule is not None:
        changes = [c for outcome in behaviour.outcomes(entry.rule).each for c in outcome.changes]
        if all(change.kind is ChangeKind.BEGIN for change in changes):
            related.append(
                Related(entry.rule.pattern.span, f"this rule enters `{last.condition}`, and pushes nothing")
            )
    is_inside = last.span is not None and rule.action.touches(last.span.source, last.span.start)
    if last.span is not None and not is_inside:
        related.append(Related(last.span, "the stack is empty here"))
    where = in_condition(spec, last.condition)
    return Diagnostic(
        code="stack-underflow",
        severity=Severity.WARNING if evidence.is_proof else Severity.INFO,
        span=last.span if last.span is not None and is_inside else rule.pattern.span,
        message=f"on {quoted(example)}, this action takes from an empty stack{where}",
        example=example,
        condition=evidence.condition,
        related=tuple(related),
        help="push on every way into the condition, or pop only where something has been pushed",
    )
