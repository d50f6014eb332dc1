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
from ..analysis.fuel import Fuel
from ..analysis.liveness import explore
from ..analysis.rescans import Loops, looping_rules, rescans, suspect
from ..analysis.ruleset import RuleSet
from ..scanning.routes import route_to
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.dialect import Unmatched
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import quoted
from .undecided import undecided

_REPEATS_SHOWN = 10


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    reported: set[Rule] = set()
    cache, fuel = analysis.spec.cache, analysis.fuel(total=1.5)
    loops = cache.call(Loops, analysis.dfa)
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if not rules.is_whole or not exploration.is_complete:
            continue
        for rank, position in cache.call(looping_rules, rules.matcher, exploration, loops):
            rule = rules.rules[rank]
            unit = "" if rule in reported else _unit(rules, loops, rank, position, fuel)
            if unit is None:
                yield undecided(rule, "whether this rule can make scanning quadratic")
            elif unit:
                reported.add(rule)
                yield _finding(analysis, rules, rule, unit, fuel)


def _unit(rules: RuleSet, loops: Loops, rank: int, position: bool, fuel: Fuel) -> str | None:
    """A unit whose tokens all have plain actions; "" if there is none, and None if the budget ends."""
    found = fuel.prove(suspect, rules.matcher, loops, rank, position).value_or(None)
    if found is None:
        return None
    # Short actions are the quickest to read, and the likeliest to be plain.
    if not any(
        _is_plain(rules, token) for token in sorted(found.first_tokens, key=partial(_action_size, rules))
    ):
        return ""
    unit: str | None = ""
    for loop in found.loops:
        results = fuel.prove(rescans, rules.matcher, position, loop).value_or(None)
        if results is None:
            unit = None
        for rescan in results or ():
            if all(_is_plain(rules, token) for token in rescan.fallbacks):
                return rescan.unit
    return unit


def _action_size(rules: RuleSet, rank: int | None) -> int:
    return 0 if rank is None else rules.rules[rank].action.end - rules.rules[rank].action.start


def _is_plain(rules: RuleSet, rank: int | None) -> bool:
    """Whether the scanner surely goes straight on to the next token, in the same condition."""
    spec = rules.spec
    if rank is None:
        return spec.unmatched is Unmatched.ECHO
    effects = spec.effects(rules.rules[rank])
    return not (effects.may_jump or effects.moves or effects.may_stop or rules.matcher.rules[rank].rejects)


def _finding(analysis: Analysis, rules: RuleSet, rule: Rule, unit: str, fuel: Fuel) -> Diagnostic:
    spec, condition = analysis.spec, rules.condition
    route = route_to(analysis, condition, unit * _REPEATS_SHOWN, fuel)
    prefix, unit = spec.from_units(route or ""), spec.from_units(unit)
    family = f"{quoted(prefix)} and then {quoted(unit)}" if prefix else quoted(unit)
    return Diagnostic(
        "quadratic-scan",
        Severity.INFO,
        rule.pattern.span,
        f"on {family} repeated n times, {named(rule)} reads to the end and fails again for each token"
        f"{in_condition(spec, condition)}: n²/2 steps",
        prefix + unit * _REPEATS_SHOWN,
        condition if route is None else spec.initial,
        help="add a rule that accepts the unfinished text, or scan it in a condition of its own",
        family=(prefix, unit),
    )
