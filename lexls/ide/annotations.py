"""State counts shown in the text: a lens on each condition, and a hint after each rule's pattern."""

from typing import NamedTuple

from ..spec.model import Spec
from ..spec.source import Span
from ..spec.wording import counted
from .facts import StateCounts
from .hover import stages


class Lens(NamedTuple):
    span: Span
    condition: str
    title: str


class Hint(NamedTuple):
    """It stands at the end of `span`."""

    span: Span
    label: str
    tooltip: str


def lenses(spec: Spec, within: Span, tally: StateCounts) -> list[Lens]:
    found = []
    for name in spec.conditions:
        span = spec.condition_span(name)
        if _overlap(span, within) and span.text:
            title = f"{name}: {counted(sum(not rule.is_eof for rule in spec.rules_in(name)), 'rule')}"
            if counts := tally.conditions.get(name):
                title += (
                    ", too many states" if counts.dfa is None else f", {counted(counts.dfa, 'DFA state')}"
                )
                title += "" if counts.minimal is None else f" ({counts.minimal:,} minimal)"
            found.append(Lens(span, name, title))
    return found


def hints(spec: Spec, within: Span, tally: StateCounts) -> list[Hint]:
    found = []
    for rule in spec.rules:
        span = rule.pattern.span
        if rule.regex and _overlap(span, within) and (counts := tally.patterns.get(span.text)):
            label = "too many states" if counts.minimal is None else counted(counts.minimal, "state")
            found.append(Hint(span, label, f"This pattern alone: {stages(counts)}"))
    return found


def _overlap(span: Span, other: Span) -> bool:
    return span.source is other.source and span.start <= other.end and other.start <= span.end
