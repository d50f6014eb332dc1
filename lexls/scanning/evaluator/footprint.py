"""What a tree may do, whichever way its tests go. It tells which tests the scanner's course depends on."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ...spec.trees import (
    Assign,
    Block,
    Call,
    Cast,
    Constant,
    Declare,
    ForEach,
    Function,
    Identifier,
    If,
    Index,
    Leave,
    LeaveKind,
    Loop,
    Member,
    Node,
    Op,
    Opaque,
    Operation,
    Switch,
    Target,
    Try,
    Unary,
    children,
    from_fields,
    last_name,
    walk,
)
from .library import MUTATORS
from .values import LINE_VARIABLE, TEXT_VARIABLE, VALUE_VARIABLE

STEERING = frozenset(
    {Op.BEGIN, Op.PUSH, Op.POP, Op.ENTER, Op.RESUME, Op.KEEP_FIRST, Op.GIVE_BACK, Op.UNREAD, Op.READ}
    | {Op.MORE, Op.REJECT, Op.TERMINATE, Op.FATAL, Op.SET_LINE_START, Op.SWITCH_INPUT}
)
SETTERS = {Op.CONDITION: Op.BEGIN, Op.AT_LINE_START: Op.SET_LINE_START, Op.MATCH_END: Op.KEEP_FIRST}
"""What it is to assign to an operation."""
OPERATION_VARIABLES = {Op.LINE: LINE_VARIABLE, Op.TOKEN_VALUE: VALUE_VARIABLE, Op.TEXT: TEXT_VARIABLE}
_NO_NAMES = frozenset[str]()
_BRANCHING = frozenset({If, Switch, Loop, ForEach, Try})
_CAUGHT: dict[type, tuple[LeaveKind, ...]] = {
    Switch: (LeaveKind.BREAK,),
    Loop: (LeaveKind.BREAK, LeaveKind.CONTINUE),
    ForEach: (LeaveKind.BREAK, LeaveKind.CONTINUE),
}


class Footprint(NamedTuple):
    """A member goes by its last name: `.c` for `a.b.c`."""

    ops: frozenset[Op] = frozenset()
    is_wild: bool = False
    """It may throw, or holds code that might do anything."""
    leaves: frozenset[LeaveKind] = frozenset()
    """The ways in which control may pass out of it."""
    assigned: frozenset[str] = _NO_NAMES
    written_through: frozenset[str] = _NO_NAMES
    """The pointers and records whose insides it may change."""
    read: frozenset[str] = _NO_NAMES
    called: frozenset[str] = _NO_NAMES
    """As keys of `Script.functions`, whether or not the spec has them."""
    labels: frozenset[str] = _NO_NAMES
    declared: frozenset[str] = _NO_NAMES
    """Its local variables."""
    never_local: frozenset[str] = _NO_NAMES
    """The names that it spells as a field or a global."""

    @property
    def steers(self) -> bool:
        return self.is_wild or not self.ops.isdisjoint(STEERING)


_NO_FOOTPRINT = Footprint()


def combined(parts: Iterable[Footprint]) -> Footprint:
    found = [part for part in parts if part is not _NO_FOOTPRINT]
    if len(found) < 2:
        return found[0] if found else _NO_FOOTPRINT
    return Footprint._make(map(_joined, zip(*found, strict=True)))


def _joined(values: Sequence[Any]) -> Any:
    """One field of several footprints. Most are empty, or add nothing to the first, and so need no copy."""
    whole = values[0]
    for value in values:
        if value and not value <= whole:
            whole = whole | value if whole else value
    return whole


def name_key(node: Node) -> str:
    """How footprints and scripts name a variable or a function."""
    return f".{node.name}" if type(node) is Member and node.separator != "::" else last_name(node)


def function_key(call: Call) -> str:
    return f"new {last_name(call.function)}" if call.constructs else name_key(call.function)


def operands(call: Call) -> tuple[Node, ...]:
    """The arguments of a routine: a method's owner is the first."""
    callee = call.function
    return (callee.owner, *call.arguments) if type(callee) is Member else call.arguments


class Footprints:
    """Answers are remembered for each node."""

    def __init__(self, functions: Mapping[str, Sequence[Function]]) -> None:
        """`functions` are as in `Script`."""
        self.functions = functions
        # A node is kept with its answer, so that its id stays its own.
        self._direct: dict[int, tuple[Node, Footprint]] = {}
        self._whole: dict[int, tuple[Node, Footprint]] = {}
        self._errors: dict[int, tuple[Node, bool]] = {}
        self._of_functions: dict[int, Footprint] = {}
        self._bodies: dict[str, Footprint] = {}
        self._of_callees: dict[frozenset[str], Footprint] = {}

    def whole(self, node: Node) -> Footprint:
        """With all that the functions that it calls may do."""
        known = self._whole.get(id(node))
        if known is None:
            found = self.direct(node)
            if own := frozenset(filter(self.functions.__getitem__, found.called)):
                found = combined([self._callees(own), found])
            known = self._whole[id(node)] = (node, found)
        return known[1]

    def direct(self, node: Node) -> Footprint:
        known = self._direct.get(id(node))
        if known is None:
            known = self._direct[id(node)] = (node, _Tally(self).footprint(node))
        return known[1]

    def sounds_like_error(self, node: Node | None) -> bool:
        """Whether, before any test of its own, a branch throws or names an error."""
        if node is None:
            return False
        if id(node) not in self._errors:
            if isinstance(node, Block):
                found = any(map(self.sounds_like_error, node.items))
            elif isinstance(node, Loop):
                found = not node.tests_first and self.sounds_like_error(node.body)
            else:
                found = isinstance(node, (Leave, Call, Operation)) and any(map(_names_error, walk(node)))
            self._errors[id(node)] = (node, found)
        return self._errors[id(node)][1]

    def of_function(self, function: Function) -> Footprint:
        """Of its own body, as a caller sees it."""
        known = self._of_functions.get(id(function.body))
        if known is None:
            found = self.direct(function.body)  # That keeps the body, and so its id.
            hidden = {parameter.name for parameter in function.parameters} | found.declared
            assigned = found.assigned - (hidden - found.never_local)
            known = found._replace(leaves=frozenset(), labels=_NO_NAMES, assigned=assigned)
            self._of_functions[id(function.body)] = known
        return known

    def _callees(self, keys: frozenset[str]) -> Footprint:
        """Of these functions, and of those that they call in turn."""
        if keys not in self._of_callees:
            if len(keys) > 1:
                parts = [self._callees(frozenset({key})) for key in keys]
            else:
                parts, seen, waiting = [], set(keys), list(keys)
                while waiting:
                    parts.append(self._body(waiting.pop()))
                    waiting += parts[-1].called - seen
                    seen |= parts[-1].called
            self._of_callees[keys] = combined(sorted(parts, key=lambda part: -len(part.read)))
        return self._of_callees[keys]

    def _body(self, key: str) -> Footprint:
        if key not in self._bodies:
            self._bodies[key] = combined(map(self.of_function, self.functions[key]))
        return self._bodies[key]


class _Tally:
    """Gathers one footprint. Only the branching statements inside get one of their own on the way."""

    def __init__(self, footprints: Footprints) -> None:
        self._footprints = footprints
        self.ops: list[Op] = []
        self.is_wild = False
        self.leaves: list[LeaveKind] = []
        self.assigned: list[str] = []
        self.written_through: list[str] = []
        self.read: list[str] = []
        self.called: list[str] = []
        self.labels: list[str] = []
        self.declared: list[str] = []
        self.never_local: list[str] = []

    def footprint(self, root: Node) -> Footprint:
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if type(node) is Identifier:
                self.read.append(node.name.removeprefix("::"))
                if node.name[:2] == "::":
                    self.never_local.append(self.read[-1])
            elif type(node) is Member:
                self.read.append(name_key(node))
                waiting.append(node.owner)
            elif type(node) is Call:
                self._call(node)
                waiting += operands(node) if type(node.function) in (Identifier, Member) else children(node)
            elif type(node) in _BRANCHING and node is not root:
                self._add(self._footprints.direct(node))
            elif type(node) is not Constant:
                self._note(node)
                waiting += children(node)
        caught = _CAUGHT.get(type(root), ())
        leaves = self.leaves and [kind for kind in self.leaves if kind not in caught]
        names = (self.assigned, self.written_through, self.read, self.called, self.labels, self.declared)
        ops, *rest = [
            frozenset(each) if each else _NO_NAMES for each in (self.ops, leaves, *names, self.never_local)
        ]
        return from_fields(Footprint, (ops, self.is_wild, *rest))

    def _add(self, inner: Footprint) -> None:
        self.ops += inner.ops
        self.is_wild |= inner.is_wild
        self.leaves += inner.leaves
        self.assigned += inner.assigned
        self.written_through += inner.written_through
        self.read += inner.read
        self.called += inner.called
        self.labels += inner.labels
        self.declared += inner.declared
        self.never_local += inner.never_local

    def _note(self, node: Node) -> None:
        """What the node itself does, apart from those inside it."""
        if type(node) is Assign:
            self._write(node.target)
        elif type(node) is Operation:
            self.ops.append(node.op)
            if node.op in OPERATION_VARIABLES:
                self.read.append(OPERATION_VARIABLES[node.op])
            elif node.op is Op.NEW_LINE:
                self.assigned.append(LINE_VARIABLE)
        elif type(node) is Declare and not node.is_static:
            self.declared.append(node.name)
        elif type(node) is Unary and node.operator == "&":
            self._write(node.operand)
        elif type(node) is Leave:
            self.leaves.append(LeaveKind.GOTO if node.label else node.kind)
            self.is_wild |= self.leaves[-1] is LeaveKind.THROW
        elif type(node) is Target:
            self.labels.append(node.name)
        elif type(node) is Opaque:
            names = [*node.names, *(f".{name}" for name in node.names)]
            self.is_wild |= node.steers
            self.assigned += names
            self.read += names
            self.called += node.names

    def _call(self, node: Call) -> None:
        key = function_key(node)
        self.called.append(key)
        if node.routine in MUTATORS and (given := operands(node)):
            self._write(given[0])
            self._write(Unary("*", given[0]))
        elif not node.routine and isinstance(node.function, Member):
            self.written_through.append(name_key(node.function.owner))
        for function in self._footprints.functions[key]:
            for parameter, argument in zip(function.parameters, node.arguments, strict=False):
                if parameter.is_reference:
                    self._write(argument)
                elif "*" in parameter.type and not parameter.type.startswith("const") and last_name(argument):
                    self.written_through.append(name_key(argument))

    def _write(self, target: Node) -> None:
        """An assignment. In `a.b[i].c`, the variable is `b`, and `a` is written through."""
        name, is_inside = "", False
        while isinstance(target, (Member, Index, Unary, Cast, Assign)):
            if isinstance(target, Member):
                name = name or name_key(target)
            elif isinstance(target, Index):
                name = ""
            is_inside |= not isinstance(target, Cast)
            target = target.owner if isinstance(target, (Member, Index)) else children(target)[0]
        root = last_name(target)
        if isinstance(target, Operation):
            if target.op in SETTERS:
                self.ops.append(SETTERS[target.op])
                return
            if target.op is Op.INTERNAL:
                self.is_wild = True
                return
            root = OPERATION_VARIABLES.get(target.op, "")
            name = "" if root else name
        if is_inside:
            self.written_through.append(root)
        if name or root:
            self.assigned.append(name or root)


def _names_error(node: Node) -> bool:
    if isinstance(node, Leave):
        return node.kind is LeaveKind.THROW or bool(node.value and _is_error_name(last_name(node.value)))
    if isinstance(node, Call):
        names = [last_name(part) for part in (node.function, *node.arguments[:1])]
        return _is_error_name(names[0]) or (names[-1].isupper() and _is_error_name(names[-1]))
    return isinstance(node, Operation) and node.op is Op.FATAL


@lru_cache(maxsize=4096)
def _is_error_name(name: str) -> bool:
    return (
        re.search(r"(?i)err(?!no)|fail|fatal|warn|illegal|invalid|unexpected|(?<![a-z])bad", name) is not None
    )
