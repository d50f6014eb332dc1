"""A grammar: its tokens and productions, and where each stands. Nothing changes it once it is read."""

from collections.abc import Collection
from functools import cached_property
from typing import Literal, NamedTuple

from ..spec.source import Source, Span

ERROR_TOKEN = "error"
MOST_CHARACTERS = 4_000_000
"""A longer grammar is not read. The longest known are an eighth of this."""


class Token(NamedTuple):
    name: str
    """As productions spell it: `NUMBER`, `'+'`, or `"<="` for a string that is no other token's alias."""
    declaration: Span
    """Its name where it is first declared, or first used if it needs no declaration."""
    constant: str | None = None
    """The name by which a scanner returns it, with the grammar's prefix."""
    character: int | None = None
    """The code of a character token."""
    alias: str | None = None
    """With its quotes."""
    number: int | None = None
    """Its code, if the grammar fixes that."""
    type: str | None = None
    """What stands in `<...>`, which is a union's member or a type. In CUP, the class."""


class Part(NamedTuple):
    """A symbol or an action on the right side of a production."""

    symbol: str | None
    """A nonterminal, or a token's `name` even where its alias is written. None for an action."""
    span: Span
    label: str | None = None
    """The name by which actions may refer to its value."""


class Production(NamedTuple):
    left: str
    left_span: Span
    parts: tuple[Part, ...]
    precedence: Part | None = None
    """The token after `%prec`."""

    @property
    def symbols(self) -> list[str]:
        return [part.symbol for part in self.parts if part.symbol is not None]

    def symbols_before(self, position: int) -> list[str]:
        return [part.symbol for part in self.parts[:position] if part.symbol is not None]

    def symbols_after(self, position: int) -> list[str]:
        return [part.symbol for part in self.parts[position + 1 :] if part.symbol is not None]


class Use(NamedTuple):
    """A symbol's place in a production."""

    production: Production
    position: int
    """An index into the production's `parts`."""

    @property
    def span(self) -> Span:
        return self.production.parts[self.position].span


class Member(NamedTuple):
    """A member of the union of values."""

    type: str
    """Its declaration without its name: `char *`, `char [20]`."""
    span: Span


class Fault(NamedTuple):
    span: Span
    message: str


class Grammar:
    def __init__(self, source: Source, format: Literal["bison", "cup"]) -> None:
        self.source, self.format = source, format
        self.tokens: dict[str, Token] = {}
        """By name, in order of appearance, without those that the generator supplies, such as `error`."""
        self.productions: list[Production] = []
        self.starts: list[str] = []
        """The start symbol. bison allows several."""
        self.fault: Fault | None = None
        """The first reason why the generator would refuse it. The rest then holds what could be read."""
        self.builtin_constants: frozenset[str] = frozenset()
        """What a scanner may return besides the tokens: the end of the input, an error."""
        self.code: list[Span] = []
        """Host code outside the productions, without its brackets."""
        self.header_code: list[tuple[str, Span]] = []
        """The part of `code` that goes into the header, each with "requires" or "provides"."""
        self.settings: dict[str, str] = {}
        """Each `%define`, and each other directive with one argument or none, by its name with the `%`."""
        self.parameters: list[Span] = []
        """Those of the parsing function."""
        self.unions: list[Span] = []
        """The body of each `%union`, without its braces."""
        self.members: dict[str, Member] = {}
        self.value_type: str | None = None
        """The one type of all values, where the grammar names one."""

    @property
    def is_whole(self) -> bool:
        return self.fault is None

    @property
    def token_prefix(self) -> str:
        return self.settings.get("api.token.prefix", "")

    @property
    def language(self) -> Literal["c", "c++", "java", "d"]:
        """That of the generated parser."""
        named = self.settings.get("%language", "").lower()
        skeleton = self.settings.get("%skeleton", "")
        if self.format == "cup" or named == "java" or skeleton.endswith(".java"):
            return "java"
        if named == "c++" or skeleton.endswith(".cc"):
            return "c++"
        return "d" if named == "d" or skeleton.endswith(".d") else "c"

    @property
    def lex_function(self) -> str:
        """The name by which the parser asks for a token, unless its code renames that."""
        if self.format == "cup":
            return "next_token"
        return f"{self.settings.get('%name-prefix') or self.settings.get('api.prefix') or 'yy'}lex"

    @property
    def is_pure(self) -> bool:
        """Whether the parser hands the scanner a pointer for the token's value."""
        return "%pure-parser" in self.settings or self.settings.get("api.pure", "false") != "false"

    @property
    def tags_are_types(self) -> bool:
        """Whether `<...>` holds a type, and not the name of a member."""
        return self.language == "java" or self.settings.get("api.value.type") in ("union", "variant")

    @cached_property
    def constants(self) -> dict[str, Token]:
        """The tokens that have a name in the scanner, by that name."""
        return {token.constant: token for token in self.tokens.values() if token.constant}

    @cached_property
    def characters(self) -> dict[int, Token]:
        return {token.character: token for token in self.tokens.values() if token.character is not None}

    @cached_property
    def actions(self) -> list[Span]:
        return [part.span for rule in self.productions for part in rule.parts if part.symbol is None]

    def uses(self, symbol: str) -> list[Use]:
        """Where productions hold a symbol. `%prec` does not count."""
        return self._uses.get(symbol, [])

    def member_of(self, token: Token) -> str | None:
        """The member of `yylval` that holds a token's value."""
        if token.type is not None and self.settings.get("api.value.type") == "union":
            return token.constant
        return None if self.tags_are_types else token.type

    def type_of(self, token: Token) -> str | None:
        """The host language's type of a token's value."""
        if self.tags_are_types:
            return token.type
        if token.type is None:
            return self.value_type
        return self.members[token.type].type if token.type in self.members else None

    def add_fault(self, span: Span, message: str) -> None:
        self.fault = self.fault or Fault(span, message)

    def check_symbols(self, declared: Collection[str] = ()) -> None:
        """Note a fault unless each symbol is a token, has productions, or is `declared` in another way."""
        if not self.productions:
            self.add_fault(Span(self.source, 0, 0), "it has no productions")
        defined = {production.left for production in self.productions}
        known = {*defined, *self.tokens, *declared, ERROR_TOKEN}
        for production in self.productions:
            if production.left in self.tokens:
                self.add_fault(production.left_span, f"`{production.left}` is a token, but has a production")
        for symbol, uses in self._uses.items():
            if symbol not in known:
                self.add_fault(uses[0].span, f"`{symbol}` is not a token, and has no production")
        for symbol in self.starts:
            if symbol not in defined:
                self.add_fault(Span(self.source, 0, 0), f"the start symbol `{symbol}` has no production")

    @cached_property
    def _uses(self) -> dict[str, list[Use]]:
        found: dict[str, list[Use]] = {}
        for production in self.productions:
            for position, part in enumerate(production.parts):
                if part.symbol is not None:
                    found.setdefault(part.symbol, []).append(Use(production, position))
        return found
