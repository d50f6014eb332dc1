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
from ..analysis.liveness import SEARCH_SHARE, unmatched_characters
from ..analysis.routes import mid_line_tokens
from ..analysis.ruleset import RuleSet
from ..automata.budget import Budget
from ..dialects.writing import Writer
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.wording import quoted
from .reporting import in_condition, layout
from .undecided import undecided


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    for rules in () if spec.is_fragment else analysis.rule_sets():
        # A condition with no rules of its own is unused, or is a state for other code to look at.
        if not rules.is_whole or (not rules.rules and len(spec.conditions) > 1):
            continue
        gaps = rules.remember("gaps", partial(analysis.attempt, partial(_gaps, rules), SEARCH_SHARE))
        if gaps is None:
            yield undecided(spec.condition_span(rules.condition), "whether some input matches no rule")
        elif gaps[True]:
            yield _finding(analysis, rules, gaps[True], _clearest(rules, gaps[True]), "")
        elif gaps[False]:
            example = analysis.attempt(partial(_in_mid_line, rules, gaps[False]), SEARCH_SHARE)
            if example is not None:
                yield _finding(analysis, rules, gaps[False], example, " in mid-line")


def _gaps(rules: RuleSet, budget: Budget) -> list[int]:
    """The unmatched characters in mid-line and at the start of a line."""
    dfa = rules.dfa
    return [
        0 if _matches_empty(rules, start, budget) else unmatched_characters(dfa, start, budget)
        for start in rules.starts
    ]


def _matches_empty(rules: RuleSet, start: int, budget: Budget) -> bool:
    """Then that rule is selected for want of a better, which is `empty-match`'s business."""
    return not rules.spec.dialect.has_default_rule and bool(rules.dfa.accepted(start, budget))


def _clearest(rules: RuleSet, gap: int) -> str:
    """A character that no token even starts with, if a readable one is there."""
    alphabet = rules.dfa.alphabet
    hopeless = gap & ~sum(rules.dfa.masks(rules.starts[True]))
    return alphabet.example(hopeless & alphabet.readable or gap)


def _in_mid_line(rules: RuleSet, gap: int, budget: Budget) -> str | None:
    """A token that leaves the scanner in mid-line and in this condition, and then a character of the gap."""
    for token, state in mid_line_tokens(rules, budget):
        if following := gap & unmatched_characters(rules.dfa, state, budget):
            return token + rules.dfa.alphabet.example(following)
    return None


def _finding(analysis: Analysis, rules: RuleSet, gap: int, example: str, where: str) -> Diagnostic:
    spec, dialect = analysis.spec, analysis.spec.dialect
    what = f"{quoted(example[-1])} on its own{where}{in_condition(spec, rules.condition)}"
    if gap == analysis.dfa.alphabet.well_formed:
        what += ", nor any other one character"
    elif gap & (gap - 1):
        what += f", nor any other of `{analysis.remember(('gap', gap), partial(_written, analysis, gap))}`"
    if not dialect.has_default_rule:
        outcome = "the scanner throws an error"
    else:
        outcome = "the scanner jams" if spec.default_rule_fails else "the default rule echoes it"
    fix = layout(analysis).addition(
        "Add a fallback rule", rules.condition, dialect.any_character, dialect.fallback_action
    )
    return Diagnostic(
        "unmatched-input",
        Severity.WARNING if spec.default_rule_fails else Severity.INFO,
        spec.condition_span(rules.condition),
        f"no rule matches {what}: {outcome}",
        spec.from_units(example),
        rules.condition,
        help=f"end with a rule for `{dialect.any_character}` that reports the character",
        fixes=tuple(filter(None, [fix])),
    )


def _written(analysis: Analysis, gap: int) -> str:
    spec, alphabet = analysis.spec, analysis.dfa.alphabet
    return Writer(spec.dialect.name, spec.alphabet_size).chars(alphabet.chars(gap), 40)
