"""Evaluates variables, operators and assignments."""

from collections.abc import Callable, Sequence
from typing import Any

from ...spec.trees import (
    Aggregate,
    Assign,
    Binary,
    Cast,
    Char,
    Constant,
    Declare,
    Identifier,
    Index,
    Member,
    Node,
    Op,
    Opaque,
    OpaqueKind,
    Operation,
    Scalar,
    Unary,
    from_fields,
    last_name,
)
from .arithmetic import apply_operator, connected, joined, negation
from .deciding import Decider, Exit, Finished
from .footprint import OPERATION_VARIABLES, SETTERS
from .values import (
    LINE_VARIABLE,
    TEXT,
    TEXT_SCALAR,
    TEXT_VARIABLE,
    UNKNOWN,
    Cell,
    Items,
    Location,
    Origin,
    Pointer,
    Shape,
    Symbol,
    Unknown,
    Value,
    derived,
    doubted,
    guess_of,
    narrowed,
)

_ALIASES = (Origin.VARIABLE, Origin.OUTSIDE)
_SPECIAL_OPS = frozenset({Op.LINE, Op.TOKEN_VALUE, Op.NEW_LINE, Op.POSITION, Op.INTERNAL, Op.ENTER})


class ExpressionEvaluator(Decider):
    handlers: dict[type, Callable[[Any, Any], Value]]
    """For each type of node, its method."""

    def run(self, node: Node) -> Value:
        self.fuel -= 1
        if self.fuel < 0:
            raise Finished(Exit.UNFINISHED, self.place(node))
        return self.handlers[type(node)](self, node)

    def initial(self, node: Node | None, declared: Declare | None) -> Value:
        scope, guesses, block = self.scope, self.guesses, self.block
        self.scope, self.guesses = {}, []
        try:
            is_plain = node is not None and not self.footprints.whole(node).steers
            value = self.run(node) if node is not None and is_plain else 0 if node is None else UNKNOWN
            value = doubted(value) if self.guesses else value
        finally:
            self.scope, self.guesses, self.block = scope, guesses, block
        # Its offsets count from a block that is not known here.
        value = Symbol(value.name) if isinstance(value, Symbol) else value
        return value if declared is None else self.as_declared(value, declared)

    def as_declared(self, value: Value, declared: Declare) -> Value:
        if declared.is_array and self.has_pointers and isinstance(value, (int, str)):
            return Items(Shape.ARRAY, tuple(Char(ord(c)) for c in value) if isinstance(value, str) else ())
        if declared.scalar is TEXT_SCALAR and not declared.is_array:
            return self.copied(value) or ""
        return narrowed(value, declared.scalar)

    def locate(self, node: Node) -> Location:
        """What is no variable gets a cell of its own."""
        if type(node) is Identifier:
            name = node.name
            if name in self.scope:
                return self.scope[name]
            return from_fields(Location, (self.globals.get(name) or self.cell(last_name(node)), ()))
        if type(node) is Member:
            return self._locate_member(node)
        if type(node) is Index:
            return self._locate_item(node.owner, node.position)
        if isinstance(node, Unary) and node.operator == "*":
            return self._locate_item(node.operand, None)
        if isinstance(node, Operation) and node.op in OPERATION_VARIABLES and node.op is not Op.TEXT:
            return Location(self.cell(OPERATION_VARIABLES[node.op]))
        if isinstance(node, Cast):
            return self.locate(node.operand)
        return Location(Cell("", self.run(node)))

    def _locate_member(self, node: Member) -> Location:
        if node.separator == "::":
            is_declared = self.script.declarations[node.name] is not None
            return Location(self.cell(node.name) if is_declared else Cell("", Symbol(node.name)))
        location = self.locate(node.owner)
        owner = self.read(location) if location.path else location.cell.value
        if type(owner) is Pointer:
            location = self.pointee(owner)
            owner = self.read(location)
        if (type(owner) is Unknown and owner.origin in _ALIASES) or type(owner) is Symbol:
            spelling = f"{owner.name}.{node.name}"
            return from_fields(Location, (self.globals.get(spelling) or self.cell(spelling), ()))
        is_made_here = isinstance(owner, Items) or (
            isinstance(owner, Unknown) and owner.origin is Origin.CALL
        )
        if location.cell.is_global and not location.path and not is_made_here:
            return Location(self.cell(f"{location.cell.name}.{node.name}"))
        return Location(location.cell, (*location.path, node.name))

    def _locate_item(self, owner: Node, position: Node | None) -> Location:
        location = self.locate(owner)
        value = self.read(location)
        index = 0 if position is None else self.facts.settled(self.run(position))
        if isinstance(value, Pointer):
            return self.pointee(value, index)
        if isinstance(value, Unknown) and isinstance(value.guess, Pointer):
            return self.pointee(value.guess, derived(index, value))
        if position is None and isinstance(value, Unknown) and value.origin in _ALIASES and not value.offset:
            is_array = isinstance(value.guess, (Items, str))
            if not is_array and location.cell.name[:1] == "<":
                return location
        return Location(location.cell, (*location.path, self.copied(index)))

    def on_constant(self, node: Constant) -> Value:
        return node.value

    def on_variable(self, node: Identifier | Member | Index) -> Value:
        location = self.locate(node)
        value = self.read(location) if location.path else location.cell.value
        if (type(value) is Unknown and type(value.guess) is not Items) or isinstance(value, int):
            return value
        if type(value) is Symbol and value.place is None:
            return Symbol(value.name, self.place(node))
        array = guess_of(value)
        if self.has_pointers and isinstance(array, Items) and array.shape is Shape.ARRAY:
            return Pointer(location, 0)
        return value

    def on_unary(self, node: Unary) -> Value:
        if node.operator == "*":
            return self.read(self.locate(node))
        if node.operator == "&":
            location = self.locate(node.operand)
            if location.path and isinstance(index := location.path[-1], int):
                return Pointer(Location(location.cell, location.path[:-1]), index)
            return Pointer(location)
        value = self.run(node.operand)
        if node.operator == "!":
            return negation(value)
        return apply_operator("-", 0 if node.operator == "-" else -1, value, False)

    def on_binary(self, node: Binary) -> Value:
        name = node.operator
        left = self.run(node.left)
        if name in ("&&", "||"):
            return self._connective(node, left)
        right = self.run(node.right)
        if type(right) is int:
            return apply_operator(name, left, right, self.has_pointers)
        if (
            name == "+"
            and _is_string(left)
            and _is_string(right) | isinstance(right, Char) & isinstance(left, str)
        ):
            return joined(self.copied(left), self.copied(right))
        if name in ("==", "!=") and {type(guess_of(left)), type(guess_of(right))} == {str, Pointer}:
            left, right = self.copied(left), self.copied(right)
        return apply_operator(name, left, right, self.has_pointers)

    def _connective(self, node: Binary, left: Value) -> Value:
        decisive = node.operator == "||"
        truth = self.facts.truth(left)
        if truth is None and not self.is_quiet(self.footprints.whole(node.right)):
            truth = self.decide(node.left, left)
        if truth is decisive:
            return int(decisive)
        right = self.run(node.right)
        other = self.facts.truth(right)
        if truth is None:  # The right side ran, though it might not have.
            footprint = self.footprints.whole(node.right)
            self.doubt_variables(footprint.assigned, footprint.written_through, ())
        if other is not None and (truth is not None or other is decisive):
            return int(other)
        return connected(node.operator, left, right)

    def on_assign(self, node: Assign) -> Value:
        target = node.target
        if type(target) is Operation and (target.op in SETTERS or target.op is Op.INTERNAL):
            return self._assign_operation(node, target)
        value = self.run(node.value)
        location = self.locate(target)
        old = self.read(location) if node.operator else None
        if node.operator == "+" and (_is_string(value) or location.cell.scalar is TEXT_SCALAR):
            value = joined(self.copied(old) or "", self.copied(value))
        elif node.operator:
            value = apply_operator(node.operator, old, value, self.has_pointers)
        value = self.assign(node, location, value)
        return old if node.gives_old_value else value

    def assign(self, node: Node, location: Location, value: Value) -> Value:
        """`node` is what does it."""
        return self.write(location, value)

    def _assign_operation(self, node: Assign, target: Operation) -> Value:
        value = self.run(node.value)
        if target.op is Op.INTERNAL:
            self.doubt(node, target.spelling, "is the generated scanner's own variable")
            return value
        if node.operator:
            value = apply_operator(node.operator, self.run(target), value, False)
        argument = value
        if target.op is Op.MATCH_END:
            argument = apply_operator("-", value, self.run(target._replace(op=Op.MATCH_START)), False)
        self.operate(target._replace(op=SETTERS[target.op], end=node.end), [argument])
        return value

    def on_cast(self, node: Cast) -> Value:
        value = self.run(node.operand)
        if not self.has_pointers and node.scalar is Scalar.INTEGER and isinstance(value, Char):
            return int(value)
        return self.copied(value) if node.scalar is TEXT_SCALAR else narrowed(value, node.scalar)

    def on_aggregate(self, node: Aggregate) -> Value:
        values = tuple(map(self.run, node.items))
        return Items(
            Shape.RECORD if node.names else Shape.ARRAY, values[: len(node.names) or None], node.names
        )

    def on_operation(self, node: Operation) -> Value:
        if node.op not in _SPECIAL_OPS and not node.presumed:
            return self.operate(node, self._settled_arguments(node))
        if node.op in (Op.LINE, Op.TOKEN_VALUE):
            return self.read(self.locate(node))
        if node.op is Op.NEW_LINE:
            line = Location(self.cell(LINE_VARIABLE))
            self.assign(node, line, apply_operator("+", line.cell.value, 1, False))
            return None
        if node.op in (Op.POSITION, Op.INTERNAL):
            return UNKNOWN
        if node.presumed and node.op is Op.ENTER:
            self.doubt(node, node.spelling, "is handed to another function")
        elif node.presumed:
            self.doubt(node, node.spelling, "is not defined in the spec")
        if node.op is Op.ENTER:
            return self.operate(node, [last_name(node.arguments[0]), *map(self.run, node.arguments[1:])])
        return self.operate(node, self._settled_arguments(node))

    def _settled_arguments(self, node: Operation) -> Sequence[Value]:
        return [*map(self.facts.settled, map(self.run, node.arguments))] if node.arguments else ()

    def on_opaque(self, node: Opaque) -> Value:
        if node.kind is OpaqueKind.SETTING:
            return Unknown(identity=node.text)
        if node.kind is OpaqueKind.MACRO:
            self.doubt(node, node.text, "may be a macro")
        elif node.kind is not OpaqueKind.VALUE:
            footprint = self.footprints.whole(node)
            # When a lambda runs is not followed, so what it names is in doubt from here on.
            self.doubt_variables(footprint.assigned - {TEXT_VARIABLE}, footprint.written_through, ())
            if footprint.steers and node.kind is OpaqueKind.UNREAD:
                self.doubt(node, node.text, "could not be read")
            elif footprint.steers:
                return Unknown(name=STEERING_LAMBDA, guess=1)
        return UNKNOWN


STEERING_LAMBDA = "<lambda>"
"""The name of an unknown that is code, and moves the scanner when it is called."""


def _is_string(value: Value) -> bool:
    if isinstance(value, Unknown):
        return value.origin is TEXT or isinstance(value.guess, str)
    return isinstance(value, (str, Pointer))
