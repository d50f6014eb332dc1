"""What the automata say of a rule, a definition or a condition. Results hold no part of the spec."""

from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.counts import Counts, alone, count_states, patterns_of
from ..analysis.liveness import is_live
from ..analysis.rivals import rivals, winning_example
from ..analysis.samples import samples
from ..automata.regex import Regex
from ..spec.model import Spec
from .symbols import Symbol, SymbolKind

Subject = Symbol | int
"""A definition, a condition, or a rule by its index."""

_CONDITIONS_SEARCHED = 8


class Language(NamedTuple):
    """Of a pattern alone, or of a whole condition, which has no samples."""

    counts: Counts
    samples: list[str]


class WinsAndLosses(NamedTuple):
    """How a rule fares against the others.

    is_live: None if the budget ended first. win: a condition, and a shortest string that selects it there.
    rivals: by index, the earlier rules that take strings from it, each with one of them.
    """

    is_live: bool | None
    win: tuple[str, str] | None
    rivals: dict[int, str]


class StateCounts(NamedTuple):
    """Counts by a rule's pattern as written, and by a condition's name, so most outlast an edit."""

    patterns: dict[str, Counts]
    conditions: dict[str, Counts]

    @property
    def states(self) -> int | None:
        counts = [counts.dfa for counts in self.conditions.values() if counts.dfa is not None]
        return sum(counts) if counts and len(counts) == len(self.conditions) else None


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
    return Language(counts=counts, samples=list(map(spec.from_units, samples(analysis, regex))))


def regex_of(spec: Spec, subject: Subject) -> Regex | None:
    if isinstance(subject, int):
        return spec.rules[subject].regex
    return spec.definitions[subject.name].pattern.regex if subject.name in spec.definitions else None


def wins_and_losses(analysis: Analysis, index: int) -> WinsAndLosses | None:
    spec = analysis.spec
    rule = spec.rules[index]
    if rule not in analysis.patterns:
        return None
    fuel = analysis.fuel()
    win = winning_example(analysis, rule, fuel)
    found = rivals(analysis, rule, rule.conditions[:_CONDITIONS_SEARCHED], fuel).found
    return WinsAndLosses(
        is_live=is_live(analysis, rule),
        win=win and (win[0], spec.from_units(win[1])),
        rivals={rival.rule.index: spec.from_units(rival.example) for rival in found},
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
    )
