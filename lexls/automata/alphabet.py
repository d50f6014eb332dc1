"""The alphabet as classes of characters that no pattern tells apart.

A set of classes is a *mask*: an int with one bit for each class. Edges are labelled with masks, so
an automaton's size depends on the distinctions that it draws and not on the size of Unicode.
Classes are numbered from the most readable to the least, so a mask's lowest bit is its best example.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from .charset import BYTES_AND_END, END_OF_INPUT, UNICODE_SIZE, CharSet

_READABLE_FIRST = (
    "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_!#$%&()*+,-./:;<=>?@[]^{|}~'`\"\\ \n\t\r"
)
_RANK = {ord(character): rank for rank, character in enumerate(_READABLE_FIRST)}
_PRINTABLE_RANK, _UNPRINTABLE_RANK, _SURROGATE_RANK, _END_RANK = 1000, 1001, 1002, 1003
# Enough to step over a block of control characters.
_CANDIDATES_PER_RANGE = 40


class Alphabet:
    """The code points below `size`, in classes such that each of `sets` is a union of classes."""

    def __init__(self, sets: Iterable[CharSet], size: int = UNICODE_SIZE) -> None:
        self.size = size
        if size == BYTES_AND_END:
            sets = [*sets, CharSet.of(END_OF_INPUT)]
        self._starts, signatures = _intervals(dict.fromkeys(sets), size)
        ranges = defaultdict(list)
        for first, end, signature in zip(self._starts, [*self._starts[1:], size], signatures, strict=True):
            ranges[signature].append((first, end - 1))
        best = {signature: _best_example(parts, size) for signature, parts in ranges.items()}
        order = sorted(ranges, key=best.__getitem__)
        number = {signature: index for index, signature in enumerate(order)}
        self.classes = [CharSet(ranges[signature]) for signature in order]
        self.everything = (1 << len(order)) - 1
        self.readable = (1 << sum(rank <= _PRINTABLE_RANK for rank, _ in best.values())) - 1
        # A lone surrogate is no character of any text.
        self.well_formed = (1 << sum(rank < _SURROGATE_RANK for rank, _ in best.values())) - 1
        self._examples = [chr(best[signature][1]) for signature in order]
        self._class_of_interval = [number[signature] for signature in signatures]
        self._masks: dict[CharSet, int] = {}
        self._bits: dict[str, int] = {}
        self.end = self.bit(END_OF_INPUT) if size == BYTES_AND_END else 0
        """The mask of the end of the input, if that is a symbol."""

    def copy(self) -> "Alphabet":
        """One with the same classes, which has not yet been asked for any mask."""
        twin = object.__new__(Alphabet)
        vars(twin).update(vars(self), _masks={}, _bits={})
        return twin

    def class_of(self, code: int) -> int | None:
        if code >= self.size:
            return None
        return self._class_of_interval[bisect_right(self._starts, code) - 1]

    def bit(self, character: str) -> int:
        """The mask of the character's class; 0 if it is outside the alphabet."""
        bit = self._bits.get(character)
        if bit is None:
            index = self.class_of(ord(character))
            bit = self._bits[character] = 0 if index is None else 1 << index
        return bit

    def mask(self, charset: CharSet) -> int:
        """The classes that `charset` touches."""
        mask = self._masks.get(charset)
        if mask is None:
            touched: set[int] = set()
            for first, last in charset.ranges:
                if first < self.size:
                    low, high = bisect_right(self._starts, first) - 1, bisect_right(self._starts, last)
                    touched.update(self._class_of_interval[low:high])
            mask = self._masks[charset] = sum([1 << index for index in touched])
        return mask

    def chars(self, mask: int) -> CharSet:
        return CharSet(part for index in bits(mask) for part in self.classes[index].ranges)

    def example(self, mask: int) -> str:
        """The most readable character of a mask that is not 0."""
        return self._examples[(mask & -mask).bit_length() - 1]


def lowest_bit(mask: int) -> int:
    return mask & -mask


def bits(mask: int) -> Iterator[int]:
    """The numbers of a mask's classes, in order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def split_masks(masks: Sequence[int], labels: Sequence[int] = ()) -> list[tuple[int, tuple[int, ...]]]:
    """Cut overlapping masks into disjoint ones, each with the labels of the masks that hold it.

    By default, a mask's label is its index.
    """
    blocks: list[int] = []
    holders: list[tuple[int, ...]] = []
    covered = 0
    for index, mask in enumerate(masks):
        label, rest = labels[index] if labels else index, mask & covered
        if rest != mask:
            blocks.append(mask ^ rest)
            holders.append((label,))
            covered |= mask
        at = 0
        while rest:
            if common := blocks[at] & rest:
                if common == blocks[at]:
                    holders[at] += (label,)
                else:
                    blocks[at] ^= common
                    blocks.append(common)
                    holders.append((*holders[at], label))
                rest ^= common
            at += 1
    return sorted(zip(blocks, holders, strict=True), key=lambda entry: entry[0] & -entry[0])


def pair_masks(first: Sequence[int], second: Sequence[int]) -> list[tuple[int, int, int]]:
    """Cut each of `first` by `second`, both disjoint. A piece comes with its index in each, or -1."""
    found = []
    for index, mask in enumerate(first):
        for other_index, other in enumerate(second):
            if common := mask & other:
                found.append((common, index, other_index))
                if not (mask := mask ^ common):
                    break
        else:
            found.append((mask, index, -1))
    return found


def _intervals(sets: Iterable[CharSet], size: int) -> tuple[list[int], list[object]]:
    """Where membership changes, and for each interval a value that says which sets hold it."""
    toggles: defaultdict[int, int] = defaultdict(int, {0: 0})
    singles = set()
    flag = 1
    for charset in sets:
        if len(charset.ranges) == 1 and charset.ranges[0][0] == charset.ranges[0][1]:
            # A lone character is its own class. Giving it no flag keeps thousands of them cheap.
            singles.add(charset.ranges[0][0])
            continue
        for first, last in charset.ranges:
            toggles[first] ^= flag
            toggles[last + 1] ^= flag
        flag <<= 1
    starts = sorted(code for code in {*toggles, *singles, *(code + 1 for code in singles)} if code < size)
    signatures: list[object] = []
    inside = 0
    for start in starts:
        inside ^= toggles.get(start, 0)
        signatures.append((start,) if start in singles else inside)
    return starts, signatures


def _best_example(ranges: list[tuple[int, int]], size: int) -> tuple[int, int]:
    """The rank and the code of a class's most readable character."""
    if size == BYTES_AND_END and ranges[0][0] == ord(END_OF_INPUT):
        return _END_RANK, ord(END_OF_INPUT)
    candidates = []
    for first, last in ranges:
        candidates += [(_RANK[code], code) for code in range(first, min(last, 127) + 1) if code in _RANK]
    if candidates:
        return min(candidates)
    for first, last in ranges if size > BYTES_AND_END else ():  # A lone byte above 127 is not a character.
        for code in islice(range(first, last + 1), _CANDIDATES_PER_RANGE):
            if chr(code).isprintable():
                return _PRINTABLE_RANK, code
    return min(
        (_SURROGATE_RANK if 0xD800 <= first <= 0xDFFF else _UNPRINTABLE_RANK, first) for first, _ in ranges
    )
