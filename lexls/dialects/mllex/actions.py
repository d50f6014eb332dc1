"""What ML-Lex offers to actions, as operations of the scanner."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...hosts.ml.program import MlProgram
from ...hosts.ml.scope import Vocabulary
from ...hosts.ml.sml import SmlParser
from ...spec.model import Spec
from ...spec.semantics import Hooks, Semantics
from ...spec.trees import Leave, LeaveKind, Node, Op, Opaque, OpaqueKind, Operation, with_ends

_VALUES = {"yytext": Op.TEXT, "yypos": Op.POSITION, "yylineno": Op.LINE}
# These scan, and give the token that they find. Only as the action's last step is that plain to follow.
_LAST_STEPS = {"continue": Op.RESUME, "lex": Op.RESUME, "REJECT": Op.REJECT}
_OPERATIONS = {**_VALUES, **_LAST_STEPS, "YYBEGIN": Op.BEGIN}


@dataclass(frozen=True)
class _NoVocabulary(Vocabulary):
    """The code above the first `%%` sees none of the scanner."""


@dataclass(frozen=True)
class _MllexVocabulary(Vocabulary):
    def value(self, name: str, start: int, end: int) -> Node | None:
        if name in _VALUES:
            return Operation(_VALUES[name], (), name, start, end)
        return Opaque(OpaqueKind.LAMBDA, name, True, (name,), start, end) if self.steers(name) else None

    def call(self, name: str, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        if name == "YYBEGIN":
            return Operation(Op.BEGIN, (arguments[0],), name, start, end)
        return (
            Opaque(OpaqueKind.UNREAD, f"{name} ()", True, (name,), start, end)
            if name in _LAST_STEPS
            else None
        )

    def hides(self, name: str) -> bool:
        return name == "yytext"

    def steers(self, name: str) -> bool:
        return name in _OPERATIONS and name not in _VALUES

    def spellings(self, op: Op) -> Sequence[str]:
        return [name for name, own in _OPERATIONS.items() if own is op]

    def finish(self, action: Node) -> Node:
        return with_ends(action, _last_step)


def _last_step(node: Node) -> Node:
    """The operation for a `continue ()` or its like whose value the action returns."""
    if isinstance(node, Leave) and node.kind is LeaveKind.RETURN and isinstance(node.value, Opaque):
        name = node.value.text.removesuffix(" ()")
        if name in _LAST_STEPS and name != node.value.text:
            return Operation(_LAST_STEPS[name], (), name, node.start, node.end)
    return node


class MllexProgram(MlProgram):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec, SmlParser, _NoVocabulary(), _MllexVocabulary())
        self.semantics = Semantics(
            counts_lines=any(directive.name.text == "%count" for directive in spec.directives),
            constructors_are_tokens=True,
        )

    def hooks(self) -> Hooks:
        return Hooks(at_end=tuple(function._replace(parameters=()) for function in self.functions("eof")))
