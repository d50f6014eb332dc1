r"""No input selects the rule, in any of its conditions.

Severity: warning

The scanner takes the longest match, and among equals the first rule. If earlier rules, alone or between
them, match everything that this one does, its action never runs. The usual case is a keyword below the
rule for identifiers. A rule whose action may `REJECT` hides nothing. A second `<<EOF>>` rule for a
condition is reported too.

A rule in an included file that only the including spec beats is info, since other specs may need it.

`--fix` removes the rule only if every rule that beats it has the same action, and no comment goes with it.

## Bad

```flex
%%
[a-z]+   return NAME;
"until"  return UNTIL;
```

## Good

```flex
%%
"until"  return UNTIL;
[a-z]+   return NAME;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.liveness import verdicts
from ..analysis.rivals import rivals
from ..automata.budget import Budget
from ..automata.lazy import DEAD, LazyDfa
from ..automata.search import walk
from ..edits.rules import is_redundant, layout, same_action
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import named
from ..spec.model import Rule
from .undecided import undecided

_RIVALS_TO_WEIGH = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel()
    for rule, live in verdicts(analysis).items():
        if live is None:
            yield undecided(rule, "whether this rule can ever match")
        elif not live and analysis.patterns[rule] != DEAD and rule.conditions:
            yield _shadowed(analysis, rule, fuel)
    for rule in analysis.spec.rules:
        if rule.is_eof and not rule.conditions:
            yield _second_eof(analysis, rule)


def _shadowed(analysis: Analysis, rule: Rule, fuel: Fuel) -> Diagnostic:
    spec, edits = analysis.spec, layout(analysis)
    winners = rivals(analysis, rule, rule.conditions, fuel)
    finding = Diagnostic(
        "unreachable-rule", Severity.WARNING, rule.pattern.span, f"{named(rule)} can never match"
    )
    if not winners.found:
        only_empty = winners.are_all
        reason = (
            "it matches only the empty string, which never wins" if only_empty else "earlier rules take all"
        )
        fixes = tuple(filter(None, [edits.removal(rule, safe=False)]))
        return finding._replace(message=f"{finding.message}: {reason}", help="remove the rule", fixes=fixes)
    first, redundant = winners.earliest, is_redundant(spec, rule, winners)
    removal = edits.removal(rule, safe=redundant)
    if redundant:
        advice, choices = "remove it: what beats it has the same action", [removal]
    elif first.regex is rule.regex and first.conditions == rule.conditions:
        advice, choices = "the two patterns are the same: merge their actions, or remove one", [removal]
    elif any(_would_hide(analysis, rule, rival.rule, fuel) for rival in winners.found[:_RIVALS_TO_WEIGH]):
        advice, choices = (
            "remove it, or narrow what beats it; moved up, it would hide another rule",
            [removal],
        )
    else:
        advice = f"move it above line {first.line}, or remove it"
        choices = [edits.move_above(rule, first), removal]
    condition = spec.conditions[winners.found[0].condition]
    if condition.declaration and any(rule.prefixes()) and not any(first.prefixes()) and not redundant:
        advice += f"; line {first.line} is active in `{condition.name}` unless you declare that with `%x`"
    assert rule.regex is not None
    # A spec may well mean to override a rule of a file that it shares with others.
    file = rule.span.source
    is_overridden = file is not spec.source and any(r.rule.span.source is not file for r in winners.found)
    return finding._replace(
        severity=Severity.INFO if is_overridden else Severity.WARNING,
        message=f"{finding.message}: {winners.take()} "
        + ("all but the empty string" if rule.regex.nullable else "everything that it matches"),
        example=spec.from_units(winners.found[0].example),
        condition=winners.found[0].condition,
        related=winners.related(spec),
        help=advice,
        fixes=tuple(filter(None, choices)),
    )


def _would_hide(analysis: Analysis, rule: Rule, rival: Rule, fuel: Fuel) -> bool:
    if (
        not set(rival.conditions) <= set(rule.conditions)
        or rule.pattern.at_line_start > rival.pattern.at_line_start
    ):
        return False
    return fuel.prove(_covers, analysis.dfa, analysis.patterns[rule], analysis.patterns[rival]).value_or(
        False
    )


def _covers(dfa: LazyDfa, wider: int, narrower: int, budget: Budget) -> bool:
    """Whether one pattern matches every non-empty string that the other does."""
    start = (narrower, wider)
    pairs = walk(dfa.alphabet, start, lambda pair: dfa.paired_edges(*pair, budget), budget, nonempty=True)
    return all(dfa.accepted(own, budget) or not dfa.accepted(theirs, budget) for (theirs, own), _ in pairs)


def _second_eof(analysis: Analysis, rule: Rule) -> Diagnostic:
    spec = analysis.spec
    listed = [name.text for prefix in rule.prefixes() for name in prefix.names] or list(spec.conditions)
    others = list(
        dict.fromkeys(filter(None, (spec.eof_rule(name) for name in listed if name in spec.conditions)))
    )
    redundant = bool(others) and all(same_action(spec, rule, other) for other in others)
    return Diagnostic(
        "unreachable-rule",
        Severity.WARNING,
        rule.pattern.span,
        f"this `{spec.dialect.eof_pattern}` rule never runs: "
        f"each of its {spec.dialect.condition_word}s has another",
        related=tuple(Related(other.pattern.span, "this one runs instead") for other in others),
        help="remove it, or list the conditions that each is for",
        fixes=tuple(filter(None, [layout(analysis).removal(rule, safe=redundant)])),
    )
