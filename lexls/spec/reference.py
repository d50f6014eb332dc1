"""What an editor says about a dialect's own words. Each dialect's `reference.py` fills one in."""

from collections.abc import Callable, Collection, Mapping, Sequence
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from .pattern import PatternToken

Glossary = Mapping[str, str]
"""Each word with a line of Markdown about it. Completion offers them in this order."""


class Snippet(NamedTuple):
    label: str
    summary: str
    body: str
    """In the snippet syntax that editors share: `${1:placeholder}`, with `\\` to escape."""


class Typed(NamedTuple):
    """The text around a cursor that is in no comment. It is half-written, so the parse may be far off."""

    section: str | None
    """The kind of the section. In a file that has none, that of what seems to stand there."""
    before: str
    """On the cursor's line."""
    after: str
    """The rest of the line, past the word at the cursor."""
    pattern_tokens: Callable[[str], Sequence[PatternToken]]
    """The dialect's own."""
    pattern: str | None = None
    """From the start of the pattern that the cursor is in."""
    code: str | None = None
    """From the start of the action or block of code that the cursor is in."""
    starts_on_line: bool = False
    """The rule or the block that holds `code` starts on the cursor's line."""
    in_directive: bool = False


class Expected(Enum):
    DEFINITION = auto()
    CONDITION = auto()
    KEYWORD = auto()
    """One of the slot's `words`."""
    CLASS = auto()
    """One of the slot's `words`, which name sets of characters."""
    RULE = auto()
    CODE = auto()
    """Any name of the host language."""


class Slot(NamedTuple):
    """One kind of thing that may be typed at a cursor."""

    expected: Expected
    words: Glossary = MappingProxyType({})
    syntax: str = r"[\w-]*"
    """A regular expression for the part before the cursor that a word replaces."""
    opener: str = ""
    """It goes in front of the word."""
    closer: str = ""
    """It goes after the word, unless the editor has put it there."""
    replaces_closer: str = ""
    """What may stand after the word, wholly or by its last bracket, and gives way to `closer`."""


class Reference(NamedTuple):
    directives: Glossary
    """With their `%`."""
    arguments: Mapping[str, Glossary]
    """By directive, the words that may follow it."""
    explain_argument: Callable[[str, str], str | None]
    """From a directive and a word as written, so also for negated and aliased forms."""
    operators: tuple[tuple[str, str], ...]
    """Pairs of a regular expression for a whole piece of a pattern, and its meaning."""
    named_classes: Glossary
    """The `alpha` of `[:alpha:]`."""
    bare_named_classes: bool
    """They need no second pair of brackets."""
    properties: Glossary
    """A selection of what `\\p{...}` takes."""
    functions: Glossary
    """What actions may call or read."""
    names_in_classes: bool
    """A definition may be used between brackets."""
    blank_ends_pattern: bool
    """If not, a `{` after a blank may open a name as well as an action."""
    parser_suffixes: tuple[str, ...]
    """Of the parser grammars whose tokens its actions return."""
    token_qualifier: str
    """A regular expression for what may stand before a token's name, as `sym.` does."""
    new_spec: Snippet
    rule_snippets: tuple[Snippet, ...]
    slots: Callable[[Typed], list[Slot]] = lambda typed: []
    """What may stand at a cursor, likeliest first."""
    signature: Callable[[str, Collection[str]], str | None] = lambda name, options: None
    """From one of `functions` and the options that are on, its declaration in the host language."""
    token_values: tuple[str, ...] = ()
    """The variables through which an action hands a token's value to the parser."""
    needed_options: Mapping[str, str] = MappingProxyType({})
    """For those of `functions` that are not always there, the option that most often brings each."""
    token_maker: str = ""
    """What stands before a token's name in that of the function that makes it."""
    pattern_language: str = ""
    """How Markdown names the language that colours a block of patterns."""
    code_language: str = ""
    """The same, for host code."""
    name_brackets: tuple[str, str] = ("{", "}")
    """What stands around a definition's name in a pattern."""
    condition_kinds: tuple[str, str] = ("inclusive", "exclusive")
    """Both are empty if all of a dialect's conditions are of one kind."""
