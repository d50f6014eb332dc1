"""Evaluates calls: of the spec's own functions, of library routines, and of code from elsewhere."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import chain, repeat

from ...spec.trees import (
    Call,
    Declare,
    Function,
    Identifier,
    LeaveKind,
    Member,
    Node,
    Scalar,
    from_fields,
    last_name,
)
from .arithmetic import apply_operator
from .deciding import Exit, Finished, Leaving
from .expressions import STEERING_LAMBDA, ExpressionEvaluator
from .footprint import function_key, operands
from .library import HOLDERS, MUTATORS, ROUTINES, SEARCHES, TAKERS, UNSUITED, EmptyStack
from .values import (
    CALL,
    TEXT,
    TEXT_VARIABLE,
    UNKNOWN,
    Cell,
    Items,
    Location,
    Named,
    Origin,
    Pointer,
    Symbol,
    Unknown,
    Value,
    derived,
    guess_of,
)

_DEEPEST_CALL = 16
_NO_PARAMETER = Declare("")
_NUMBERS = (Scalar.INTEGER, Scalar.UNSIGNED, Scalar.TRUTH, Scalar.CHARACTER, Scalar.SIGNED_BYTE)
_LIKELY_RESULTS: dict[str, Value] = {
    "compare": 1,
    "compare_folded": 1,
    "find": -1,
    "find_last": -1,
    "copy": 1,
}


class CallEvaluator(ExpressionEvaluator):
    depth = 0

    def called_outside(self, node: Call, result: Unknown) -> None:
        """Told of each call of a function that the spec does not define."""

    def given_condition(self, node: Call, arguments: Sequence[Value]) -> None:
        """Told of a call of an outside function that has a condition's name among its arguments."""
        self.doubt(node, last_name(node.function), "is given a condition, and is not defined in the spec")

    def underflow(self, node: Node) -> None:
        """Told that the action takes from an empty stack."""
        raise NotImplementedError

    def on_call(self, node: Call) -> Value:
        callee, functions = node.function, self.script.functions[function_key(node)]
        is_method = type(callee) is Member and callee.separator != "::"
        is_function = type(callee) is Identifier and (functions or callee.name not in self.scope)
        if not is_function and type(callee) is not Member:
            return self._outside(node, self.locate(callee))
        if functions and not (is_method and node.routine):
            footprint = self.footprints.whole(node)
            if not is_method or footprint.steers:
                return self.quietly(partial(self._call_function, functions), node, footprint)
            # A method's own names are another object's, so they cannot be followed.
            self.doubt_variables(footprint.assigned, footprint.written_through, ())
        elif node.routine:
            return self._routine(node)
        return self._outside(
            node, self.locate(callee.owner) if type(callee) is Member and is_method else None
        )

    def bind(self, declared: Declare, given: Location | Value) -> Location:
        """The variable for a parameter or a declaration that is given what `argument` gave."""
        if declared.is_reference and isinstance(given, Location) and given.cell.name:
            return given
        value = self.identified(self.as_declared(self._given_value(given), declared))
        return from_fields(Location, (Cell(declared.name, value, declared.scalar), ()))

    def argument(self, declared: Declare, node: Node) -> Location | Value:
        return self.locate(node) if declared.is_reference else self.run(node)

    def _given_value(self, given: Location | Value) -> Value:
        return self.read(given) if isinstance(given, Location) else given

    def _call_function(self, functions: Sequence[Function], node: Call) -> Value:
        count = len(node.arguments)
        fitting = functions
        if len(functions) > 1:
            fitting = [f for f in functions if len(f.parameters) == count]
            fitting = fitting or [f for f in functions if len(f.parameters) > count] or functions
        given = [*map(self.argument, chain(fitting[0].parameters, repeat(_NO_PARAMETER)), node.arguments)]
        if len(fitting) > 1:
            fitting = [f for f in fitting if self._suits(f, given)] or fitting
        if len(fitting) > 1 or self.depth >= _DEEPEST_CALL:
            footprint = self.footprints.whole(node)
            if footprint.steers:
                reason = "has several definitions" if len(fitting) > 1 else "is called too deeply"
                self.doubt(node, fitting[0].name, reason)
            else:
                self.doubt_variables(footprint.assigned, footprint.written_through, ())
            if self.depth >= _DEEPEST_CALL or not footprint.steers:
                return self._result(node, [*map(self._given_value, given)])
        return self._enter(fitting[0], given)

    def _suits(self, function: Function, given: Sequence[Location | Value]) -> bool:
        for parameter, value in zip(function.parameters, map(self._given_value, given), strict=False):
            is_number = parameter.scalar in _NUMBERS
            if isinstance(value, (str, Pointer, Items)) if is_number else isinstance(value, int) and value:
                return False
        return True

    def _enter(self, function: Function, given: list[Location | Value]) -> Value:
        scope, block = self.scope, self.block
        self.scope, self.block = {}, function.block
        self.depth += 1
        try:
            for parameter in function.parameters[len(given) :]:
                given.append(UNKNOWN if parameter.value is None else self.run(parameter.value))
            for index, parameter in enumerate(function.parameters):
                self.scope[parameter.name] = self.bind(parameter, given[index])
            self.run(function.body)
        except Leaving as leaving:
            if leaving.node.kind is LeaveKind.THROW:
                raise
            if leaving.node.kind is LeaveKind.GOTO:
                raise Finished(Exit.UNFINISHED, leaving.place) from None
            return leaving.value
        finally:
            self.scope, self.block = scope, block
            self.depth -= 1
        return None

    def _outside(self, node: Call, owner: Location | None) -> Value:
        """It returns and leaves the scanner alone, but may change what it is handed."""
        arguments = [*map(self.run, node.arguments)]
        held = None if owner is None else self.read(owner)
        name = last_name(node.function)
        if owner is not None and type(node.function) is Member and isinstance(guess_of(held), (Items, str)):
            self.doubt_cell(owner.cell)
        for value in (held, *arguments):
            if type(value) is Unknown and value.name == STEERING_LAMBDA:
                self.doubt(node, name, "may run a lambda that moves the scanner")
            elif type(value) is Pointer and (cell := self.pointee(value).cell).name != TEXT_VARIABLE:
                self.doubt_cell(cell)
        if (
            Named in map(type, arguments)
            and not node.constructs
            and any(map(_is_condition_name, node.arguments, arguments))
        ):
            self.given_condition(node, arguments)
        elif owner is None and not node.constructs and _may_move_the_scanner(name):
            self.doubt(node, name, "is not defined in the spec, and may move the scanner")
        result = self._result(node, arguments)
        self.called_outside(node, result)
        return result

    def _result(self, node: Call, arguments: Sequence[Value]) -> Unknown:
        # The arguments of arguments are dropped, or results could nest without end.
        parts = tuple(map(_shallow, arguments))
        guess = int(node.constructs or node.routine == "allocate")
        return from_fields(Unknown, (CALL, last_name(node.function), 0, parts, "", guess, True, ()))

    def _routine(self, node: Call) -> Value:
        name, given = node.routine, operands(node)
        if name in MUTATORS and given:
            return self._mutate(node, given)
        values = [self.facts.settled(self.run(operand)) for operand in given]
        first = values[0] if values else None
        if name == "identity" and len(values) == 1:
            return first
        if isinstance(first, Unknown) and first.origin is TEXT and not first.offset:
            if name == "length":
                length: Value = first.parts[0]
                return length
            if name == "item" and len(values) == 2:
                return self.part(first, values[1])
        if name == "is_zero":
            return apply_operator("==", first, 0, False)
        arguments = [self.copied(value) for value in values]
        if name == "capacity" and isinstance(first, Pointer) and isinstance(first.target, Location):
            arguments = [self.read(first.target)]
        if name == "copy":  # What else a wrapper takes is a count, or of no concern.
            arguments = [a for a in arguments if isinstance(guess_of(a), (int, str)) and a is not UNKNOWN][:2]
        result = self._apply(node, name, arguments)
        if name in SEARCHES and isinstance(offset := guess_of(result), int):
            found = apply_operator("+", first, offset, True) if offset >= 0 else 0
            return derived(found, result) if isinstance(result, Unknown) else found
        if isinstance(result, Unknown) and result.is_blind:
            return self._unknown_result(node, values, result)
        return result

    def _apply(self, node: Call, name: str, arguments: Sequence[Value]) -> Value:
        routine = ROUTINES.get(name) or SEARCHES.get(name)
        unknowns, can_guess = [], True
        for value in arguments:
            if type(value) is Unknown:
                unknowns.append(value)
                can_guess &= not value.is_blind
        try:
            if routine is not None and can_guess:
                self.fuel -= sum(len(value) >> 10 for value in arguments if isinstance(value, str))
                result = routine(*map(guess_of, arguments))
                return derived(result, *unknowns) if unknowns else result
        except EmptyStack:
            if not unknowns:
                self.underflow(node)
        except UNSUITED:
            pass
        return derived(-1 if name in SEARCHES else _LIKELY_RESULTS.get(name, 0), UNKNOWN, *unknowns)

    def _unknown_result(self, node: Call, values: Sequence[Value], result: Unknown) -> Value:
        first = values[0] if values else None
        if (
            node.routine in TAKERS
            and isinstance(first, Unknown)
            and first.origin in (Origin.VARIABLE, Origin.OUTSIDE)
        ):
            return result._replace(origin=Origin.ITEM, name=first.name)
        called = self._result(node, values)
        called = Unknown(
            CALL, called.name, 0, called.parts, "", called.guess or result.guess, True, result.choices
        )
        if node.routine == "inert":
            self.called_outside(node, called)
        return called

    def _mutate(self, node: Call, given: Sequence[Node]) -> Value:
        location = self._changed_by(given[0])
        rest = [self.copied(self.facts.settled(self.run(operand))) for operand in given[1:]]
        held = self.read(location)
        is_array = (
            self.has_pointers and isinstance(guess_of(held), Items) and not isinstance(node.function, Member)
        )
        owner = self.copied(Pointer(location, 0) if is_array else held)
        needed = [owner, *(rest[:-1] if node.routine in HOLDERS else rest)]
        if node.routine in ("copy_into", "assign"):
            needed = rest[:1]
        unknowns = [
            value for value in needed if isinstance(value, (Unknown, Symbol)) and node.routine != "put"
        ]
        unknowns += [owner] if isinstance(owner, Unknown) else []
        arguments = [guess_of(value) if value in unknowns else value for value in (owner, *rest)]
        try:
            changed, result = MUTATORS[node.routine](*arguments)
        except EmptyStack:
            if not unknowns:
                self.underflow(node)
            changed, result = guess_of(owner), UNKNOWN
        except UNSUITED:
            changed = result = UNKNOWN
        if node.routine in ("copy_into", "assign") and rest and not isinstance(rest[0], Unknown):
            unknowns = []
        if unknowns:
            changed, result = derived(changed, *unknowns), derived(result, *unknowns)
        if is_array and isinstance(changed, str):
            changed = self.as_declared(changed, Declare("", is_array=True))
        self.mutate(node, location, changed, rest)
        if node.routine == "append":
            return Pointer(location) if location.cell.name else changed  # For a chain of calls.
        if isinstance(result, Unknown) and result.is_blind:
            return self._unknown_result(node, [held, *rest], result)
        return result

    def mutate(self, node: Call, location: Location, value: Value, arguments: Sequence[Value]) -> None:
        self.assign(node, location, value)

    def _changed_by(self, node: Node) -> Location:
        location = self.locate(node)
        value = self.read(location)
        if isinstance(value, Pointer) and isinstance(value.target, Location):
            if not value.offset:
                return value.target
            self.doubt_cell(value.target.cell)
            return Location(Cell("", UNKNOWN))
        return location


@lru_cache(maxsize=4096)
def _may_move_the_scanner(name: str) -> bool:
    verbs = r"pushback|unread|roll_?back|backtrack|(?:pop|restore)_?(?:lex\w*)?(?:state|mode)"
    return re.search(verbs, name, re.IGNORECASE) is not None


def _shallow(value: Value) -> Value:
    if type(value) is not Unknown or value.origin is not CALL or not value.parts:
        return value
    return value._replace(
        parts=tuple(UNKNOWN if isinstance(p, Unknown) and p.parts else p for p in value.parts)
    )


def _is_condition_name(node: Node, value: Value) -> bool:
    return isinstance(value, Named) and value.is_condition and last_name(node) == value.name
