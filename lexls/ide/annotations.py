"""State counts shown in the text: a lens on each condition, and a hint where a count is surprising."""

from typing import NamedTuple

from ..spec.model import Spec
from ..spec.source import Span
from ..spec.wording import counted
from .facts import StateCounts
from .hover import stages

_FEWEST_SURPRISING = 32
_MANY = 1_000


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
    """Each stands at the end of its line, so that it pushes nothing aside."""
    found = []
    for rule in spec.rules:
        span = rule.pattern.span
        counts = tally.patterns.get(span.text) if _overlap(rule.span, within) else None
        if rule.regex and counts and _is_surprising(counts.minimal, rule.regex.size):
            label = "too many states" if counts.minimal is None else counted(counts.minimal, "state")
            line = span.source.line_span(span.last_line)
            found.append(Hint(line, label, f"This pattern alone: {stages(counts)}"))
    return found


def _is_surprising(states: int | None, positions: int) -> bool:
    """An ordinary pattern needs at most one state for each character in it, and one to start in."""
    return states is None or states >= _MANY or states >= max(_FEWEST_SURPRISING, positions + 2)


def _overlap(span: Span, other: Span) -> bool:
    return span.source is other.source and span.start <= other.end and other.start <= span.end
