"""All that differs between dialects, as data. Code above the front ends reads this and never the name."""

from typing import NamedTuple


class HostApi(NamedTuple):
    """What actions call to steer the scanner. Each field is a set of names in the host language."""

    language: str
    begin: frozenset[str]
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


class Dialect(NamedTuple):
    """name: as `--dialect` spells it. title: as prose does.
    condition_word, definition_word: what its manual calls them.
    initial: the condition in which scanning starts.
    line_ends: the characters after which `^` holds.
    reads_bytes: patterns and input are bytes, not characters.
    has_default_rule: a hidden last rule takes any one character, so an empty match never wins.
    name_syntax, condition_syntax: regular expressions for a legal definition's and condition's name.
    any_character: a pattern for it.
    fallback_action, eof_action: actions for rules that a fix adds.
    definition_format: a definition's line, from `name` and `pattern`.
    comment_format: a comment alone on a line among the rules, from `text`.
    has_posix_classes: `[[:alpha:]]` means the letters.
    has_line_comments: `//` starts a comment among the rules.
    """

    name: str
    title: str
    condition_word: str
    definition_word: str
    initial: str
    line_ends: str
    reads_bytes: bool
    has_default_rule: bool
    host: HostApi
    name_syntax: str
    condition_syntax: str
    any_character: str
    fallback_action: str
    eof_action: str
    definition_format: str
    comment_format: str
    has_posix_classes: bool = False
    has_line_comments: bool = True
