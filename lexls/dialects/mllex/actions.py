"""What ML-Lex offers to actions, as operations of the scanner."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...hosts.ml.program import MlProgram
from ...hosts.ml.scope import Vocabulary
from ...hosts.ml.sml import SmlParser
from ...spec.model import Spec
from ...spec.program import Hooks, Semantics
from ...spec.trees import Block, If, Leave, LeaveKind, Node, Op, Opaque, OpaqueKind, Operation, Switch, Try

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
        if isinstance(action, Block) and action.items:
            return action._replace(items=(*action.items[:-1], self.finish(action.items[-1])))
        if isinstance(action, If) and action.otherwise is not None:
            return action._replace(then=self.finish(action.then), otherwise=self.finish(action.otherwise))
        if isinstance(action, Switch):
            cases = (case._replace(body=Block((self.finish(case.body),))) for case in action.cases)
            return action._replace(cases=tuple(cases))
        if isinstance(action, Try):
            return action._replace(
                body=self.finish(action.body), handlers=tuple(map(self.finish, action.handlers))
            )
        if isinstance(action, Leave) and action.kind is LeaveKind.RETURN and isinstance(action.value, Opaque):
            name = action.value.text.removesuffix(" ()")
            if name in _LAST_STEPS and name != action.value.text:
                return Operation(_LAST_STEPS[name], (), name, action.start, action.end)
        return action


class MllexProgram(MlProgram):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec, SmlParser, _NoVocabulary(), _MllexVocabulary())
        self.semantics = Semantics(counts_lines=any(d.name.text == "%count" for d in spec.directives))

    def hooks(self) -> Hooks:
        return Hooks(at_end=tuple(function._replace(parameters=()) for function in self.functions("eof")))
