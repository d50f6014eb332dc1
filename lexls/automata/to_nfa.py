"""Thompson's construction as textbooks draw it. It is for showing and counting; checks use `lazy`."""

from collections.abc import Generator, Sequence
from itertools import pairwise

from .alphabet import Alphabet
from .budget import Budget
from .charset import UNICODE_SIZE
from .dfa import Dfa
from .edges import Edge
from .lazy import LazyDfa
from .nfa import Nfa
from .regex import Alt, Chars, Complement, Concat, Regex, Repeat, charsets

_Fragment = tuple[int, int]
# Yields a subtree and is sent its fragment: recursion, with the stack on the heap.
_Steps = Generator[Regex, _Fragment, _Fragment]


def thompson(
    rules: Sequence[Regex],
    budget: Budget | None = None,
    *,
    alphabet_size: int = UNICODE_SIZE,
    starts: Sequence[Sequence[int]] | None = None,
) -> Nfa:
    """One NFA for all the rules; an accepting state is labelled with its rule's index.

    `starts` lists, for each start state, the rules that it leads to: by default, one leads to all.
    A complement has no textbook NFA, so its minimal DFA stands in for it.
    """
    builder = _Builder(Alphabet(charsets(rules), alphabet_size), budget or Budget())
    groups = [tuple(group) for group in ([range(len(rules))] if starts is None else starts)]
    forks = {group: builder.state() for group in dict.fromkeys(groups) if len(group) != 1}
    entries = []
    for index, rule in enumerate(rules):
        entry, exit_ = builder.build(rule)
        builder.accepts[exit_] = index
        entries.append(entry)
    for group, fork in forks.items():
        builder.epsilons[fork] += [entries[index] for index in group]
    start_states = tuple(forks[group] if group in forks else entries[group[0]] for group in groups)
    return Nfa(builder.alphabet, start_states, builder.edges, builder.epsilons, builder.accepts)


class _Builder:
    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.alphabet, self.budget = alphabet, budget
        self.edges: list[list[Edge]] = []
        self.epsilons: list[list[int]] = []
        self.accepts: list[int | None] = []
        self._complements = LazyDfa(alphabet)

    def state(self) -> int:
        self.budget.check_states(len(self.edges) + 1)
        self.budget.spend(5)
        self.edges.append([])
        self.epsilons.append([])
        self.accepts.append(None)
        return len(self.edges) - 1

    def build(self, regex: Regex) -> _Fragment:
        stack = [self._steps(regex)]
        result: _Fragment | None = None
        while stack:
            try:
                subtree = next(stack[-1]) if result is None else stack[-1].send(result)
            except StopIteration as finished:
                stack.pop()
                result = finished.value
            else:
                stack.append(self._steps(subtree))
                result = None
        assert result is not None
        return result

    def _steps(self, node: Regex) -> _Steps:
        if isinstance(node, Chars):
            entry, exit_ = self.state(), self.state()
            if mask := self.alphabet.mask(node.charset):
                self.edges[entry].append((mask, exit_))
            return entry, exit_
        if isinstance(node, Concat):
            fragments = []
            for item in node.children:
                fragments.append((yield item))
            return self._chain(fragments)
        if isinstance(node, Alt):
            return (yield from self._alternation(node))
        if isinstance(node, Repeat):
            return (yield from self._repeat(node))
        assert isinstance(node, Complement)
        return self._embed(self._complements.complement_dfa(node, self.budget))

    def _chain(self, fragments: list[_Fragment]) -> _Fragment:
        if not fragments:
            entry = self.state()
            return self._close(entry, [(entry, entry)])
        for (_, exit_), (entry, _) in pairwise(fragments):
            self.epsilons[exit_].append(entry)
        return fragments[0][0], fragments[-1][1]

    def _close(self, entry: int, fragments: list[_Fragment]) -> _Fragment:
        """Put the fragments side by side between `entry` and a new exit."""
        exit_ = self.state()
        for first, last in fragments:
            if first != entry:
                self.epsilons[entry].append(first)
            self.epsilons[last].append(exit_)
        return entry, exit_

    def _alternation(self, node: Alt) -> _Steps:
        entries = [self.state() for _ in node.children[1:]]
        fragment = yield node.children[0]
        for option in node.children[1:]:
            fragment = self._close(entries.pop(), [fragment, (yield option)])
        return fragment

    def _repeat(self, node: Repeat) -> _Steps:
        fragments = []
        for _ in range(node.least - 1 if node.most is None else node.least):
            fragments.append((yield node.body))
        if node.most is None:
            entry = self.state()
            first, last = yield node.body
            self.epsilons[last].append(first)
            fragments.append(self._close(entry, [(first, last)]))
            if node.least == 0:
                self.epsilons[entry].append(fragments[-1][1])
            return self._chain(fragments)
        # Optional copies nest, x(x(x)?)?: side by side they would make every closure long.
        copies = []
        for _ in range(node.most - node.least):
            copies.append((self.state(), (yield node.body)))
        inner: list[_Fragment] = []
        for entry, copy in reversed(copies):
            inner = [self._close(entry, [self._chain([copy, *inner]), (entry, entry)])]
        return self._chain(fragments + inner)

    def _embed(self, dfa: Dfa) -> _Fragment:
        entry = self.state()
        states = [self.state() for _ in dfa.edges]
        exit_ = self.state()
        self.epsilons[entry].append(states[dfa.starts[0]])
        for state, row, rule in zip(states, dfa.edges, dfa.accepts, strict=True):
            self.edges[state] = [(mask, states[target]) for mask, target in row]
            if rule is not None:
                self.epsilons[state].append(exit_)
        return entry, exit_
