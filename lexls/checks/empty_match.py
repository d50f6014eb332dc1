r"""The scanner can select the rule without consuming input, and so loops for ever.

Severity: warning

In JFlex, a pattern that matches the empty string is selected wherever nothing longer matches. In flex,
that takes trailing context after a head that may be empty. Nothing is consumed, so the same rule is
selected again. If the action may leave the condition, stop the scan or move the input, this is info.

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

from ..analysis.analysis import Analysis
from ..analysis.liveness import live_rules, rival_starts
from ..analysis.matcher import Matcher
from ..analysis.wins import Starts, empty_match_input, shortest_win
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.regex import EPSILON, chars, concat, difference, repeat
from ..scanning.routes import from_line_start
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule, Spec
from ..spec.pattern import TokenKind
from ..spec.wording import quoted
from .undecided import undecided


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    for rule in live_rules(analysis):
        if rule.pattern.head is None or not rule.pattern.head.regex.nullable:
            continue
        for rules in map(analysis.rule_set, rule.conditions):
            rank = rules.rank(rule)
            text = fuel.prove(_input, rules.matcher, rank, rival_starts(analysis, rules, rank)).value_or(None)
            if text is None:
                yield undecided(rule, "whether this rule can match the empty string")
            elif text and rules.is_whole:
                yield _finding(spec, rule, rules.condition, text, from_line_start(rules, rank, text, fuel))
            else:
                continue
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


def _finding(spec: Spec, rule: Rule, condition: str, text: str, example: str | None) -> Diagnostic:
    loops = example is not None and _stays(spec, rule, condition)
    outcome = "the scanner loops for ever" if loops else "unless its action moves on, the scanner loops"
    return Diagnostic(
        "empty-match",
        Severity.WARNING if loops else Severity.INFO,
        rule.pattern.span,
        f"{named(rule)} matches the empty string before {quoted(spec.from_units(text))}"
        f"{in_condition(spec, condition)}: {outcome}",
        example and spec.from_units(example),
        condition,
        help=_advice(rule),
    )


def _advice(rule: Rule) -> str:
    pattern = rule.pattern
    operators = {pattern.locate(token).text for token in pattern.tokens if token.kind is not TokenKind.TEXT}
    if "!" in operators:
        return '`!` matches all that the rest does not; write `"!"` for the character'
    return "make the pattern take at least one character" + (", with `+` for `*`" if "*" in operators else "")


def _stays(spec: Spec, rule: Rule, condition: str) -> bool:
    effects = spec.effects(rule)
    if effects.moves or effects.helpers or effects.calls_unknown or spec.may_reject(rule):
        return False
    if any(jump.target != condition for jump in effects.jumps) or effects.may_stop:
        return False
    if effects.may_exit and effects.token is None:
        return False  # It may return whatever tells the caller to stop.
    # After a return, the caller may use the spec's own code to change the condition.
    return not (effects.may_exit and spec.action_reader.jumps_outside_actions)
