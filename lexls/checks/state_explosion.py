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
from ..spec.pattern import PartKind
from ..spec.source import Span
from ..spec.wording import excerpt
from .reporting import in_condition, named
from .undecided import undecided

_REPEATS_TO_TRY = 4
# A pattern with this many more states than characters is growing by itself.
_GROWTH = 4


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec = analysis.spec
    blamed: set[Rule] = set()
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if exploration.is_complete:
            continue
        built = max(map(len, exploration.states.values()))
        if built > analysis.max_states or (
            exploration.had_full_budget and _is_multiplying(analysis, rules, built)
        ):
            yield from _blame(analysis, rules, built, blamed)
        elif blamed.isdisjoint(rules.rules):
            yield undecided(spec.condition_span(rules.condition), f"how many states `{rules.condition}` has")
    for rule in analysis.exploded_complements:
        message = f"the complement in {named(rule)} needs a DFA that passes the state budget"
        yield _finding(rule, message, _multiplier(analysis, rule, analysis.max_states))


def _is_multiplying(analysis: Analysis, rules: RuleSet, built: int) -> bool:
    """Whether the states built in time have outgrown all the patterns, or one that accounts for most."""
    sizes = rules.remember("sizes", partial(_states_by_rank, analysis, rules))
    return built > _GROWTH * sum(regex.size for regex in rules.regexes) or any(
        size > max(built // 2, _GROWTH * rules.regexes[rank].size) for rank, size in sizes.items()
    )


def _blame(analysis: Analysis, rules: RuleSet, built: int, blamed: set[Rule]) -> Iterator[Diagnostic]:
    sizes = rules.remember("sizes", partial(_states_by_rank, analysis, rules))
    ranked = sorted(sizes, key=lambda rank: (-sizes[rank], rank))
    growing = [r for r in ranked if sizes[r] >= max(sizes[ranked[0]] // 2, _GROWTH * rules.regexes[r].size)]
    dfa = f"the DFA{in_condition(analysis.spec, rules.condition)}"
    if built > analysis.max_states:
        extent = f"past the budget of {analysis.max_states:,} states"
    else:
        extent = "past what the budget has time for"
    for rank in growing or ranked[:1]:
        rule = rules.rules[rank]
        if rule in blamed:
            continue
        blamed.add(rule)
        if growing:
            message = f"{named(rule)} multiplies the states of {dfa}, {extent}"
            yield _finding(rule, message, _multiplier(analysis, rule, sizes[rank]))
        else:
            others = (Related(rules.rules[r].pattern.span, "this rule adds many too") for r in ranked[1:4])
            message = f"the rules together take {dfa} {extent}; {named(rule)} adds the most"
            yield _finding(rule, message, None)._replace(related=tuple(others))


def _finding(rule: Rule, message: str, part: Span | None) -> Diagnostic:
    return Diagnostic(
        "state-explosion",
        Severity.WARNING,
        rule.pattern.span,
        message if part is None else f"{message}; the cause is {excerpt(part.text)}",
        related=() if part is None else (Related(part, "without this repeat, the states are few"),),
        help="match more loosely and check the rest in the action, or raise `max-states`",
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
            if part.kind is PartKind.REPEAT and isinstance(part.regex, Repeat) and part.regex.most != 1:
                places.setdefault(part.regex, pattern.locate(part))
    # A count is likelier to be the author's mistake than the `*` that it multiplies.
    for node in sorted(places, key=lambda node: -max(node.least, node.most or 0))[:_REPEATS_TO_TRY]:
        tamed = partial(_is_small, analysis, substitute(whole, node, node.body), size // 2)
        if analysis.remember(("tamed", whole, node), partial(analysis.attempt, tamed, 5 * SEARCH_SHARE)):
            return places[node]
    return None


def _is_small(analysis: Analysis, regex: Regex, most: int, budget: Budget) -> bool:
    return len(analysis.dfa.reachable([analysis.dfa.pattern(regex, budget)], budget)) <= most
