r"""A rule for a comment or a line cannot match on a last line that has no line end.

Severity: info

Many editors save a file with nothing after its last character. `$` and `\n` both need a real line end, so
there the rule fails, and other rules take the text: a comment is scanned as code. The line end is better left
to the rule that skips it everywhere else.

## Bad

```flex
%%
"#".*$  ;
[a-z]+  return WORD;
```

## Good

```flex
%%
"#".*   ;
[a-z]+  return WORD;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.delimiters import FREE_TEXT, delimited_rules
from ..analysis.fuel import Fuel
from ..analysis.liveness import live_rules
from ..analysis.texts import pieces, winner
from ..edits.rules import same_action
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import jumps_of
from ..scanning.routes import routes_of
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.pattern import TokenKind


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    delimited = delimited_rules(analysis)
    suspects = [rule for rule in live_rules(analysis) if rule in delimited or rule.pattern.at_line_start]
    found = [finding for rule in suspects if (finding := _finding(analysis, rule, fuel))]
    if found and not spec.is_fragment:
        others = tuple(Related(finding.span, "nor can this rule") for finding in found[1:])
        yield found[0]._replace(related=others)


def _finding(analysis: Analysis, rule: Rule, fuel: Fuel) -> Diagnostic | None:
    spec, jumps = analysis.spec, jumps_of(analysis)
    for line in _lines(analysis, rule):
        for rules in map(analysis.rule_set, rule.conditions):
            matcher, condition = rules.matcher, rules.condition
            if not rules.is_whole or fuel.prove(winner, matcher, line + "\n", True).value_or(
                None
            ) != rules.rank(rule):
                continue
            cut = fuel.prove(pieces, matcher, line).value_or([])
            if not cut or (len(cut) == 1 and cut[0].rank is not None) or rule in jumps.giving_back:
                continue
            # In a condition that it does not end, the input must not stop anyway.
            if condition != spec.initial and not (
                jumps.may_be_entered(condition) and jumps.may_leave(rule, condition)
            ):
                continue
            takers = [None if piece.rank is None else rules.rules[piece.rank] for piece in cut]
            if not _is_harmless(analysis, rule, condition, takers):
                return Diagnostic(
                    code="needs-line-end",
                    severity=Severity.INFO,
                    span=rule.pattern.span,
                    message=f"{named(rule)} needs a line end, so it cannot match {spec.quote_units(line)} "
                    f"at the very end of the input{in_condition(spec, condition)}",
                    example=spec.from_units(line),
                    condition=condition,
                    help="leave the line end to another rule",
                    fixes=_without_anchor(rule) if line.endswith(FREE_TEXT) else (),
                )
    return None


def _lines(analysis: Analysis, rule: Rule) -> Iterator[str]:
    """Texts that the rule may match once a line end follows."""
    for pair in delimited_rules(analysis).get(rule, ()):
        if pair.closer == "\n" and "\n" not in pair.opener:
            yield pair.opener + FREE_TEXT
    if rule.pattern.at_line_start:
        text = routes_of(analysis).token(rule.conditions[0], rule) or ""
        if text.endswith("\n") and text.strip() and text.count("\n") == 1:
            yield text[:-1]


def _is_harmless(analysis: Analysis, rule: Rule, condition: str, takers: list[Rule | None]) -> bool:
    """Whether the text fares no differently with the rules that take it instead."""
    jumps = jumps_of(analysis)
    if any(taker is None for taker in takers):
        return False
    if all(taker and same_action(analysis.spec, rule, taker) for taker in takers):
        return True
    if takers[0] and jumps.may_leave(takers[0], condition):
        return True  # The rule is a special case of a comment that has a condition of its own.

    def skips(each: Rule | None) -> bool:
        outcomes = jumps.behaviour.outcomes(each, condition).each if each else ()
        return all(outcome.exit is Exit.SCANS_ON and not outcome.calls for outcome in outcomes)

    return all(map(skips, (rule, *takers)))


def _without_anchor(rule: Rule) -> tuple[Fix, ...]:
    last = rule.pattern.tokens[-1]
    if last.kind is not TokenKind.ANCHOR or rule.pattern.tail is None:
        return ()
    return (Fix(f"Remove the `{rule.pattern.locate(last).text}`", (Edit(rule.pattern.locate(last), ""),)),)
