"""What lexls asks of the language in which actions are written. Each folder in `hosts` answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, NamedTuple

from .declared import DeclaredName
from .program import Program


class ScannerApi(NamedTuple):
    """The generator's own names in the host language, by what each does to the scanner."""

    begin: frozenset[str]
    program: Callable[[Any], Program] = lambda spec: Program()
    """From a `Spec`, its code as trees."""
    push: frozenset[str] = frozenset()
    reject: frozenset[str] = frozenset()
    rule_numbers: frozenset[str] = frozenset()
    """Give the number of the rule that matched, or of all rules."""
    line_start: frozenset[str] = frozenset()
    """Say whether the scanner is at the start of a line, and are right only if some rule has `^`."""
    callbacks: frozenset[str] = frozenset()
    """What the scanner itself calls or expands if it is defined, besides macros with `internal_prefix`."""
    after_action: str | None = None
    """A macro that a spec may define, and that ends every action. One may then run on into the next."""
    internal_prefix: str | None = None
    """How the generated scanner's own variables start."""
    unknown_calls_may_reject: bool = False
    """The spec says that macros from elsewhere may reject a match."""


class Host(ABC):
    """One language."""

    title: str
    """As prose names it."""
    keywords: frozenset[str]
    """A condition becomes a name in the language, and so cannot be one of these."""
    block_comment: tuple[str, str]
    """What opens one, and what closes it."""
    line_comment: str | None
    member_access: tuple[str, ...]
    """The operators that stand between an owner and its member."""
    own_object: str | None = None
    """How a method names the object that it belongs to."""

    @abstractmethod
    def located_tokens(self, code: str) -> Iterator[tuple[str, int]]:
        """Each token with its offset. Comments are left out."""

    def token_set(self, code: str) -> set[str]:
        return {token for token, _ in self.located_tokens(code)}

    def token_finder(self, code: str) -> Callable[[str], Iterable[int]]:
        """A function from a token to its offsets in the code."""
        offsets: dict[str, list[int]] = {}
        for token, offset in self.located_tokens(code):
            offsets.setdefault(token, []).append(offset)
        return lambda token: offsets.get(token, [])

    @abstractmethod
    def comments(self, code: str) -> Iterator[tuple[int, int]]:
        """The offsets at which each comment starts and ends."""

    @abstractmethod
    def ends_in_text(self, code: str) -> bool:
        """Whether a comment or a string is still open at the end."""

    def declared_names(self, code: str) -> tuple[DeclaredName, ...]:
        """What a block outside the actions declares, in order, without local variables."""
        return ()

    def local_names(self, code: str, statement_words: Collection[str]) -> tuple[DeclaredName, ...]:
        """Those of an action or a function. `statement_words` may stand before a name, and are no types."""
        return ()

    @abstractmethod
    def normalized(self, action: str) -> tuple[str, ...]:
        """Equal for actions that differ only in layout and comments; empty for one that does nothing."""
