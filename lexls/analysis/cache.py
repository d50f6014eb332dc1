"""What outlives an edit: automata and findings, kept by the content of a rule set and not its place."""

from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from ..automata.alphabet import Alphabet
from ..automata.charset import CharSet
from ..automata.lazy import LazyDfa
from ..automata.regex import charsets
from ..spec.model import Spec

T = TypeVar("T")
Memo = dict[Hashable, object]

# Each of these is always a class of its own, so that most edits leave the alphabet as it is.
_ALWAYS_APART = 256
_GROWTH = 2
_SLACK_STATES = 2_000
_GENERATIONS = 3


class AutomataCache:
    """One for each open document. Its memory stays within a small multiple of a fresh one's."""

    def __init__(self) -> None:
        self._dfa: LazyDfa | None = None
        self._fitting: set[CharSet] = set()
        self._size_when_fresh: int | None = None
        self._generations: list[dict[Hashable, Memo]] = []

    def begin(self, spec: Spec) -> LazyDfa:
        """Start on a new version of the spec, and give the DFA to build it in."""
        sets: set[CharSet] = set()
        if spec.alphabet_size > _ALWAYS_APART:
            sets = charsets(part.regex for p in spec.patterns() for part in (p.head, p.tail) if part)
            sets.add(CharSet.of(spec.dialect.line_ends))
        if self._dfa is None or not self._fits(self._dfa, sets, spec.alphabet_size):
            singles = [CharSet([(code, code)]) for code in range(_ALWAYS_APART)]
            self._dfa = LazyDfa(Alphabet([*singles, *sets], spec.alphabet_size))
            self._size_when_fresh, self._generations = None, []
        self._fitting = sets
        self._generations = [{}, *self._generations[: _GENERATIONS - 1]]
        return self._dfa

    def memo(self, key: Hashable) -> Memo:
        """A place for findings about `key`. It is dropped a few versions after the last that asks."""
        newest = self._generations[0]
        if key not in newest:
            newest[key] = next((older[key] for older in self._generations if key in older), {})
        return newest[key]

    def _fits(self, dfa: LazyDfa, sets: set[CharSet], alphabet_size: int) -> bool:
        if self._size_when_fresh is None:
            self._size_when_fresh = len(dfa)
        alphabet = dfa.alphabet
        if alphabet.size != alphabet_size or len(dfa) > _GROWTH * self._size_when_fresh + _SLACK_STATES:
            return False
        universe = CharSet.below(alphabet_size)
        return all(alphabet.chars(alphabet.mask(new)) == new & universe for new in sets - self._fitting)


class Memory:
    """One version's view of the cache.

    A result reached while `setbacks` rose came of a budget that other failures had cut. It is kept for
    this version only, so that undoing an explosive edit brings the full answer back.
    """

    def __init__(self, cache: AutomataCache, context: Hashable) -> None:
        self.setbacks = 0
        self._cache, self._context = cache, context
        self._passing: dict[tuple[int, Hashable], object] = {}

    def memo(self, key: Hashable) -> Memo:
        return self._cache.memo((self._context, key))

    def keep(self, memo: Memo, key: Hashable, compute: Callable[[], T]) -> T:
        if key in memo:
            return cast(T, memo[key])
        if (id(memo), key) in self._passing:
            self.setbacks += 1
            return cast(T, self._passing[id(memo), key])
        before = self.setbacks
        result = compute()
        if self.setbacks == before:
            memo[key] = result
        else:
            self._passing[id(memo), key] = result
        return result
