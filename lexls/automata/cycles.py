"""Cycles in a lazy DFA."""

from collections.abc import Callable, Iterable, Iterator

from .budget import Budget
from .lazy import LazyDfa
from .search import shortest


def components(roots: Iterable[int], successors: Callable[[int], Iterable[int]]) -> Iterator[list[int]]:
    """The strongly connected components that `roots` reach, by Tarjan's algorithm with its own stack."""
    finished = 1 << 62
    low: dict[int, int] = {}
    open_states: list[int] = []
    for root in roots:
        if root in low:
            continue
        low[root] = 0
        open_states.append(root)
        stack = [(root, 0, iter(successors(root)))]
        while stack:
            state, place, rest = stack[-1]
            for target in rest:
                if target not in low:
                    low[target] = len(open_states)
                    stack.append((target, len(open_states), iter(successors(target))))
                    open_states.append(target)
                    break
                low[state] = min(low[state], low[target])
            else:
                stack.pop()
                if low[state] == place:
                    component = open_states[place:]
                    del open_states[place:]
                    low.update(dict.fromkeys(component, finished))
                    yield component
                else:
                    parent = stack[-1][0]
                    low[parent] = min(low[parent], low[state])


def pump(dfa: LazyDfa, start: int, budget: Budget) -> tuple[str, str, str] | None:
    """Three strings such that the first, any number of the second, and the third lead to a match."""

    def edges(state: int) -> Iterable[tuple[int, int]]:
        return dfa.edges(state, budget)

    def find(origin: int, goal: Callable[[int], object], nonempty: bool = False) -> str:
        return shortest(dfa.alphabet, origin, edges, goal, budget, nonempty=nonempty) or ""

    dfa.reachable([start], budget)
    looping = set()
    for component in components([start], dfa.targets.__getitem__):
        if len(component) > 1 or component[0] in dfa.targets[component[0]]:
            looping.update(component)
    if not looping:
        return None
    # A loop on one state gives the plainest example.
    plain = {state for state in looping if state in dfa.targets[state]} or looping
    before = find(start, plain.__contains__)
    state = dfa.run(start, before, budget)
    return before, find(state, lambda found: found == state, True), find(state, dfa.accepts.get)
