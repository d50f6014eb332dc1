"""Evaluates statements, and whole actions."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ...spec.trees import (
    Aggregate,
    Assign,
    Binary,
    Block,
    Call,
    Case,
    Cast,
    Char,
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
    OpaqueKind,
    Operation,
    Switch,
    Target,
    Try,
    Unary,
)
from .arithmetic import Facts, apply_operator, connected
from .calls import CallEvaluator
from .deciding import Exit, Finished, Leaving, SomeNode
from .values import UNKNOWN, Cell, Items, Location, Shape, Unknown, Value

_ZERO, _UNSET = Constant(0), Opaque(OpaqueKind.VALUE)
_EXITS_BY_LEAVING = {LeaveKind.RETURN: Exit.RETURNS, LeaveKind.THROW: Exit.THROWS}
_MOST_GUESSED_ROUNDS = 50
_MOST_JUMPS_BETWEEN_ACTIONS = 100


class Remainder(NamedTuple):
    """What an action has still to do when the condition that it entered gives a value."""

    code: Node
    scope: dict[str, Location]
    block: int


class Suspended(Exception):
    """The action has entered a condition, and waits for it."""

    def __init__(self, remainders: list[Remainder]) -> None:
        self.remainders = remainders


class Evaluator(CallEvaluator):
    is_waiting = False
    """Set by `operate` to suspend the action after the statement under way."""
    _sought = ""
    """The label that a `goto` is on its way in to."""
    _loop_label = ""

    def hand_over(self, node: Operation, arguments: Sequence[Value]) -> None:
        """`Op.ENTER` as a tail call."""
        raise NotImplementedError

    def repeat(self, node: Loop | ForEach, rounds: int) -> bool:
        """Whether to go on with a loop, in which so many rounds have had a choice."""
        return self.guesses is None or rounds < _MOST_GUESSED_ROUNDS

    def perform(self, parts: Iterable[Remainder], fuel: int) -> Finished:
        """Run the parts of an action in turn. It may raise `Suspended`."""
        self.fuel, self.guesses, self.depth, self._sought = fuel, None, 0, ""
        waiting = list(parts)
        for _ in range(_MOST_JUMPS_BETWEEN_ACTIONS):
            try:
                while waiting:
                    code, self.scope, self.block = waiting.pop(0)
                    self.run(code)
                    if self.is_waiting:
                        raise Suspended([])
                return Finished(Exit.SCANS_ON)
            except Suspended as suspended:
                self.is_waiting = False
                suspended.remainders += waiting
                raise
            except Finished as finished:
                return finished.with_traceback(None)  # Its frames would hold the whole run in memory.
            except RecursionError:
                break
            except Leaving as leaving:
                kind = leaving.node.kind
                if kind is not LeaveKind.GOTO:
                    return Finished(_EXITS_BY_LEAVING.get(kind, Exit.SCANS_ON), leaving.place, leaving.value)
                other = self.script.labels[leaving.node.label]
                if other is None:
                    return Finished(Exit.UNFINISHED, leaving.place)
                self._sought = leaving.node.label
                waiting = as_parts([other, *self.script.hooks.after_action], {})
        return Finished(Exit.UNFINISHED)

    def forget_facts(self) -> None:
        self.facts = Facts()

    def _holds_label(self, node: Node | None, label: str) -> bool:
        return node is not None and label in self.footprints.direct(node).labels

    def _branching(self, run: Callable[[SomeNode], Value], node: SomeNode) -> Value:
        return self.quietly(run, node, self.footprints.whole(node))

    def on_block(self, node: Block) -> Value:
        items, scope, index = node.items, self.scope, 0
        value: Value = None
        try:
            while index < len(items):
                if self._sought:
                    holders = (at for at, item in enumerate(items) if self._holds_label(item, self._sought))
                    index = next(holders)
                index += 1
                try:
                    value = self.run(items[index - 1])
                    if self.is_waiting:
                        raise Suspended([])
                except Leaving as leaving:
                    leave = leaving.node
                    if leave.kind is LeaveKind.GOTO and self._holds_label(node, leave.label):
                        self._sought, index = leave.label, 0
                    elif leave.kind is not LeaveKind.BREAK or not _is_label(items[index - 2], leave.label):
                        raise
                except Suspended as suspended:
                    suspended.remainders.append(Remainder(Block(items[index:]), self.scope, self.block))
                    raise
        finally:
            self.scope = scope
        return value

    def on_target(self, node: Target) -> Value:
        self._sought, self._loop_label = "", node.name
        return None

    def on_declare(self, node: Declare) -> Value:
        if node.is_static:
            location = Location(self.static_cell(node))
        else:
            # A pointer or a record with no value counts as empty, so that its parts can be set.
            location = self.bind(
                node, self.argument(node, node.value or (_ZERO if node.is_array else _UNSET))
            )
        self.scope = {**self.scope, node.name: location}
        return None

    def static_cell(self, node: Declare) -> Cell:
        name = f"{node.name}@{self.block}:{node.start}"
        if name not in self.globals:
            self.globals[name] = Cell(name, self.initial(node.value, node), node.scalar, True)
        return self.globals[name]

    def on_leave(self, node: Leave) -> Value:
        given = node.value
        if node.kind is LeaveKind.RETURN and isinstance(given, Operation) and given.op is Op.ENTER:
            condition = given.arguments[0]
            assert isinstance(condition, Identifier)
            self.hand_over(given, [condition.name, *map(self.run, given.arguments[1:])])
            raise Finished(Exit.SCANS_ON, self.place(node))
        value = None if given is None else self.run(given)
        if self.is_waiting:
            kept = {"": Location(Cell("", value))}
            raise Suspended([Remainder(node._replace(value=Identifier("")), kept, self.block)])
        raise Leaving(node, self.place(node), value)

    def on_if(self, node: If) -> Value:
        if self._sought:
            return self.run(
                node.then if self._holds_label(node.then, self._sought) else node.otherwise or node
            )
        return self.quietly(self._if, node, self.footprints.whole(node))

    def _if(self, node: If) -> Value:
        value = self.run(node.test)
        truth = self.facts.truth(value)
        if truth is None:
            sounds_like_error = self.footprints.sounds_like_error
            then, otherwise = sounds_like_error(node.then), sounds_like_error(node.otherwise)
            truth = self.decide_open(node.test, value, otherwise if then != otherwise else None)
        branch = node.then if truth else node.otherwise
        return None if branch is None else self.run(branch)

    def on_switch(self, node: Switch) -> Value:
        return self._branching(self._switch, node)

    def _switch(self, node: Switch) -> Value:
        cases = node.cases
        if self._sought:
            first = next(at for at, case in enumerate(cases) if self._holds_label(case, self._sought))
        else:
            first = self._case_for(node, self.identified(self.run(node.subject)))
        if not node.falls_through:
            return self.run(cases[first].body) if first < len(cases) else UNKNOWN
        scope = self.scope
        try:
            for case in cases[first:]:
                self.run(case.body)
        except Leaving as leaving:
            if leaving.node.kind is not LeaveKind.BREAK or leaving.node.label:
                raise
        finally:
            self.scope = scope
        return None

    def _case_for(self, node: Switch, subject: Value) -> int:
        """The index of the case that runs, which is past the last if none does."""
        undecided: list[tuple[int, Node, Value]] = []
        default = len(node.cases)
        for index, case in enumerate(node.cases):
            if not case.values:
                default = index
                if not node.falls_through:
                    break
            for label in case.values:
                fits = self._fits(subject, label)
                truth = self.facts.truth(fits)
                # The labels of a switch differ, so one that fits rules out the rest.
                if truth and (node.falls_through or not undecided):
                    return index
                if truth is not False:
                    undecided.append((index, Binary("==", node.subject, label, case.start, label.end), fits))
        return next((index for index, test, fits in undecided if self.decide(test, fits)), default)

    def _fits(self, subject: Value, label: Node) -> Value:
        if not isinstance(label, Aggregate) or len(label.items) != 2:
            return apply_operator("==", subject, self.run(label), False)
        low, high = map(self.run, label.items)
        return connected(
            "&&", apply_operator(">=", subject, low, False), apply_operator("<=", subject, high, False)
        )

    def on_loop(self, node: Loop) -> Value:
        return self._branching(self._loop, node)

    def _loop(self, node: Loop) -> Value:
        label, self._loop_label = self._loop_label, ""
        tests, rounds = node.tests_first and not self._sought, 0
        while True:
            made, is_counted = self.choices_made, False
            if tests:
                value = self.run(node.test)
                is_counted = (
                    node.step is not None and isinstance(value, int) and not isinstance(node.test, Constant)
                )
                is_blind = isinstance(value, Unknown) and value.is_blind
                if not self.decide(node.test, value, False if is_blind else None):
                    return None
            if not self._round(node.body, label):
                return None
            if node.step is not None:
                self.run(node.step)
            tests = True
            is_once = isinstance(node.test, Constant) and not node.test.value
            if self.choices_made > made and not is_counted and not is_once:
                rounds += 1
                if not self.repeat(node, rounds):
                    return None

    def _round(self, body: Node, label: str) -> bool:
        """Whether the loop goes on."""
        try:
            self.run(body)
        except Leaving as leaving:
            leave = leaving.node
            if leave.kind not in (LeaveKind.BREAK, LeaveKind.CONTINUE) or leave.label not in ("", label):
                raise
            return leave.kind is LeaveKind.CONTINUE
        return True

    def on_for_each(self, node: ForEach) -> Value:
        return self._branching(self._for_each, node)

    def _for_each(self, node: ForEach) -> Value:
        label, self._loop_label, scope = self._loop_label, "", self.scope
        source = None if self._sought else self.copied(self.run(node.source))
        known: Sequence[Value] | None = None
        if isinstance(source, str):
            known = [Char(ord(character)) for character in source]
        elif isinstance(source, Items) and source.shape is not Shape.TABLE:
            known = source.values
        has_more = Opaque(OpaqueKind.VALUE, "there is another item", start=node.start, end=node.source.end)
        rounds = 0
        try:
            while (
                rounds < len(known) if known is not None else self._sought or self.decide(has_more, UNKNOWN)
            ):
                item = UNKNOWN if known is None else known[rounds]
                self.scope = {**scope, node.name: Location(Cell(node.name, self.identified(item)))}
                rounds += 1
                if not self._round(node.body, label) or (known is None and not self.repeat(node, rounds)):
                    break
        finally:
            self.scope = scope
        return None

    def on_try(self, node: Try) -> Value:
        return self._branching(self._try, node)

    def _try(self, node: Try) -> Value:
        try:
            value = self._caught(node)
        except Leaving:
            if node.cleanup is not None:
                self.run(node.cleanup)
            raise
        if node.cleanup is not None:
            self.run(node.cleanup)
        return value

    def _caught(self, node: Try) -> Value:
        if self._sought:
            parts = (node.body, *node.handlers, node.cleanup or node.body)
            return self.run(next(part for part in parts if self._holds_label(part, self._sought)))
        footprint = self.footprints.whole(node.body)
        for handler in node.handlers if footprint.called else ():
            throws = Opaque(OpaqueKind.VALUE, "a call throws", start=handler.start, end=handler.start)
            if self.decide(throws, UNKNOWN):
                self.doubt_variables(footprint.assigned, footprint.written_through, ())
                if footprint.steers:
                    self.doubt(handler, "try", "may be left at any point")
                return self.run(handler)
        try:
            return self.run(node.body)
        except Leaving as leaving:
            if leaving.node.kind is not LeaveKind.THROW or not node.handlers:
                raise
            self.doubt(node.handlers[0], "catch", "may not take this exception")
            return self.run(node.handlers[0])

    def on_case(self, node: Case) -> Value:
        return self.run(node.body)

    handlers = {  # noqa: RUF012
        Constant: CallEvaluator.on_constant,
        Identifier: CallEvaluator.on_variable,
        Member: CallEvaluator.on_variable,
        Index: CallEvaluator.on_variable,
        Unary: CallEvaluator.on_unary,
        Binary: CallEvaluator.on_binary,
        Assign: CallEvaluator.on_assign,
        Cast: CallEvaluator.on_cast,
        Call: CallEvaluator.on_call,
        Aggregate: CallEvaluator.on_aggregate,
        Operation: CallEvaluator.on_operation,
        Opaque: CallEvaluator.on_opaque,
        Declare: on_declare,
        Block: on_block,
        If: on_if,
        Case: on_case,
        Switch: on_switch,
        Loop: on_loop,
        ForEach: on_for_each,
        Try: on_try,
        Target: on_target,
        Leave: on_leave,
    }


def as_parts(functions: Iterable[Function], scope: dict[str, Location]) -> list[Remainder]:
    return [Remainder(function.body, scope, function.block) for function in functions]


def _is_label(node: Node, name: str) -> bool:
    return isinstance(node, Target) and node.name == name
