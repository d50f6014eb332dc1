r"""A condition's DFA passes the state budget.

Severity: warning

Some patterns need a number of states that doubles with each character, because the scanner must
remember its last n characters. The generator will then take minutes, run out of memory, or write huge
tables. The finding is at the rule that multiplies the states, and names the part that does.

The other rules of the condition are still decided one by one. `quadratic-scan` and `backing-up` need
the whole DFA and are not run there. The budget is `max-states`.

## Bad

```flex
%%
[01]*1[01]{24}  return MARKED;
```

## Good

```flex
%%
[01]{25,}  return yytext[yyleng - 25] == '1' ? MARKED : PLAIN;
```
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain

from ..analysis.analysis import Analysis
from ..analysis.liveness import SEARCH_SHARE, explore
from ..analysis.ruleset import RuleSet
from ..automata.budget import Budget
from ..automata.regex import Regex, Repeat, substitute
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.model import Rule
from ..spec.source import Span
from ..spec.wording import excerpt
from .reporting import in_condition, named
from .undecided import undecided

_REPEATS_TO_TRY = 4
# A pattern with this many more states than characters is growing by itself.
_GROWTH = 4
_PLAINLY_MANY = 500


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    blamed: set[Rule] = set()
    for rule in spec.rules:
        if rule.regex is not None and rule.index not in analysis.patterns:
            blamed.add(rule)
            yield _finding(analysis, rule, f"the complement in {named(rule)} needs too large a DFA", None, ())
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if exploration.is_complete:
            continue
        sizes = rules.remember("sizes", partial(_states_by_rank, analysis, rules))
        built = max(map(len, exploration.states.values()))
        is_proven = built > analysis.max_states
        # If time ran out before the states did, blame only a rule that plainly accounts for them alone.
        least = max(sizes.values(), default=0) // 2 if is_proven else max(built // 4, _PLAINLY_MANY)
        growing = [r for r, size in sizes.items() if size >= max(least, _GROWTH * rules.regexes[r].size)]
        if not growing and not is_proven:
            if blamed.isdisjoint(rules.rules):
                yield undecided(
                    spec.condition_span(rules.condition), f"how many states `{rules.condition}` has"
                )
            continue
        ranked = sorted(sizes, key=lambda rank: (-sizes[rank], rank))
        for rank in growing or ranked[:1]:
            rule = rules.rules[rank]
            if rule not in blamed:
                blamed.add(rule)
                partners = () if growing else [rules.rules[other] for other in ranked[1:4]]
                verb = "multiplies the states of the DFA" if growing else "adds the most states to the DFA"
                message = f"{named(rule)} {verb}{in_condition(spec, rules.condition)}"
                related = tuple(Related(other.pattern.span, "this rule adds many too") for other in partners)
                yield _finding(analysis, rule, message, sizes[rank] if growing else 0, related)


def _finding(
    analysis: Analysis, rule: Rule, message: str, size: int | None, related: tuple[Related, ...]
) -> Diagnostic:
    part = None if size == 0 else _multiplier(analysis, rule, size or analysis.max_states)
    message += f", past the budget of {analysis.max_states:,} states"
    if part is not None:
        message += f"; the cause is {excerpt(part.text)}"
        related = (Related(part, "without this repeat, the states are few"), *related)
    advice = "match more loosely and check the rest in the action, or raise `max-states`"
    return Diagnostic(
        "state-explosion", Severity.WARNING, rule.pattern.span, message, related=related, help=advice
    )


def _states_by_rank(analysis: Analysis, rules: RuleSet) -> dict[int, int]:
    """How many states of its own each rule went through in the part of the DFA that was built."""
    dfa, states = rules.dfa, chain.from_iterable(explore(analysis, rules).states.values())
    counts = Counter(map(dfa.owner, set(chain.from_iterable(map(dfa.members, states)))))
    return {rank: counts[pattern] for rank, pattern in enumerate(rules.patterns)}


def _multiplier(analysis: Analysis, rule: Rule, size: int) -> Span | None:
    """A repeat such that, with one copy in its place, the rule has far fewer states."""
    whole = rule.regex
    assert whole is not None
    definitions = analysis.spec.definitions_used_by([rule.pattern]).values()
    places: dict[Repeat, Span] = {}
    for pattern in [rule.pattern, *(definition.pattern for definition in definitions)]:
        for part in pattern.parts():
            if isinstance(part.regex, Repeat) and part.regex.most != 1:
                places.setdefault(part.regex, pattern.locate(part))
    # A count is likelier to be the author's mistake than the `*` that it multiplies.
    for node in sorted(places, key=lambda node: -max(node.least, node.most or 0))[:_REPEATS_TO_TRY]:
        tamed = partial(_is_small, analysis, substitute(whole, node, node.body), size // 2)
        if analysis.remember(("tamed", whole, node), partial(analysis.attempt, tamed, 5 * SEARCH_SHARE)):
            return places[node]
    return None


def _is_small(analysis: Analysis, regex: Regex, most: int, budget: Budget) -> bool:
    return len(analysis.dfa.reachable([analysis.dfa.pattern(regex, budget)], budget)) <= most
