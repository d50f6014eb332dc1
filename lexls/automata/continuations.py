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
"""For each label, the states that it leads to. The labels' masks may overlap."""
_STEPS_FOR_MOVES = 30


class Labels:
    """Gives each mask a small number. Masks make slow keys: they are long, and their hashes collide."""

    def __init__(self) -> None:
        self.masks = [0]
        """By label. That of the empty mask is 0."""
        self._labels = {0: 0}

    def of(self, mask: int) -> int:
        label = self._labels.setdefault(mask, len(self.masks))
        if label == len(self.masks):
            self.masks.append(mask)
        return label


class _DfaState:
    """Stands where a regex would, for the rest of a complement from one of its DFA's states."""

    __slots__ = ("accepting", "edges")

    def __init__(self, accepting: bool) -> None:
        self.accepting = accepting
        self.edges: list[tuple[int, _DfaState]] = []
        """With labels for masks."""


class Continuations:
    def __init__(self, alphabet: Alphabet, labels: Labels) -> None:
        self._alphabet, self._labels = alphabet, labels
        self._pairs: list[tuple[Regex | _DfaState | None, int]] = []
        self._numbers: dict[tuple[Regex | _DfaState, int], int] = {}
        self._label_of: dict[Regex, int] = {}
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
                state.edges = [(self._labels.of(mask), states[target]) for mask, target in row]
            self._complements[node] = states[dfa.starts[0]]
            self._void[node] = not any(state.accepting for state in states)
        elif isinstance(node, Repeat):
            self._void[node] = node.least > 0 and self.is_void(node.body)
        else:
            self._void[node] = (all if isinstance(node, Alt) else any)(map(self.is_void, node.children))

    def only_move(self, states: Sequence[int], budget: Budget) -> tuple[int, int] | None:
        """The label and the target, for a lone state inside a literal text. Most are, and this is quick."""
        node, then = self._pairs[states[0]]
        if len(states) > 1 or type(node) is not Chars or not (label := self._label_of.get(node)):
            return None
        budget.spend(_STEPS_FOR_MOVES + 2)
        return label, then

    def moves(self, states: Iterable[int], budget: Budget) -> tuple[bool, Moves]:
        """Whether the pattern may end in one of these states, and where characters lead from them."""
        pairs, label_of = self._pairs, self._label_of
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
                label = label_of.get(node)
                if label is None:
                    label = label_of[node] = self._labels.of(self._alphabet.mask(node.charset))
                if label in moves:
                    moves[label].append(then)
                elif label:
                    moves[label] = [then]
            elif node is None:
                accepting = True
            elif pair not in seen:
                seen.add(pair)
                if isinstance(node, _DfaState):
                    for label, target in node.edges:
                        moves.setdefault(label, []).append(self._state(target, then))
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
