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
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.liveness import SEARCH_SHARE, empty_match_input, shortest_win
from ..analysis.routes import from_line_start
from ..analysis.ruleset import RuleSet
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.regex import EPSILON, chars, concat, difference, repeat
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.model import Rule, Spec
from ..spec.pattern import TokenKind
from ..spec.wording import quoted
from .reporting import in_condition, live_rules, named
from .undecided import undecided


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    for rule in live_rules(analysis):
        if rule.pattern.head is None or not rule.pattern.head.regex.nullable:
            continue
        for rules in map(analysis.rule_set, rule.conditions):
            rank = rules.rank(rule)
            search = partial(analysis.attempt, partial(_input, analysis, rules, rank), SEARCH_SHARE)
            text = rules.remember(("empty match", rank, rule.variable_split), search)
            if text is None:
                yield undecided(rule, "whether this rule can match the empty string")
            elif text and rules.is_whole:
                yield _finding(
                    spec, rule, rules.condition, text, from_line_start(analysis, rules, rank, text)
                )
            else:
                continue
            break


def _input(analysis: Analysis, rules: RuleSet, rank: int, budget: Budget) -> str:
    """An input on which the rule's token is empty; "" if there is none."""
    rule, tail = rules.rules[rank], rules.tails[rank]
    if tail is None or rule.pattern.head is None:
        return empty_match_input(analysis, rules, rank) or ""
    if rule.variable_split:
        # The head takes as much as it can, so no part of the input may be a match of it.
        anything = repeat(chars(CharSet.below(analysis.spec.alphabet_size)))
        tail = difference(tail, concat([difference(rule.pattern.head.regex, EPSILON), anything]))
    return shortest_win(analysis, rules, rank, tail, budget) or ""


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
