"""Where the end of the input is a symbol, it can make a match longer. So a match needs the right sequel.

A rule's regex has no byte after `END_OF_INPUT`, and every state but DEAD can reach a match. So a state has a
longer match at the end of the input exactly if it has an edge for that symbol.
"""

from collections.abc import Iterator

from ..automata.budget import Budget
from ..automata.charset import END_OF_INPUT
from ..automata.lazy import DEAD, LazyDfa
from ..automata.search import walk


def after_end(dfa: LazyDfa, state: int, budget: Budget) -> int:
    """The state that the end of the input leads to; DEAD if it is no symbol."""
    return dfa.run(state, END_OF_INPUT, budget) if dfa.alphabet.end else DEAD


def match_at_end(dfa: LazyDfa, state: int, budget: Budget) -> tuple[int, ...]:
    """The patterns of the longest match that reads the end of the input from here, if there is one."""
    longest: tuple[int, ...] = ()
    seen = {DEAD}
    while (state := after_end(dfa, state, budget)) not in seen:
        seen.add(state)
        longest = dfa.accepted(state, budget) or longest
    return longest


def never_stops(dfa: LazyDfa, state: int, budget: Budget) -> bool:
    """Whether the scanner, if the input ends here, goes on reading that end for ever."""
    seen = set()
    while state != DEAD and state not in seen:
        seen.add(state)
        state = after_end(dfa, state, budget)
    return state != DEAD


def can_stop(dfa: LazyDfa, state: int, has_ended: bool, budget: Budget) -> bool:
    """Whether a match in this state can be the longest. `has_ended` says that it took in the end."""
    if after_end(dfa, state, budget) == DEAD:
        return True
    return not has_ended and sequel_without_match(dfa, state, budget) is not None


def sequel_without_match(dfa: LazyDfa, state: int, budget: Budget) -> str | None:
    """A shortest rest of the input in which the scanner, once in `state`, finds no further match.

    None if it always finds one. For a start state, this is an input that only an empty match can take.
    """
    alphabet = dfa.alphabet

    def edges(node: int) -> Iterator[tuple[int, int]]:
        unused = alphabet.well_formed
        for mask, target in dfa.edges(node, budget):
            unused &= ~mask
            if mask & alphabet.well_formed and not dfa.accepted(target, budget):
                yield mask & alphabet.well_formed, target
        if unused:
            yield unused, DEAD

    for node, path in walk(alphabet, state, edges, budget):
        if after_end(dfa, node, budget) == DEAD:
            return path.text(alphabet)
    return None
