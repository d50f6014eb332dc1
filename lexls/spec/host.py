"""What lexls asks of the language in which actions are written. Each folder in `hosts` answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from .cache import Cache
from .declared import DeclaredName
from .program import Program


class ScannerApi(NamedTuple):
    """The generator's own names in the host language, by what each does to the scanner."""

    begin: frozenset[str]
    program: Callable[[Any], Program] = lambda spec: Program()
    """From a `Spec`, its code as trees."""
    push: frozenset[str] = frozenset()
    pop: frozenset[str] = frozenset()
    reject: frozenset[str] = frozenset()
    terminate: frozenset[str] = frozenset()
    read: frozenset[str] = frozenset()
    """Take characters from the input behind the scanner's back."""
    rewind: frozenset[str] = frozenset()
    """Change where the next token starts, or what its text is."""
    harmless: frozenset[str] = frozenset()
    """Known to do none of the above, and to come back."""
    current_condition: frozenset[str] = frozenset()
    rule_numbers: frozenset[str] = frozenset()
    """Give the number of the rule that matched, or of all rules."""
    line_start: frozenset[str] = frozenset()
    """Say whether the scanner is at the start of a line, and are right only if some rule has `^`."""
    callbacks: frozenset[str] = frozenset()
    """What the scanner itself calls or expands if it is defined, besides macros with `internal_prefix`."""
    before_action: str | None = None
    """A macro that a spec may define, and that runs before every action."""
    after_action: str | None = None
    """The same, after every action. Once it is defined, one action may run on into the next."""
    internal_prefix: str | None = None
    """How the generated scanner's own variables start."""
    unknown_calls_may_reject: bool = False
    """The spec says that macros from elsewhere may reject a match."""


class JumpKind(Enum):
    BEGIN = auto()
    PUSH = auto()
    POP = auto()


class Jump(NamedTuple):
    """A change of condition."""

    kind: JumpKind
    target: str | None
    """None for a pop, or if it is computed."""
    certain: bool
    """It runs every time that the action does."""


class Effects(NamedTuple):
    """What an action does to the scanner, as far as its text shows."""

    jumps: tuple[Jump, ...] = ()
    """The changes of condition written in the action, in order."""
    moves: tuple[str, ...] = ()
    """The calls in it that read, give back or join input."""
    helpers: tuple[str, ...] = ()
    """The macros and functions of the spec that it uses, and that jump, move input or reject."""
    calls_unknown: bool = False
    """It uses some macro or function that might do anything."""
    may_exit: bool = False
    """It may return, throw, end the scan or jump to a label."""
    terminates: bool = False
    """It surely ends the scan."""
    token: str | None = None
    """The name of the token that it plainly returns."""
    may_stop: bool = False
    """It may end the scan, throw, or jump to a label."""

    @property
    def may_jump(self) -> bool:
        """Whether the condition might be another afterwards, by any means."""
        return bool(self.jumps or self.helpers) or self.calls_unknown


class Surroundings(NamedTuple):
    """All that an action's meaning depends on, apart from its own text."""

    api: ScannerApi
    blocks: tuple[str, ...]
    """The spec's code outside actions."""
    conditions: frozenset[str]
    initial: str


class ActionReader(ABC):
    """Reads the actions of one spec, each given by its text."""

    @property
    @abstractmethod
    def macros(self) -> Collection[str]:
        """The names of those that the spec defines."""

    @property
    @abstractmethod
    def words_outside_actions(self) -> set[str]: ...

    @property
    @abstractmethod
    def jumps_outside_actions(self) -> bool:
        """Whether code that the scanner's caller might run changes the condition."""

    @abstractmethod
    def effects(self, action: str) -> Effects: ...

    @abstractmethod
    def expanded_effects(self, action: str) -> Effects:
        """As `effects`, with the spec's plain macros written out."""

    @abstractmethod
    def may_reject(self, action: str) -> bool: ...

    @abstractmethod
    def conditions_named(self, action: str) -> frozenset[str]: ...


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

    @abstractmethod
    def action_reader(self, surroundings: Surroundings, cache: Cache) -> ActionReader: ...
