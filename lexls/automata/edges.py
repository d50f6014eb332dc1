"""The edges of any automaton."""

from collections import defaultdict
from collections.abc import Iterable

from .alphabet import lowest_bit

Edge = tuple[int, int]
"""A mask of the alphabet's classes, and the state that it leads to."""


def merge_edges(edges: Iterable[Edge]) -> list[Edge]:
    """One edge for each target, the most readable first."""
    masks: defaultdict[int, int] = defaultdict(int)
    for mask, target in edges:
        masks[target] |= mask
    return sorted(((mask, target) for target, mask in masks.items()), key=lambda edge: lowest_bit(edge[0]))
