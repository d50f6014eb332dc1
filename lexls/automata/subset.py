"""The subset construction."""

from collections import defaultdict

from .alphabet import split_masks
from .budget import Budget
from .dfa import Dfa
from .edges import merge_edges
from .nfa import Nfa


def determinize(nfa: Nfa, budget: Budget | None = None) -> Dfa:
    """A DFA whose states are sets of the NFA's. Each accepts the first rule in its set."""
    allowance = budget or Budget()
    subsets: list[tuple[int, ...]] = []
    number: dict[tuple[int, ...], int] = {}
    after_move: dict[tuple[int, ...], int] = {}

    def state_for(moved: tuple[int, ...]) -> int:
        if moved not in after_move:
            subset = tuple(sorted(nfa.closure(moved)))
            allowance.spend(len(subset))
            if subset not in number:
                allowance.check_states(len(subsets) + 1)
                number[subset] = len(subsets)
                subsets.append(subset)
            after_move[moved] = number[subset]
        return after_move[moved]

    starts = tuple(state_for((start,)) for start in nfa.starts)
    edges = []
    for subset in subsets:
        moves = defaultdict(list)
        for member in subset:
            for mask, target in nfa.edges[member]:
                moves[mask].append(target)
        groups, row = list(moves.values()), []
        for block, holders in split_masks(list(moves)):
            moved = tuple(target for index in holders for target in groups[index])
            allowance.spend(10 + len(moved))
            row.append((block, state_for(moved)))
        edges.append(merge_edges(row))
    return Dfa(nfa.alphabet, starts, edges, [nfa.first_rule(subset) for subset in subsets], subsets)
