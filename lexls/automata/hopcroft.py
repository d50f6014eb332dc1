"""Hopcroft's minimisation."""

from collections import defaultdict

from .budget import Budget
from .dfa import Dfa
from .edges import Edge, merge_edges


def minimize(dfa: Dfa, budget: Budget | None = None) -> Dfa:
    """The smallest equivalent DFA. States that accept different rules stay apart.

    States from which nothing is accepted are dropped, unless a start is one.
    """
    incoming: list[list[Edge]] = [[] for _ in dfa.edges]
    for source, row in enumerate(dfa.edges):
        for mask, target in row:
            incoming[target].append((mask, source))
    block_of = _equivalence_classes(dfa, incoming, budget or Budget())

    representatives: list[int] = []
    number: dict[int | None, int] = {}

    def state_for(original: int) -> int:
        block = block_of.get(original)
        if block not in number:
            number[block] = len(representatives)
            representatives.append(original)
        return number[block]

    starts = tuple(state_for(start) for start in dfa.starts)
    edges = [
        merge_edges((mask, state_for(target)) for mask, target in dfa.edges[original] if target in block_of)
        for original in representatives
    ]
    return Dfa(dfa.alphabet, starts, edges, [dfa.accepts[original] for original in representatives])


def _equivalence_classes(dfa: Dfa, incoming: list[list[Edge]], budget: Budget) -> dict[int, int]:
    """Number the useful states so that equivalent ones share a number.

    Edges carry masks, so a splitter is tried on the whole alphabet at once: two states stay together
    only if exactly the same characters take them into it.
    """
    by_rule = defaultdict(set)
    for state in _useful_states(dfa, incoming):
        by_rule[dfa.accepts[state]].add(state)
    blocks = list(by_rule.values())
    block_of = {state: index for index, block in enumerate(blocks) for state in block}
    waiting = set(range(len(blocks)))
    while waiting:
        into_splitter: defaultdict[int, int] = defaultdict(int)
        for target in blocks[waiting.pop()]:
            for mask, source in incoming[target]:
                into_splitter[source] |= mask
        budget.spend(1 + len(into_splitter))
        touched: defaultdict[int, defaultdict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for source, mask in into_splitter.items():
            touched[block_of[source]][mask].add(source)
        for index, by_mask in touched.items():
            parts = sorted(by_mask.values(), key=len)
            if sum(map(len, parts)) == len(blocks[index]):
                parts.pop()
            pieces = [index]
            for part in parts:
                blocks[index] -= part
                block_of.update(dict.fromkeys(part, len(blocks)))
                pieces.append(len(blocks))
                blocks.append(part)
            if index not in waiting:
                pieces.remove(max(pieces, key=lambda piece: len(blocks[piece])))
            waiting.update(pieces)
    return block_of


def _useful_states(dfa: Dfa, incoming: list[list[Edge]]) -> set[int]:
    stack = [state for state, rule in enumerate(dfa.accepts) if rule is not None]
    useful = set(stack)
    while stack:
        for _, source in incoming[stack.pop()]:
            if source not in useful:
                useful.add(source)
                stack.append(source)
    return useful
