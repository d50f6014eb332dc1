"""Host code as trees, the same for every host language.

Statements and expressions are one family, since in ML an `if` or a block has a value. `start` and `end`
are offsets from the start of the action or block of code, so a tree depends on that text alone. What a
macro put there has the offsets of the macro's use.

`lexls generate` copies this module into scanners, so it imports nothing from lexls.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias, dataclass_transform

if TYPE_CHECKING:
    # mypy compares tuples field by field, which takes it minutes for a recursive union of them.
    @dataclass_transform(frozen_default=True)
    class _Record:
        def _replace(self, **changes: Any) -> Self: ...

        def __iter__(self) -> Iterator[Any]: ...

else:
    _Record = NamedTuple


from_fields = tuple.__new__
"""`from_fields(Kind, (a, b))` is `Kind(a, b)` for a named tuple, in half the time. It takes no defaults."""


class Char(int):
    """A character's code, which remembers that it is a character."""

    def __repr__(self) -> str:
        return f"Char({int(self)})"


class QuickEnum(Enum):
    """For members that are looked up all the time: `Enum` hashes with a function written in Python."""

    __hash__ = object.__hash__


class Op(QuickEnum):
    """What a generator offers to actions. A dialect maps its own spellings to these."""

    BEGIN = auto()
    """(condition): go on in that condition."""
    PUSH = auto()
    """(condition): save the current condition on the stack, and begin another."""
    POP = auto()
    """Go back to the condition on top of the stack."""
    TOP = auto()
    """The condition on top of the stack."""
    STACK_DEPTH = auto()
    CONDITION = auto()
    """The current condition."""
    ENTER = auto()
    """(`Identifier` of a condition, arguments...): scan there until an action gives a value, then come back.

    As the value of a `Return` it is a tail call, which hands over for good.
    """
    RESULT = auto()
    """The value that the latest `ENTER` came back with."""
    RESUME = auto()
    """Leave the action and scan on, with no token."""
    TEXT = auto()
    """The matched text."""
    LENGTH = auto()
    CHARACTER = auto()
    """(index): one character of the matched text."""
    MATCH_START = auto()
    """The offset at which the match starts."""
    MATCH_END = auto()
    """The offset at which the next match starts. It can be assigned to."""
    KEEP_FIRST = auto()
    """(count): keep so many characters of the match, and give back the rest."""
    GIVE_BACK = auto()
    """(count): give back so many characters from the end of the match."""
    UNREAD = auto()
    """(character): put a character in front of the input."""
    READ = auto()
    """Take the next character of the input."""
    MORE = auto()
    """Keep the text as a prefix of the next match."""
    REJECT = auto()
    """Leave the action, and go on to the next best match."""
    ECHO = auto()
    TERMINATE = auto()
    """Return the end of the input."""
    FATAL = auto()
    """Stop the program."""
    LINE = auto()
    """The generator's own line number. It can be assigned to."""
    NEW_LINE = auto()
    """Add one to that line number."""
    POSITION = auto()
    """A column, a location or a file. lexls does not work out its value."""
    AT_LINE_START = auto()
    SET_LINE_START = auto()
    """(flag): say whether `^` holds for the next match."""
    TOKEN_VALUE = auto()
    """Where the token's value is left for the parser. It can be assigned to."""
    SWITCH_INPUT = auto()
    """Read from another file or buffer, or go back to an earlier one."""
    INTERNAL = auto()
    """A variable of the generated code that is not meant for actions."""


class Constant(_Record):
    """A truth value is 0 or 1. None is the null pointer, and ML's unit."""

    value: int | str | None
    start: int = 0
    end: int = 0


class Identifier(_Record):
    """A variable, a function, a condition, or a constant such as a token's name."""

    name: str
    """With `::` in front, it is never a local variable, as with `this.name`."""
    start: int = 0
    end: int = 0


class Member(_Record):
    owner: "Node"
    name: str
    separator: str = "."
    """As written: `.`, `->` or `::`."""
    start: int = 0
    end: int = 0


class Index(_Record):
    owner: "Node"
    position: "Node"
    start: int = 0
    end: int = 0


class Unary(_Record):
    operator: str
    """`!` (not), `-`, `~`, `*` (what a pointer points to) or `&` (a pointer to)."""
    operand: "Node"
    start: int = 0
    end: int = 0


class Binary(_Record):
    operator: str
    """In C's spelling. `==` and `!=` compare strings by their text, and `+` joins them."""
    left: "Node"
    right: "Node"
    start: int = 0
    end: int = 0


class Assign(_Record):
    target: "Node"
    value: "Node"
    operator: str = ""
    """`+` for `+=` and `++`, and so on."""
    gives_old_value: bool = False
    start: int = 0
    end: int = 0


class Scalar(QuickEnum):
    """What a type does to a value that is put into it."""

    ANY = auto()
    INTEGER = auto()
    UNSIGNED = auto()
    TRUTH = auto()
    CHARACTER = auto()
    SIGNED_BYTE = auto()
    UNSIGNED_BYTE = auto()
    FRACTION = auto()
    TEXT = auto()
    """A string that holds its own copy of what it is given."""


class Cast(_Record):
    type: str
    operand: "Node"
    start: int = 0
    end: int = 0
    scalar: Scalar = Scalar.ANY


class Call(_Record):
    """A call of a function or a method, or the making of an object."""

    function: "Node"
    arguments: tuple["Node", ...] = ()
    routine: str = ""
    """What the host's standard library means by this name, as a routine of the evaluator.

    It counts only if the spec has no such function. The owner of a method is its first argument.
    """
    constructs: bool = False
    """It is `new`, or an ML constructor: it makes a value and does nothing else."""
    start: int = 0
    end: int = 0


class Aggregate(_Record):
    """An array's or a record's items, a tuple, or a list."""

    items: tuple["Node", ...]
    start: int = 0
    end: int = 0
    names: tuple[str, ...] = ()
    """For a record, the name of each item."""


class Operation(_Record):
    op: Op
    arguments: tuple["Node", ...] = ()
    spelling: str = ""
    """The name that the code uses for it."""
    start: int = 0
    end: int = 0
    presumed: bool = False
    """It is a function from elsewhere, and only its name says that it does this."""


class OpaqueKind(Enum):
    VALUE = auto()
    """A value that lexls does not work out, such as a size or a fraction. It has no effect."""
    SETTING = auto()
    """A test that the build decides, as in `#ifdef`. It has no effect."""
    LAMBDA = auto()
    """Code that does not run here, but may when it is called."""
    MACRO = auto()
    """Follows the use of a name from elsewhere that may be a macro, and so do anything."""
    UNREAD = auto()
    """Code that could not be parsed."""


class Opaque(_Record):
    kind: OpaqueKind
    text: str = ""
    """A few words to show for it."""
    steers: bool = False
    """It names an operation that moves the scanner, or it may leave the action."""
    names: tuple[str, ...] = ()
    """The variables that it may assign, and the functions that it may call."""
    start: int = 0
    end: int = 0


class Declare(_Record):
    name: str
    value: "Node | None" = None
    type: str = ""
    """Its words and marks, with blanks between them: `const char *`, `int [ ]`."""
    is_static: bool = False
    """In a function, it keeps its value between calls. Outside, only the spec's own code can assign it."""
    start: int = 0
    end: int = 0
    is_constant: bool = False
    is_array: bool = False
    is_reference: bool = False
    """It is another name for the variable that it is given."""
    scalar: Scalar = Scalar.ANY


class Block(_Record):
    """Its value is that of its last item. What it declares ends with it."""

    items: tuple["Node", ...] = ()
    start: int = 0
    end: int = 0
    text: str = ""
    """How messages spell it, for a test in a host whose notation is not C's."""


class If(_Record):
    """A statement, or an expression such as `a ? b : c`."""

    test: "Node"
    then: "Node"
    otherwise: "Node | None" = None
    start: int = 0
    end: int = 0


class Case(_Record):
    values: tuple["Node", ...]
    """Empty for the default. An `Aggregate` of two is a range. An `Opaque` pattern may or may not fit."""
    body: Block
    start: int = 0
    end: int = 0


class Switch(_Record):
    subject: "Node"
    cases: tuple[Case, ...]
    falls_through: bool = True
    """If not, it is a `match`: the first case that fits gives the value, even if it is the default."""
    start: int = 0
    end: int = 0


class Loop(_Record):
    test: "Node"
    body: "Node"
    step: "Node | None" = None
    tests_first: bool = True
    start: int = 0
    end: int = 0


class ForEach(_Record):
    name: str
    source: "Node"
    body: "Node"
    start: int = 0
    end: int = 0


class Try(_Record):
    body: "Node"
    handlers: tuple["Node", ...] = ()
    cleanup: "Node | None" = None
    start: int = 0
    end: int = 0


class Target(_Record):
    """A label: the place in a `Block` at which a `GOTO` goes on."""

    name: str
    start: int = 0
    end: int = 0


class LeaveKind(QuickEnum):
    RETURN = auto()
    THROW = auto()
    BREAK = auto()
    CONTINUE = auto()
    GOTO = auto()


class Leave(_Record):
    """Outside any loop, `BREAK` and `CONTINUE` end the action with no token."""

    kind: LeaveKind
    value: "Node | None" = None
    label: str = ""
    start: int = 0
    end: int = 0


Node: TypeAlias = (
    Constant
    | Identifier
    | Member
    | Index
    | Unary
    | Binary
    | Assign
    | Cast
    | Call
    | Aggregate
    | Operation
    | Opaque
    | Declare
    | Block
    | If
    | Case
    | Switch
    | Loop
    | ForEach
    | Try
    | Target
    | Leave
)


class Function(_Record):
    """A function or a method of the spec. It gives a value only by `Leave`."""

    name: str
    parameters: tuple[Declare, ...]
    body: Node
    block: int
    """The place in `Spec.code` of the code that its offsets count from."""
    start: int = 0
    end: int = 0


MAX_TREE_DEPTH = 100
"""Hosts put an `Opaque` for what is nested deeper, so that code can recurse on a tree."""


_CHILDREN: dict[type, Callable[[Any], Sequence[Node]]] = {
    Member: lambda node: (node.owner,),
    Index: lambda node: (node.owner, node.position),
    Unary: lambda node: (node.operand,),
    Binary: lambda node: (node.left, node.right),
    Assign: lambda node: (node.target, node.value),
    Cast: lambda node: (node.operand,),
    Call: lambda node: (node.function, *node.arguments),
    Aggregate: lambda node: node.items,
    Operation: lambda node: node.arguments,
    Declare: lambda node: _present(node.value),
    Block: lambda node: node.items,
    If: lambda node: (node.test, node.then, *_present(node.otherwise)),
    Case: lambda node: (*node.values, node.body),
    Switch: lambda node: (node.subject, *node.cases),
    Loop: lambda node: (node.test, node.body, *_present(node.step)),
    ForEach: lambda node: (node.source, node.body),
    Try: lambda node: (node.body, *node.handlers, *_present(node.cleanup)),
    Leave: lambda node: _present(node.value),
}


def _present(node: Node | None) -> tuple[Node, ...]:
    return () if node is None else (node,)


def children(node: Node) -> Sequence[Node]:
    """The nodes directly inside, in the order of the fields."""
    inside = _CHILDREN.get(type(node))
    return inside(node) if inside else ()


def walk(node: Node) -> Iterator[Node]:
    """The node and all that are inside it, each before its children."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        yield node
        if inside := _CHILDREN.get(type(node)):
            waiting += inside(node)[::-1]


def last_name(node: Node) -> str:
    """`c` for `c`, `a.b.c` and `a::c`. Otherwise empty."""
    return node.name.removeprefix("::") if type(node) is Identifier or type(node) is Member else ""


def with_ends(node: Node, change: Callable[[Node], Node]) -> Node:
    """The node, with `change` applied to each expression that may give it its value."""
    if isinstance(node, Block) and node.items:
        return node._replace(items=(*node.items[:-1], with_ends(node.items[-1], change)))
    if isinstance(node, If):
        otherwise = node.otherwise or Constant(None, node.end, node.end)
        return node._replace(then=with_ends(node.then, change), otherwise=with_ends(otherwise, change))
    if isinstance(node, Switch):
        cases = (case._replace(body=Block((with_ends(case.body, change),))) for case in node.cases)
        return node._replace(cases=tuple(cases))
    if isinstance(node, Try):
        handlers = tuple(with_ends(handler, change) for handler in node.handlers)
        return node._replace(body=with_ends(node.body, change), handlers=handlers)
    return change(node)


def returning(node: Node) -> Node:
    """Statements that return an expression's value, for hosts in which that value is the token."""
    return with_ends(node, _returned)


def _returned(end: Node) -> Node:
    return end if isinstance(end, Leave) else Leave(LeaveKind.RETURN, end, start=end.start, end=end.end)
