"""A spec's host code, as the evaluator asks for it. Each host has a subclass, which parses on demand."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .pieces import CodePiece
from .trees import Declare, Function, Node, Op, Opaque, OpaqueKind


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


class Program:
    """No method raises on bad code: what cannot be read is an `Opaque` node."""

    semantics = Semantics()

    def action(self, rule: int) -> Node:
        """The action of the rule with this index. Its offsets count from `Rule.action.start`.

        An action that ends without a `Leave` gives no token, and the scanner goes on.
        """
        return Opaque(OpaqueKind.UNREAD, steers=True)

    def expanded_action(self, rule: int) -> str | None:
        """Its text with the spec's macros written out, if they mean one thing however the scanner is built."""
        return None

    def pieces(self) -> Sequence[CodePiece] | None:
        """The code outside the actions. None if the host does not cut it finer than its blocks."""
        return None

    def rules_naming(self, name: str) -> Iterable[int]:
        """The rules whose trees may hold the name, found without parsing. It may give too many."""
        return ()

    def functions(self, name: str) -> Sequence[Function]:
        """The spec's own functions of that name, which are several if it is overloaded.

        The methods of its records go by `.name`, and their constructors by `new name`.
        """
        return ()

    def functions_naming(self, name: str) -> Iterable[str]:
        """As `rules_naming`, for the names of the spec's functions."""
        return ()

    def variable(self, name: str) -> Declare | None:
        """The declaration of a global variable, a field or a named constant.

        The members of the spec's records and inner classes go by `.name`.
        """
        return None

    def defines_macro(self, name: str) -> bool:
        return False

    def parameters(self, condition: str) -> Sequence[str]:
        """The names by which a condition's actions know the arguments of `Op.ENTER`."""
        return ()

    def hooks(self) -> Hooks:
        return Hooks()

    def variables(self, op: Op) -> Iterable[str]:
        """Of `spellings`, those that can be assigned to."""
        return ()

    def spellings(self, op: Op) -> Iterable[str]:
        """The names by which code may use an operation, for `rules_naming` and `functions_naming`."""
        return ()
