r"""A live rule has an alternative that earlier rules always take, or that it repeats.

Severity: info

The rule works, so no generator says a word, but one of the spellings that it lists never reaches its
action. Catch-alls such as `.|\n` are not reported.

`--fix` removes a repeat, or an alternative whose strings all go to rules with the same action.

## Bad

```flex
%%
[a-z]+      return NAME;
"%"|"mod"   return REMAINDER;
```

## Good

```flex
%%
"%"|"mod"   return REMAINDER;
[a-z]+      return NAME;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.liveness import can_win, live_rules
from ..analysis.rivals import rivals
from ..automata.regex import Alt, Chars, Regex, concat, factors
from ..edits.rules import is_redundant, layout
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ..spec.model import Rule
from ..spec.pattern import Part, PartKind, TokenKind
from ..spec.wording import excerpt
from .undecided import undecided

# `.` leaves out up to seven line ends.
_CATCH_ALL_GAP = 8


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel()
    for rule in live_rules(analysis):
        root = rule.pattern.head
        if root is None or type(root.regex) is not Alt or rule.pattern.pasted:
            continue
        while root.kind is PartKind.GROUP:
            root = root.children[0]
        if root.kind is PartKind.ALTERNATION and not _is_catch_all(analysis, root):
            yield from _check(analysis, rule, root.children, fuel)


def _is_catch_all(analysis: Analysis, choice: Part) -> bool:
    alphabet = analysis.dfa.alphabet
    masks = [alphabet.mask(o.regex.charset) for o in choice.children if isinstance(o.regex, Chars)]
    return any((alphabet.well_formed & ~mask).bit_count() <= _CATCH_ALL_GAP for mask in masks)


def _check(analysis: Analysis, rule: Rule, options: tuple[Part, ...], fuel: Fuel) -> Iterator[Diagnostic]:
    spec, pattern = analysis.spec, rule.pattern
    first_like: dict[tuple[Regex, ...], Part] = {}
    for index, option in enumerate(options):
        span = pattern.locate(option)
        first = first_like.setdefault(tuple(factors(option.regex)), option)
        if first is not option:
            yield Diagnostic(
                "dead-alternative",
                Severity.INFO,
                span,
                f"the alternative {excerpt(span.text)} is there twice",
                related=(Related(pattern.locate(first), "the first is here"),),
                help="remove it, unless another was meant",
                fixes=_removal(analysis, rule, options, index, safe=True),
            )
            continue
        regex = option.regex if pattern.tail is None else concat([option.regex, pattern.tail.regex])
        if regex.nullable and (regex.longest == 0 or spec.empty_match_wins):
            continue
        wins = _wins_somewhere(analysis, rule, regex, fuel)
        if wins is None:
            yield undecided(span, "whether this alternative can ever match")
        elif not wins and (winners := rivals(analysis, rule, rule.conditions, fuel, regex)).found:
            safe, rival = is_redundant(spec, rule, winners), winners.earliest
            may_move = winners.win_by_order and not safe
            move = layout(analysis).move_above(rule, rival) if may_move else None
            yield Diagnostic(
                "dead-alternative",
                Severity.INFO,
                span,
                f"the alternative {excerpt(span.text)} never matches: {winners.take()} its strings",
                spec.from_units(winners.found[0].example),
                winners.found[0].condition,
                winners.related(spec),
                f"move the rule above line {rival.line}, or remove the alternative"
                if may_move
                else "remove it",
                (*filter(None, [move]), *_removal(analysis, rule, options, index, safe)),
            )


def _wins_somewhere(analysis: Analysis, rule: Rule, regex: Regex, fuel: Fuel) -> bool | None:
    verdict: bool | None = False
    for rules in map(analysis.rule_set, rule.conditions):
        here = can_win(analysis, rules, rules.rank(rule), regex, fuel)
        if here:
            return True
        if here is None:
            verdict = None
    return verdict


def _removal(
    analysis: Analysis, rule: Rule, options: tuple[Part, ...], index: int, safe: bool
) -> tuple[Fix, ...]:
    pattern = rule.pattern
    start, end = (
        (options[index - 1].end, options[index].end) if index else (options[0].start, options[1].start)
    )
    text = pattern.span.text
    # Some characters mean something else once they come first or last.
    if (start == 0 and text[end] in "^<%") or (end == len(text) and text[start - 1] == "$"):
        return ()
    has_comment = any(t.kind is TokenKind.COMMENT and start <= t.start < end for t in pattern.tokens)
    safe &= pattern.tail is None and not has_comment and pattern.span.source is analysis.spec.source
    # An alternative may bind a variable, and to one reader it may change what the others mean.
    safe &= not rule.bound and not analysis.spec.other_readings
    return (Fix("Remove the alternative", (Edit(pattern.span.part(start, end), ""),), safe),)
