r"""An IntelliJ lexer takes text and gives it to no token.

Severity: warning

The IDE needs tokens that cover the whole file, blanks and comments included. Text that an action skips
becomes part of the next token, so the gap shows when the file ends with it, and the IDE reports a broken
lexer. Return a token from the rule, or from an `<<EOF>>` rule of a state that gathers text.

It is info if lexls found no input that surely leads to the state.

## Bad

```jflex
%%
%implements FlexLexer
%function advance
%type IElementType
%%
[a-z]+  { return WORD; }
[^]     { }
```

## Good

```jflex
%%
%implements FlexLexer
%function advance
%type IElementType
%%
[a-z]+  { return WORD; }
[^]     { return TokenType.BAD_CHARACTER; }
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import jumps_of
from ..scanning.replay import Ending, Replay
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule, Spec
from ..spec.wording import quoted

DIALECTS = ("jflex",)


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    if spec.is_fragment or not _is_for_intellij(spec):
        return
    jumps, routes = jumps_of(analysis), routes_of(analysis)
    at_end = jumps.behaviour.outcomes_at_end
    # By the condition in which the input ends, where one rule for that end would mend them all.
    groups: dict[str, dict[Rule, Evidence]] = {}
    for rule in (rule for rule in spec.rules if rule.regex):
        for condition in filter(jumps.may_be_entered, rule.conditions):
            outcomes = jumps.behaviour.outcomes(rule, condition).each
            skips = any(outcome.exit is Exit.SCANS_ON and outcome.kept != 0 for outcome in outcomes)
            text = routes.token(condition, rule) if skips else None
            evidence = routes.prove(condition, [text], partial(_ends_in_gap, rule), rule) if text else None
            if evidence is None or (not evidence.is_proof and not evidence.run.is_certain):
                continue
            last = evidence.run.steps[-1]
            has_own_end = last.rule is not None and last.rule.is_eof
            if has_own_end or at_end is None or all(outcome.value is None for outcome in at_end.each):
                groups.setdefault(last.next_condition, {})[rule] = evidence
                break
    for group in groups.values():
        yield _finding(spec, group)


def _is_for_intellij(spec: Spec) -> bool:
    marks = {"%implements": "FlexLexer", "%type": "IElementType"}
    return any(marks.get(directive.name.text, "\0") in directive.span.text for directive in spec.directives)


def _ends_in_gap(rule: Rule, run: Replay) -> int | None:
    """The rule uses up text, and after that the scanner returns nothing but the end."""
    for step in reversed(run.steps) if run.ending is Ending.END else ():
        if step.exit is Exit.RETURNS and step.value is not None:
            return None
        if step.rule is rule and step.exit is Exit.SCANS_ON and step.next_start > step.start:
            return None if step.assumed else len(run.steps)
    return None


def _finding(spec: Spec, group: dict[Rule, Evidence]) -> Diagnostic:
    rule = min(group, key=lambda rule: (not group[rule].is_proof, rule.index))
    evidence = group[rule]
    condition = next(step.condition for step in reversed(evidence.run.steps) if step.rule is rule)
    return Diagnostic(
        code="token-gap",
        severity=Severity.WARNING if evidence.is_proof else Severity.INFO,
        span=rule.pattern.span,
        message=f"{named(rule)} returns no token{in_condition(spec, condition)}, so if the file ends with "
        f"{quoted(evidence.text)}, no token covers that",
        example=evidence.units,
        condition=evidence.condition,
        related=tuple(
            Related(other.pattern.span, "nor does this rule") for other in group if other is not rule
        ),
        help=f"return a token here, or from an `{spec.dialect.eof_pattern}` rule for the gathered text",
    )
