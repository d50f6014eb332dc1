"""A pattern as it was written: its tokens, its tree, and the language of each part.

Tokens and parts hold offsets from the pattern's start. A front end can then keep them for as long as
the pattern's text stays the same, wherever an edit moves it.
"""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..automata.regex import Regex, concat
from .source import Span


class TokenKind(Enum):
    TEXT = auto()
    STRING = auto()
    ESCAPE = auto()
    CLASS = auto()
    """A whole bracket expression, `.`, or a predefined class such as `\\d`."""
    NAME = auto()
    """A use of a definition, with its braces."""
    OPERATOR = auto()
    QUANTIFIER = auto()
    ANCHOR = auto()
    """`^`, `$` or `/` where it is special, or the end of the input."""
    GROUP = auto()
    COMMENT = auto()


class PatternToken(NamedTuple):
    kind: TokenKind
    start: int
    end: int


class PartKind(Enum):
    ATOM = auto()
    NAME = auto()
    GROUP = auto()
    SEQUENCE = auto()
    ALTERNATION = auto()
    REPEAT = auto()
    OPERATION = auto()
    """A complement, an up-to, or a set operation on classes."""


class Part(NamedTuple):
    """A node of the written tree. A NAME has no children: its definition has its own tree."""

    kind: PartKind
    start: int
    end: int
    regex: Regex
    children: tuple["Part", ...] = ()

    def walk(self) -> Iterator["Part"]:
        """This part and all below it, parents first."""
        stack = [self]
        while stack:
            part = stack.pop()
            yield part
            stack.extend(reversed(part.children))


class ClassItem(NamedTuple):
    """One character (`first == last`) or one range, as written between brackets."""

    start: int
    end: int
    first: int
    last: int
    escaped: bool = False


class WrittenClass(NamedTuple):
    """A bracket expression. `items` leaves out named, quoted and nested members."""

    start: int
    end: int
    negated: bool
    items: tuple[ClassItem, ...]


class Use(NamedTuple):
    """A definition's name in a pattern, without the braces."""

    name: str
    start: int
    end: int


class Pattern(NamedTuple):
    """`tokens`, `uses` and `classes` are filled in even if the pattern is broken."""

    span: Span
    tokens: tuple[PatternToken, ...] = ()
    uses: tuple[Use, ...] = ()
    classes: tuple[WrittenClass, ...] = ()
    head: Part | None = None
    """What the token's text matches. None if the pattern is broken, or stands for the end of the input."""
    tail: Part | None = None
    """The trailing context, with `$` written as the line end that it stands for."""
    at_line_start: bool = False
    pasted: bool = False
    """A definition went in as bare text, so the parts' offsets do not mark whole subpatterns."""

    @property
    def regex(self) -> Regex | None:
        """All that must be read for a match: the head, then the trailing context."""
        if self.head is None:
            return None
        return self.head.regex if self.tail is None else concat([self.head.regex, self.tail.regex])

    def moved_to(self, span: Span) -> "Pattern":
        """As `_replace`, in a quarter of the time. Each edit does this for every rule."""
        return tuple.__new__(Pattern, (span, *self[1:]))

    def locate(self, piece: PatternToken | Part | Use | WrittenClass | ClassItem) -> Span:
        return self.span.part(piece.start, piece.end)

    def parts(self) -> Iterator[Part]:
        for root in (self.head, self.tail):
            if root is not None:
                yield from root.walk()
