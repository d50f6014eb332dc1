"""One run of an action on unknown values. It repeats given choices, and records what happens."""

from collections.abc import Sequence, Set
from functools import lru_cache
from typing import NamedTuple

from ..spec.trees import Call, Declare, ForEach, Function, Loop, Node, Op, Operation, from_fields
from .evaluator.arithmetic import Bounds, apply_operator
from .evaluator.deciding import Exit, Finished
from .evaluator.footprint import Footprint, Footprints
from .evaluator.library import HOLDERS
from .evaluator.memory import numbered
from .evaluator.script import Script
from .evaluator.spelling import means_end, token_name, token_part
from .evaluator.statements import Evaluator, as_parts
from .evaluator.values import (
    TEXT_VARIABLE,
    UNKNOWN,
    VALUE_VARIABLE,
    Cell,
    Choice,
    Location,
    Named,
    Origin,
    Place,
    Pointer,
    Symbol,
    Unknown,
    Value,
    is_constant_name,
    variable_key,
)
from .outcomes import Change, ChangeKind, Doubt, Event, Outcome, OutsideCall, Store, Use

FUEL_FOR_A_RUN = 10_000
_FIRST_CONDITION = Unknown(Origin.CONDITION, identity="<condition>")
_WHOLE_LENGTH = Unknown(Origin.LENGTH, identity="<length>")
_EXITS = {
    Op.RESUME: Exit.SCANS_ON,
    Op.REJECT: Exit.REJECTS,
    Op.TERMINATE: Exit.TERMINATES,
    Op.FATAL: Exit.FATAL,
}


class Setting(NamedTuple):
    """What is known when the action starts."""

    conditions: tuple[str, ...]
    """It runs in one of these."""
    text: str | None = None
    least_length: int = 0
    most_length: int | None = None
    store: tuple[tuple[str, Value], ...] = ()
    is_rough: bool = False
    """There are known to be too many ways for exact values."""
    fuel: int = FUEL_FOR_A_RUN

    @property
    def length(self) -> int | None:
        """Of the match, if it is known."""
        if self.text is not None:
            return len(self.text)
        return self.least_length if self.least_length == self.most_length else None


class MustRefine(Exception):
    """A value steers that depends on choices in quiet code, so those have to be taken both ways too."""


class Covered(Exception):
    """A loop goes round again. The runs that leave it sooner stand for this one."""


class Explorer(Evaluator):
    def __init__(
        self,
        script: Script,
        footprints: Footprints,
        setting: Setting,
        prefix: tuple[bool, ...],
        exact: set[Place] | None,
    ) -> None:
        """`exact` has the tests in quiet code that are taken both ways. None allows none."""
        super().__init__(script, footprints)
        self.path: list[Choice] = []
        self.steps_to_choices: list[int] = []
        """For each of `path`, the steps before it."""
        self.is_covered = True
        self.depends_on_condition = False
        self._setting, self._prefix, self._exact = setting, prefix, exact
        self._has_asked_condition = False
        self._events: list[Event] = []
        self._stack: list[Value] = []
        self._assigning: Node | None = None
        self._added: tuple[Value, ...] = ()
        self._loop_marks: dict[int, int] = {}
        self.facts.bounds["<condition>"] = _bounds_of(
            setting.conditions, script.conditions, script.semantics.condition_step
        )
        self._condition: Value = _FIRST_CONDITION
        most = float("inf") if setting.most_length is None else setting.most_length
        self.facts.bounds["<length>"] = Bounds(setting.least_length, most)
        self._whole_length: Value = _WHOLE_LENGTH if setting.length is None else setting.length
        self._length: Value = self._whole_length
        self._text = Cell(TEXT_VARIABLE, setting.text)

    def outcome(self, parts: Sequence[Function]) -> Outcome:
        for name, value in self._setting.store:
            self.cell(name).value = value
        names = [name for condition in self._setting.conditions for name in self.script.parameters[condition]]
        known = dict(self._setting.store)
        arguments = {
            name: Location(Cell(name, known.get(name, Unknown(Origin.VARIABLE, name, identity=name))))
            for name in names
        }
        finished = self.perform(as_parts(parts, arguments), self._setting.fuel)
        exit, value, semantics = finished.exit, self.facts.settled(finished.value), self.script.semantics
        token = self._used(token_part(value, semantics)) if exit is Exit.RETURNS else None
        if isinstance(value, Unknown) and value.origin is Origin.CALL and token is value:
            for part in value.parts[:2]:  # The other way through a quiet test may give a token.
                self._used(part)
        is_outside = isinstance(token, Unknown) and token.origin is Origin.OUTSIDE and not token.offset
        if is_outside and isinstance(token, Unknown) and token.name.isidentifier():
            token = Symbol(token.name, finished.place) if self.script.starts[token.name] is None else token
        if exit is Exit.RETURNS and semantics.zero_ends_input and isinstance(value, int) and value == 0:
            exit = Exit.TERMINATES
        kept = self.facts.settled(self._length)
        given_back = self.facts.settled(apply_operator("-", self._whole_length, self._length, False))
        return Outcome(
            events=tuple(self._events),
            exit=exit,
            place=finished.place,
            value=value,
            token=token,
            token_name=token_name(token),
            returns_end=means_end(token, semantics) if exit is Exit.RETURNS else exit is Exit.TERMINATES,
            kept=kept if isinstance(kept, int) else None,
            given_back=given_back if isinstance(given_back, int) else None,
            ways=(tuple(self.path),),
        )

    def start_value(self, spelling: str, declared: Declare | None) -> Value:
        name, key = spelling.rpartition(".")[2], variable_key(spelling)
        if spelling[0] != "<":
            if declared is None and is_constant_name(name) and self.script.starts[key] is None:
                return Symbol(name)
            start = (
                self.script.starts[key] if declared and (declared.is_array or declared.is_static) else None
            )
            if start is not None and start.is_fixed:
                return self.initial(start.value, declared)
        return _unknown_variable(spelling, declared is not None)

    def static_cell(self, node: Declare) -> Cell:
        if node.is_constant:
            return super().static_cell(node)
        name = f"{node.name}@{node.start}"
        cell = Cell(name, Unknown(Origin.VARIABLE, name, identity=name), node.scalar, is_global=True)
        return self.globals.setdefault(name, cell)

    def is_quiet(self, footprint: Footprint) -> bool:
        sets_value = self._exact is not None and VALUE_VARIABLE in footprint.assigned
        return not sets_value and super().is_quiet(footprint)

    def decide(self, test: Node, value: Value, likely: bool | None = None) -> bool:
        self._note_condition_in(value)
        return super().decide(test, value, likely)

    def decide_open(self, test: Node, value: Value, likely: bool | None) -> bool:
        self._note_condition_in(value)
        return super().decide_open(test, value, likely)

    def part(self, owner: Value, step: Value) -> Value:
        self._note_condition_in(step)
        return super().part(owner, step)

    def must_choose(self, place: Place) -> bool:
        return self._exact is not None and place in self._exact

    def choose(self, likely: Choice, value: Value) -> bool:
        self._used(value)
        at = len(self.path)
        self.steps_to_choices.append(self._setting.fuel - self.fuel)
        holds = self._prefix[at] if at < len(self._prefix) else likely.holds
        self.path.append(likely if holds == likely.holds else Choice(likely.test, holds, likely.place))
        return holds

    def repeat(self, node: Loop | ForEach, rounds: int) -> bool:
        """The second round starts with nothing known, and so stands for all later ones."""
        if self.guesses is not None and self.guesses:
            return False
        moves = [event for event in self._events if isinstance(event, (Change, Use))]
        moves = [
            move for move in moves if not isinstance(move, Use) or move.op not in (Op.READ, Op.ECHO, Op.TOP)
        ]
        if rounds > 1:
            self.is_covered = len(moves) == self._loop_marks.get(id(node))
            raise Covered
        footprint = self.footprints.whole(node)
        self.doubt_variables(footprint.assigned, footprint.written_through, ())
        self._loop_marks[id(node)] = len(moves)
        return True

    def doubt(self, node: Node, name: str, reason: str) -> None:
        self._events.append(Doubt(name, reason, self.place(node)))

    def underflow(self, node: Node) -> None:
        pass

    def called_outside(self, node: Call, result: Unknown) -> None:
        fields = (result.name, result.parts, self.place(node), not self.guesses, bool(node.routine))
        self._events.append(from_fields(OutsideCall, fields))

    def assign(self, node: Node, location: Location, value: Value) -> Value:
        self._assigning = node
        value = super().assign(node, location, value)
        self._assigning, self._added = None, ()
        return value

    def mutate(self, node: Call, location: Location, value: Value, arguments: Sequence[Value]) -> None:
        self._added = tuple(arguments[-1:]) if node.routine in HOLDERS else ()
        super().mutate(node, location, value, arguments)

    def stored(self, location: Location, value: Value, is_certain: bool) -> None:
        name, is_part = location.cell.name, bool(self._added)
        if location.path and not is_part:
            members = [step for step in location.path if isinstance(step, str)]
            is_part = len(members) < len(location.path)
            name = name if is_part else ".".join([name, *members])
        value = self.facts.settled(self._added[0] if self._added else value)
        place = None if self._assigning is None else self.place(self._assigning)
        self._events.append(
            from_fields(Store, (name, value, place, is_certain and not self.guesses, is_part))
        )

    def doubt_variables(
        self, assigned: Set[str], written_through: Set[str], choices: tuple[Choice, ...]
    ) -> None:
        if not assigned and not written_through:
            return
        unseen = set(assigned).difference(map(variable_key, self.globals), self.scope)
        super().doubt_variables(assigned, written_through, choices)
        self._events += [_doubtful_store(name) for name in sorted(unseen) if name[0] != "<"]

    def hand_over(self, node: Operation, arguments: Sequence[Value]) -> None:
        self._change(ChangeKind.TAIL_CALL, node, self.conditions.get(str(arguments[0])))

    def operate(self, node: Operation, arguments: Sequence[Value]) -> Value:
        op = node.op
        if op in _EXITS:
            raise Finished(_EXITS[op], self.place(node))
        if op in (Op.TEXT, Op.CHARACTER):
            text = self._text_value()
            return (
                text
                if op is Op.TEXT
                else self.part(self.copied(text) if isinstance(text, Pointer) else text, arguments[0])
            )
        if op is Op.LENGTH:
            return self._length
        if op is Op.CONDITION:
            self._has_asked_condition = True
            return self._named(self._condition)
        if op in (Op.MATCH_START, Op.MATCH_END):
            start = Unknown(identity="<start>")
            return start if op is Op.MATCH_START else apply_operator("+", start, self._length, False)
        if op is Op.ENTER:
            self._change(ChangeKind.CALL, node, self.conditions.get(str(arguments[0])))
        elif op in (Op.BEGIN, Op.PUSH):
            self._stack += [self._condition] * (op is Op.PUSH)
            self._condition = self._named(self._used(arguments[0]))
            self._change(ChangeKind[op.name], node, self._condition)
        elif op is Op.POP:
            self._condition = self._stack.pop() if self._stack else self.identified(Unknown(Origin.TOP))
            self._change(ChangeKind.POP, node, None)
        elif op not in (Op.STACK_DEPTH, Op.AT_LINE_START, Op.RESULT):
            return self._use(node, self._used(arguments[0]) if arguments else None)
        return UNKNOWN

    def _use(self, node: Operation, argument: Value) -> Value:
        self._events.append(Use(node.op, argument, self.place(node)))
        if node.op is Op.TOP:
            self._has_asked_condition = True
            return self._stack[-1] if self._stack else Unknown(Origin.TOP)
        if node.op in (Op.KEEP_FIRST, Op.GIVE_BACK):
            length = (
                argument if node.op is Op.KEEP_FIRST else apply_operator("-", self._length, argument, False)
            )
            self._length, text = self.identified(length), self._text.value
            self._text.value = text[:length] if isinstance(text, str) and isinstance(length, int) else None
        return self.identified(Unknown(Origin.READ)) if node.op is Op.READ else UNKNOWN

    def _text_value(self) -> Value:
        if self._text.value is None:
            return Unknown(
                Origin.TEXT,
                parts=(self._length,),
                identity=f"<text {len(self._events) * (self._length is not self._whole_length)}>",
                guess=1,
            )
        return Pointer(Location(self._text), 0) if self.has_pointers else self._text.value

    def _named(self, value: Value) -> Value:
        value = self.facts.settled(value)
        if not isinstance(value, int):
            return value
        index, rest = divmod(value, self.script.semantics.condition_step)
        names = self.script.conditions
        return self.conditions[names[index]] if 0 <= index < len(names) and not rest else value

    def _change(self, kind: ChangeKind, node: Operation, value: Value) -> None:
        target = value.name if isinstance(value, Named) and value.is_condition else None
        self._events.append(Change(kind, target, value, self.place(node), node.presumed))

    def _note_condition_in(self, value: Value) -> None:
        if self._has_asked_condition and not self.depends_on_condition:
            self.depends_on_condition = _holds_condition(value)

    def _used(self, value: Value) -> Value:
        """For a value that steers."""
        self._note_condition_in(value)
        if isinstance(value, Unknown) and self._exact is not None:
            fresh = {choice.place for choice in value.choices} - self._exact
            if fresh:
                self._exact |= fresh
                raise MustRefine
        return value


@lru_cache(maxsize=256)
def _bounds_of(conditions: tuple[str, ...], every: tuple[str, ...], step: int) -> Bounds:
    """Of the number of a condition that is one of these."""
    numbering = numbered(every, step)
    numbers = {int(numbering[name]) for name in conditions or every}
    return Bounds(min(numbers), max(numbers), frozenset(range(min(numbers), max(numbers))) - numbers)


@lru_cache(maxsize=4096)
def _unknown_variable(spelling: str, is_declared: bool) -> Unknown:
    return Unknown(Origin.VARIABLE if is_declared else Origin.OUTSIDE, spelling, identity=spelling)


@lru_cache(maxsize=4096)
def _doubtful_store(name: str) -> Store:
    return Store(name, UNKNOWN, None, is_certain=False)


def _holds_condition(value: Value) -> bool:
    """Whether it is the condition in which the action started, or a test of that."""
    if type(value) is not Unknown:
        return False
    return value.origin is _FIRST_CONDITION.origin or (
        bool(value.parts) and any(map(_holds_condition, value.parts))
    )
