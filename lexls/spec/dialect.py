"""All that differs between dialects. Shared code reads this, and never asks for a dialect's name.

A dialect's one object is a `dialects.front_end.FrontEnd`, which adds parsing to what is here.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import Enum, auto

from ..automata.regex import Regex
from .host import Host, ScannerApi
from .pattern import PatternToken
from .reference import Reference
from .writing import Notation, Writer


class Unmatched(Enum):
    """What a scanner does with a character that no rule matches."""

    ECHO = auto()
    FAIL = auto()


class Dialect(ABC):
    # Names.

    name: str
    """As `--dialect` spells it."""
    title: str
    """As prose does."""
    condition_word: str
    """What its manual calls a condition."""
    definition_word: str
    suffixes: tuple[str, ...]
    """Of its specs, in lower case."""
    include_suffixes: tuple[str, ...] = ()
    """Of the files that its specs include."""
    reference: Reference

    # The scanner's traits. Each says one thing.

    initial: str
    """The condition in which scanning starts, unless the spec chooses: see `Spec.initial`."""
    line_ends: str
    """The characters after which `^` holds."""
    reads_bytes: bool
    """Patterns and input are bytes, not characters."""
    empty_match_wins: bool
    """A rule is selected on the empty string where nothing longer matches. A spec's options may change it."""
    counts_empty_match_as_live: bool = True
    """The generator's own verdict spares the first rule for the empty string, even if that never runs."""
    unmatched: Unmatched
    """Unless the spec asks otherwise: see `Spec.unmatched`."""
    failure_phrase: str
    """How the scanner fails on unmatched input. It completes "the scanner ..."."""
    echo_action: str | None = None
    """An action that does what the scanner does by itself with unmatched input."""
    default_eof_action: str | None = None
    """An action that does what the scanner does by itself at the end of the input."""

    inert_settings: frozenset[str] = frozenset()
    """In lower case, the directives and options that change no token, or whose effect is in the `Spec`."""

    # Actions.

    host: Host
    api: ScannerApi
    """Unless the spec's options change it: see `Spec.api`."""

    # How a spec is written.

    notation: Notation
    has_exclusive_conditions: bool = True
    """A condition can be declared so that rules with no prefix are not active in it."""
    rule_separator: str = ""
    """What stands between the rules of a `Condition.body`, and may stand before the first."""
    has_own_comments: bool = True
    """A comment may stand among the definitions and the rules, and not only in code."""
    binds_names_in_order: bool = False
    """A pattern sees only the definitions above it, and a later one may take an earlier one's name."""
    escape_letters: str | None = None
    """Those that mean something after a backslash, if any other then stands for itself."""
    name_syntax: str
    """A regular expression for a definition's name."""
    condition_syntax: str
    """A regular expression for a condition's name."""
    any_character: str
    """A pattern for it."""
    eof_pattern: str
    fallback_action: str
    """For a catch-all rule that a fix adds."""
    eof_action: str
    """For a rule for the end of the input that a fix adds."""
    comment_starts: tuple[str, ...]
    """How a line may start that holds nothing but a comment, or a part of one."""

    def writer(self, alphabet_size: int) -> Writer:
        return Writer(self.notation, alphabet_size)

    @abstractmethod
    def write_definition(self, name: str, pattern: str) -> str: ...

    @abstractmethod
    def write_comment(self, text: str) -> str:
        """A comment that may stand alone on a line among the rules."""

    def write_prefix(self, conditions: Sequence[str] | None) -> str:
        """What puts a rule in these conditions; None stands for all."""
        if conditions is None:
            return "<*>"
        return f"<{','.join(conditions)}>" if conditions else ""

    def write_rule(self, conditions: Sequence[str], pattern: str, action: str) -> str:
        return f"{self.write_prefix(conditions)}{pattern}  {action}"

    def can_move_comment(self, comment: str) -> bool:
        """Whether it would still be a comment anywhere among the rules."""
        return True

    def trailing_choices(self, tail: Regex) -> list[Regex]:
        """The parts of a trailing context that the scanner tries one by one, in its order of preference."""
        return [tail]

    @abstractmethod
    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        """The tokens of a pattern that may be unfinished, as far as it can be read."""
