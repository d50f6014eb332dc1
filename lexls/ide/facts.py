"""What the automata say of a rule, a definition or a condition. Results hold no part of the spec.

The strings in them are quoted, ready to be shown.
"""

from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.counts import Counts, alone, count_states, patterns_of
from ..analysis.liveness import explore, is_live
from ..analysis.rivals import rivals, winning_example
from ..analysis.samples import samples
from ..automata.budget import Budget
from ..automata.lazy import DEAD
from ..automata.regex import Regex
from ..spec.model import Rule, Spec
from .examples import branch_examples
from .symbols import Symbol, SymbolKind, definition_named

Subject = Symbol | int
"""A definition, a condition, or a rule by its index."""

_CONDITIONS_SEARCHED = 8
_MOST_EXAMPLES = 6
_LONGEST_EXAMPLE = 40


class Language(NamedTuple):
    """Of a pattern alone, or of a whole condition, which has no samples."""

    counts: Counts
    samples: list[str]


class WinsAndLosses(NamedTuple):
    """How a rule fares against the others."""

    is_live: bool | None
    """None if the budget ended first."""
    condition: str | None
    """One in which it wins."""
    wins: list[str]
    """Strings that select it there."""
    rivals: dict[int, str]
    """By index, the earlier rules that take strings from it, each with one of them."""


class StateCounts(NamedTuple):
    """Counts by a rule's pattern as written, and by a condition's name, so most outlast an edit."""

    patterns: dict[str, Counts]
    conditions: dict[str, Counts]
    states: int | None = None
    """Of the whole scanner's DFA, in which conditions share states. None past the budget."""


def language(analysis: Analysis, subject: Subject) -> Language | None:
    """None for a broken pattern."""
    spec = analysis.spec
    if isinstance(subject, Symbol) and subject.kind is SymbolKind.CONDITION:
        patterns = patterns_of(spec.rules_in(subject.name))
        return Language(counts=count_states(analysis, [patterns])[patterns], samples=[])
    regex = regex_of(spec, subject)
    if regex is None:
        return None
    counts = count_states(analysis, [alone(regex)])[alone(regex)]
    return Language(counts=counts, samples=_shown(spec, examples(analysis, regex, _MOST_EXAMPLES)))


def regex_of(spec: Spec, subject: Subject) -> Regex | None:
    if isinstance(subject, int):
        rule = spec.rules[subject]
        return rule.regex and rule.pattern.regex
    definition = definition_named(spec, subject)
    return definition and definition.pattern.regex


def examples(analysis: Analysis, regex: Regex, most: int) -> list[str]:
    """In the scanner's units."""
    return branch_examples(regex, most) or samples(analysis, regex)


def winning_examples(analysis: Analysis, rule: Rule, condition: str) -> list[str]:
    """Those of the rule's examples that no earlier rule takes, in the scanner's units."""
    rules = analysis.rule_set(condition)
    assert rule.pattern.regex is not None
    candidates = examples(analysis, rule.pattern.regex, 2 * _MOST_EXAMPLES)

    def wins(text: str, budget: Budget) -> bool:
        length, ranks = rules.matcher.longest_match(text, rule.pattern.at_line_start, budget)
        return bool(text) and length == len(text) and rules.rank(rule) in ranks

    return (
        analysis.fuel().prove_afresh(lambda budget: [t for t in candidates if wins(t, budget)]).value_or([])
    )


def wins_and_losses(analysis: Analysis, index: int) -> WinsAndLosses | None:
    spec = analysis.spec
    rule = spec.rules[index]
    if rule not in analysis.patterns:
        return None
    fuel = analysis.fuel()
    condition, shortest = winning_example(analysis, rule, fuel) or (None, "")
    wins = [] if condition is None else winning_examples(analysis, rule, condition) or [shortest]
    found = rivals(analysis, rule, rule.conditions[:_CONDITIONS_SEARCHED], fuel)
    return WinsAndLosses(
        is_live=is_live(analysis, rule),
        condition=condition,
        wins=_shown(spec, wins[:_MOST_EXAMPLES]),
        rivals={rival.rule.index: spec.quote_units(rival.example, _LONGEST_EXAMPLE) for rival in found.found},
    )


def state_counts(analysis: Analysis) -> StateCounts:
    """Of every rule and condition."""
    spec = analysis.spec
    rules = {rule.pattern.span.text: alone(rule.regex) for rule in spec.rules if rule.regex is not None}
    conditions = {name: patterns_of(spec.rules_in(name)) for name in spec.conditions}
    counts = count_states(analysis, [*rules.values(), *conditions.values()])
    return StateCounts(
        patterns={text: counts[patterns] for text, patterns in rules.items()},
        conditions={name: counts[patterns] for name, patterns in conditions.items()},
        states=_distinct_states(analysis),
    )


def _distinct_states(analysis: Analysis) -> int | None:
    states: set[int] = set()
    for rules in analysis.rule_sets():
        exploration = explore(analysis, rules)
        if not exploration.is_complete:
            return None
        states.update(rules.matcher.starts, *exploration.states.values())
    return len(states - {DEAD})


def _shown(spec: Spec, texts: list[str]) -> list[str]:
    return list(dict.fromkeys(spec.quote_units(text, _LONGEST_EXAMPLE) for text in texts))
