"""From an automaton back to a regex, by eliminating states and simplifying on the way."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush

from .budget import Budget, BudgetExceeded
from .charset import CharSet
from .dfa import Dfa
from .nfa import Nfa
from .regex import EPSILON, Alt, Chars, Concat, Regex, Repeat, alt, chars, concat, fold, repeat

MAX_POSITIONS = 20_000
_ENTRY, _EXIT = -1, -2
_DEEPEST_FACTORING = 40
_LONGEST_REPEATED_SEQUENCE = 16
_LONGEST_SPELT_OUT = 3


def to_regex(automaton: Dfa | Nfa, budget: Budget | None = None) -> Regex:
    """A regex for all that is accepted from the first start, by any rule.

    It can be exponentially larger than the automaton; past `MAX_POSITIONS`, raises `BudgetExceeded`.
    """
    graph = _Graph(budget or Budget())
    graph.add(_ENTRY, automaton.starts[0], EPSILON)
    for state, row in enumerate(automaton.edges):
        for mask, target in row:
            graph.add(state, target, chars(automaton.alphabet.chars(mask)))
        for target in automaton.epsilons[state] if isinstance(automaton, Nfa) else ():
            graph.add(state, target, EPSILON)
        if automaton.accepts[state] is not None:
            graph.add(state, _EXIT, EPSILON)
    # Among equals the last state goes first, so that shared beginnings are written once.
    weights = {state: graph.weight(state) for state in range(len(automaton))}
    queue = [(weight, -state) for state, weight in weights.items()]
    heapify(queue)
    while queue:
        weight, negated = heappop(queue)
        if weights.get(-negated) == weight:
            del weights[-negated]
            for neighbour in graph.eliminate(-negated) & weights.keys():
                weights[neighbour] = graph.weight(neighbour)
                heappush(queue, (weights[neighbour], -neighbour))
    return fold(graph.leaving[_ENTRY].get(_EXIT, alt([])), _spell_out)


class _Graph:
    """An automaton whose edges carry regexes."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.leaving: defaultdict[int, dict[int, Regex]] = defaultdict(dict)
        self._entering: defaultdict[int, dict[int, Regex]] = defaultdict(dict)
        self._loops: dict[int, Regex] = {}

    def add(self, source: int, target: int, label: Regex) -> None:
        row = self._loops if source == target else self.leaving[source]
        if target in row:
            label = _either([row[target], label])
        self._budget.spend(50 + 10 * len(label.children))
        if label.size > MAX_POSITIONS:
            raise BudgetExceeded(f"a pattern of more than {MAX_POSITIONS:,} characters")
        row[target] = label
        if source != target:
            self._entering[target][source] = label

    def weight(self, state: int) -> int:
        """How much longer the labels become if the state is eliminated."""
        ins, outs = self._entering[state].values(), self.leaving[state].values()
        self._budget.spend(len(ins) + len(outs))
        loop = self._loops[state].size if state in self._loops else 0
        return (
            sum(label.size for label in ins if label is not EPSILON) * (len(outs) - 1)
            + sum(label.size for label in outs if label is not EPSILON) * (len(ins) - 1)
            + loop * (len(ins) * len(outs) - 1)
        )

    def eliminate(self, state: int) -> set[int]:
        """Replace the paths through a state with edges, and give its neighbours."""
        ins, outs = self._entering.pop(state, {}), self.leaving.pop(state, {})
        loop = _repeated(self._loops.pop(state, EPSILON), 0, None)
        for target in outs:
            del self._entering[target][state]
        for source, before in ins.items():
            del self.leaving[source][state]
            for target, after in outs.items():
                self.add(source, target, _then([before, loop, after]))
        return {*ins, *outs}


def _items(regex: Regex) -> tuple[Regex, ...]:
    return regex.children if isinstance(regex, Concat) else (regex,)


def _counted(regex: Regex) -> tuple[Regex, int, int | None]:
    return (regex.body, regex.least, regex.most) if isinstance(regex, Repeat) else (regex, 1, 1)


def _repeated(body: Regex, least: int, most: int | None) -> Regex:
    if body is EPSILON or (least, most) == (1, 1):
        return body
    if isinstance(body, Repeat) and body.least <= 1 and (least == 0 or body.least == 0):
        both = None if most is None or body.most is None else most * body.most
        return _repeated(body.body, 0, both)
    if most is None and least == 0 and isinstance(body, Alt):
        # Inside a star, `x*`, `x+` and `x?` are all `x`.
        inner = [_counted(option) for option in body.children]
        body = _either(part if low <= 1 else repeat(part, low, high) for part, low, high in inner)
    return body if (least, most) == (0, 1) and body.nullable else repeat(body, least, most)


def _then(parts: Iterable[Regex]) -> Regex:
    """A concatenation, with neighbouring repeats of one thing joined: `xx*` is `x+`."""
    items: list[Regex] = []
    for item in (item for part in parts for item in _items(part)):
        body, least, most = _counted(item)
        width = len(_items(body))
        if 1 < width <= _LONGEST_REPEATED_SEQUENCE and tuple(items[-width:]) == body.children:
            del items[-width:]
            least, most = least + 1, None if most is None else most + 1
        if items and _counted(items[-1])[0] is body:
            _, more_least, more_most = _counted(items.pop())
            least, most = least + more_least, None if most is None or more_most is None else most + more_most
        items.append(body if (least, most) == (1, 1) else repeat(body, least, most))
    return concat(items)


def _either(parts: Iterable[Regex], depth: int = 0) -> Regex:
    """An alternation, with single characters joined in a class and shared ends written once."""
    options: list[Regex] = []
    stack = list(parts)[::-1]
    while stack:
        part = stack.pop()
        if isinstance(part, Alt):
            stack += reversed(part.children)
        elif isinstance(part, Repeat) and (part.least, part.most) == (0, 1):
            stack += [EPSILON, part.body]
        else:
            options.append(part)
    optional = EPSILON in options
    options = [option for option in dict.fromkeys(options) if option is not EPSILON]
    if depth < _DEEPEST_FACTORING:
        options = _factored(_factored(options, 0, depth), -1, depth)
    singles = [option.charset for option in options if isinstance(option, Chars)]
    if len(singles) > 1:
        joined = chars(CharSet(part for single in singles for part in single.ranges))
        options = [joined, *(option for option in options if not isinstance(option, Chars))]
    if not options:
        return EPSILON
    return _repeated(alt(options), 0, 1) if optional else alt(options)


def _factored(options: list[Regex], end: int, depth: int) -> list[Regex]:
    """Join the options that have the same first item (`end` is 0) or last item (-1)."""
    groups: defaultdict[Regex, list[tuple[Regex, ...]]] = defaultdict(list)
    for option in options:
        groups[_items(option)[end]].append(_items(option))
    factored = []
    for shared, group in groups.items():
        if len(group) == 1:
            factored.append(concat(group[0]))
        else:
            rest = _either((concat(items[:-1] if end else items[1:]) for items in group), depth + 1)
            factored.append(_then([rest, shared] if end else [shared, rest]))
    return factored


def _spell_out(node: Regex, children: Sequence[Regex]) -> Regex:
    """`call` reads better than `cal{2}`."""
    if isinstance(node, Repeat):
        body = children[0]
        if isinstance(body, Chars) and len(body.charset) == 1 and 1 < node.least <= _LONGEST_SPELT_OUT:
            if node.most == node.least:
                return concat([body] * node.least)
            if node.most is None:
                return concat([*[body] * (node.least - 1), repeat(body, 1)])
        return repeat(body, node.least, node.most)
    if isinstance(node, Concat):
        return concat(item for child in children for item in _items(child))
    return alt(children) if isinstance(node, Alt) else node
