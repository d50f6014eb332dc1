r"""The scanner can select the rule without consuming input, and so loops for ever.

Severity: warning

A pattern that matches the empty string is selected wherever nothing longer matches. In flex alone, that
takes trailing context after a head that may be empty. Nothing is consumed, so the same rule is selected
again. It is a warning if lexls has an input on which that goes on for ever, and info if the action may or
may not move on. An action that always leaves the condition or ends the scan is not reported.

## Bad

```flex
%%
[ \t]*/";"  ;
```

## Good

```flex
%%
[ \t]+/";"  ;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.liveness import live_rules, rival_starts
from ..analysis.matcher import Matcher
from ..analysis.wins import Starts, empty_match_input, shortest_win
from ..automata.budget import Budget
from ..automata.charset import END_OF_INPUT, CharSet
from ..automata.regex import EPSILON, chars, concat, difference, repeat
from ..scanning.circles import last_circle, may_be_last_token
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import Jumps, jumps_of
from ..scanning.mid_line import from_line_start
from ..scanning.outcomes import Outcome
from ..scanning.replay import Replay
from ..scanning.routes import Evidence, routes_of
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.pattern import TokenKind
from .undecided import undecided
from .unused_ignore import is_silenced

_CODE = "empty-match"


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel, in_circles = analysis.fuel(), set[Rule | None]()
    for rule in live_rules(analysis):
        if rule in in_circles and not is_silenced(analysis, rule.pattern.span, _CODE):
            continue
        if rule.pattern.head is None or not rule.pattern.head.regex.nullable:
            continue
        for rules in map(analysis.rule_set, rule.conditions):
            rank = rules.rank(rule)
            text = fuel.prove(_input, rules.matcher, rank, rival_starts(analysis, rules, rank)).or_none
            if text is None:
                yield undecided(rule, "whether this rule can match the empty string")
                break
            if not text or not rules.is_whole:
                continue
            example = from_line_start(analysis, rule, rules.condition, text, fuel)
            evidence = None if example is None else _evidence(analysis, rule, rules.condition, example)
            if evidence is not None or _may_stay(analysis, rule, rules.condition):
                in_circles.update(step.rule for step in (last_circle(evidence.run) if evidence else ()))
                finding = _finding(analysis, rule, rules.condition, text, evidence)
                yield (
                    finding
                    if evidence
                    else finding._replace(example=example and analysis.spec.from_units(example))
                )
                break


def _input(matcher: Matcher, rank: int, starts: Starts, budget: Budget) -> str:
    """An input on which the rule's token is empty; "" if there is none."""
    rule, tail = matcher.rules[rank], matcher.rules[rank].tail
    if tail is None:
        return empty_match_input(matcher, rank, budget)
    if rule.variable_split:
        # The head takes as much as it can, so no part of the input may be a match of it.
        anything = repeat(chars(CharSet.below(matcher.dfa.alphabet.size)))
        tail = difference(tail, concat([difference(rule.head, EPSILON), anything]))
    return shortest_win(matcher, rank, starts, tail, budget) or ""


def _evidence(analysis: Analysis, rule: Rule, condition: str, example: str) -> Evidence | None:
    units = example.rstrip(END_OF_INPUT) if analysis.spec.matches_end else example
    return routes_of(analysis).prove(condition, [units], partial(_loops_on, jumps_of(analysis), rule), rule)


def _may_stay(analysis: Analysis, rule: Rule, condition: str) -> bool:
    jumps = jumps_of(analysis)
    if jumps.conditions_are_calls:  # An empty pattern is how an entry point says "otherwise".
        return is_silenced(analysis, rule.pattern.span, _CODE)
    outcomes = jumps.behaviour.outcomes(rule, condition, "")
    moves_on = outcomes.is_complete and all(_moves_on(jumps, outcome, condition) for outcome in outcomes.each)
    return not moves_on or is_silenced(analysis, rule.pattern.span, _CODE)


def _finding(
    analysis: Analysis, rule: Rule, condition: str, text: str, evidence: Evidence | None
) -> Diagnostic:
    spec = analysis.spec
    loops = evidence is not None and evidence.is_proof
    outcome = "the scanner loops for ever" if loops else "unless its action moves on, the scanner loops"
    return Diagnostic(
        code=_CODE,
        severity=Severity.WARNING if loops else Severity.INFO,
        span=rule.pattern.span,
        message=f"{named(rule)} matches the empty string before {spec.quote_units(text)}"
        f"{in_condition(spec, condition)}: {outcome}",
        example=evidence and spec.from_units(evidence.units),
        condition=(evidence and evidence.condition) or condition,
        help=_advice(rule),
    )


def _loops_on(jumps: Jumps, rule: Rule, run: Replay) -> int | None:
    circle = last_circle(run)
    if not any(step.rule is rule and step.match_end == step.start for step in circle):
        return None
    if jumps.conditions_are_calls and any(step.exit is Exit.RETURNS for step in circle):
        return None  # It is for the caller to say what comes after a value.
    return None if any(may_be_last_token(jumps.behaviour, step) for step in circle) else len(run.steps)


def _moves_on(jumps: Jumps, outcome: Outcome, condition: str) -> bool:
    if outcome.stops or (outcome.exit is Exit.RETURNS and outcome.returns_end):
        return True
    return jumps.next_condition(outcome, condition) != condition


def _advice(rule: Rule) -> str:
    pattern = rule.pattern
    operators = {pattern.locate(token).text for token in pattern.tokens if token.kind is not TokenKind.TEXT}
    if "!" in operators:
        return '`!` matches all that the rest does not; write `"!"` for the character'
    return "make the pattern take at least one character" + (", with `+` for `*`" if "*" in operators else "")
