r"""flex will split the match at the wrong place.

Severity: warning

When both sides of `/` vary in length, flex ends the token at the last place where the head matched,
without checking that the rest matches the trailing context. If the head can run on into the context, the
token is too long. The example is an input on which that happens. JFlex splits correctly.

## Bad

```flex
%%
[a-z]+/[a-z0-9]+":"  return STEM;
```

## Good

```flex
%%
[a-z]+/[0-9]+":"  return STEM;
```
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate

from ..analysis.analysis import Analysis
from ..analysis.fuel import OutOfFuel
from ..analysis.liveness import live_rules, rival_starts
from ..analysis.matcher import Matcher
from ..analysis.wins import Starts
from ..automata.budget import Budget
from ..automata.lazy import DEAD
from ..automata.search import walk
from ..scanning.mid_line import from_line_start
from ..spec.diagnostic import Diagnostic, Severity
from ..spec.mentions import named
from ..spec.wording import quoted
from .undecided import undecided

# The states of: the whole rule, its rivals, its head, and its tail since the head last matched.
_Node = tuple[int, int, int, int]


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel()
    for rule in live_rules(analysis):
        for rules in map(analysis.rule_set, rule.conditions) if rule.variable_split else ():
            rank = rules.rank(rule)
            found = fuel.prove(_wrong_split, rules.matcher, rank, rival_starts(analysis, rules, rank))
            if isinstance(found, OutOfFuel):
                yield undecided(rule, "whether this rule's trailing context is split correctly")
                break
            text, token = map(spec.from_units, found.value)
            if text:
                example = from_line_start(analysis, rule, rules.condition, found.value[0], fuel)
                yield Diagnostic(
                    "dangerous-trailing-context",
                    Severity.WARNING,
                    rule.pattern.span,
                    f"on {quoted(text)}, {named(rule)} takes {quoted(token)}, which runs into its context",
                    example and spec.from_units(example),
                    rules.condition,
                    help="give one side of `/` a fixed length, or match both and call `yyless`",
                )
                break


def _wrong_split(matcher: Matcher, rank: int, starts: Starts, budget: Budget) -> tuple[str, str]:
    """An input that the rule wins, and the token that flex makes of it; both empty if all is well."""
    dfa, rule = matcher.dfa, matcher.rules[rank]
    assert rule.tail is not None
    head_start, tail_start = dfa.pattern(rule.head, budget), dfa.pattern(rule.tail, budget)

    def restarted(head: int, tail: int) -> int:
        return tail_start if dfa.accepted(head, budget) else tail

    def edges(node: _Node) -> Iterator[tuple[int, _Node]]:
        own, others, head, tail = node
        heads = list(dfa.paired_edges(own, head, budget))
        tails = list(dfa.paired_edges(own, tail, budget))
        for mask, (own_next, others_next) in dfa.paired_edges(own, others, budget):
            for head_mask, (_, head_next) in heads:
                for tail_mask, (_, tail_next) in tails if mask & head_mask else ():
                    if common := mask & head_mask & tail_mask:
                        yield common, (own_next, others_next, head_next, restarted(head_next, tail_next))

    def search(position: bool, others: int) -> tuple[str, str]:
        start = (matcher.rules[rank].pattern, others, head_start, restarted(head_start, DEAD))
        for (own, state, _, tail), path in walk(dfa.alphabet, start, edges, budget, nonempty=True):
            is_wrong = dfa.accepted(own, budget) and not dfa.accepted(tail, budget)
            if is_wrong and matcher.earlier_winner(rank, dfa.accepted(state, budget), position) is None:
                text = path.text(dfa.alphabet)
                heads = accumulate(text, partial(dfa.run, budget=budget), initial=head_start)
                return text, text[: max(at for at, head in enumerate(heads) if dfa.accepted(head, budget))]
        return "", ""

    # Most rules split every match correctly, and that is far quicker to see with no rivals.
    if not search(True, DEAD)[0]:
        return "", ""
    found = (search(*start) for start in starts)
    return next((split for split in found if split[0]), ("", ""))
