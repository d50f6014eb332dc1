"""The map of conditions, for an editor to draw."""

from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..export.condition_map import map_to_dot, nearest_conditions
from ..scanning.transitions import condition_map
from ..spec.source import Span

_MOST_DRAWN = 60


class MapEdge(NamedTuple):
    source: str
    target: str
    kind: str
    rule: Span
    """Its pattern."""


class DrawnMap(NamedTuple):
    dot: str = ""
    conditions: tuple[tuple[str, Span | None], ...] = ()
    """Each with its declaration, in the order in which the picture numbers them."""
    edges: tuple[MapEdge, ...] = ()
    error: str | None = None


def draw_map(analysis: Analysis) -> DrawnMap:
    spec = analysis.spec
    if spec.foreign_format is not None:
        return DrawnMap(error=spec.problems[0].message)
    found = condition_map(analysis)
    return DrawnMap(
        dot=map_to_dot(spec, found, set(nearest_conditions(found, spec.initial, _MOST_DRAWN))),
        conditions=tuple((name, spec.conditions[name].declaration) for name in found.conditions),
        edges=tuple(
            MapEdge(source=source, target=target, kind=kind, rule=rule.pattern.span)
            for source, target, kind, rule in found.transitions
        ),
    )
