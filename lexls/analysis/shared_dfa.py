"""The lazy DFA that a document's versions share, and when to start a new one."""

from functools import cache

from ..automata.alphabet import Alphabet
from ..automata.charset import CharSet
from ..automata.lazy import LazyDfa
from ..automata.regex import charsets
from ..spec.model import Spec
from .matcher import Matcher

# Each of these is always a class of its own, so that most edits leave the alphabet as it is.
_ALWAYS_APART = 256
_GROWTH = 2
_SLACK_STATES = 2_000


def shared_dfa(spec: Spec) -> LazyDfa:
    """The DFA in which to build this version. Its memory stays within a small multiple of a fresh one's."""
    return spec.cache.call(_Current).dfa_for(spec)


def _alphabet(sets: set[CharSet], size: int) -> Alphabet:
    return Alphabet([*(CharSet([(code, code)]) for code in range(_ALWAYS_APART)), *sets], size)


def _alphabet_of_bytes(size: int) -> Alphabet:
    """Every scanner of bytes has the same classes, but remembers its own masks."""
    return _blank_alphabet(size).copy()


@cache
def _blank_alphabet(size: int) -> Alphabet:
    return _alphabet(set(), size)


class _Current:
    def __init__(self) -> None:
        self._dfa: LazyDfa | None = None
        self._fitting: set[CharSet] = set()
        self._size_when_fresh: int | None = None

    def dfa_for(self, spec: Spec) -> LazyDfa:
        sets: set[CharSet] = set()
        if spec.alphabet_size > _ALWAYS_APART and not spec.matches_end:
            sets = charsets(part.regex for p in spec.patterns() for part in (p.head, p.tail) if part)
            sets.add(CharSet.of(spec.dialect.line_ends))
        if self._dfa is not None and not self._fits(self._dfa, sets, spec.alphabet_size):
            # A result that speaks of states always has their DFA, or a matcher in it, as an argument.
            spec.cache.forget(lambda argument: isinstance(argument, LazyDfa | Matcher))
            self._dfa = None
        if self._dfa is None:
            size = spec.alphabet_size
            self._dfa = LazyDfa(_alphabet(sets, size) if sets else _alphabet_of_bytes(size))
            self._size_when_fresh = None
        self._fitting = sets
        return self._dfa

    def _fits(self, dfa: LazyDfa, sets: set[CharSet], alphabet_size: int) -> bool:
        if self._size_when_fresh is None:
            self._size_when_fresh = len(dfa)
        alphabet = dfa.alphabet
        if alphabet.size != alphabet_size or len(dfa) > _GROWTH * self._size_when_fresh + _SLACK_STATES:
            return False
        universe = CharSet.below(alphabet_size)
        return all(alphabet.chars(alphabet.mask(new)) == new & universe for new in sets - self._fitting)
