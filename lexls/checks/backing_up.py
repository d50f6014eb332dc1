r"""The scanner can read past a token's end and have to back up.

Severity: off

A scanner that never backs up needs no record of its last match, and is faster with full tables.
Once selected, this check's findings are info; set its severity to `warning` to hold a spec to it. Each gives
the shortest input on which a rule fails after a shorter match. A rule for that input, usually an error,
stops it.

## Bad

```flex
%%
"..."  return ELLIPSIS;
"."    return DOT;
```

## Good

```flex
%%
"..."  return ELLIPSIS;
".."   return ERROR;
"."    return DOT;
```
"""

from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..analysis.fuel import OutOfFuel
from ..analysis.liveness import explore
from ..analysis.matcher import Matcher
from ..automata.budget import Budget
from ..automata.regex import literal
from ..automata.search import walk
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.dialect import Unmatched
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.wording import excerpt, quoted
from .undecided import undecided

IS_OPT_IN = True


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    writer = spec.dialect.writer(spec.alphabet_size)
    reported: set[Rule] = set()
    fuel = analysis.fuel(each=1, total=1)
    has_default_rule = spec.unmatched is Unmatched.ECHO or spec.fails_by_request
    for rules in analysis.rule_sets():
        if not rules.is_whole or not explore(analysis, rules).is_complete:
            continue
        found = fuel.prove(_failures, rules.matcher, has_default_rule)
        if isinstance(found, OutOfFuel):
            yield undecided(spec.condition_span(rules.condition), "where the scanner backs up")
        for rank, text in found.value_or({}).items():
            rule = rules.rules[rank]
            if rule not in reported:
                reported.add(rule)
                example = spec.from_units(text)
                yield Diagnostic(
                    "backing-up",
                    Severity.INFO,
                    rule.pattern.span,
                    f"the scanner backs up if {named(rule)} fails after {quoted(example)}"
                    + in_condition(spec, rules.condition),
                    example,
                    rules.condition,
                    help=f"add a rule that matches {excerpt(writer.pattern(literal(text), 200))}",
                )


def _failures(matcher: Matcher, has_default_rule: bool, budget: Budget) -> dict[int, str]:
    """By the first rule under way, a shortest input that ends past a match and in no match."""
    dfa = matcher.dfa
    found: dict[int, str] = {}

    # A node is a state, and whether a shorter match lies behind it. The start has None.
    def edges(node: tuple[int, bool | None]) -> list[tuple[int, tuple[int, bool | None]]]:
        state, behind = node
        is_match = bool(dfa.accepts[state]) if not has_default_rule else behind is not None
        on_text = [(mask, target) for mask, target in dfa.edges(state, budget) if mask != dfa.alphabet.end]
        return [(mask, (target, bool(behind) or is_match)) for mask, target in on_text]

    for position in matcher.line_positions:
        start: tuple[int, bool | None] = (matcher.starts[position], None)
        for (state, behind), path in walk(dfa.alphabet, start, edges, budget):
            if behind and not dfa.accepts[state]:
                rank = matcher.matching(dfa.patterns_in(state), position)[0]
                if rank not in found:
                    found[rank] = path.text(dfa.alphabet)
    return found
