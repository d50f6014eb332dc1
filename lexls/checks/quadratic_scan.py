r"""A family of inputs makes the scanner reread its text, about n²/2 steps for n characters.

Severity: info

The rule reads on in search of an ending that never comes. The scanner falls back to a short token, and
the next token starts the same search again. A megabyte of such input takes hours, which matters wherever
input comes from strangers. The finding gives a prefix, which may be empty, and a unit to repeat.

It is reported only where the actions of the short tokens surely leave the condition and the input alone.

## Bad

```flex
%%
[a-z]+":"  return LABEL;
.|\n       return OTHER;
```

## Good

```flex
%%
[a-z]+":"  return LABEL;
[a-z]+     return WORD;
.|\n       return OTHER;
```
"""

from collections.abc import Iterator
from functools import partial

from ..analysis.analysis import Analysis
from ..analysis.liveness import SEARCH_SHARE, explore
from ..analysis.rescans import Rescan, loops, rescans
from ..analysis.routes import route_to
from ..analysis.ruleset import RuleSet
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.model import Rule
from ..spec.wording import quoted
from .reporting import in_condition, named
from .undecided import undecided

_REPEATS_SHOWN = 10


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    reported: set[Rule] = set()
    for rules in analysis.rule_sets():
        if not rules.is_whole or not explore(analysis, rules).is_complete:
            continue
        by_rank: dict[int, list[list[Rescan] | None]] = {}
        for rank, position, loop in loops(analysis, rules) if _may_fall_back(rules) else ():
            if rules.rules[rank] not in reported:
                search = partial(analysis.attempt, partial(rescans, rules, position, loop), SEARCH_SHARE)
                by_rank.setdefault(rank, []).append(rules.remember(("rescans", position, loop), search))
        for rank, results in by_rank.items():
            units = [r.unit for found in results for r in found or () if _falls_back_plainly(rules, r)]
            if units:
                reported.add(rules.rules[rank])
                yield _finding(analysis, rules, rules.rules[rank], min(units, key=_plainness))
            elif None in results:
                yield undecided(rules.rules[rank], "whether this rule can make scanning quadratic")


def _may_fall_back(rules: RuleSet) -> bool:
    return any(regex.longest is None for regex in rules.regexes)


def _plainness(unit: str) -> tuple[int, bool, str]:
    return len(unit), not unit.isprintable(), unit


def _falls_back_plainly(rules: RuleSet, rescan: Rescan) -> bool:
    for rank in rescan.fallbacks:
        if rank is not None:
            effects = rules.spec.effects(rules.rules[rank])
            if effects.may_jump or effects.moves or effects.may_stop or rules.rejecting[rank]:
                return False
    return True


def _finding(analysis: Analysis, rules: RuleSet, rule: Rule, unit: str) -> Diagnostic:
    spec, condition = analysis.spec, rules.condition
    route = route_to(analysis, condition, unit * _REPEATS_SHOWN)
    prefix, unit = spec.from_units(route or ""), spec.from_units(unit)
    family = f"{quoted(prefix)} and then {quoted(unit)}" if prefix else quoted(unit)
    return Diagnostic(
        "quadratic-scan",
        Severity.INFO,
        rule.pattern.span,
        f"on {family} repeated n times, {named(rule)} reads to the end and fails again for each token"
        f"{in_condition(spec, condition)}: n²/2 steps",
        prefix + unit * _REPEATS_SHOWN,
        condition if route is None else spec.dialect.initial,
        help="add a rule that accepts the unfinished text, or scan it in a condition of its own",
        family=(prefix, unit),
    )
