r"""Code waits for `input()` to return `EOF`, but flex 2.6 returns 0 at the end of the input.

Severity: warning

A loop that waits for `EOF`, or only for a delimiter, never ends if the file stops inside the comment or
string that it skips. That is a warning, with an input on which the scanner hangs. Any other comparison with
`EOF` is info. Older releases of flex did return `EOF`, so portable code tests for both.

## Bad

```flex
%%
"#"  { int c; while ((c = input()) != '\n' && c != EOF) continue; }
```

## Good

```flex
%%
"#"  { int c; while ((c = input()) != '\n' && c != EOF && c != 0) continue; }
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..scanning.behaviour import behaviour_of
from ..scanning.circles import may_not_return
from ..scanning.jumps import jumps_of
from ..scanning.reading import ReadTests
from ..scanning.replay import Ending, Replay
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Rule
from ..spec.source import Span
from ..spec.trees import Op
from ..spec.wording import quoted

DIALECTS = ("flex",)

_CODE = "input-never-eof"
_FACT = "at the end of the input, `input()` in flex 2.6 returns 0 and never `EOF`"
_HELP = "test for 0 as well, or scan this text with rules in a condition of its own"


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    behaviour = behaviour_of(analysis)
    readers = [rule for rule in behaviour.rules_using(Op.READ) if not rule.shares_action]
    tests = ReadTests(behaviour)
    found: dict[Span, Diagnostic] = {}
    for rule in readers:
        places = tests.futile_in(rule)
        for place in places:
            found.setdefault(place, Diagnostic(_CODE, Severity.INFO, place, _FACT, help=_HELP))
        place = places[0] if places else rule.pattern.span
        is_known = place in found and found[place].severity is Severity.WARNING
        evidence = None if is_known or not tests.reads_in_loop(rule) else _hang(analysis, rule)
        if evidence is not None:
            found[place] = _warning(analysis, rule, place, evidence, waits_for_eof=bool(places))
    yield from found.values()


def _hang(analysis: Analysis, rule: Rule) -> Evidence | None:
    routes = routes_of(analysis)
    for condition in filter(jumps_of(analysis).may_be_entered, rule.conditions):
        if text := routes.token(condition, rule):
            evidence = routes.prove(condition, [text], partial(_reads_for_ever, rule), rule)
            return evidence if evidence is not None and evidence.is_proof else None
    return None


def _reads_for_ever(rule: Rule, run: Replay) -> int | None:
    if run.ending is not Ending.ENDLESS_READ or run.steps[-1].rule is not rule:
        return None
    return None if any(map(may_not_return, run.steps[-1].called)) else len(run.steps)


def _warning(
    analysis: Analysis, rule: Rule, place: Span, evidence: Evidence, waits_for_eof: bool
) -> Diagnostic:
    example = analysis.spec.from_units(evidence.units)
    cause = _FACT if waits_for_eof else "this action does not stop reading at the end of the input"
    is_inside = rule.span.touches(place.source, place.start)
    return Diagnostic(
        code=_CODE,
        severity=Severity.WARNING,
        span=place,
        message=f"{cause}, so the scanner hangs on {quoted(example)}",
        example=example,
        condition=evidence.condition,
        related=() if is_inside else (Related(rule.pattern.span, "this rule's action gets there"),),
        help=_HELP if waits_for_eof else "leave the loop when `input()` returns 0",
    )
