"""What ML's names mean at a place in the code, and the trees for using them."""

from collections import ChainMap
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ...spec.trees import (
    Aggregate,
    Assign,
    Binary,
    Block,
    Call,
    Constant,
    Identifier,
    Leave,
    LeaveKind,
    Member,
    Node,
    Op,
    Opaque,
    OpaqueKind,
    Operation,
    Unary,
    last_name,
    walk,
)
from .standard import routine_of

_RAISING = frozenset({"raise", "raise_notrace", "failwith", "invalid_arg"})
_EXITING = frozenset({"exit", "OS.Process.exit", "Stdlib.exit"})
_STEPS = {"incr": "+", "decr": "-"}
READ_ONLY = frozenset({Op.TEXT, Op.LENGTH, Op.CHARACTER, Op.POSITION})


class NameKind(Enum):
    VALUE = auto()
    REF = auto()
    """Made by `ref`. The tree has a variable of this name, which holds the contents."""
    ALIAS = auto()
    """Another name for something outside the spec, which may be a `ref`."""
    FUNCTION = auto()
    """One of the spec's top-level functions."""
    CLOSURE = auto()
    """A local function. Its calls are not followed."""


class Meaning(NamedTuple):
    kind: NameKind = NameKind.VALUE
    arity: int = 0
    """Of a FUNCTION, with each tuple's items counted apart."""
    effects: Opaque | None = None
    """Of a CLOSURE."""
    original: Node | None = None
    """Of an ALIAS."""


class Vocabulary:
    """A generator's own names. A method gives None for what is not the generator's.

    It is part of cache keys, so equal ones must compare equal.
    """

    def value(self, name: str, start: int, end: int) -> Node | None:
        return None

    def call(self, name: str, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        return None

    def handed_on(self, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        """For a call of another function that is given one of the generator's."""
        return None

    def store(self, field: Member, value: Node, start: int, end: int) -> Node | None:
        """For `record.field <- value`."""
        return None

    def hides(self, name: str) -> bool:
        """Whether, in an action, the generator's meaning of the name comes before a global's."""
        return False

    def steers(self, name: str) -> bool:
        """Whether code that holds the name may move the scanner."""
        return False

    def spellings(self, op: Op) -> Sequence[str]:
        return ()

    def finish(self, action: Node) -> Node:
        """The action's final tree."""
        return action


class NameScope:
    def __init__(self, vocabulary: Vocabulary, outer: dict[str, Meaning]) -> None:
        self.vocabulary = vocabulary
        visible = {name: meaning for name, meaning in outer.items() if not vocabulary.hides(name)}
        self.names = ChainMap({}, visible)

    def use(self, name: Node) -> Node:
        """A name as a value."""
        if not isinstance(name, Identifier | Member):
            return name
        text, meaning = spelling(name), self.names.get(spelling(name))
        if meaning is None:
            if text in ("true", "false"):
                return Constant(int(text == "true"), name.start, name.end)
            return self.vocabulary.value(text, name.start, name.end) or name
        if meaning.kind is NameKind.REF:
            return Unary("&", name, name.start, name.end)
        if meaning.kind is NameKind.FUNCTION:
            return Opaque(OpaqueKind.LAMBDA, text, names=(text,), start=name.start, end=name.end)
        return meaning.effects._replace(start=name.start, end=name.end) if meaning.effects else name

    def dereference(self, cell: Node, start: int) -> Node:
        """`!cell`. The block keeps `use` from taking the variable for the `ref` again."""
        return Block((self.contents(self.use(cell), start),), start, cell.end)

    def contents(self, cell: Node, start: int) -> Node:
        """The variable that holds a `ref`'s contents."""
        if isinstance(cell, Unary) and cell.operator == "&":
            return cell.operand
        meaning = self.names.get(spelling(cell))
        is_outside = meaning is None or meaning.kind is NameKind.ALIAS
        if isinstance(cell, Operation) or (is_outside and isinstance(cell, Identifier | Member)):
            return cell
        return Unary("*", cell, start, cell.end)

    def apply(self, function: Node, arguments: Sequence[Node], end: int) -> Node:
        """`function` is a name as written, and `arguments` are curried."""
        start, name = function.start, spelling(function)
        meaning = self.names.get(name)
        if meaning is not None and meaning.original is not None:
            name, meaning = spelling(meaning.original), None
        if meaning is None and name and (known := self._known_call(name, arguments, start, end)):
            return known
        if presumed := self.vocabulary.handed_on(arguments, start, end):
            return presumed
        flat = tuple(map(_run_if_needed, flatten(arguments)))
        if meaning is not None and meaning.kind is NameKind.FUNCTION and meaning.arity == len(flat):
            return Call(function, tuple(map(self._passed, flat)), start=start, end=end)
        if not name or (meaning is not None and meaning.kind in (NameKind.FUNCTION, NameKind.CLOSURE)):
            found = summary([self.use(function), *flat], OpaqueKind.UNREAD, name or "a call", start, end)
            # A function out of a `ref` may be one that an action has put there.
            return found if name else found._replace(steers=True)
        if routine := "" if meaning else routine_of(name, len(flat)):
            # Its module must pass neither for the owner of a method, nor for a constructor.
            return Call(
                Identifier(f"({name})", start, function.end), flat, routine=routine, start=start, end=end
            )
        return Call(function, flat, constructs=last_name(function)[:1].isupper(), start=start, end=end)

    def _known_call(self, name: str, arguments: Sequence[Node], start: int, end: int) -> Node | None:
        if own := self.vocabulary.call(name, arguments, start, end):
            return own
        first = arguments[0]
        if name in _RAISING:
            return Leave(LeaveKind.THROW, first, start=start, end=end)
        if name in _EXITING:
            return Operation(Op.FATAL, (first,), name, start, end)
        if len(arguments) > 1:
            return None
        if name in _STEPS:
            return Assign(self.contents(first, start), Constant(1), _STEPS[name], start=start, end=end)
        if name in ("succ", "pred"):
            return Binary("+" if name == "succ" else "-", first, Constant(1, end, end), start, end)
        if name == "not":
            return Unary("!", first, start, end)
        return None

    def _passed(self, argument: Node) -> Node:
        """A function of the spec may be given an outside `ref` to change."""
        meaning = self.names.get(spelling(argument))
        is_alias = meaning is not None and meaning.kind is NameKind.ALIAS
        return Unary("&", argument, argument.start, argument.end) if is_alias else argument


def spelling(node: Node) -> str:
    """`a.b.c` for those names. Otherwise empty."""
    if isinstance(node, Member):
        owner = spelling(node.owner)
        return owner and f"{owner}.{node.name}"
    return node.name if isinstance(node, Identifier) else ""


def flatten(arguments: Sequence[Node]) -> list[Node]:
    """`f (a, b) c ()` has the arguments a, b and c."""
    flat: list[Node] = []
    for argument in arguments:
        if isinstance(argument, Aggregate):
            flat += argument.items
        elif not (isinstance(argument, Constant) and argument.value is None):
            flat.append(argument)
    return flat


def summary(nodes: Sequence[Node], kind: OpaqueKind, text: str, start: int, end: int) -> Opaque:
    """One node for code that is not followed, with all that it may do."""
    steers = False
    names: list[str] = []
    for node in (inner for root in nodes for inner in walk(root)):
        if isinstance(node, Opaque):
            steers |= node.steers
            names += node.names
        elif isinstance(node, Operation):
            steers |= node.op not in READ_ONLY
        elif isinstance(node, Leave):
            steers |= node.kind is LeaveKind.THROW
        elif isinstance(node, Assign):
            names.append(spelling(node.target))
        elif isinstance(node, Call):
            names.append(spelling(node.function))
        elif isinstance(node, Unary) and node.operator == "&":
            names.append(spelling(node.operand))
    return Opaque(kind, text, steers, tuple(filter(None, dict.fromkeys(names))), start, end)


def _run_if_needed(argument: Node) -> Node:
    """A function that is passed to another, such as `List.iter`, most likely runs there and then."""
    if isinstance(argument, Opaque) and argument.kind is OpaqueKind.LAMBDA:
        return argument._replace(kind=OpaqueKind.UNREAD)
    return argument
