r"""Blanks and line ends are skipped, but the `\r` of a Windows line end is an error or is echoed.

Severity: info

A file saved on Windows ends each line with `\r\n`. Unless the stream that the scanner reads drops it, the
`\r` goes to the rule for stray characters, once for each line.

## Bad

```flex
%%
[a-z]+    return WORD;
[ \t\n]+  ;
.         return ERROR;
```

## Good

```flex
%%
[a-z]+      return WORD;
[ \t\r\n]+  ;
.           return ERROR;
```
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.matcher import Matcher
from ..analysis.ruleset import RuleSet
from ..analysis.texts import winner
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..scanning.circles import may_not_return
from ..scanning.evaluator.deciding import Exit
from ..scanning.jumps import jumps_of
from ..scanning.outcomes import Outcome
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.dialect import Unmatched
from ..spec.mentions import in_condition, named
from ..spec.model import Rule, Spec
from ..spec.trees import Op

_EXAMPLE = "\r\n"


class _Ranks(NamedTuple):
    skipper: int
    """Of the rule for a blank, or else of that for a line end."""
    newline: int
    stray: int | None
    """Of the rule that takes `\\r` as it takes any stray character. None if no rule does."""


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    found: dict[Rule, tuple[str, str]] = {}
    for rules in () if spec.is_fragment else analysis.rule_sets():
        ranks = fuel.prove(_ranks, rules.matcher).or_none if rules.is_whole else None
        if ranks is not None and rules.rules[ranks.skipper] not in found:
            fate = _fate(analysis, rules, ranks)
            if fate is not None and jumps_of(analysis).may_be_entered(rules.condition):
                found[rules.rules[ranks.skipper]] = (rules.condition, fate)
    for rule, (condition, fate) in list(found.items())[:1]:
        edits = dict.fromkeys(filter(None, (_addition(spec, each) for each in found)))
        yield Diagnostic(
            code="carriage-return",
            severity=Severity.INFO,
            span=rule.pattern.span,
            message=f'{named(rule)} does not skip "\\r"{in_condition(spec, condition)}, '
            f"so at each Windows line end {fate}",
            example=_EXAMPLE,
            condition=condition,
            related=tuple(
                Related(other.pattern.span, "nor does this rule") for other in found if other is not rule
            ),
            help="skip it as a blank",
            fixes=(Fix('Skip "\\r" too', tuple(edits)),) if edits else (),
        )


def _ranks(matcher: Matcher, budget: Budget) -> _Ranks | None:
    """None unless the condition knows of blanks or line ends, and not of `\\r`."""
    position = matcher.line_positions[-1]
    blank, newline, stray = (winner(matcher, text, position, budget) for text in (" ", "\n", "\x01"))
    length, ranks = matcher.longest_match(_EXAMPLE, position, budget)
    skipper = newline if blank is None or blank == stray else blank
    if newline is None or skipper is None or skipper == stray or length > 1:
        return None
    if ranks[:1] != ([] if stray is None else [stray]) or (
        stray is not None and matcher.rules[stray].regex.longest != 1
    ):
        return None
    # Where letters and digits go the same way, that is the rule for ordinary text.
    if stray is not None and all(winner(matcher, text, position, budget) == stray for text in "aA1"):
        return None
    return _Ranks(skipper=skipper, newline=newline, stray=stray)


def _fate(analysis: Analysis, rules: RuleSet, ranks: _Ranks) -> str | None:
    """What becomes of the `\\r`, if that is other than what becomes of a blank."""
    spec, jumps, condition = analysis.spec, jumps_of(analysis), rules.condition

    def outcomes(rank: int) -> tuple[Outcome, ...]:
        return jumps.behaviour.outcomes(rules.rules[rank], condition).each

    if ranks.stray is not None and rules.rules[ranks.stray] in jumps.giving_back:
        return None
    skipping = outcomes(ranks.skipper)
    if not jumps.stays(rules.rules[ranks.skipper], condition) or any(
        o.exit is Exit.RETURNS for o in skipping
    ):
        return None
    is_silent = not any(outcome.calls or outcome.uses(Op.ECHO) for outcome in skipping)
    # A highlighter marks its blanks, and is given one line at a time.
    if not is_silent and any(outcome.exit is Exit.RETURNS for outcome in outcomes(ranks.newline)):
        return None
    if ranks.stray is None and spec.unmatched is Unmatched.FAIL:
        return f"the scanner {spec.dialect.failure_phrase}"
    taking = () if ranks.stray is None else outcomes(ranks.stray)

    def taker() -> str:
        return (
            "the default rule" if ranks.stray is None else f"the rule on line {rules.rules[ranks.stray].line}"
        )

    if taking and all(outcome.exit is Exit.RETURNS or outcome.stops for outcome in taking):
        return f"{taker()} {'ends the scan' if taking[0].stops else 'returns a token'}"
    if taking and not all(outcome.uses(Op.ECHO) for outcome in taking):
        complains = all(outcome.calls for outcome in taking) and (is_silent or any(map(_reports, taking)))
        return f"{taker()} takes it for a stray character" if complains else None
    # A filter is meant to copy what it does not know.
    feeds_parser = is_silent and any(
        outcome.exit is Exit.RETURNS for rank in range(min(len(rules.rules), 8)) for outcome in outcomes(rank)
    )
    return f"{taker()} echoes it" if feeds_parser else None


def _reports(outcome: Outcome) -> bool:
    return any(may_not_return(call.name) for call in outcome.calls)


def _addition(spec: Spec, rule: Rule) -> Edit | None:
    """Into the class that holds the blank, be that in the rule or in a definition."""
    written = spec.dialect.writer(spec.alphabet_size).chars(CharSet.of("\r"))
    for pattern in (rule.pattern, *(each.pattern for each in spec.reached_definitions([rule.pattern]))):
        for members in pattern.classes:
            blanks = [item for item in members.items if item.first == item.last and chr(item.first) in " \t"]
            if blanks and not members.negated:
                # Where characters are quoted, blanks stand between them.
                gap = " " if written[0] == written[-1] else ""
                return Edit(pattern.span.part(blanks[-1].end, blanks[-1].end), gap + written)
    return None
