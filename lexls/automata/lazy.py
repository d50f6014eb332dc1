"""One DFA for many patterns in any combination, built only as far as it is walked.

There are two kinds of state. A *simple* state belongs to one pattern and is a set of that pattern's
NFA states. A *product* state is a tuple of simple states, one for each pattern that can still match.
Neither knows the order of rules, so every rule set shares the states it has in common with another,
and with the same rule set before an edit. Once one pattern is left, the product is its simple state.

A state's *shape* is the tuple of its edges' masks. Few shapes occur, so the work of cutting masks into
disjoint blocks, and of pairing the edges of two states, is remembered.

A budget is charged for building each state that it meets, even if another budget has built it already. So
whether a search ends in time does not depend on the searches before it. `make_free` lifts that charge.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from .alphabet import Alphabet, pair_masks, split_masks
from .budget import Budget
from .continuations import Continuations, Labels, Moves
from .edges import Edge
from .regex import Complement, Regex, postorder

if TYPE_CHECKING:  # It is loaded on use: see the package.
    from .dfa import Dfa

DEAD = 0
_PRODUCT = -1
# States are walked this many at a time, so that the set operations run in bulk.
_BATCH = 256
_Row = tuple[int, ...]
_Edges = tuple[tuple[int, int], ...]
"""Each is a label and a target."""


class LazyDfa:
    """A pattern is named by the number of its first state. Every state but DEAD can reach a match.

    `targets` and `accepts` hold only states that have been expanded; `reachable` expands all it finds.
    """

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self.targets: dict[int, _Row] = {DEAD: ()}
        self.accepts: dict[int, _Row] = {DEAD: ()}
        self._costs: dict[int, int] = {}
        """For each expanded state that is not free, the steps that it took, less those of its members."""
        self._payer: Budget | None = None
        self._paid: set[int] = set()
        """The states that `_payer`, the budget last seen, has been charged for."""
        self._labels = Labels()
        self._nfa = Continuations(alphabet, self._labels)
        self._contents: list[_Row] = [()]
        self._owners: list[int] = [_PRODUCT]
        self._simple: dict[_Row, int] = {}
        self._simple_edges: dict[int, _Edges] = {}
        """Those of each expanded simple state."""
        self._products: dict[_Row, int] = {(): DEAD}
        self._patterns: dict[Regex, int] = {}
        self._patterns_in: dict[int, frozenset[int]] = {}
        self._pattern_sets: dict[frozenset[int], frozenset[int]] = {}
        self._bounded: set[int] = set()
        self._complements: dict[Regex, Dfa] = {}
        self._shape_of: dict[int, _Row] = {DEAD: ()}
        self._shapes: dict[_Row, _Row] = {(): ()}
        """One copy of each, which lives as long as the DFA. So a shape can go by its id."""
        self._splits: dict[_Row, tuple[_Row, list[_Row]]] = {}
        self._shapes_by_labels: dict[_Row, _Row] = {}
        self._pairings: dict[tuple[int, int], list[tuple[int, int, int]]] = {}

    def __len__(self) -> int:
        return len(self._contents) + len(self._nfa)

    def pattern(self, regex: Regex, budget: Budget) -> int:
        """The pattern's first state; DEAD if it matches nothing. Only complements are built at once."""
        start = self._patterns.get(regex)
        if start is None:
            if regex.has_complement:
                self._resolve_complements(regex, budget)
            start = DEAD
            if not self._nfa.is_void(regex):
                start = self._simple_state((self._nfa.start(regex),), len(self._contents))
            self._patterns[regex] = start
            if regex.longest is not None:
                self._bounded.add(start)
        return start

    def complement_dfa(self, node: Complement, budget: Budget) -> "Dfa":
        self._resolve_complements(node, budget)
        return self._complements[node]

    def combine(self, states: Iterable[int]) -> int:
        """The state in which each of these simple states' patterns is under way."""
        return self._product(tuple(sorted(set(states) - {DEAD})))

    def members(self, state: int) -> _Row:
        return self._contents[state] if self._owners[state] == _PRODUCT else (state,)

    def owner(self, simple_state: int) -> int:
        return self._owners[simple_state]

    def is_bounded(self, state: int) -> bool:
        """Whether a pattern under way has a longest match, so that no cycle passes through the state."""
        return not self._bounded.isdisjoint(map(self._owners.__getitem__, self.members(state)))

    def patterns_in(self, state: int) -> frozenset[int]:
        """The patterns that can still match."""
        found = self._patterns_in.get(state)
        if found is None:
            found = frozenset(map(self._owners.__getitem__, self.members(state)))
            # Many states have the same set, so one copy of it is kept.
            found = self._patterns_in[state] = self._pattern_sets.setdefault(found, found)
        return found

    def has_patterns(self, state: int, patterns: frozenset[int]) -> bool:
        """Whether all of them can still match."""
        is_large_enough = len(self._contents[state]) >= len(patterns)
        return is_large_enough and patterns <= self.patterns_in(state)

    def masks(self, state: int) -> _Row:
        """The labels of an expanded state's edges, in the order of its `targets`."""
        return self._shape_of[state]

    def edges(self, state: int, budget: Budget) -> Iterable[Edge]:
        if state not in self.targets or state in self._costs:
            self._expand(state, budget)
        return zip(self._shape_of[state], self.targets[state])  # noqa: B905, since `strict` is slow

    def paired_edges(self, lead: int, other: int, budget: Budget) -> list[tuple[int, tuple[int, int]]]:
        """The edges of two states stepped together, for as long as `lead` has any."""
        for state in (other, lead):
            if state not in self.targets or state in self._costs:
                self._expand(state, budget)
        ours, theirs = self._shape_of[lead], self._shape_of[other]
        if not ours:
            return []
        pairing = self._pairings.get((id(ours), id(theirs)))
        if pairing is None:
            pairing = self._pairings[id(ours), id(theirs)] = pair_masks(ours, theirs)
        leads, others = self.targets[lead], (*self.targets[other], DEAD)
        return [(mask, (leads[first], others[second])) for mask, first, second in pairing]

    def accepted(self, state: int, budget: Budget) -> _Row:
        """The patterns that match on arrival in `state`."""
        if state not in self.targets or state in self._costs:
            self._expand(state, budget)
        return self.accepts[state]

    def run(self, state: int, text: str, budget: Budget) -> int:
        targets, costs, shape_of = self.targets, self._costs, self._shape_of
        for bit in map(self.alphabet.bit, text):
            if state not in targets or state in costs:
                self._expand(state, budget)
            index = 0
            for mask in shape_of[state]:
                if mask & bit:
                    state = targets[state][index]
                    break
                index += 1  # noqa: SIM113, since `enumerate` is slow to start
            else:
                return DEAD
        return state

    def reachable(self, starts: Iterable[int], budget: Budget, found: set[int] | None = None) -> set[int]:
        """The states that non-empty strings lead to. Pass `found` to keep them if the budget ends."""
        found = set() if found is None else found
        targets, costs, waiting, done = self.targets, self._costs, list(set(starts)), 0
        while batch := waiting[done : done + _BATCH]:
            done += len(batch)
            for state in batch:
                if state not in targets or state in costs:
                    self._expand(state, budget)
            new = set().union(*map(targets.__getitem__, batch)) - found
            found |= new
            waiting += new
            budget.spend(10 + 4 * len(batch))
            budget.check_states(len(found))
        return found

    def make_free(self) -> None:
        """From now on, no budget is charged for the states that have been built so far."""
        self._costs.clear()
        self._paid.clear()

    def freeze(self, starts: Sequence[int], label: Callable[[_Row], int | None], budget: Budget) -> "Dfa":
        """Write out the part that `starts` reach. `label` picks a state's rule from what it accepts."""
        from .dfa import Dfa

        states = list(dict.fromkeys([*starts, *sorted(self.reachable(starts, budget))]))
        number = {state: index for index, state in enumerate(states)}
        edges = [[(mask, number[target]) for mask, target in self.edges(state, budget)] for state in states]
        accepts = [label(self.accepts[state]) if self.accepts[state] else None for state in states]
        return Dfa(self.alphabet, tuple(number[start] for start in starts), edges, accepts)

    def _resolve_complements(self, regex: Regex, budget: Budget) -> None:
        from .dfa import negate
        from .hopcroft import minimize

        for node in postorder([regex], lambda node: not self._nfa.is_resolved(node)):
            if isinstance(node, Complement):
                body = self.freeze([self.pattern(node.body, budget)], lambda _: 0, budget)
                self._complements[node] = minimize(negate(body), budget)
            self._nfa.resolve(node, self._complements.get(node))

    def _simple_state(self, nfa_states: _Row, owner: int) -> int:
        state = self._simple.get(nfa_states)
        if state is None:
            state = self._simple[nfa_states] = len(self._contents)
            self._contents.append(nfa_states)
            self._owners.append(owner)
        return state

    def _product(self, members: _Row) -> int:
        if len(members) == 1:
            return members[0]
        state = self._products.get(members)
        if state is None:
            state = self._products[members] = len(self._contents)
            self._contents.append(members)
            self._owners.append(_PRODUCT)
        return state

    def _expand(self, state: int, budget: Budget) -> None:
        """Build the state and its members unless they are built, and charge for them unless that is done."""
        if budget is not self._payer:
            self._payer, self._paid = budget, set()
        paid, targets, costs = self._paid, self.targets, self._costs
        if state in paid:
            return
        is_product = self._owners[state] == _PRODUCT
        for member in self._contents[state] if is_product else ():
            if (member in costs and member not in paid) or member not in targets:
                self._expand(member, budget)
        if state in targets:
            budget.spend(costs[state])
        else:
            # Nothing is stored until all is known, so an exception leaves the state unexpanded.
            before = budget.spent
            (self._expand_product if is_product else self._expand_simple)(state, budget)
            costs[state] = budget.spent - before
        paid.add(state)

    def _expand_simple(self, state: int, budget: Budget) -> None:
        owner, nfa_states = self._owners[state], self._contents[state]
        labels: _Row
        targets: _Row
        if move := self._nfa.only_move(nfa_states, budget):
            accepting, labels, targets = False, move[:1], (self._simple_state(move[1:], owner),)
        else:
            accepting, moves = self._nfa.moves(nfa_states, budget)
            labels, targets = self._determinized(moves, owner, budget)
        shape = self._shapes_by_labels.get(labels)
        if shape is None:
            shape = self._shapes_by_labels[labels] = self._shape(map(self._labels.masks.__getitem__, labels))
        self._shape_of[state] = shape
        self._simple_edges[state] = tuple(zip(labels, targets))  # noqa: B905
        self.accepts[state] = (owner,) if accepting else ()
        self.targets[state] = targets

    def _determinized(self, moves: Moves, owner: int, budget: Budget) -> tuple[_Row, _Row]:
        """The labels and the targets of a simple state's edges."""
        if len(moves) < 2:
            targets = [self._simple_state(tuple(sorted(set(group))), owner) for group in moves.values()]
            return tuple(moves), tuple(targets)
        masks: dict[int, int] = {}  # The blocks are in order, so these are too.
        for block, holders in zip(*self._split(tuple(moves), budget)):  # noqa: B905
            moved: set[int] = set()
            for label in holders:
                moved.update(moves[label])
            budget.spend(30 + len(moved))
            target = self._simple_state(tuple(sorted(moved)), owner)
            masks[target] = masks[target] | block if target in masks else block
        return tuple(map(self._labels.of, masks.values())), tuple(masks)

    def _expand_product(self, state: int, budget: Budget) -> None:
        members, accepts, simple_edges = self._contents[state], self.accepts, self._simple_edges
        moves: Moves = {}
        accepted: list[int] = []
        for member in members:
            accepted += accepts[member]
            for label, target in simple_edges[member]:
                if label in moves:
                    moves[label].append(target)
                else:
                    moves[label] = [target]
        shape, blocks = self._split(tuple(sorted(moves)), budget)
        budget.spend(50 + 5 * len(shape) + len(members) * (3 + len(shape) // 6))
        products, row = self._products, []
        for holders in blocks:
            following: list[int] = []
            for label in holders:
                following += moves[label]
            if len(following) == 1:
                row += following
            else:
                following.sort()
                row.append(products.get(key := tuple(following)) or self._product(key))
        self._shape_of[state] = shape
        accepts[state] = tuple(accepted)
        self.targets[state] = tuple(row)

    def _split(self, labels: _Row, budget: Budget) -> tuple[_Row, list[_Row]]:
        """The shape that cuts the labels' masks into blocks, and for each block the labels that hold it."""
        found = self._splits.get(labels)
        if found is None:
            budget.spend_on_tables(10 + len(labels) ** 2 // 4)
            blocks = split_masks([*map(self._labels.masks.__getitem__, labels)], labels)
            shape = self._shape([block for block, _ in blocks])
            found = self._splits[labels] = (shape, [holders for _, holders in blocks])
        return found

    def _shape(self, masks: Iterable[int]) -> _Row:
        shape = tuple(masks)
        return self._shapes.setdefault(shape, shape)
