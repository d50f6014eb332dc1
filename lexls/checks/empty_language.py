r"""The pattern matches nothing at all.

Severity: warning

Some part of it is an empty set of characters, or the complement of everything. The rule's action
never runs, and the input that it was written for goes to other rules.

## Bad

```flex
%%
[aeiou]{-}[a-z]+  return CONSONANTS;
```

## Good

```flex
%%
[a-z]{-}[aeiou]+  return CONSONANTS;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..analysis.rivals import matches_nothing
from ..automata.lazy import DEAD, LazyDfa
from ..edits.rules import layout
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import named
from ..spec.model import Rule
from ..spec.pattern import Part, PartKind
from ..spec.source import Span
from ..spec.wording import excerpt


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    fuel = analysis.fuel(each=1, total=1)
    for rule, pattern in analysis.patterns.items():
        if pattern == DEAD and matches_nothing(analysis, rule):
            part = _empty_part(analysis, rule, fuel)
            whole = part == rule.pattern.span
            yield Diagnostic(
                "empty-language",
                Severity.WARNING,
                rule.pattern.span,
                f"{named(rule)} matches nothing"
                + (_whole_reason(rule) if whole else f", because {excerpt(part.text)} is empty"),
                related=() if whole else (Related(part, "this part matches nothing"),),
                help="correct the pattern, or remove the rule",
                fixes=tuple(filter(None, [layout(analysis).removal(rule, safe=False)])),
            )


def _whole_reason(rule: Rule) -> str:
    written = rule.pattern.regex
    is_cut_down = written is not None and rule.regex is not written and not written.void
    return ", because no text follows the end of the input" if is_cut_down else ""


def _empty_part(analysis: Analysis, rule: Rule, fuel: Fuel) -> Span:
    """The smallest part that accounts for it, in the rule or in a definition."""

    def is_empty(part: Part | None) -> bool:
        if part is None:
            return False
        return fuel.prove(LazyDfa.pattern, analysis.dfa, part.regex).or_none == DEAD

    pattern, found = rule.pattern, rule.pattern.span
    candidates: tuple[Part | None, ...] = (pattern.head, pattern.tail)
    while part := next(filter(is_empty, candidates), None):
        found, candidates = pattern.locate(part), part.children
        if part.kind in (PartKind.OPERATION, PartKind.ALTERNATION):
            break
        definition = analysis.spec.definition_of(found.text.strip("{} \t"), found)
        if part.kind is PartKind.NAME and definition is not None and not pattern.pasted:
            pattern, candidates = definition.pattern, (definition.pattern.head,)
    return found
