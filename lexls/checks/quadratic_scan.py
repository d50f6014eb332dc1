r"""A family of inputs makes the scanner reread its text, about n²/2 steps for n characters.

Severity: info

The rule reads on in search of an ending that never comes. The scanner falls back to a short token, and
the next token starts the same search again. A megabyte of such input takes hours, which matters wherever
input comes from strangers. The finding gives a prefix, which may be empty, and a unit to repeat.

It is reported only where the actions of the short tokens surely leave the condition and the input alone.
Rules that are slow on the same unit share one finding. It is a hint where the input has to open a string or
a comment and never close it, since nearly every rule for those has that weakness.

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
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.delimiters import delimited_rules
from ..analysis.fuel import Fuel, OutOfFuel
from ..analysis.liveness import Exploration, explore
from ..analysis.matcher import Matcher
from ..analysis.rescans import Loops, Rescan, Suspect, first_rescan, own_units, rescan_of, suspects
from ..analysis.ruleset import RuleSet
from ..scanning.jumps import jumps_of
from ..scanning.routes import routes_of
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.dialect import Unmatched
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import quoted
from .undecided import undecided
from .unused_ignore import is_silenced

IS_BY_EXAMPLE = True
_CODE = "quadratic-scan"
_REPEATS_SHOWN = 10


class _SlowRule(NamedTuple):
    rule: Rule
    condition: str
    unit: str


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    groups: dict[tuple[str, Severity], list[_SlowRule]] = {}
    reported: set[Rule] = set()
    cache, fuel = analysis.spec.cache, analysis.fuel(total=1)
    loops = cache.call(Loops, analysis.dfa)
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if not rules.is_whole or not exploration.is_complete:
            continue
        for rank, rescans, are_all in fuel.recall(_promising, rules.matcher, exploration, loops):
            rule = rules.rules[rank]
            unit = "" if rule in reported else _unit(analysis, rules, rescans, are_all)
            if unit is None:
                yield undecided(rule, "whether this rule can make scanning quadratic")
            elif unit:
                reported.add(rule)
                slow = _SlowRule(rule=rule, condition=rules.condition, unit=unit)
                pairs = delimited_rules(analysis).get(rule, ())
                severity = Severity.HINT if any(pair.is_marked for pair in pairs) else Severity.INFO
                if is_silenced(analysis, rule.pattern.span, _CODE):
                    yield _finding(analysis, [slow], severity)
                else:
                    groups.setdefault((unit, severity), []).append(slow)
    for (_, severity), group in groups.items():
        yield _finding(analysis, group, severity)


def _promising(
    matcher: Matcher, exploration: Exploration, loops: Loops, fuel: Fuel
) -> list[tuple[int, list[Rescan], bool]]:
    """The rank of each suspect that its pattern does not clear, with what `_rescans` gives."""
    found = ((each.rank, *_rescans(matcher, each, fuel)) for each in suspects(matcher, exploration, loops))
    return [(rank, rescans, are_all) for rank, rescans, are_all in found if rescans or not are_all]


def _unit(analysis: Analysis, rules: RuleSet, rescans: list[Rescan], are_all: bool) -> str | None:
    """A unit whose tokens all have plain actions; "" if there is none, and None if the fuel has ended."""
    for rescan in rescans:
        if all(_is_plain(analysis, rules, rank) for rank in rescan.fallbacks):
            return rescan.unit
    return "" if are_all else None


def _rescans(matcher: Matcher, suspect: Suspect, fuel: Fuel) -> tuple[list[Rescan], bool]:
    """Those in which the suspect reads in vain, shortest first, and whether the fuel lasted."""
    own = {loop: fuel.prove(own_units, matcher.dfa, loop) for loop in suspect.loops}
    units = {unit for answer in own.values() for unit in answer.value_or([])}
    answers = [fuel.prove(rescan_of, matcher, unit) for unit in sorted(units)]

    def found() -> list[Rescan]:
        rescans = filter(None, (answer.or_none for answer in answers))
        return [rescan for rescan in rescans if matcher.rules[suspect.rank].pattern in rescan.readers]

    if not found():
        possible = [loop for loop, answer in own.items() if answer.value_or([])]
        answers += [fuel.prove(first_rescan, matcher, suspect.at_line_start, loop) for loop in possible]
    are_all = not any(isinstance(answer, OutOfFuel) for answer in (*own.values(), *answers))
    return sorted(found(), key=lambda rescan: (len(rescan.unit), rescan.unit)), are_all


def _is_plain(analysis: Analysis, rules: RuleSet, rank: int | None) -> bool:
    """Whether the scanner surely goes straight on to the next token, in the same condition."""
    if rank is None:
        return analysis.spec.unmatched is Unmatched.ECHO
    jumps, rule = jumps_of(analysis), rules.rules[rank]
    # An action that names a jump seldom stays, and is often long.
    if (rule in jumps.jumping and not jumps.conditions_are_calls) or rule in jumps.giving_back:
        return False
    return jumps.stays(rule, rules.condition)


def _finding(analysis: Analysis, group: list[_SlowRule], severity: Severity) -> Diagnostic:
    spec, (rule, condition, unit) = analysis.spec, group[0]
    route = routes_of(analysis).prefix_for(condition, unit * _REPEATS_SHOWN)
    prefix, unit = spec.from_units(route.prefix if route else ""), spec.from_units(unit)
    family = f"{quoted(prefix)} and then {quoted(unit)}" if prefix else quoted(unit)
    return Diagnostic(
        code=_CODE,
        severity=severity,
        span=rule.pattern.span,
        message=f"on {family} repeated n times, {named(rule)} reads to the end and fails again for each token"
        f"{in_condition(spec, condition)}: n²/2 steps",
        example=prefix + unit * _REPEATS_SHOWN,
        condition=route.condition if route else condition,
        related=tuple(
            Related(other.rule.pattern.span, f"so does this rule{in_condition(spec, other.condition)}")
            for other in group[1:]
        ),
        help="add a rule that accepts the unfinished text, or scan it in a condition of its own",
        family=(prefix, unit),
    )
