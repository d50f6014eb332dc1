"""The scanning loop for actions that have to be evaluated."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Generic, NamedTuple

from ...spec.trees import Function
from ..driver import DEAD, LOOPS, Action, Label, Machine, Scan, character_literal
from .deciding import Exit, Finished
from .performer import FUEL_FOR_A_CHARACTER, Assumption, Code, Frame, Performer
from .progress import Progress, Verdict
from .spelling import means_end, token_name, token_part
from .statements import Remainder, Suspended, as_parts
from .values import Origin, Place, Unknown, Value

_FUEL, _FUEL_AFTER_FAILURE = 50_000, 1_000
_END_SYMBOLS = 8
_ENDLESS_READS = 50
_MOST_NOTES = 3


class Ending(Enum):
    """Why a scan is over."""

    END = auto()
    """The input is used up, and the scanner has said so."""
    STOPPED = auto()
    """An action returned the end of the input before that."""
    FATAL = auto()
    """An action throws, or stops the program."""
    UNMATCHED = auto()
    """No rule matches, and the scanner fails."""
    UNDERFLOW = auto()
    LOOP = auto()
    """Before the end of the input, the scanner has come back to where it was, in the same state."""
    ENDLESS_END = auto()
    """The same, at the end of the input."""
    ENDLESS_READ = auto()
    """An action went on reading at the end of the input until its fuel ran out."""
    STALLED = auto()
    """The scanner has long got no further, though no state is known to have come round."""
    FUEL = auto()
    """An action could not be followed to its end."""


class Firing(NamedTuple, Generic[Label]):
    """One run of an action. Offsets are into `Scan.input`."""

    action: Action[Label]
    condition: str
    start: int
    match_end: int
    """Before any text was given back."""
    end: int
    text_start: int
    """Less than `start` if an earlier action kept its text for this one."""
    exit: Exit = Exit.SCANS_ON
    value: Value = None
    name: str | None = None
    place: Place | None = None
    """Of what ended the action, or took from the empty stack."""
    notes: tuple[str, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    assumed: bool = False
    matched: str | None = None
    """The match, if the action wrote over it."""


class FollowedScan(Scan[Label]):
    """With `is_exact`, every action is evaluated, and the scan ends where the real one would fail."""

    def __init__(
        self,
        machine: Machine[Label],
        code: Code,
        text: str,
        condition: str | None = None,
        decided: Mapping[int, bool] | None = None,
        is_exact: bool = False,
    ) -> None:
        super().__init__(machine, text, condition or code.initial)
        self.code, self.size, self._is_exact = code, len(self.input), is_exact
        self.input += code.end_symbol * _END_SYMBOLS
        self.performer = Performer(code, self, self.size, decided or {})
        self.ending: Ending | None = None
        self.spent = 0
        """The evaluator's steps, less those allowed for reading."""
        self._first, self._is_told_first = self.condition, condition is not None
        self._frames: list[Frame] = []
        self._starved: set[int] = set()
        self._progress = Progress(self.performer)

    def at_line_start(self, at: int) -> bool:
        told = self.performer.line_start
        return told[1] if told is not None and told[0] == at else super().at_line_start(at)

    def firings(self, at: int = 0) -> Iterator[Firing[Label]]:
        """From `at` on. `ending` is set by the time that the last is given, unless the input is used up."""
        performer, hooks = self.performer, self.code.script.hooks
        if at == 0 and self.paused_at is None:
            self._start()
        performer.at, needs_call = at, self.paused_at is None
        while self.ending is None:
            if needs_call and hooks.on_call and (firing := self._hook(hooks.on_call)):
                yield firing._replace(notes=firing.notes or ("the scanner returns this before it matches",))
                self._check_progress(0)
                continue
            is_at_end = performer.at >= self.size and not self.code.end_symbol
            for firing in self._at_end() if is_at_end else self._next_match():
                needs_call = firing.exit is Exit.RETURNS
                yield firing

    def _start(self) -> None:
        script, performer = self.code.script, self.performer
        self._hook(script.hooks.once)
        if self._is_told_first:
            self.condition = self._first
        elif script.starter is not None:
            before = (self.condition, len(self.stack))
            self._hook([script.starter])
            if before != (self.condition, len(self.stack)) and script.starter.name != "main":
                performer.assume(f"assumed that `{script.starter.name}` starts the scan, in {self.condition}")

    def _hook(self, functions: Sequence[Function]) -> Firing[Label] | None:
        """Gives a firing if they return a token. Otherwise their notes are left for the next."""
        at, condition = self.performer.at, self.condition
        finished = self._evaluate(as_parts(functions, {}), 0, _FUEL)
        if finished.exit is Exit.SCANS_ON:
            return None
        return self._conclude(Firing(Action(None), condition, at, at, at, at), finished)

    def _at_end(self) -> Iterator[Firing[Label]]:
        key, size = self.machine.at_end.get(self.condition), self.size
        self.match = (size, size)
        if key is None:
            self.ending = Ending.END
            return
        firing = self._fire(key, self.machine.actions[key], size, size)
        if firing.exit is Exit.RETURNS and self.ending is None and self._is_last_token(firing):
            self.ending = Ending.END
        yield self._with_progress(key, firing)

    def _is_last_token(self, firing: Firing[Label]) -> bool:
        """A token that lexls does not know is taken for the end, since the input is used up."""
        semantics = self.code.script.semantics
        return means_end(token_part(firing.value, semantics), semantics) is not False

    def _next_match(self) -> Iterator[Firing[Label]]:
        machine, at = self.machine, self.performer.at
        if 0 < self._furthest < at:
            self.forget()
        state, anchored = machine.starts[self.condition]
        if anchored != state and self.at_line_start(at):
            state = anchored
        accepted, reach = self._longest(state, at, len(self.input))
        if accepted and (reach > at or machine.empty_match_wins):
            firing = self._fire_match(machine.accepts[accepted], at, reach)
            if firing.exit is not Exit.REJECTS:
                yield from self._after_match(machine.accepts[accepted], firing, reach)
                return
            yield firing
            for key, reach in self._rivals(state, at)[1:]:
                firing = self._fire_match(key, at, reach)
                if firing.exit is not Exit.REJECTS:
                    yield from self._after_match(key, firing, reach)
                    return
                yield firing
        if at < self.size:
            yield self._unmatched(at)
        else:
            self.ending = Ending.UNMATCHED
            if not self._is_exact:
                note = "no rule matches the end of the input, so the real scanner fails"
                yield Firing(Action(None), self.condition, at, at, at, at, notes=(note,))

    def _after_match(self, key: int, firing: Firing[Label], reach: int) -> Iterator[Firing[Label]]:
        is_token = firing.exit is Exit.RETURNS and self.ending is None
        if is_token and (reach > self.size or firing.start == self.size) and self._is_last_token(firing):
            self.ending = Ending.END
        firing = self._with_progress(key, firing)
        if self.ending is Ending.LOOP and firing.match_end == firing.start and not self._is_exact:
            self.ending = None
            yield firing._replace(notes=firing.notes[:-1])
            self.performer.assume(LOOPS)
            firing = self._unmatched(firing.start)
        yield firing

    def _rivals(self, state: int, at: int) -> list[tuple[int, int]]:
        """Each action that matches at `at`, with the end of its match, in the order that they are tried."""
        machine, found = self.machine, []
        for reach in range(at, len(self.input) + 1):
            if machine.accepts[state] and (reach > at or machine.empty_match_wins):
                found += [
                    (key, reach) for key in reversed([machine.accepts[state], *self.code.rivals(state)])
                ]
            state = machine.run(self.input, state, reach, min(reach + 1, len(self.input)))[0]
            if state == DEAD:
                break
        return found[::-1]

    def _unmatched(self, at: int) -> Firing[Label]:
        performer, end = self.performer, at + 1
        if not self._is_exact and 0 <= at < end < self.size:
            end = min(self._unmatched_end(at), self.size)
        self.match = (at, end)
        performer.begin_action(at, end, counts_lines=False)
        firing = Firing[Label](Action(None), self.condition, at, end, end, performer.text_start)
        if self._is_exact and self.code.fails_unmatched:
            self.ending = Ending.UNMATCHED
            return self._conclude(firing, Finished(Exit.SCANS_ON))
        hooks = self.code.script.hooks
        parts = as_parts([*hooks.before_action, *hooks.after_action], {})
        return self._with_progress(0, self._conclude(firing, self._evaluate(parts, 0, _FUEL)))

    def _fire_match(self, key: int, at: int, reach: int) -> Firing[Label]:
        action, performer = self.machine.actions[key], self.performer
        self.match = (at, min(reach, self.size))
        end = min(reach if action.cut is None else self._cut(action.cut, at, reach), self.size)
        kept = (performer.keeps_text, performer.text_start)
        firing = self._fire(key, action, at, end)
        if firing.exit is Exit.REJECTS:
            performer.keeps_text, performer.text_start = kept
            performer.reject_to(at)
            return firing._replace(
                end=at, text_start=at, notes=(*firing.notes, "the action rejects this match")
            )
        return firing

    def _fire(self, key: int, action: Action[Label], at: int, end: int) -> Firing[Label]:
        performer, hooks, before = self.performer, self.code.script.hooks, self.input
        performer.begin_action(at, end)
        firing = Firing(action, self.condition, at, end, end, performer.text_start)
        if action.is_plain and not self._is_exact:
            return self._fire_plain(firing)
        matched = before[at:end]
        functions = [self.code.actions[key]]
        if at < self.size or self.code.end_symbol:
            functions = [*hooks.before_action, *functions, *hooks.after_action]
        fuel = _FUEL + FUEL_FOR_A_CHARACTER * (end - at)
        finished = self._evaluate(as_parts(functions, performer.arguments), key, fuel)
        firing = firing._replace(end=max(performer.text_end, at))
        if not isinstance(self.input, str):
            firing = firing._replace(matched=matched)
        return self._conclude(firing, finished)

    def _fire_plain(self, firing: Firing[Label]) -> Firing[Label]:
        action, performer = firing.action, self.performer
        for note in self._jump(action) if action.jumps else ():
            performer.assume(note)
        performer.lowest_depth = min(performer.lowest_depth, len(self.stack) - len(action.jumps))
        name = action.name if action.name != "" else character_literal(self.input[performer.text_start])
        if action.stops:
            self.ending = Ending.STOPPED
        elif not name and not action.notes and not performer.notes and not performer.assumptions:
            return firing
        performer.notes += action.notes
        return self._with_notes(firing._replace(name=name))

    def _evaluate(self, parts: list[Remainder], key: int, fuel: int) -> Finished:
        """It goes on with the actions that waited for this one's value."""
        performer = self.performer
        fuel = fuel - _FUEL + _FUEL_AFTER_FAILURE if key in self._starved else fuel
        while True:
            try:
                finished = performer.perform(parts, fuel)
            except Suspended as suspended:
                assert performer.entered is not None
                self._frames.append(Frame(suspended.remainders, self.condition, performer.arguments))
                self.condition, performer.arguments = performer.entered
                return Finished(Exit.SCANS_ON)
            self.spent += max(fuel - performer.fuel, 1)
            if finished.exit is Exit.UNFINISHED:
                self._starved.add(key)
                for part in parts:
                    footprint = performer.footprints.whole(part.code)
                    performer.doubt_variables(footprint.assigned, footprint.written_through, ())
            if finished.exit is not Exit.RETURNS or not self.code.script.semantics.conditions_are_calls:
                return finished
            if not self._frames:
                self.condition, performer.arguments = self._first, {}
                return finished
            parts, self.condition, performer.arguments = self._frames.pop()
            performer.result = finished.value

    def _conclude(self, firing: Firing[Label], finished: Finished) -> Firing[Label]:
        """Name the token, and see whether the scan is over."""
        performer, semantics, name = self.performer, self.code.script.semantics, None
        exit, is_at_end = finished.exit, performer.at >= self.size and firing.start >= self.size
        if exit is Exit.RETURNS:
            part = token_part(finished.value, semantics)
            if isinstance(part, Unknown) and part.origin is Origin.OUTSIDE and "." not in part.name:
                name = None if part.name.islower() else part.name
            elif isinstance(part, Unknown) and part.choices and token_name(part.guess):
                name = token_name(performer.committed(part, "the token"))
            else:
                name = token_name(part)
            if semantics.zero_ends_input and isinstance(finished.value, int) and finished.value == 0:
                exit = Exit.TERMINATES
        if self._is_exact and performer.underflow_at is not None:
            self.ending = Ending.UNDERFLOW
        elif exit is Exit.TERMINATES:
            self.ending = Ending.END if is_at_end else Ending.STOPPED
        elif exit in (Exit.THROWS, Exit.FATAL):
            self.ending = Ending.FATAL
        elif exit is Exit.UNFINISHED and performer.reads_past_end > _ENDLESS_READS:
            self.ending = Ending.ENDLESS_READ
            performer.notes.append(
                "the action reads past the end of the input for ever, so the scan stops here"
            )
        elif exit is Exit.UNFINISHED:
            performer.assume("the action could not be followed to its end; assumed that it does no more")
            self.ending = Ending.FUEL if self._is_exact else None
        if self.ending is Ending.STOPPED or (self.ending is Ending.FATAL and not is_at_end):
            performer.notes.append("the action ends the scan")
        place = performer.underflow_at or finished.place
        return self._with_notes(firing._replace(exit=exit, value=finished.value, name=name, place=place))

    def _with_notes(self, firing: Firing[Label]) -> Firing[Label]:
        performer = self.performer
        if not performer.notes and not performer.assumptions:
            return firing
        notes = [assumption.note for assumption in performer.assumptions]
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES - 1 :] = [f"and the same for {len(notes) - _MOST_NOTES + 1} more tests"]
        firing = firing._replace(
            notes=(*notes, *performer.notes),
            assumptions=tuple(performer.assumptions),
            assumed=performer.is_assumed,
        )
        performer.notes, performer.assumptions, performer.is_assumed = [], [], False
        return firing

    def _with_progress(self, key: int, firing: Firing[Label]) -> Firing[Label]:
        if self.ending is not None:
            return firing
        self._check_progress(key)
        if self.ending is Ending.STALLED:
            note = "the scanner has long got no further into the input, so the scan stops here"
        elif self.ending is Ending.LOOP:
            note = "the real scanner would come back to this place for ever, so the scan stops here"
        else:
            return firing
        return firing._replace(notes=(*firing.notes, note))

    def _check_progress(self, key: int) -> None:
        is_followed = key and (self._is_exact or not self.machine.actions[key].is_plain)
        verdict = self._progress.step(key if is_followed else 0, self._frames)
        if verdict is Verdict.CIRCLES:
            self.ending = Ending.LOOP if self.performer.at < self.size else Ending.ENDLESS_END
        elif verdict is Verdict.STALLED:
            self.ending = Ending.STALLED
