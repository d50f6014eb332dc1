"""Runs actions on a known text, in a scan that is under way."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, cast

from ...spec.trees import Call, Char, Function, Node, Op, Operation, last_name
from ..driver import UNDERFLOW, Scan
from .deciding import Exit, Finished
from .footprint import Footprints
from .script import Script
from .spelling import spelled
from .statements import Evaluator, Remainder
from .values import (
    LINE_VARIABLE,
    TEXT_VARIABLE,
    UNKNOWN,
    VALUE_VARIABLE,
    Cell,
    Choice,
    Location,
    Place,
    Pointer,
    Unknown,
    Value,
    as_character,
    doubted,
    guess_of,
    is_true,
)

FUEL_FOR_A_CHARACTER = 60
"""An action gets so much more for each character that it matches or reads."""
_MOVES = "(?i)begin|push|jump|switch|enter|goto|set_?(?:state|mode)"
_MOST_UNREAD = 1 << 16


class Code(NamedTuple):
    """The actions of a spec, for a scan."""

    script: Script
    actions: Mapping[int, Function]
    """By the keys of `Machine.actions`."""
    line_of: Callable[[int, int], int]
    """From a block and an offset in it, the line in the spec."""
    rivals: Callable[[int], Sequence[int]]
    """For an accepting state, the actions that may run after its first has rejected the match."""
    initial: str
    end_symbol: str = ""
    """If patterns can match the end of the input, the character that stands for it."""
    fails_unmatched: bool = False
    footprints: Footprints | None = None
    """Those of the script, if many scans share them."""


class Assumption(NamedTuple):
    """A test that the evaluator could not decide."""

    line: int
    test: str
    holds: bool
    is_given: bool
    """The user decided it."""

    @property
    def note(self) -> str:
        verb = "took" if self.is_given else "assumed"
        return f"{verb} `{self.test}` on line {self.line} to be {str(self.holds).lower()}"


class Tape:
    """The input, once an action has put other characters in front of it. Offsets may be negative."""

    def __init__(self, text: str) -> None:
        self.text, self.changed = text, dict[int, str]()

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, where: int | slice) -> str:
        if isinstance(where, int):
            return self.changed.get(where) or (self.text[where] if where >= 0 else "\0")
        return "".join(map(self.__getitem__, range(where.start, min(where.stop, len(self.text)))))


class Frame(NamedTuple):
    """A call of a condition that has not given its value yet."""

    remainders: list[Remainder]
    condition: str
    arguments: dict[str, Location]


class Performer(Evaluator):
    def __init__(self, code: Code, scan: Scan[Any], size: int, decided: Mapping[int, bool]) -> None:
        """`size` is that of the input. `decided` has the user's answers to the tests on some lines."""
        super().__init__(code.script, code.footprints or Footprints(code.script.functions))
        self.code, self.scan, self.size, self._decided = code, scan, size, decided
        self._names = {int(number): name for name, number in self.conditions.items()}
        self.at = 0
        """Where the next match starts."""
        self.text_start = self.text_end = 0
        self.keeps_text = False
        self.line_start: tuple[int, bool] | None = None
        """An offset at which `^` does not go by the character before, and whether it holds there."""
        self.arguments: dict[str, Location] = {}
        self.entered: tuple[str, dict[str, Location]] | None = None
        self.result: Value = None
        """What the latest call of a condition came back with."""
        self.notes: list[str] = []
        self.assumptions: list[Assumption] = []
        self.is_assumed = False
        self.underflow_at: Place | None = None
        self.reads_past_end = 0
        self.called: set[str] = set()
        """The functions from elsewhere that the latest action has called."""
        self.lowest_depth = 0
        """Of the stack, since this was last reset."""
        self._text: Cell | None = None
        self._counted_to = 0

    def begin_action(self, start: int, end: int, counts_lines: bool = True) -> None:
        """For the match from `start` to `end`."""
        if self._text is not None:  # Pointers to it may have been kept.
            self._text.value, self._text = doubted(self._text.value), None
        if not self.keeps_text:
            self.text_start = start
        self.text_end, self.at, self.keeps_text = end, end, False
        self.underflow_at, self.reads_past_end, self.called = None, 0, set()
        self.forget_facts()
        if VALUE_VARIABLE in self.globals:
            self.globals = {
                name: cell for name, cell in self.globals.items() if not name.startswith(VALUE_VARIABLE)
            }
        semantics = self.script.semantics
        if semantics.counts_lines:
            self._count_to(start)
            if semantics.counts_lines_first and counts_lines:
                self._count_to(end)
            elif semantics.counts_lines_first:
                self._counted_to = end
        if end > start and not semantics.give_back_resets_line_start:
            self.line_start = (end, self.scan.input[end - 1] == "\n")

    def reject_to(self, start: int) -> None:
        """The line ends of a rejected match stay counted, and the next rule counts its own again."""
        self.at = self._counted_to = start

    def start_value(self, spelling: str, declared: Any) -> Value:
        if spelling == LINE_VARIABLE:
            return self.script.semantics.first_line
        return super().start_value(spelling, declared)

    def must_choose(self, place: Place) -> bool:
        return bool(self._decided) and self._line(place) in self._decided

    def choose(self, likely: Choice, value: Value) -> bool:
        line = self._line(likely.place)
        holds = self._decided.get(line, likely.holds)
        self._assume(likely._replace(holds=holds), is_given=line in self._decided)
        return holds

    def doubt(self, node: Node, name: str, reason: str) -> None:
        if isinstance(node, Operation) and node.presumed:
            guess = "it is called once" if node.op is Op.ENTER else "it does what its name says"
            self.assume(f"`{name}` {reason}; assumed that {guess}")
        else:
            self.assume(f"`{name}` {reason}; assumed that the scanner stays as it is")

    def given_condition(self, node: Call, arguments: Sequence[Value]) -> None:
        name = last_name(node.function)
        if len(arguments) > 1 or not re.search(_MOVES, name):
            super().given_condition(node, arguments)
            return
        op = Op.PUSH if "push" in name.lower() else Op.BEGIN
        operation = Operation(op, (), name, node.start, node.end, presumed=True)
        self.doubt(operation, name, "is not defined in the spec")
        self.operate(operation, arguments)

    def called_outside(self, node: Call, result: Unknown) -> None:
        if not node.routine:
            self.called.add(result.name)

    def underflow(self, node: Node) -> None:
        self.underflow_at = self.underflow_at or self.place(node)
        self.assume(UNDERFLOW)

    def assume(self, note: str) -> None:
        self.is_assumed = True
        if note not in self.notes:
            self.notes.append(note)

    def committed(self, value: Value, what: str) -> Value:
        """The guess, for a value that is about to steer. `what` says what it is."""
        if not isinstance(value, Unknown):
            return value
        for choice in value.choices:
            self._assume(choice, is_given=False)
        if not value.choices:
            self.assume(
                f"{what} is not known; assumed "
                + ("that it changes nothing" if value.is_blind else "its likely value")
            )
        return UNKNOWN if value.is_blind and not value.choices else value.guess

    def hand_over(self, node: Operation, arguments: Sequence[Value]) -> None:
        self.scan.condition, self.arguments = self._callee(arguments)

    def operate(self, node: Operation, arguments: Sequence[Value]) -> Value:
        op, scan = node.op, self.scan
        if op in _QUESTIONS:
            return _QUESTIONS[op](self)
        if op is Op.CHARACTER:
            text = self._text_cell().value
            return self.part(text, arguments[0])
        if op in _EXITS:
            raise Finished(_EXITS[op], self.place(node))
        if op is Op.ENTER:
            if self.is_waiting:
                self.doubt(node, node.spelling, "is the second call of a condition in one statement")
            else:
                self.entered, self.is_waiting = self._callee(arguments), True
        elif op is Op.READ:
            return self._read()
        elif op is Op.TOP or op is Op.POP:
            if not scan.stack:
                self.underflow(node)
                return self.conditions[scan.condition]
            self.lowest_depth = min(self.lowest_depth, len(scan.stack) - 1)
            if op is Op.TOP:
                return self.conditions[scan.stack[-1]]
            scan.condition = scan.stack.pop()
        elif op is Op.MORE:
            self.keeps_text = True
        elif op is Op.SWITCH_INPUT:
            self.assume(f"`{node.spelling}` changes the input; assumed that this input goes on")
        elif op is not Op.ECHO:
            self._steer(node, self.committed(arguments[0], f"the argument of `{node.spelling}`"))
        return UNKNOWN

    def _steer(self, node: Operation, argument: Value) -> None:
        op, scan = node.op, self.scan
        if op is Op.PUSH:
            scan.stack.append(scan.condition)
        if not isinstance(argument, int) or (op in (Op.BEGIN, Op.PUSH) and argument not in self._names):
            if argument is not UNKNOWN:
                self.assume(
                    f"the argument of `{node.spelling}` is not known; assumed that it changes nothing"
                )
        elif op is Op.BEGIN or op is Op.PUSH:
            scan.condition = self._names[argument]
        elif op is Op.SET_LINE_START:
            self.line_start = (self.at, is_true(argument))
        elif op is Op.UNREAD:
            self._unread(as_character(argument % 256))
        else:
            self._cut_text(
                node, self.text_start + argument if op is Op.KEEP_FIRST else self.text_end - argument
            )

    def _cut_text(self, node: Operation, end: int) -> None:
        if end < self.text_start and node.op is Op.GIVE_BACK:
            self.notes.append(f"`{node.spelling}` gives back more than the match, which is an error")
            raise Finished(Exit.THROWS, self.place(node))
        if not self.text_start <= end <= self.size:
            self.assume(f"`{node.spelling}` leaves the match; assumed that it changes nothing")
            return
        if self.at != self.text_end:
            self.assume(
                f"`{node.spelling}` follows another change of the input; assumed that the text is unharmed"
            )
        cell, self.text_end = self._text, end
        self._move_to(end)
        if (
            cell is not None
            and self.has_pointers
            and isinstance(cell.value, str)
            and len(cell.value) >= end - self.text_start
        ):
            cell.value = cell.value[: end - self.text_start]
        else:
            self._text = None

    def _move_to(self, at: int) -> None:
        if self.line_start is not None and self.line_start[0] == self.at:
            self.line_start = (at, self.line_start[1])
        self.at = at
        if self.script.semantics.counts_lines and self.script.semantics.counts_lines_first:
            self._count_to(at)

    def _read(self) -> Value:
        if self.at >= self.size:
            self.reads_past_end += 1
            return self.script.semantics.read_at_end
        character = self.scan.input[self.at]
        self._move_to(self.at + 1)
        self.line_start = None
        self.fuel += FUEL_FOR_A_CHARACTER
        return Char(ord(character))

    def _unread(self, character: str) -> None:
        scan, at = self.scan, self.at - 1
        if at < -_MOST_UNREAD:
            raise Finished(Exit.UNFINISHED)
        if self.line_start is None or self.line_start[0] != self.at:
            self.line_start = (self.at, scan.at_line_start(self.at))
        if at < 0 or scan.input[at] != character:
            self._text_cell()
            tape = scan.input if isinstance(scan.input, Tape) else Tape(scan.input)
            tape.changed[at], scan.input = character, cast(str, tape)
            scan.forget()
        self._move_to(at)

    def _count_to(self, at: int) -> None:
        first, last = sorted((self._counted_to, at))
        if first < last:
            piece, ends = self.scan.input[first:last], self.scan.machine.line_ends
            count = sum(map(piece.count, ends))
            if "\r" in ends:
                count -= self.scan.input[first : last + 1].count("\r\n")
            line = self.cell(LINE_VARIABLE)
            if count and isinstance(number := guess_of(line.value), int):
                number += count if at > self._counted_to else -count
                line.value = line.value._replace(guess=number) if isinstance(line.value, Unknown) else number
        self._counted_to = at

    def _text_cell(self) -> Cell:
        if self._text is None:
            self._text = Cell(TEXT_VARIABLE, self.scan.input[self.text_start : self.text_end])
        return self._text

    def _text_value(self) -> Value:
        cell = self._text_cell()
        return Pointer(Location(cell), 0) if self.has_pointers else cell.value

    def _callee(self, arguments: Sequence[Value]) -> tuple[str, dict[str, Location]]:
        condition = str(arguments[0])
        given = [*arguments[1:], *[UNKNOWN] * len(self.script.parameters[condition])]
        pairs = zip(self.script.parameters[condition], given, strict=False)
        return condition, {name: Location(Cell(name, self.identified(value))) for name, value in pairs}

    def _line(self, place: Place) -> int:
        return self.code.line_of(place.block, place.start)

    def _assume(self, choice: Choice, is_given: bool) -> None:
        assumption = Assumption(self._line(choice.place), spelled(choice.test), choice.holds, is_given)
        self.is_assumed |= not is_given
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)


_EXITS = {
    Op.RESUME: Exit.SCANS_ON,
    Op.REJECT: Exit.REJECTS,
    Op.TERMINATE: Exit.TERMINATES,
    Op.FATAL: Exit.FATAL,
}
_QUESTIONS: dict[Op, Callable[[Performer], Value]] = {
    Op.TEXT: Performer._text_value,
    Op.LENGTH: lambda self: self.text_end - self.text_start,
    Op.MATCH_START: lambda self: self.text_start,
    Op.MATCH_END: lambda self: self.text_end,
    Op.CONDITION: lambda self: self.conditions[self.scan.condition],
    Op.RESULT: lambda self: self.result,
    Op.STACK_DEPTH: lambda self: len(self.scan.stack),
    Op.AT_LINE_START: lambda self: int(self.scan.at_line_start(self.at)),
}
