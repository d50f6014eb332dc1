"""What an action's outcomes do to a counter of lines. `name` is the counter's, as stores spell it."""

import re
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.trees import Op
from .evaluator.deciding import Exit
from .evaluator.values import Origin, Pointer, Symbol, Unknown, Value, variable_key
from .outcomes import Outcome, Outcomes, Store

LINE_NAME = lazy_regex(r"line|lno|lnum|(?:^|_)(?:row|rows|ln|lc|nl|nol|lcount)(?:$|_|n[or]|num)", re.I)
_ERROR_NAME = lazy_regex(
    r"err(?!no)|fail|illegal|invalid|unexpected|unterminated|unclosed|(?<![a-z])bad", re.I
)
_COUNTING_NAME = lazy_regex(r"line|(?<![a-z])(?:nl|eol)(?![a-z])|(?<![a-z])loc|(?-i:Loc)|count|track", re.I)


class WrongStep(NamedTuple):
    outcome: Outcome
    """The first that has it."""
    step: int
    line_ends: int
    """In what the action keeps of the text."""
    in_every_outcome: bool


class Judgement(NamedTuple):
    is_possible: bool
    wrong: WrongStep | None = None


def word_of(name: str) -> str:
    """The counter as the code writes it."""
    return variable_key(name).lstrip(".").partition("@")[0]


def stores_to(name: str, outcome: Outcome) -> list[Store]:
    key = variable_key(name).lstrip(".")
    named_alike = (store for store in outcome.stores if store.name.endswith(key))
    return [store for store in named_alike if variable_key(store.name).lstrip(".") == key]


def steps_in(name: str, outcome: Outcome) -> int | None:
    """By how much the action itself steps the counter. None if that is not known."""
    stores = stores_to(name, outcome)
    if not all(store.is_certain for store in stores) or len({store.name for store in stores}) > 1:
        return None
    return stores[-1].step if stores else 0


def judge(name: str, outcomes: Outcomes, text: str, step_for_a_line: int) -> Judgement:
    """`outcomes` are those for this text."""
    judged = [outcome for outcome in outcomes.each if not _is_error_path(outcome)]
    wrong = []
    for outcome in judged:
        step = steps_in(name, outcome)
        if step is None or outcome.kept is None:
            return Judgement(is_possible=False)
        line_ends = text[: outcome.kept].count("\n")
        if 0 <= step != step_for_a_line * line_ends and (line_ends or outcome.given_back == 0):
            wrong.append((outcome, step, line_ends))
    return Judgement(outcomes.is_complete, WrongStep(*wrong[0], len(wrong) == len(judged)) if wrong else None)


def leaves_doubt(name: str, outcomes: Outcomes) -> bool:
    """Whether the action may count lines in a way that lexls does not see."""
    return not outcomes.is_complete or any(_leaves_doubt(name, outcome) for outcome in outcomes.each)


def is_set_by_a_call(name: str, outcomes: Outcomes) -> bool:
    return any(
        isinstance(store.value, Unknown) and store.value.origin is Origin.CALL
        for outcome in outcomes.each
        for store in stores_to(name, outcome)
    )


def _leaves_doubt(name: str, outcome: Outcome) -> bool:
    if outcome.exit is Exit.REJECTS or outcome.uses(Op.READ, Op.UNREAD, Op.SWITCH_INPUT):
        return True
    is_unchanged = steps_in(name, outcome) == 0
    for call in outcome.calls:
        if is_unchanged and not call.is_standard and _COUNTING_NAME.search(call.name):
            return True
        if any(_points_to(argument, name) for argument in call.arguments):
            return True
    # Another counter may stand in for this one for a while, or the whole record may be replaced.
    own = stores_to(name, outcome)
    return is_unchanged and any(
        name.startswith(store.name + ".")
        or (store.step and LINE_NAME.search(store.name) and word_of(name) not in store.name)
        for store in outcome.stores
        if store not in own
    )


def _points_to(value: Value, name: str) -> bool:
    return (
        isinstance(value, Pointer)
        and not isinstance(value.target, str)
        and name.startswith(value.target.cell.name)
    )


def _is_error_path(outcome: Outcome) -> bool:
    """After an error, few care for the line."""
    words = [outcome.token_name or "", *(call.name for call in outcome.calls if call.is_certain)]
    for call in outcome.calls:
        words += [
            value if isinstance(value, str) else value.name
            for value in call.arguments[:2]
            if isinstance(value, str | Symbol | Unknown)
        ]
    return outcome.stops or any(_ERROR_NAME.search(word) for word in words)
