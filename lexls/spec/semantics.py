"""What the evaluator must know of a generator, besides the trees. Generated scanners hold a copy."""

from typing import NamedTuple

from .trees import Function


class Semantics(NamedTuple):
    """Where hosts and generators differ in what the same tree means."""

    has_pointers: bool = False
    """A string ends in a zero, and a string plus a number points into it."""
    condition_step: int = 1
    """Conditions are numbered from 0 in the order of their declarations, in steps of this."""
    zero_ends_input: bool = False
    """A caller takes the token 0 for the end of the input."""
    first_line: int = 1
    counts_lines: bool = False
    """The generated scanner keeps `Op.LINE` up to date by itself."""
    counts_lines_first: bool = True
    """An action already sees the line ends of its own match counted."""
    read_at_end: int = 0
    """What `Op.READ` gives at the end of the input."""
    give_back_resets_line_start: bool = True
    """If not, `^` goes by the end of the match, though the action gave that back."""
    constructors_are_tokens: bool = False
    """A token is named by its constructor, not by a constant that is handed to that."""
    conditions_are_calls: bool = False
    """After each token, the caller starts again in the condition that it first called."""


class Hooks(NamedTuple):
    """Code that runs around the actions. Each is a function with no parameters."""

    once: tuple[Function, ...] = ()
    """Before the first match."""
    on_call: tuple[Function, ...] = ()
    """Each time that the scanner is called. The actions see what it declares."""
    before_action: tuple[Function, ...] = ()
    after_action: tuple[Function, ...] = ()
    """After an action that does not leave."""
    at_end: tuple[Function, ...] = ()
    """At the end of the input, in a condition with no rule for it."""
