"""A spec's host code, as the evaluator asks for it. Each host has a subclass, which parses on demand."""

from collections.abc import Hashable, Iterable, Sequence

from .pieces import CodePiece
from .semantics import Hooks, Semantics
from .trees import Declare, Function, Node, Op, Opaque, OpaqueKind


class Program:
    """No method raises on bad code: what cannot be read is an `Opaque` node."""

    semantics = Semantics()

    @property
    def definitions(self) -> object:
        """Stands for the code outside the actions. It is the same for as long as only rules are edited."""
        return None

    def action(self, rule: int) -> Node:
        """The action of the rule with this index. Its offsets count from `Rule.action.start`.

        An action that ends without a `Leave` gives no token, and the scanner goes on.
        """
        return Opaque(OpaqueKind.UNREAD, steers=True)

    def action_keys(self, rules: Iterable[int]) -> tuple[Hashable, ...]:
        """For each of the rules, all that its tree depends on beside `definitions`."""
        return tuple(map(self.action, rules))

    def expanded_action(self, rule: int) -> str | None:
        """Its text with the spec's macros written out, if they mean one thing in every build."""
        return None

    def pieces(self) -> Sequence[CodePiece] | None:
        """The code outside the actions. None if the host does not cut it finer than its blocks."""
        return None

    def rules_naming(self, name: str) -> Iterable[int]:
        """The rules whose trees may hold the name, found without parsing. It may give too many."""
        return ()

    def rules_that_may_reject(self) -> Iterable[int]:
        """Going by their words, since every verdict waits for this."""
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
