r"""No input selects the rule, in any of its conditions.

Severity: warning

The scanner takes the longest match, and among equals the first rule. If earlier rules, alone or between
them, match everything that this one does, its action never runs. The usual case is a keyword below the
rule for identifiers. A rule whose action may `REJECT` hides nothing. A second `<<EOF>>` rule for a
condition is reported too.

In ocamllex a later rule can win too: by a match that `eof` makes longer, or by a shorter one in `shortest`.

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
from ..analysis.rivals import Rivals, matches_nothing, rivals
from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.search import walk
from ..edits.reordering import move_below
from ..edits.rules import is_redundant, layout, same_action
from ..spec.diagnostic import Diagnostic, Fix, Related, Severity
from ..spec.mentions import named
from ..spec.model import Rule, Spec
from .undecided import undecided

_RIVALS_TO_WEIGH = 20


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel()
    shadowed: dict[Rule, Rivals] = {}
    for rule, live in verdicts(analysis).items():
        if live is None:
            yield undecided(rule, "whether this rule can ever match")
        elif not live and not rule.conditions and not analysis.spec.has_errors:
            yield _in_no_condition(analysis, rule)
        elif not live and rule.conditions and not matches_nothing(analysis, rule):
            shadowed[rule] = rivals(analysis, rule, rule.conditions, fuel)
    moves = _moves_below(analysis, shadowed, fuel)
    for rule, winners in shadowed.items():
        finding = _shadowed(analysis, rule, winners, fuel)
        yield finding._replace(fixes=(moves[rule], *finding.fixes)) if rule in moves else finding
    for rule in analysis.spec.rules:
        if rule.is_eof and not rule.conditions:
            yield _second_eof(analysis, rule)


def _in_no_condition(analysis: Analysis, rule: Rule) -> Diagnostic:
    message = f"{named(rule)} can never match: it is in no declared {analysis.spec.dialect.condition_word}"
    return Diagnostic(
        "unreachable-rule", Severity.WARNING, rule.pattern.span, message, help="correct its prefix"
    )


def _moves_below(analysis: Analysis, shadowed: dict[Rule, Rivals], fuel: Fuel) -> dict[Rule, Fix]:
    """For the rules that one more general rule hides together, the one fix that revives them all."""
    hidden: dict[Rule, list[Rule]] = {}
    for rule, winners in shadowed.items():
        if len(winners.found) == 1 and winners.are_all and winners.win_by_order:
            rival = winners.earliest
            if not same_action(analysis.spec, rule, rival) and not _would_hide(analysis, rule, rival, fuel):
                hidden.setdefault(rival, []).append(rule)
    moves: dict[Rule, Fix] = {}
    for rival, rules in hidden.items():
        if len(rules) > 1 and (fix := move_below(analysis, rival, rules, fuel)):
            moves |= dict.fromkeys(rules, fix)
    return moves


def _shadowed(analysis: Analysis, rule: Rule, winners: Rivals, fuel: Fuel) -> Diagnostic:
    spec = analysis.spec
    if not winners.found:
        return _without_rival(analysis, rule, winners.are_all)
    advice, fixes = _remedy(analysis, rule, winners, fuel)
    # A spec may well mean to override a rule of a file that it shares with others.
    file = rule.span.source
    is_overridden = file is not spec.source and any(r.rule.span.source is not file for r in winners.found)
    taken = "all but the empty string" if _keeps_empty(spec, rule, winners) else "everything that it matches"
    return Diagnostic(
        code="unreachable-rule",
        severity=Severity.INFO if is_overridden else Severity.WARNING,
        span=rule.pattern.span,
        message=f"{named(rule)} can never match: {winners.take()} {taken}",
        example=spec.from_units(winners.found[0].example),
        condition=winners.found[0].condition,
        related=winners.related(spec),
        help=advice,
        fixes=tuple(filter(None, fixes)),
    )


def _without_rival(analysis: Analysis, rule: Rule, was_searched_in_full: bool) -> Diagnostic:
    spec = analysis.spec
    if not was_searched_in_full:
        reason = "earlier rules take all"
    elif spec.matches_end and rule.regex is not None and rule.regex.longest != 0:
        reason = f"`{spec.dialect.eof_pattern}` never runs out, so at the end of the input the scanner hangs"
    else:
        reason = "it matches only the empty string, which never wins"
    return Diagnostic(
        code="unreachable-rule",
        severity=Severity.WARNING,
        span=rule.pattern.span,
        message=f"{named(rule)} can never match: {reason}",
        help="remove the rule",
        fixes=tuple(filter(None, [layout(analysis).removal(rule, safe=False)])),
    )


def _keeps_empty(spec: Spec, rule: Rule, winners: Rivals) -> bool:
    """Whether the empty string is left to the rule, for all the good that does it."""
    first = winners.earliest
    if rule.regex is None or not rule.regex.nullable or spec.conditions[winners.found[0].condition].shortest:
        return False
    return not (spec.empty_match_wins and first.regex is not None and first.regex.nullable)


def _remedy(analysis: Analysis, rule: Rule, winners: Rivals, fuel: Fuel) -> tuple[str, list[Fix | None]]:
    spec, edits, first = analysis.spec, layout(analysis), winners.earliest
    if is_redundant(spec, rule, winners):
        return "remove it: what beats it has the same action", [edits.removal(rule, safe=True)]
    fixes = [edits.removal(rule, safe=False)]
    if not winners.win_by_order:
        advice = "remove it, or narrow what beats it; their order makes no difference"
    elif first.regex is rule.regex and first.conditions == rule.conditions:
        advice = "the two patterns are the same: merge their actions, or remove one"
    elif any(_would_hide(analysis, rule, rival.rule, fuel) for rival in winners.found[:_RIVALS_TO_WEIGH]):
        advice = "remove it, or narrow what beats it; moved up, it would hide another rule"
    else:
        advice = f"move it above line {first.line}, or remove it"
        fixes.insert(0, edits.move_above(rule, first))
    condition = spec.conditions[winners.found[0].condition]
    if condition.declaration and any(rule.prefixes()) and not any(first.prefixes()):
        advice += f"; line {first.line} is active in `{condition.name}` unless you "
        advice += "declare that with `%x`" if spec.dialect.has_exclusive_conditions else "give it a prefix"
    return advice, fixes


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
