"""The scanning loop. `lexls generate` copies it into each scanner, so it imports nothing from lexls."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

Label = TypeVar("Label")

DEAD = 0
# Outcomes are remembered at every so many characters, which bounds what one token can read again.
_STRIDE = 32
LOOPS = "the real scanner would match nothing here for ever; assumed that it skips this character"
UNDERFLOW = "the stack is empty, so the real scanner would abort; assumed that it goes on"
SPLITS = "this token starts or ends inside a character, because the scanner reads bytes"


class Token(NamedTuple, Generic[Label]):
    text: str
    line: int
    column: int  # From 1, in characters.
    rule: Label | None  # None for a character that no rule matches.
    condition: str
    name: str | None  # The token that the action returns.
    start: int
    end: int
    notes: tuple[str, ...]

    @property
    def matched(self) -> str:
        return self.text

    @property
    def assumed(self) -> bool:
        return LOOPS in self.notes or UNDERFLOW in self.notes


class Cut(NamedTuple):
    """Where a match with trailing context is cut: by the length of a part, or by their automata.

    Those are given by their start states. The head is as long as it can be with the first of `tails`
    that can match the rest; with no `tails`, whatever the rest is.
    """

    head_length: int | None = None
    tail_length: int | None = None
    head: int = DEAD
    tails: tuple[int, ...] = ()


class Action(NamedTuple, Generic[Label]):
    rule: Label | None
    name: str | None = None  # "" stands for the first character.
    jumps: tuple[tuple[str, str | None], ...] = ()  # ("begin", C), ("push", C) or ("pop", None).
    stops: bool = False
    cut: Cut | None = None
    notes: tuple[str, ...] = ()
    is_plain: bool = True  # If not, the scan pauses before it.


class Machine(NamedTuple, Generic[Label]):
    """run: from `(input, state, at, stop)`, reads up to `stop` or until it is stuck. Gives the state it
        is then in, the last accepting state that it entered (or DEAD), and the offset there.
    accepts: for each state, a key of `actions`, or 0.
    starts: for each condition, the start states in mid-line and at the start of a line.
    at_end: for each condition with an <<EOF>> rule, a key of `actions`.
    encoding: how text becomes bytes, for a scanner that reads bytes.
    """

    run: Callable[[str, int, int, int], tuple[int, int, int]]
    accepts: Sequence[int]
    actions: Mapping[int, Action[Label]]
    starts: Mapping[str, tuple[int, int]]
    at_end: Mapping[str, int]
    line_ends: str
    empty_match_wins: bool
    encoding: str | None


class Scan(Generic[Label]):
    """One pass over a text, in time linear in its length.

    `input` is what the automaton reads: the text, or a character for each of its bytes.
    `match` is the part of `input` that the latest token's rule matched, trailing context included.
    """

    def __init__(self, machine: Machine[Label], text: str, condition: str) -> None:
        if condition not in machine.starts:
            raise ValueError(f"unknown condition {condition!r}; use one of {', '.join(machine.starts)}")
        self.machine, self.text, self.condition = machine, text, condition
        self.input, self._leads = _as_bytes(text, machine.encoding)
        self.match = (0, 0)
        self.paused_at: int | None = None
        self.stack: list[str] = []
        # The conditions tried since input was last consumed, each with the depth of the stack then.
        self._tried: dict[str, int] = {}
        # What reading on from a state at an offset, up to a stop, has come to. None lies past `_furthest`.
        self._outcomes: dict[tuple[int, int, int], tuple[int, int]] = {}
        self._fruitless: set[tuple[int, int | None, int, int]] = set()
        self._furthest = 0

    def __iter__(self) -> Iterator[Token[Label]]:
        text, leads = self.text, self._leads
        line, line_start, end = 1, 0, 0
        for action, condition, first, last, notes in self._matches():
            if leads is None:
                start, end = first, last
            else:
                start, end = end, end + leads.count("1", first, last)
            piece, column = text[start:end], start - line_start + 1
            shown = piece
            if leads is not None and "0" in (leads[first], leads[last]):
                shown, notes = self.input[first:last], (*notes, SPLITS)
                column -= leads[first] == "0"
            name = action.name if action.name != "" else character_literal(self.input[first])
            yield Token(shown, line, column, action.rule, condition, name, start, end, notes)
            if "\n" in piece:
                line += piece.count("\n")
                line_start = start + piece.rindex("\n") + 1

    def at_line_start(self, at: int) -> bool:
        if at == 0:
            return True
        return self.input[at - 1] in self.machine.line_ends and self.input[at - 1 : at + 1] != "\r\n"

    def forget(self) -> None:
        self._outcomes, self._fruitless, self._furthest = {}, set(), 0

    def _matches(self) -> Iterator[tuple[Action[Label], str, int, int, tuple[str, ...]]]:
        machine, tried, longest = self.machine, self._tried, self._longest
        accepts, actions, starts = machine.accepts, machine.actions, machine.starts
        unmatched: Action[Label] = Action(None)
        at, size = 0, len(self.input)
        while at < size:
            if 0 < self._furthest < at:
                self.forget()
            condition = self.condition
            state, anchored = starts[condition]
            if anchored != state and self.at_line_start(at):
                state = anchored
            accepted, reach = longest(state, at, size)
            if condition in tried or not accepted or (reach == at and not machine.empty_match_wins):
                action, notes = unmatched, (LOOPS,) if condition in tried else unmatched.notes
                end = reach = self._unmatched_end(at)
            else:
                action = actions[accepts[accepted]]
                if not action.is_plain:
                    self.paused_at = at
                    return
                end = reach if action.cut is None else self._cut(action.cut, at, reach)
                notes = action.notes
            if end == at:
                tried[condition] = len(self.stack)
            elif tried:
                tried.clear()
            if action.jumps:
                notes += self._jump(action)
            self.match = (at, reach)
            yield action, condition, at, end, notes
            if action.stops:
                return
            at = end
        self.match = (size, size)
        while self.condition in machine.at_end and self.condition not in tried:
            condition = self.condition
            action = actions[machine.at_end[condition]]
            if not action.is_plain:
                self.paused_at = size
                return
            tried[condition] = len(self.stack)
            yield action, condition, size, size, action.notes + self._jump(action)
            if action.stops:
                return

    def _longest(self, state: int, at: int, stop: int) -> tuple[int, int]:
        """The last accepting state on the way from `at` to `stop`, or DEAD, and its offset."""
        run = self.machine.run
        best = (state if self.machine.accepts[state] else DEAD, at)
        passed = []
        while True:
            start, at = at, at + _STRIDE - at % _STRIDE
            state, accepted, end = run(self.input, state, start, at if at < stop else stop)
            if accepted:
                best = (accepted, end)
            if state == DEAD or at >= stop:
                break
            known = self._outcomes.get((state, at, stop))
            if known is not None:
                best = known if known[0] else best
                break
            passed.append((state, at, stop))
            self._furthest = max(self._furthest, at)
        for key in passed:
            self._outcomes[key] = best if best[1] > key[1] else (DEAD, 0)
        return best

    def _cut(self, cut: Cut, start: int, stop: int) -> int:
        if cut.head_length is not None:
            return start + cut.head_length
        if cut.tail_length is not None:
            return stop - cut.tail_length
        self._furthest = max(self._furthest, stop)
        ends = (self._head_end(cut.head, tail, start, stop) for tail in cut.tails or (None,))
        return next(end for end in ends if end is not None)

    def _head_end(self, state: int, tail: int | None, start: int, stop: int) -> int | None:
        end, passed = None, []
        for at in range(start, stop + 1):
            if state == DEAD or (state, tail, at, stop) in self._fruitless:
                break
            passed.append((state, tail, at, stop))
            if self.machine.accepts[state] and (tail is None or self._matches_all(tail, at, stop)):
                end = at
                passed.clear()
            state = self.machine.run(self.input, state, at, min(at + 1, stop))[0]
        self._fruitless.update(passed)
        return end

    def _matches_all(self, state: int, at: int, stop: int) -> bool:
        accepted, end = self._longest(state, at, stop)
        return accepted != DEAD and end == stop

    def _unmatched_end(self, at: int) -> int:
        """Past one character, unless a rule matches from one of its later bytes."""
        start, end = self.machine.starts[self.condition][False], at + 1
        while (
            self._leads and self._leads[end] == "0" and self._longest(start, end, len(self.input))[1] == end
        ):
            end += 1
        return end

    def _jump(self, action: Action[Label]) -> tuple[str, ...]:
        """Change the condition as the action does. Gives a note if that goes wrong."""
        for kind, target in action.jumps:
            if kind == "pop":
                if not self.stack:
                    return (UNDERFLOW,)
                target = self.stack.pop()
                # With less on the stack, to come back to a condition is not yet to loop.
                for condition in [name for name, depth in self._tried.items() if depth > len(self.stack)]:
                    del self._tried[condition]
            elif kind == "push":
                self.stack.append(self.condition)
            self.condition = target or self.condition
        return ()


def character_literal(character: str) -> str:
    return "'\\''" if character == "'" else ascii(character)


def _as_bytes(text: str, encoding: str | None) -> tuple[str, str | None]:
    """A character for each byte, and a "1" for each offset that is not inside a character of the text."""
    if encoding is None or text.isascii():
        return text, None
    spelled = {}
    for character in set(text):
        try:
            data = character.encode(encoding, "surrogateescape")
        except UnicodeError:
            data = character.encode("utf-8", "surrogatepass")
        spelled[ord(character)] = data.decode("latin-1")
    leads = {code: "1".ljust(len(data), "0") for code, data in spelled.items()}
    return text.translate(spelled), text.translate(leads) + "1"
