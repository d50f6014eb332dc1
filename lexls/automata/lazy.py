"""One DFA for many patterns in any combination, built only as far as it is walked.

There are two kinds of state. A *simple* state belongs to one pattern and is a set of that pattern's
NFA states. A *product* state is a tuple of simple states, one for each pattern that can still match.
Neither knows the order of rules, so every rule set shares the states it has in common with another,
and with the same rule set before an edit. Once one pattern is left, the product is its simple state.

A state's *shape* is the tuple of its edges' masks. Few shapes occur, so the work of cutting several
into common blocks is remembered by shape, and stepping a product is a transposition of rows.

A budget is charged for building each state that it meets, even if another budget has built it already. So
whether a search ends in time does not depend on the searches before it. `make_free` lifts that charge.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from operator import add, call, itemgetter

from .alphabet import Alphabet, lowest_bit, split_masks
from .budget import Budget
from .continuations import Continuations
from .dfa import Dfa, Edge, merge_edges, negate
from .minimize import minimize
from .regex import Complement, Regex, postorder

DEAD = 0
_PRODUCT = -1
# States are walked this many at a time, so that the set operations run in bulk.
_BATCH = 256
_Row = tuple[int, ...]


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
        self._nfa = Continuations(alphabet)
        self._contents: list[_Row] = [()]
        self._owners: list[int] = [_PRODUCT]
        self._simple: dict[_Row, int] = {}
        self._products: dict[_Row, int] = {(): DEAD}
        self._patterns: dict[Regex, int] = {}
        self._patterns_in: dict[int, frozenset[int]] = {}
        self._pattern_sets: dict[frozenset[int], frozenset[int]] = {}
        self._bounded: set[int] = set()
        self._complements: dict[Regex, Dfa] = {}
        self._shape_of: dict[int, int] = {DEAD: 0}
        self._shapes: list[_Row] = [()]
        self._shape_numbers: dict[_Row, int] = {(): 0}
        self._splits: dict[_Row, list[tuple[int, _Row]]] = {}
        self._meets: dict[tuple[int, int], int] = {}
        self._spreaders: dict[int, dict[int, Callable[[_Row], _Row]]] = {}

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

    def complement_dfa(self, node: Complement, budget: Budget) -> Dfa:
        self._resolve_complements(node, budget)
        return self._complements[node]

    def combine(self, states: Iterable[int]) -> int:
        """The state in which each of these simple states' patterns is under way."""
        return self._product(tuple(sorted(set(states) - {DEAD}, key=self._owners.__getitem__)))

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

    def masks(self, state: int) -> _Row:
        """The labels of an expanded state's edges, in the order of its `targets`."""
        return self._shapes[self._shape_of[state]]

    def edges(self, state: int, budget: Budget) -> Iterable[Edge]:
        if state not in self.targets or state in self._costs:
            self._expand(state, budget)
        return zip(self._shapes[self._shape_of[state]], self.targets[state], strict=True)

    def paired_edges(self, lead: int, other: int, budget: Budget) -> Iterator[tuple[int, tuple[int, int]]]:
        """The edges of two states stepped together, for as long as `lead` has any."""
        others = list(self.edges(other, budget))
        for mask, target in self.edges(lead, budget):
            for other_mask, other_target in others:
                if mask & other_mask:
                    yield mask & other_mask, (target, other_target)
                    mask &= ~other_mask
                    if not mask:
                        break
            else:
                yield mask, (target, DEAD)

    def accepted(self, state: int, budget: Budget) -> _Row:
        """The patterns that match on arrival in `state`."""
        if state not in self.targets or state in self._costs:
            self._expand(state, budget)
        return self.accepts[state]

    def run(self, state: int, text: str, budget: Budget) -> int:
        for character in text:
            bit = self.alphabet.bit(character)
            for mask, target in self.edges(state, budget):
                if mask & bit:
                    state = target
                    break
            else:
                return DEAD
        return state

    def reachable(self, starts: Iterable[int], budget: Budget, found: set[int] | None = None) -> set[int]:
        """The states that non-empty strings lead to. Pass `found` to keep them if the budget ends."""
        found = set() if found is None else found
        targets, waiting = self.targets, deque(set(starts))
        while waiting:
            batch = [waiting.popleft() for _ in range(min(len(waiting), _BATCH))]
            for state in batch:
                if state not in targets or state in self._costs:
                    self._expand(state, budget)
            # {target for state in batch for target in targets[state]} - found
            new = set(chain.from_iterable(map(targets.__getitem__, batch))) - found
            found |= new
            waiting += new
            budget.spend(10 + 4 * len(batch))
            budget.check_states(len(found))
        return found

    def make_free(self) -> None:
        """From now on, no budget is charged for the states that have been built so far."""
        self._costs.clear()
        self._paid.clear()

    def freeze(self, starts: Sequence[int], label: Callable[[_Row], int | None], budget: Budget) -> Dfa:
        """Write out the part that `starts` reach. `label` picks a state's rule from what it accepts."""
        states = list(dict.fromkeys([*starts, *sorted(self.reachable(starts, budget))]))
        number = {state: index for index, state in enumerate(states)}
        edges = [[(mask, number[target]) for mask, target in self.edges(state, budget)] for state in states]
        accepts = [label(self.accepts[state]) if self.accepts[state] else None for state in states]
        return Dfa(self.alphabet, tuple(number[start] for start in starts), edges, accepts)

    def _resolve_complements(self, regex: Regex, budget: Budget) -> None:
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
        if state in self._paid:
            return
        is_product = self._owners[state] == _PRODUCT
        for member in self._contents[state] if is_product else ():
            if member not in self._paid and (member not in self.targets or member in self._costs):
                self._expand(member, budget)
        if state in self.targets:
            budget.spend(self._costs[state])
        else:
            # Nothing is stored until all is known, so an exception leaves the state unexpanded.
            before = budget.spent
            (self._expand_product if is_product else self._expand_simple)(state, budget)
            self._costs[state] = budget.spent - before
        self._paid.add(state)

    def _expand_simple(self, state: int, budget: Budget) -> None:
        owner = self._owners[state]
        accepting, moves = self._nfa.moves(self._contents[state], budget)
        masks, groups = tuple(moves), list(moves.values())
        if len(masks) > 1:
            blocks = self._splits.get(masks)
            if blocks is None:
                budget.spend_on_tables(len(masks) ** 2 // 4)
                blocks = self._splits[masks] = split_masks(masks)
            moved = [{target for index in holders for target in groups[index]} for _, holders in blocks]
            budget.spend(40 + 20 * len(moved) + sum(map(len, moved)))
            merged = merge_edges(
                (block, self._simple_state(tuple(sorted(nfa_states)), owner))
                for (block, _), nfa_states in zip(blocks, moved, strict=True)
            )
            masks, targets = zip(*merged, strict=True)
        else:
            targets = (self._simple_state(tuple(sorted(set(groups[0]))), owner),) if masks else ()
        self._shape_of[state] = self._shape(masks)
        self.accepts[state] = (owner,) if accepting else ()
        self.targets[state] = targets

    def _expand_product(self, state: int, budget: Budget) -> None:
        members, targets = self._contents[state], self.targets
        shapes = list(map(self._shape_of.__getitem__, members))
        distinct, common = sorted(set(shapes)), 0
        for shape in distinct:
            common = self._meets.get((common, shape)) or self._meet(common, shape, budget)
        width = len(self._shapes[common])
        budget.spend(50 + 5 * width + len(members) * (3 + width // 6))
        spreaders = self._spreaders.setdefault(common, {})
        for shape in distinct:
            if shape not in spreaders:
                spreaders[shape] = self._spreader(common, shape, budget)
        # The next two lines are this loop, run without the interpreter's overhead:
        #     for member, shape in zip(members, shapes):
        #         rows.append(spreaders[shape](targets[member] + (DEAD,)))
        padded = map(add, map(targets.__getitem__, members), repeat((DEAD,)))
        rows = map(call, map(spreaders.__getitem__, shapes), padded)
        product = self._product
        self._shape_of[state] = common
        self.accepts[state] = tuple(chain.from_iterable(map(self.accepts.__getitem__, members)))
        # A column holds each member's target on one block. Those that are not DEAD make the next state.
        targets[state] = tuple([product(tuple(filter(None, column))) for column in zip(*rows, strict=True)])

    def _shape(self, masks: _Row) -> int:
        shape = self._shape_numbers.get(masks)
        if shape is None:
            shape = self._shape_numbers[masks] = len(self._shapes)
            self._shapes.append(masks)
        return shape

    def _meet(self, first: int, second: int, budget: Budget) -> int:
        """The coarsest shape whose blocks each lie inside or outside every block of both."""
        if not first:
            return second
        left, right = self._shapes[first], self._shapes[second]
        budget.spend_on_tables(20 + 4 * len(left) + len(left) * len(right) // 2)
        only_left, only_right = ~sum(right), ~sum(left)
        blocks = [block & other for other in (*right, only_left) for block in left]
        blocks += [block & only_right for block in right]
        shape = self._meets[first, second] = self._shape(tuple(sorted(filter(None, blocks), key=lowest_bit)))
        return shape

    def _spreader(self, fine: int, coarse: int, budget: Budget) -> Callable[[_Row], _Row]:
        """A function that takes a row of the coarse shape, with DEAD appended, to one of the fine."""
        blocks, masks = self._shapes[fine], self._shapes[coarse]
        budget.spend_on_tables(10 + len(blocks) * len(masks) // 2)
        picks = [-1] * len(blocks)
        for index, mask in enumerate(masks):
            picks = [index if mask & block else pick for block, pick in zip(blocks, picks, strict=True)]
        # itemgetter gives a row only for two indices or more.
        if len(picks) < 2:
            return itemgetter(slice(len(picks)))
        return itemgetter(*picks)
