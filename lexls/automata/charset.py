"""Sets of characters, held as sorted ranges of code points."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

UNICODE_SIZE = 0x110000
BYTES_AND_END = 257
"""The size of the alphabet of a scanner whose patterns can match the end of the input."""
END_OF_INPUT = chr(256)
"""The last symbol of that alphabet. It has no width, never runs out, and no byte comes after it."""


class CharSet:
    """An immutable set of code points, built from inclusive `(first, last)` ranges in any order."""

    __slots__ = ("_hash", "ranges")

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        merged: list[tuple[int, int]] = []
        for first, last in sorted(ranges):
            if merged and first <= merged[-1][1] + 1:
                if last > merged[-1][1]:
                    merged[-1] = (merged[-1][0], last)
            elif first <= last:
                merged.append((first, last))
        self.ranges = tuple(merged)
        self._hash = hash(self.ranges)

    @classmethod
    def of(cls, characters: str) -> "CharSet":
        return cls((ord(c), ord(c)) for c in characters)

    @classmethod
    def below(cls, size: int) -> "CharSet":
        """Every character of an alphabet with `size` code points."""
        return cls([(0, size - 1)])

    def __or__(self, other: "CharSet") -> "CharSet":
        return CharSet(self.ranges + other.ranges)

    def __and__(self, other: "CharSet") -> "CharSet":
        return (self._gaps() | other._gaps())._gaps()

    def __sub__(self, other: "CharSet") -> "CharSet":
        return (self._gaps() | other)._gaps()

    def __xor__(self, other: "CharSet") -> "CharSet":
        return (self - other) | (other - self)

    def __le__(self, other: "CharSet") -> bool:
        return not self - other

    def __contains__(self, code: int) -> bool:
        index = bisect_right(self.ranges, (code, UNICODE_SIZE))
        return index > 0 and code <= self.ranges[index - 1][1]

    def __iter__(self) -> Iterator[int]:
        for first, last in self.ranges:
            yield from range(first, last + 1)

    def __len__(self) -> int:
        return sum(last - first + 1 for first, last in self.ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CharSet) and self.ranges == other.ranges

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"CharSet({list(self.ranges)})"

    def _gaps(self) -> "CharSet":
        firsts = [0, *(last + 1 for _, last in self.ranges)]
        lasts = [*(first - 1 for first, _ in self.ranges), UNICODE_SIZE - 1]
        return CharSet(zip(firsts, lasts, strict=True))


SURROGATES = CharSet([(0xD800, 0xDFFF)])
