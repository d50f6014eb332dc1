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
from itertools import chain, filterfalse

from ..analysis.analysis import Analysis
from ..analysis.fuel import SEARCH, Fuel, Proved
from ..analysis.liveness import Exploration, explore, had_full_fuel
from ..analysis.matcher import Matcher
from ..analysis.ruleset import RuleSet
from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Regex, Repeat, substitute
from ..spec.diagnostic import Diagnostic, Related, Severity
from ..spec.mentions import in_condition, named
from ..spec.model import Rule
from ..spec.pattern import PartKind
from ..spec.source import Span
from ..spec.wording import excerpt
from .undecided import undecided

_REPEATS_TO_TRY = 4
# A pattern with this many more states than characters is growing by itself.
_GROWTH = 4


def run(analysis: Analysis) -> Iterator[Diagnostic]:
    spec, fuel = analysis.spec, analysis.fuel(each=SEARCH / 5)
    blamed: set[Rule] = set()
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if exploration.is_complete:
            continue
        built = max(map(len, exploration.states.values()))
        if built > analysis.max_states or (
            had_full_fuel(analysis, rules) and _is_multiplying(analysis, rules, built)
        ):
            yield from _blame(analysis, rules, built, blamed, fuel)
        elif blamed.isdisjoint(rules.rules):
            yield undecided(spec.condition_span(rules.condition), f"how many states `{rules.condition}` has")
    for rule in filter(
        analysis.has_explosive_complement, filterfalse(analysis.patterns.__contains__, spec.rules)
    ):
        is_written = rule.pattern.regex is not None and rule.pattern.regex.has_complement
        message = f"{'the complement in ' * is_written}{named(rule)} needs a DFA that passes the state budget"
        yield _finding(rule, message, _multiplier(analysis, rule, analysis.max_states, fuel))


def _is_multiplying(analysis: Analysis, rules: RuleSet, built: int) -> bool:
    """Whether the states built in time have outgrown all the patterns, or one that accounts for most."""
    sizes = analysis.spec.cache.call(_states_by_rank, rules.matcher, explore(analysis, rules))
    return built > _GROWTH * sum(rule.regex.size for rule in rules.matcher.rules) or any(
        size > max(built // 2, _GROWTH * rules.matcher.rules[rank].regex.size) for rank, size in sizes.items()
    )


def _blame(
    analysis: Analysis, rules: RuleSet, built: int, blamed: set[Rule], fuel: Fuel
) -> Iterator[Diagnostic]:
    sizes = analysis.spec.cache.call(_states_by_rank, rules.matcher, explore(analysis, rules))
    ranked = sorted(sizes, key=lambda rank: (-sizes[rank], rank))
    growing = [
        r
        for r in ranked
        if sizes[r] >= max(sizes[ranked[0]] // 2, _GROWTH * rules.matcher.rules[r].regex.size)
    ]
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
            yield _finding(rule, message, _multiplier(analysis, rule, sizes[rank], fuel))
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


def _states_by_rank(matcher: Matcher, exploration: Exploration) -> dict[int, int]:
    """How many states of its own each rule went through in the part of the DFA that was built."""
    dfa, members = matcher.dfa, set[int]()
    for state in chain.from_iterable(exploration.states.values()):
        members.update(dfa.members(state))
    counts = Counter(map(dfa.owner, members))
    return {rank: counts[rule.pattern] for rank, rule in enumerate(matcher.rules)}


def _multiplier(analysis: Analysis, rule: Rule, size: int, fuel: Fuel) -> Span | None:
    """A repeat such that, with one copy in its place, the rule has far fewer states."""
    whole = rule.regex
    assert whole is not None
    definitions = analysis.spec.reached_definitions([rule.pattern])
    places: dict[Repeat, Span] = {}
    for pattern in [rule.pattern, *(definition.pattern for definition in definitions)]:
        for part in pattern.parts():
            if part.kind is PartKind.REPEAT and isinstance(part.regex, Repeat) and part.regex.most != 1:
                places.setdefault(part.regex, pattern.locate(part))
    # A count is likelier to be the author's mistake than the `*` that it multiplies.
    for node in sorted(places, key=lambda node: -max(node.least, node.most or 0))[:_REPEATS_TO_TRY]:
        states = fuel.prove(_state_count, analysis.dfa, substitute(whole, node, node.body))
        if isinstance(states, Proved) and states.value <= size // 2:
            return places[node]
    return None


def _state_count(dfa: LazyDfa, regex: Regex, budget: Budget) -> int:
    return len(dfa.reachable([dfa.pattern(regex, budget)], budget))
