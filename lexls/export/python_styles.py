"""The two ways to write a DFA in Python. Each defines `_run`, as `driver.Machine` describes it."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter

from ..automata.alphabet import split_masks
from ..automata.charset import UNICODE_SIZE, CharSet
from ..automata.dfa import Dfa
from ..automata.edges import Edge

_WIDTH = 100
# Python needs about a kilobyte to compile each number, so a larger table is written as text.
_MOST_PLAIN_CELLS = 100_000
_MOST_COMPARISONS, _LONGEST_STRING, _BOUNDS_IN_A_ROW = 2, 80, 12
_FEWEST_SHARED_EDGES, _MODELS_FOR_AN_EDGE = 4, 8

_RUN = """

def _run(text: str, state: int, at: int, stop: int) -> tuple[int, int, int]:
    accepted = end = DEAD
    for character in text[at:stop]:
        state = {step}
        if state == DEAD:
            break
        at += 1
        if _ACCEPTS[state]:
            accepted, end = state, at
    return state, accepted, end"""
_CLASS_OF = '''

class _Classes(dict[str, int]):
    """The class of each character that has been met."""

    def __missing__(self, character: str) -> int:
        found = self[character] = _RANGE_CLASSES[bisect_right(_RANGE_STARTS, ord(character)) - 1]
        return found


_CLASS_OF = _Classes()
'''
_UNPACK = '''
def _row(packed: str) -> list[int]:
    """In `packed`, "5*3" stands for "5 5 5"."""
    row: list[int] = []
    for run in packed.split():
        target, _, count = run.partition("*")
        row += [int(target)] * int(count or 1)
    return row

'''
_WITHIN = '''

def _within(bounds: str, c: str) -> bool:
    """`bounds` are the characters at which a set starts, stops, starts again and so on."""
    return bisect_right(bounds, c) % 2 == 1

'''


def table_driven(dfa: Dfa, patterns: Mapping[int, str]) -> Iterator[str]:
    masks = list(dict.fromkeys(mask for row in dfa.edges for mask, _ in row))
    columns: dict[int, list[int]] = {mask: [] for mask in masks}
    classes = {0: 0}
    blocks = split_masks(masks)
    for column, (_, holders) in enumerate(blocks, 1):
        for index in holders:
            columns[masks[index]].append(column)
    ranges = [
        (first, last, column)
        for column, (block, _) in enumerate(blocks, 1)
        for first, last in dfa.alphabet.chars(block).ranges
    ]
    for first, last, column in sorted(ranges):
        classes[first], classes[last + 1] = column, 0
    yield "# Characters that no state tells apart share a class. These are ranges of code points."
    yield from wrapped("_RANGE_STARTS", classes)
    yield from wrapped("_RANGE_CLASSES", classes.values())
    yield _CLASS_OF
    packed = len(dfa) * len(blocks) > _MOST_PLAIN_CELLS
    if packed:
        yield _UNPACK
    yield "# For each state and class, the next state."
    yield "_TRANSITIONS: tuple[Sequence[int], ...] = ("
    for state, edges in enumerate(dfa.edges):
        row = [0] * (len(blocks) + 1)
        for mask, target in edges:
            for column in columns[mask]:
                row[column] = target
        written = f'_row("{_packed(row)}")' if packed else str(tuple(row))
        yield f"    {written},  # {state}{_accepts(dfa, state, patterns, ' accepts ')}"
    yield ")"
    yield _RUN.format(step="_TRANSITIONS[state][_CLASS_OF[character]]")


def direct_coded(dfa: Dfa, patterns: Mapping[int, str]) -> Iterator[str]:
    tests = _Tests(dfa)
    yield "\n# Each state is a function from a character to the next state."
    for state, (edges, model) in enumerate(_by_example(dfa)):
        yield f"def _state_{state}(c: str) -> int:{_accepts(dfa, state, patterns, '  # accepts ')}"
        tested = 0
        # Small sets go first, so that a large one can be tested whole, with no holes for them.
        for mask, target in sorted(edges, key=lambda edge: edge[0].bit_count()):
            yield f"    if {tests.simplest(mask, tested)}:\n        return {target or 'DEAD'}"
            tested |= mask
        yield f"    return {'DEAD' if model is None else f'_state_{model}(c)'}\n\n"
    yield from wrapped("_STATES", (f"_state_{state}" for state in range(len(dfa))), "Callable[[str], int]")
    for charset, name in tests.named.items():
        bounds = [code for first, last in charset.ranges for code in (first, last + 1) if code < UNICODE_SIZE]
        text = "".join(map(chr, bounds))
        rows = (f"    {text[at : at + _BOUNDS_IN_A_ROW]!a}" for at in range(0, len(text), _BOUNDS_IN_A_ROW))
        yield "\n".join([f"{name} = (", *rows, ")"])
    if tests.named:
        yield _WITHIN.rstrip()
    yield _RUN.format(step="_STATES[state](character)")


def wrapped(name: str, items: Iterable[object], kind: str = "int") -> Iterator[str]:
    """The lines that assign a tuple."""
    yield f"{name}: tuple[{kind}, ...] = ("
    text = " ".join(f"{item}," for item in items)
    yield from textwrap.wrap(text, _WIDTH, initial_indent="    ", subsequent_indent="    ")
    yield ")"


def _by_example(dfa: Dfa) -> Iterator[tuple[list[Edge], int | None]]:
    """Each state's edges; or, if it is much like a state that is written in full, where it differs.

    That keeps the code for a large DFA within what Python can compile.
    """
    models: defaultdict[Edge, list[int]] = defaultdict(list)
    for state, edges in enumerate(dfa.edges):
        votes = Counter(model for edge in edges for model in models[edge][:_MODELS_FOR_AN_EDGE])
        model, shared = max(votes.items(), key=itemgetter(1), default=(0, 0))
        if shared >= max(_FEWEST_SHARED_EDGES, len(edges) // 2):
            theirs = {target: mask for mask, target in dfa.edges[model]}
            dead = sum(theirs.values()) & ~sum(mask for mask, _ in edges)
            others = [*((mask & ~theirs.get(target, 0), target) for mask, target in edges), (dead, 0)]
            yield [(mask, target) for mask, target in others if mask], model
        else:
            for edge in edges:
                models[edge].append(state)
            yield edges, None


class _Tests:
    """Python expressions that test whether `c` is in a set. Sets too large for one are given names."""

    def __init__(self, dfa: Dfa) -> None:
        self._alphabet = dfa.alphabet
        self._charsets: dict[int, CharSet] = {}
        self._tests: dict[CharSet, str] = {}
        self.named: dict[CharSet, str] = {}

    def simplest(self, mask: int, either_way: int) -> str:
        """True for `mask`. The characters of `either_way` never get this far."""
        charset = min(self._chars(mask), self._chars(mask | either_way), key=lambda one: len(one.ranges))
        if charset not in self._tests:
            self._tests[charset] = self._test(charset)
        return self._tests[charset]

    def _chars(self, mask: int) -> CharSet:
        if mask not in self._charsets:
            self._charsets[mask] = self._alphabet.chars(mask)
        return self._charsets[mask]

    def _test(self, charset: CharSet) -> str:
        if len(charset.ranges) <= _MOST_COMPARISONS:
            return " or ".join(
                f"c == {chr(first)!a}" if first == last else f"{chr(first)!a} <= c <= {chr(last)!a}"
                for first, last in charset.ranges
            )
        if len(charset) <= _LONGEST_STRING:
            return f"c in {''.join(map(chr, charset))!a}"
        size = self._alphabet.size
        outside = CharSet.below(size) - charset
        if len(outside) <= _LONGEST_STRING:
            in_range = "" if size == UNICODE_SIZE else f" and c <= {chr(size - 1)!a}"
            return f"c not in {''.join(map(chr, outside))!a}{in_range}"
        return f"_within({self.named.setdefault(charset, f'_SET_{len(self.named) + 1}')}, c)"


def _accepts(dfa: Dfa, state: int, patterns: Mapping[int, str], lead: str) -> str:
    key = dfa.accepts[state]
    return "" if key is None else lead + patterns[key]


def _packed(row: list[int]) -> str:
    runs = ((target, len(list(run))) for target, run in groupby(row))
    return " ".join(f"{target}*{count}" if count > 1 else str(target) for target, count in runs)
