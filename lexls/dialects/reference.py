"""What an editor says about a dialect's own words. Each dialect's `reference.py` fills one in."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import NamedTuple, cast

from ..spec.dialect import Dialect

Glossary = Mapping[str, str]
"""Each word with a line of Markdown about it."""


class Snippet(NamedTuple):
    """`body` is in the snippet syntax that editors share: `${1:placeholder}`, with `\\` to escape."""

    label: str
    summary: str
    body: str


class Reference(NamedTuple):
    """directives: with their `%`. arguments: by directive, the words that may follow it.
    explain_argument: from a directive and a word as written, so also for negated and aliased forms.
    operators: pairs of a regular expression for a whole piece of a pattern, and its meaning.
    named_classes: the `alpha` of `[:alpha:]`. bare_named_classes: they need no second pair of brackets.
    properties: a selection of what `\\p{...}` takes.
    functions: what actions may call or read.
    classes_nest: `[` and `"` keep their meaning inside a class.
    blank_ends_pattern: if not, a `{` after a blank may open a name as well as an action.
    parser_suffixes: of the parser grammars whose tokens its actions return.
    token_qualifier: a regular expression for what may stand before a token's name, as `sym.` does.
    keywords: of the host language. A condition becomes a name there, and so cannot be one of them.
    """

    directives: Glossary
    arguments: Mapping[str, Glossary]
    explain_argument: Callable[[str, str], str | None]
    operators: tuple[tuple[str, str], ...]
    named_classes: Glossary
    bare_named_classes: bool
    properties: Glossary
    functions: Glossary
    classes_nest: bool
    blank_ends_pattern: bool
    parser_suffixes: tuple[str, ...]
    token_qualifier: str
    keywords: frozenset[str]
    new_spec: Snippet
    rule_snippets: tuple[Snippet, ...]


SHARED_OPERATORS = (
    (r"\*", "Zero or more of what comes before."),
    (r"\+", "One or more of what comes before."),
    (r"\?", "What comes before, or nothing. After `*` or `+` it does not make the match lazy."),
    (r"\{\s*\d+\s*\}", "Exactly this many of what comes before."),
    (r"\{\s*\d+\s*,\s*\}", "At least this many of what comes before."),
    (r"\{\s*\d+\s*,\s*\d+\s*\}", "From the first number to the second of what comes before."),
    (r"\|", "Either side. Order does not matter: the longest match wins."),
    (r"[()]", "A group. It captures nothing."),
    (r"\^", "The rule matches only at the start of a line. This covers all of its alternatives."),
    (r"/", "Trailing context: what follows must match, and counts for length, but is left in the input."),
    (r"(?i)<<EOF>>", "The end of the input."),
    (r"\[\^(?s:.+)\]", "Any one character that is not listed, line ends included."),
)


def reference_for(dialect: Dialect) -> Reference:
    return cast(Reference, import_module(f"{__package__}.{dialect.name}.reference").REFERENCE)
