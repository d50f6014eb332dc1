"""An NFA with no ε-edges, built only as far as it is walked.

A state is a pair: a regex to match now, and the state to go on with afterwards. Equal pairs are one
state, so all the ends of an alternation meet, and `x{1,1000}` costs only the copies that are reached.
Parts that match nothing are never entered, so every state can reach its pattern's end.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from .alphabet import Alphabet
from .budget import Budget
from .regex import Alt, Chars, Complement, Concat, Regex, Repeat, repeat

if TYPE_CHECKING:
    from .dfa import Dfa

Moves = dict[int, list[int]]
"""For each mask, the states that it leads to. The masks may overlap."""
_STEPS_FOR_MOVES = 30


class _DfaState:
    """Stands where a regex would, for the rest of a complement from one of its DFA's states."""

    __slots__ = ("accepting", "edges")

    def __init__(self, accepting: bool) -> None:
        self.accepting = accepting
        self.edges: list[tuple[int, _DfaState]] = []


class Continuations:
    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._pairs: list[tuple[Regex | _DfaState | None, int]] = []
        self._numbers: dict[tuple[Regex | _DfaState, int], int] = {}
        self._masks: dict[Regex, int] = {}
        self._complements: dict[Regex, _DfaState] = {}
        self._void: dict[Regex, bool] = {}

    def __len__(self) -> int:
        return len(self._pairs)

    def start(self, regex: Regex) -> int:
        """The first state of a new pattern, which shares no state with any other."""
        self._pairs.append((None, 0))
        return self._state(regex, len(self._pairs) - 1)

    def is_void(self, node: Regex) -> bool:
        # What is left of a repeat is not listed, and is reached only if its body matches something.
        return self._void.get(node, False) if node.has_complement else node.void

    def is_resolved(self, node: Regex) -> bool:
        return not node.has_complement or node in self._void

    def resolve(self, node: Regex, dfa: "Dfa | None") -> None:
        """Learn about a node at or above a complement, children first. A complement brings its DFA."""
        if dfa is not None:
            states = [_DfaState(rule is not None) for rule in dfa.accepts]
            for state, row in zip(states, dfa.edges, strict=True):
                state.edges = [(mask, states[target]) for mask, target in row]
            self._complements[node] = states[dfa.starts[0]]
            self._void[node] = not any(state.accepting for state in states)
        elif isinstance(node, Repeat):
            self._void[node] = node.least > 0 and self.is_void(node.body)
        else:
            self._void[node] = (all if isinstance(node, Alt) else any)(map(self.is_void, node.children))

    def only_move(self, states: Sequence[int], budget: Budget) -> tuple[int, int] | None:
        """The mask and the target, for a lone state inside a literal text. Most are, and this is quick."""
        node, then = self._pairs[states[0]]
        if len(states) > 1 or type(node) is not Chars or not (mask := self._masks.get(node)):
            return None
        budget.spend(_STEPS_FOR_MOVES + 2)
        return mask, then

    def moves(self, states: Iterable[int], budget: Budget) -> tuple[bool, Moves]:
        """Whether the pattern may end in one of these states, and where characters lead from them."""
        pairs, masks = self._pairs, self._masks
        stack = [*map(pairs.__getitem__, states)]
        seen = set()
        accepting = False
        moves: Moves = {}
        steps = _STEPS_FOR_MOVES
        while stack:
            pair = stack.pop()
            node, then = pair
            steps += 2
            if type(node) is Chars:
                mask = masks.get(node)
                if mask is None:
                    mask = masks[node] = self._alphabet.mask(node.charset)
                if mask in moves:
                    moves[mask].append(then)
                elif mask:
                    moves[mask] = [then]
            elif node is None:
                accepting = True
            elif pair not in seen:
                seen.add(pair)
                if isinstance(node, _DfaState):
                    for mask, target in node.edges:
                        moves.setdefault(mask, []).append(self._state(target, then))
                    if node.accepting:
                        stack.append(pairs[then])
                elif not self.is_void(node):
                    budget.spend(8 + 3 * len(node.children))
                    stack += self._unfold(node, then, budget)
        budget.spend(steps)
        return accepting, moves

    def _unfold(self, node: Regex, then: int, budget: Budget) -> list[tuple[Regex | _DfaState | None, int]]:
        """The pairs that together mean the same as this one, each with a smaller regex."""
        if type(node) is Concat:
            for item in reversed(node.children):
                then = self._state(item, then)
            return [self._pairs[then]]
        if type(node) is Repeat:
            # Copies of a body that may be empty need not all be used, so none is required.
            least = 0 if node.body.nullable else node.least
            if node.most == 1:
                after = then
            elif node.most is None and node.least == 0:
                after = self._state(node, then)
            else:
                budget.spend(30)
                most = None if node.most is None else node.most - 1
                after = self._state(repeat(node.body, max(least - 1, 0), most), then)
            return [(node.body, after)] if least else [(node.body, after), self._pairs[then]]
        if isinstance(node, Complement):
            return [(self._complements[node], then)]
        return [(option, then) for option in node.children]

    def _state(self, node: Regex | _DfaState, then: int) -> int:
        pair = (node, then)
        number = self._numbers.get(pair)
        if number is None:
            number = self._numbers[pair] = len(self._pairs)
            self._pairs.append(pair)
        return number
