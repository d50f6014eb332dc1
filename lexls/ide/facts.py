"""What the automata say of a rule, a definition or a condition. Results hold no part of the spec."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.counts import Counts, condition_counts, regex_counts
from ..analysis.liveness import is_live, rivals, winning_example
from ..analysis.samples import samples
from ..automata.budget import Cancelled
from ..automata.regex import Regex
from ..spec.model import Spec
from .symbols import Kind, Symbol

Subject = Symbol | int
"""A definition, a condition, or a rule by its index."""

_CONDITIONS_SEARCHED = 8


class Language(NamedTuple):
    """Of a pattern alone, or of a whole condition, which has no samples."""

    counts: Counts
    samples: list[str]


class Contest(NamedTuple):
    """How a rule fares against the others.

    is_live: None if the budget ended first. win: a condition, and a shortest string that selects it there.
    rivals: by index, the earlier rules that take strings from it, each with one of them.
    """

    is_live: bool | None
    win: tuple[str, str] | None
    rivals: dict[int, str]


class Tally(NamedTuple):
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
    if isinstance(subject, Symbol) and subject.kind is Kind.CONDITION:
        return Language(condition_counts(analysis, subject.name), [])
    regex = regex_of(spec, subject)
    if regex is None:
        return None
    return Language(regex_counts(analysis, regex), list(map(spec.from_units, samples(analysis, regex))))


def regex_of(spec: Spec, subject: Subject) -> Regex | None:
    if isinstance(subject, int):
        return spec.rules[subject].regex
    return spec.definitions[subject.name].pattern.regex if subject.name in spec.definitions else None


def contest(analysis: Analysis, index: int) -> Contest | None:
    spec = analysis.spec
    rule = spec.rules[index]
    if index not in analysis.patterns:
        return None
    takers: dict[int, str] = {}
    for condition in rule.conditions[:_CONDITIONS_SEARCHED]:
        for rival in rivals(analysis, analysis.rule_set(condition), rule):
            takers.setdefault(rival.rule.index, spec.from_units(rival.example))
    win = winning_example(analysis, rule)
    return Contest(is_live(analysis, rule), win and (win[0], spec.from_units(win[1])), takers)


def tally(analysis: Analysis, known: dict[Hashable, Counts]) -> Tally:
    """Count every rule and condition.

    `known` carries counts from call to call, however many are cancelled, and ends with only these.
    """
    spec, used = analysis.spec, set()

    def recall(content: Hashable, count: Callable[[], Counts]) -> Counts:
        key = (analysis.max_states, spec.alphabet_size, content)
        used.add(key)
        if analysis.cancelled is not None and analysis.cancelled():
            raise Cancelled
        if key in known:
            return known[key]
        had_full_budget, counts = not analysis.is_lean, count()
        if had_full_budget or counts.minimal is not None:
            known[key] = counts
        return counts

    found = Tally({}, {})
    for rule in spec.rules:
        if (regex := rule.regex) is not None:
            found.patterns[rule.pattern.span.text] = recall(regex, partial(regex_counts, analysis, regex))
    for name in spec.conditions:
        rules = tuple((rule.regex, rule.pattern.at_line_start) for rule in spec.rules_in(name))
        found.conditions[name] = recall(rules, partial(condition_counts, analysis, name))
    for key in known.keys() - used:
        del known[key]
    return found
