"""Searches for example strings, on any graph whose edges carry masks."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from .alphabet import Alphabet
from .budget import Budget
from .regex import Alt, Chars, Concat, Regex, Repeat

if TYPE_CHECKING:
    from .dfa import Dfa

Node = TypeVar("Node", bound=Hashable)
Edges = Callable[[Node], Iterable[tuple[int, Node]]]


class Path:
    """A string under construction, shared with the longer strings that extend it."""

    __slots__ = ("before", "mask", "unreadable")

    def __init__(self, before: "Path | None" = None, mask: int = 0, unreadable: int = 0) -> None:
        self.before, self.mask, self.unreadable = before, mask, unreadable

    def text(self, alphabet: Alphabet) -> str:
        characters, path = [], self
        while path.before is not None:
            characters.append(alphabet.example(path.mask))
            path = path.before
        return "".join(reversed(characters))


def walk(
    alphabet: Alphabet, start: Node, edges: Edges[Node], budget: Budget, *, nonempty: bool = False
) -> Iterator[tuple[Node, Path]]:
    """Each reachable node with its best string: the shortest, then the most readable. Best first.

    With `nonempty`, the start counts only if some string leads back to it.
    """
    layer = [(start, Path())]
    seen: set[Node] = set()
    if not nonempty:
        seen.add(start)
        yield layer[0]
    readable = alphabet.readable
    while layer:
        following: dict[Node, Path] = {}
        for node, path in layer:
            steps = 30
            for mask, target in edges(node):
                steps += 5
                if target not in seen:
                    unreadable = path.unreadable if mask & readable else path.unreadable + 1
                    best = following.get(target)
                    if best is None or unreadable < best.unreadable:
                        following[target] = Path(path, mask, unreadable)
            budget.spend(steps)
            if steps > 30:
                budget.check_states(len(seen) + len(following))
        seen.update(following)
        layer = list(following.items())
        if len(layer) > 1:
            layer.sort(key=lambda entry: entry[1].unreadable)
        yield from layer


def shortest(
    alphabet: Alphabet,
    start: Node,
    edges: Edges[Node],
    goal: Callable[[Node], object],
    budget: Budget,
    *,
    nonempty: bool = False,
) -> str | None:
    """The best string that leads from `start` to a goal, or None if there is none."""
    for node, path in walk(alphabet, start, edges, budget, nonempty=nonempty):
        if goal(node):
            return path.text(alphabet)
    return None


def shortest_accepted(dfa: "Dfa", rule: int | None = None, budget: Budget | None = None) -> str | None:
    """A shortest string that `rule` wins (any rule, by default), printable where there is a choice."""

    def wanted(state: int) -> bool:
        return dfa.accepts[state] is not None and rule in (None, dfa.accepts[state])

    return shortest(dfa.alphabet, dfa.starts[0], dfa.edges.__getitem__, wanted, budget or Budget())


def any_string(alphabet: Alphabet, regex: Regex, turn: int, budget: Budget) -> str | None:
    """A string read straight off the tree, with no automaton; each `turn` makes other choices.

    None if it would have to pass through a complement or a part that matches nothing.
    """
    characters, stack = [], [regex]
    while stack:
        node = stack.pop()
        budget.spend(2)
        if isinstance(node, Chars) and (mask := alphabet.mask(node.charset)):
            for _ in range(turn % mask.bit_count()):
                mask &= mask - 1
            characters.append(alphabet.example(mask))
        elif isinstance(node, Concat):
            stack.extend(reversed(node.children))
        elif isinstance(node, Alt):
            stack.append(node.children[turn % len(node.children)])
        elif isinstance(node, Repeat):
            stack += [node.body] * min(node.least + turn // 2, node.most or node.least + turn)
        else:
            return None
    return "".join(characters)
