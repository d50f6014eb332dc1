r"""At the end of the input, the scanner never says that the input has ended.

Severity: warning

An `<<EOF>>` action must end the scan, return the parser's end token, or switch to another input or
condition. Otherwise it runs again, for ever: inside one call if it returns nothing, and in each call if it
returns some other token. In ocamllex, `eof` never runs out either, so `eof+` hangs, and so does an action
for `eof` that calls its own entry point.

It is info if the action calls a function from another file, which might not return, or if lexls found no
input that surely leads there.

## Bad

```flex
%x TEXT
%%
\"             BEGIN(TEXT);
<TEXT>\"       BEGIN(INITIAL);
<TEXT>[^"]+    ;
<TEXT><<EOF>>  fputs("unclosed string\n", stderr);
```

## Good

```flex
%x TEXT
%%
\"             BEGIN(TEXT);
<TEXT>\"       BEGIN(INITIAL);
<TEXT>[^"]+    ;
<TEXT><<EOF>>  { fputs("unclosed string\n", stderr); yyterminate(); }
```
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from ..analysis.analysis import Analysis
from ..analysis.endings import match_at_end, never_stops
from ..analysis.matcher import Matcher
from ..automata.budget import Budget
from ..automata.search import shortest
from ..scanning.behaviour import Behaviour
from ..scanning.circles import last_circle, may_be_last_token, may_not_return, names_called, outside_calls
from ..scanning.evaluator.deciding import Exit
from ..scanning.evaluator.values import Symbol, Unknown
from ..scanning.jumps import jumps_of
from ..scanning.outcomes import Outcome, OutsideCall
from ..scanning.replay import Ending, Replay, ReplayStep
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.trees import Op

_CODE = "endless-eof"
_MOST_CONDITIONS_TRIED = 6
"""For one rule."""
_FATAL_LEVELS = ("FATAL", "PANIC")


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, jumps, reported = analysis.spec, jumps_of(analysis), set[Rule | None]()
    if spec.is_fragment:
        return
    if spec.matches_end:
        yield from _endless_patterns(analysis)
    for rule, conditions in _rules_at_end(analysis).items():
        suspects = (
            condition
            for condition in conditions
            if not all(map(_may_end, jumps.behaviour.outcomes(rule, condition).each))
            and jumps.may_be_entered(condition)
        )
        found = [_evidence(analysis, rule, name) for name in islice(suspects, _MOST_CONDITIONS_TRIED)]
        for evidence in sorted(filter(None, found), key=lambda evidence: not evidence.is_proof):
            circle = last_circle(evidence.run)
            if reported.isdisjoint(step.rule for step in circle):
                reported.update(step.rule for step in circle)
                yield from _finding(analysis, evidence, circle)


def _rules_at_end(analysis: Analysis) -> dict[Rule, list[str]]:
    spec, found = analysis.spec, dict[Rule, list[str]]()
    for condition in spec.conditions:
        rule = spec.eof_rule(condition)
        if spec.matches_end:
            rules = analysis.rule_set(condition)
            patterns = match_at_end(analysis.dfa, rules.matcher.starts[True], analysis.budget())
            rule = rules.rules[rules.matcher.matching(patterns, True)[0]] if patterns else None
        if rule is not None:
            found.setdefault(rule, []).append(condition)
    return found


def _may_end(outcome: Outcome) -> bool:
    is_last_token = outcome.exit is Exit.RETURNS and outcome.returns_end is not False
    return outcome.stops or is_last_token or bool(outcome.doubts or outcome.uses(Op.SWITCH_INPUT, Op.UNREAD))


def _evidence(analysis: Analysis, rule: Rule, condition: str) -> Evidence | None:
    behaviour = jumps_of(analysis).behaviour
    evidence = routes_of(analysis).prove(condition, [""], partial(_never_ends, behaviour), rule)
    if evidence is None or evidence.is_proof:
        return evidence
    # With no proof, only the way there may be in doubt, and not what the actions do then.
    for step in last_circle(evidence.run):
        outcomes = behaviour.outcomes(step.rule, step.condition) if step.rule else None
        if outcomes is None or not outcomes.is_complete or any(map(_may_end, outcomes.each)):
            return None
        if (
            len(
                {jumps_of(analysis).next_condition(outcome, step.condition) for outcome in outcomes.each}
                | {step.next_condition}
            )
            > 1
        ):
            return None
    return evidence


def _never_ends(behaviour: Behaviour, run: Replay) -> int | None:
    circle = last_circle(run) if run.ending is Ending.ENDLESS_END else []
    return (
        len(run.steps) if circle and not any(may_be_last_token(behaviour, step) for step in circle) else None
    )


def _finding(analysis: Analysis, evidence: Evidence, circle: list[ReplayStep]) -> Iterator[Diagnostic]:
    spec, behaviour = analysis.spec, jumps_of(analysis).behaviour
    step = min(circle, key=lambda step: (step.exit is not Exit.RETURNS, step.rule.index if step.rule else 0))
    calls = names_called(behaviour, circle)
    if (
        step.rule is None
        or any(map(_is_fatal, outside_calls(behaviour, circle)))
        or any(_is_meant_as_end(analysis, each) for each in circle)
    ):
        return
    where = in_condition(spec, step.condition)
    if step.exit is Exit.RETURNS:
        message = (
            f"once the input ends{where}, every call returns `{step.token_name}` and none returns the end"
        )
        help = "return the end of the input the second time, by a flag or a change of condition"
    else:
        message = f"once the input ends{where}, this action runs again and again"
        help = "end the scan in this action, or return the end of the input"
    is_sure = evidence.is_proof and (step.exit is Exit.RETURNS or not calls)
    others = dict.fromkeys(each.rule for each in circle if each.rule and each.rule is not step.rule)
    yield Diagnostic(
        code=_CODE,
        severity=Severity.WARNING if is_sure and not any(map(may_not_return, calls)) else Severity.INFO,
        span=step.rule.pattern.span,
        message=message + (f", unless `{calls[-1]}` stops it" if calls and not is_sure else ""),
        example=spec.from_units(evidence.units),
        condition=evidence.condition,
        related=tuple(Related(rule.pattern.span, "this action runs in between") for rule in others),
        help=help,
    )


def _is_fatal(call: OutsideCall) -> bool:
    """A reporting function that is given such a level does not return."""
    names = [value.name if isinstance(value, Symbol | Unknown) else "" for value in call.arguments[:2]]
    return "ERROR" in names[:1] or any(name.upper() in _FATAL_LEVELS for name in names)


def _is_meant_as_end(analysis: Analysis, step: ReplayStep) -> bool:
    """A caller may have an end token of its own: one that an ordinary end gives, and no text does."""
    spec, behaviour, name = analysis.spec, jumps_of(analysis).behaviour, step.token_name
    if step.exit is not Exit.RETURNS or name is None:
        return False
    token = analysis.grammar.constants.get(name) if analysis.grammar else None
    if token is not None and token.number == 0:
        return True

    def returns_it(rule: Rule) -> bool:
        return any(outcome.token_name == name for outcome in behaviour.outcomes(rule).each)

    at_end = _rules_at_end(analysis)
    if jumps_of(analysis).conditions_are_calls:
        # No value means the end by convention. It is a slip only if text gives the very same one.
        has_arguments = isinstance(step.value, Unknown) and bool(step.value.parts)
        rules = (rule for rule in spec.rules_in(step.condition) if rule.regex and not rule.regex.nullable)
        return has_arguments or not any(returns_it(rule) for rule in rules if rule not in at_end)
    if name.isdigit() and _is_status(behaviour, name):
        return True
    if not any(spec.initial in conditions and returns_it(rule) for rule, conditions in at_end.items()):
        return False
    others = behaviour.rules_naming(name) if name.isidentifier() else spec.rules
    return not any(returns_it(rule) for rule in others if rule not in at_end)


def _is_status(behaviour: Behaviour, number: str) -> bool:
    """A scanner that returns only zero or this number does all its work in one call."""
    rules = behaviour.rules_naming("return")
    outcomes = [outcome for rule in rules for outcome in behaviour.outcomes(rule).each]
    leaving = (outcome for outcome in outcomes if outcome.exit in (Exit.RETURNS, Exit.TERMINATES))
    return {"0" if outcome.stops else outcome.token_name for outcome in leaving} == {number, "0"}


def _endless_patterns(analysis: Analysis) -> Iterator[Diagnostic]:
    """Those that match the end of the input any number of times."""
    spec, fuel = analysis.spec, analysis.fuel()
    for rules in analysis.rule_sets():
        found = fuel.prove(_endless_input, rules.matcher).or_none if rules.is_whole else None
        if found is not None:
            rule = rules.rules[found[0]]
            yield Diagnostic(
                code=_CODE,
                severity=Severity.WARNING,
                span=rule.pattern.span,
                message=f"{named(rule)} matches the end of the input again and again, so the scanner hangs",
                example=spec.from_units(found[1]),
                condition=rules.condition,
                help=f"take `{spec.dialect.eof_pattern}` out of the repeat",
            )


def _endless_input(matcher: Matcher, budget: Budget) -> tuple[int, str] | None:
    """The rank of a rule that reads the end for ever, and an input on which it does."""
    dfa, letters = matcher.dfa, matcher.dfa.alphabet.well_formed

    def edges(state: int) -> Iterator[tuple[int, int]]:
        return ((mask & letters, target) for mask, target in dfa.edges(state, budget) if mask & letters)

    for rank, rule in enumerate(matcher.rules):
        if rule.regex.longest is None and not matcher.shortest:
            text = shortest(
                dfa.alphabet, rule.pattern, edges, lambda at: never_stops(dfa, at, budget), budget
            )
            if text is not None:
                return rank, text
    return None
