r"""Some input matches no rule in a condition.

Severity: info

flex copies such a character to the output and goes on, so a stray byte vanishes from the token stream.
Under `%option nodefault` the scanner dies with "flex scanner jammed", and this is a warning. A JFlex
scanner throws an `Error`. `.` does not match a line end, and a character that only starts longer tokens,
as `!` starts `!=`, is unmatched when the rest does not follow.

## Bad

```flex
%option nodefault
%%
[0-9]+  return NUMBER;
.       return OTHER;
```

## Good

```flex
%option nodefault
%%
[0-9]+  return NUMBER;
.|\n    return OTHER;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.matcher import Matcher
from ..analysis.ruleset import RuleSet
from ..analysis.wins import unmatched_characters
from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..edits.rules import layout
from ..scanning.routes import mid_line_tokens
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.dialect import Dialect, Unmatched
from ..spec.mentions import in_condition
from ..spec.wording import quoted
from .undecided import undecided


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    for rules in () if spec.is_fragment else analysis.rule_sets():
        # A condition with no rules of its own is unused, or is a state for other code to look at.
        if not rules.is_whole or (not rules.rules and len(spec.conditions) > 1):
            continue
        gaps = fuel.prove(_gaps, rules.matcher).value_or(None)
        if gaps is None:
            yield undecided(spec.condition_span(rules.condition), "whether some input matches no rule")
        elif gaps[True]:
            yield _finding(analysis, rules, gaps[True], _clearest(rules.matcher, gaps[True]), "")
        elif gaps[False]:
            example = fuel.prove_afresh(partial(_in_mid_line, rules, gaps[False])).value_or(None)
            if example is not None:
                yield _finding(analysis, rules, gaps[False], example, " in mid-line")


def _gaps(matcher: Matcher, budget: Budget) -> list[int]:
    """The unmatched characters in mid-line and at the start of a line."""
    dfa, gaps = matcher.dfa, []
    for start in matcher.starts:
        # A rule that matches the empty string is selected for want of a better: `empty-match`'s business.
        matches_empty = matcher.empty_match_wins and dfa.accepted(start, budget)
        gaps.append(0 if matches_empty else unmatched_characters(dfa, start, budget))
    return gaps


def _clearest(matcher: Matcher, gap: int) -> str:
    """A character that no token even starts with, if a readable one is there."""
    alphabet = matcher.dfa.alphabet
    hopeless = gap & ~sum(matcher.dfa.masks(matcher.starts[True]))
    return alphabet.example(hopeless & alphabet.readable or gap)


def _in_mid_line(rules: RuleSet, gap: int, budget: Budget) -> str | None:
    """A token that leaves the scanner in mid-line and in this condition, and then a character of the gap."""
    for token, state in mid_line_tokens(rules, budget):
        if following := gap & unmatched_characters(rules.matcher.dfa, state, budget):
            return token + rules.matcher.dfa.alphabet.example(following)
    return None


def _finding(analysis: Analysis, rules: RuleSet, gap: int, example: str, where: str) -> Diagnostic:
    spec, dialect = analysis.spec, analysis.spec.dialect
    what = f"{quoted(example[-1])} on its own{where}{in_condition(spec, rules.condition)}"
    if gap == analysis.dfa.alphabet.well_formed:
        what += ", nor any other one character"
    elif gap & (gap - 1):
        what += f", nor any other of `{spec.cache.call(_written, dialect, analysis.dfa, gap)}`"
    fails = spec.unmatched is Unmatched.FAIL
    outcome = f"the scanner {dialect.failure_phrase}" if fails else "the default rule echoes it"
    fix = layout(analysis).addition(
        "Add a fallback rule", rules.condition, dialect.any_character, dialect.fallback_action
    )
    return Diagnostic(
        "unmatched-input",
        Severity.WARNING if spec.fails_by_request else Severity.INFO,
        spec.condition_span(rules.condition),
        f"no rule matches {what}: {outcome}",
        spec.from_units(example),
        rules.condition,
        help=f"end with a rule for `{dialect.any_character}` that reports the character",
        fixes=tuple(filter(None, [fix])),
    )


def _written(dialect: Dialect, dfa: LazyDfa, gap: int) -> str:
    return dialect.writer(dfa.alphabet.size).chars(dfa.alphabet.chars(gap), 40)
