"""What a tree may do, whichever way its tests go. It tells which tests the scanner's course depends on."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...spec.trees import (
    Assign,
    Block,
    Call,
    Cast,
    Declare,
    ForEach,
    Function,
    Identifier,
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
    Unary,
    children,
    last_name,
    walk,
)
from .library import MUTATORS
from .script import Script
from .values import LINE_VARIABLE, TEXT_VARIABLE, VALUE_VARIABLE

STEERING = frozenset(
    {Op.BEGIN, Op.PUSH, Op.POP, Op.ENTER, Op.RESUME, Op.KEEP_FIRST, Op.GIVE_BACK, Op.UNREAD, Op.READ}
    | {Op.MORE, Op.REJECT, Op.TERMINATE, Op.FATAL, Op.SET_LINE_START, Op.SWITCH_INPUT}
)
SETTERS = {Op.CONDITION: Op.BEGIN, Op.AT_LINE_START: Op.SET_LINE_START, Op.MATCH_END: Op.KEEP_FIRST}
"""What it is to assign to an operation."""
OPERATION_VARIABLES = {Op.LINE: LINE_VARIABLE, Op.TOKEN_VALUE: VALUE_VARIABLE, Op.TEXT: TEXT_VARIABLE}
_ERROR_WORDS = re.compile(r"err(?!no)|fail|fatal|warn|illegal|invalid|unexpected|(?<![a-z])bad", re.I)
_NO_NAMES = frozenset[str]()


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
    """One field of several footprints. Most are empty in most."""
    whole = values[0]
    for value in values:
        if value and value is not whole:
            whole = whole | value if whole else value
    return whole


def name_key(node: Node) -> str:
    """How footprints and scripts name a variable or a function."""
    return f".{node.name}" if isinstance(node, Member) and node.separator != "::" else last_name(node)


def function_key(call: Call) -> str:
    return f"new {last_name(call.function)}" if call.constructs else name_key(call.function)


def operands(call: Call) -> tuple[Node, ...]:
    """The arguments of a routine: a method's owner is the first."""
    callee = call.function
    return (callee.owner, *call.arguments) if isinstance(callee, Member) else call.arguments


class Footprints:
    """Answers are remembered for each node."""

    def __init__(self, script: Script) -> None:
        self._functions = script.functions
        # A node is kept with its answer, so that its id stays its own.
        self._direct: dict[int, tuple[Node, Footprint]] = {}
        self._whole: dict[int, tuple[Node, Footprint]] = {}
        self._errors: dict[int, tuple[Node, bool]] = {}
        self._bodies: dict[str, Footprint] = {}

    def whole(self, node: Node) -> Footprint:
        """With all that the functions that it calls may do."""
        if id(node) not in self._whole:
            parts = [self.direct(node)]
            seen, waiting = set(parts[0].called), list(parts[0].called)
            while waiting:
                parts.append(self._body(waiting.pop()))
                waiting += parts[-1].called - seen
                seen |= parts[-1].called
            self._whole[id(node)] = (node, combined(parts))
        return self._whole[id(node)][1]

    def direct(self, node: Node) -> Footprint:
        if id(node) not in self._direct:
            inner = self._inner(node)
            found = combined([self._own(node), *map(self.direct, inner)])
            if found.leaves and isinstance(node, Loop | ForEach | Switch):
                caught = (
                    {LeaveKind.BREAK} if isinstance(node, Switch) else {LeaveKind.BREAK, LeaveKind.CONTINUE}
                )
                found = found._replace(leaves=found.leaves - caught)
            self._direct[id(node)] = (node, found)
        return self._direct[id(node)][1]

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
                found = isinstance(node, Leave | Call | Operation) and any(map(_names_error, walk(node)))
            self._errors[id(node)] = (node, found)
        return self._errors[id(node)][1]

    def _body(self, key: str) -> Footprint:
        if key not in self._bodies:
            self._bodies[key] = combined(map(self.of_function, self._functions[key]))
        return self._bodies[key]

    def of_function(self, function: Function) -> Footprint:
        """Of its own body, as a caller sees it."""
        found = self.direct(function.body)
        hidden = {parameter.name for parameter in function.parameters} | found.declared
        assigned = found.assigned - (hidden - found.never_local)
        return found._replace(leaves=frozenset(), labels=_NO_NAMES, assigned=assigned)

    def _inner(self, node: Node) -> Sequence[Node]:
        if isinstance(node, Call) and isinstance(node.function, Identifier | Member):
            return operands(node)
        return children(node)

    def _own(self, node: Node) -> Footprint:
        if isinstance(node, Identifier | Member):
            names = frozenset({name_key(node)})
            return Footprint(read=names, never_local=names if node.name[:2] == "::" else _NO_NAMES)
        if isinstance(node, Declare) and not node.is_static:
            return Footprint(declared=frozenset({node.name}))
        if isinstance(node, Assign):
            return _written(node.target)
        if isinstance(node, Unary) and node.operator == "&":
            return _written(node.operand)
        if isinstance(node, Operation):
            changed = frozenset({LINE_VARIABLE} if node.op is Op.NEW_LINE else ())
            read = frozenset({OPERATION_VARIABLES[node.op]} if node.op in OPERATION_VARIABLES else ())
            return Footprint(ops=frozenset({node.op}), assigned=changed, read=read)
        if isinstance(node, Call):
            return self._of_call(node)
        if isinstance(node, Leave):
            kind = LeaveKind.GOTO if node.label else node.kind
            return Footprint(is_wild=kind is LeaveKind.THROW, leaves=frozenset({kind}))
        if isinstance(node, Target):
            return Footprint(labels=frozenset({node.name}))
        if isinstance(node, Opaque) and (node.steers or node.names):
            names = frozenset(node.names) | {f".{name}" for name in node.names}
            return Footprint(is_wild=node.steers, assigned=names, read=names, called=frozenset(node.names))
        return _NO_FOOTPRINT

    def _of_call(self, node: Call) -> Footprint:
        key, given = function_key(node), operands(node)
        parts = [Footprint(called=frozenset({key}))]
        if node.routine in MUTATORS and given:
            parts += [_written(given[0]), _written(Unary("*", given[0]))]
        elif not node.routine and isinstance(node.function, Member):
            parts.append(Footprint(written_through=frozenset({name_key(given[0])})))
        for function in self._functions[key]:
            for parameter, argument in zip(function.parameters, node.arguments, strict=False):
                if parameter.is_reference:
                    parts.append(_written(argument))
                elif "*" in parameter.type and not parameter.type.startswith("const") and last_name(argument):
                    parts.append(Footprint(written_through=frozenset({name_key(argument)})))
        return combined(parts)


def _written(target: Node) -> Footprint:
    """Of an assignment. In `a.b[i].c`, the variable is `b`, and `a` is written through."""
    name, is_inside = "", False
    while isinstance(target, Member | Index | Unary | Cast | Assign):
        if isinstance(target, Member):
            name = name or name_key(target)
        elif isinstance(target, Index):
            name = ""
        is_inside |= not isinstance(target, Cast)
        target = target.owner if isinstance(target, Member | Index) else children(target)[0]
    root = last_name(target)
    if isinstance(target, Operation):
        if target.op in SETTERS or target.op is Op.INTERNAL:
            ops = frozenset({SETTERS[target.op]} if target.op in SETTERS else ())
            return Footprint(ops=ops, is_wild=not ops)
        root = OPERATION_VARIABLES.get(target.op, "")
        name = "" if root else name
    through = frozenset({root} if is_inside else ())
    return Footprint(assigned=frozenset({name or root} - {""}), written_through=through)


def _names_error(node: Node) -> bool:
    if isinstance(node, Leave):
        return node.kind is LeaveKind.THROW or bool(node.value and _ERROR_WORDS.search(last_name(node.value)))
    if isinstance(node, Call):
        names = [last_name(part) for part in (node.function, *node.arguments[:1])]
        return bool(_ERROR_WORDS.search(names[0])) or (
            names[-1].isupper() and bool(_ERROR_WORDS.search(names[-1]))
        )
    return isinstance(node, Operation) and node.op is Op.FATAL
