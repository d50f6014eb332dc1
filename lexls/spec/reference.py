"""What an editor says about a dialect's own words. Each dialect's `reference.py` fills one in."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

Glossary = Mapping[str, str]
"""Each word with a line of Markdown about it."""


class Snippet(NamedTuple):
    label: str
    summary: str
    body: str
    """In the snippet syntax that editors share: `${1:placeholder}`, with `\\` to escape."""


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
