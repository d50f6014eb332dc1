"""What an action does, in one line: "returns `NUMBER`; enters `STR` if `depth` is 0"."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.deciding import Exit
from ..scanning.evaluator.spelling import spelled
from ..scanning.evaluator.values import Choice, Origin, Unknown
from ..scanning.outcomes import Change, ChangeKind, Outcome, Outcomes
from ..scanning.scripting import OWN_ACTION
from ..spec.trees import Binary, Op, Unary
from ..spec.wording import counted, listing
from .markdown import inline

_MOST_DEEDS = 6
_MOST_TESTS = 2
_LONGEST_TEST = 60
_OPPOSITES = {"<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_NO_TOKEN = "returns no token"
_ENDINGS = {
    Exit.SCANS_ON: _NO_TOKEN,
    Exit.TERMINATES: "ends the scan",
    Exit.THROWS: "throws",
    Exit.FATAL: "stops the program",
    Exit.REJECTS: "rejects the match",
}
_CHANGES = {
    ChangeKind.BEGIN: "enters",
    ChangeKind.PUSH: "pushes",
    ChangeKind.CALL: "calls",
    ChangeKind.TAIL_CALL: "goes on in",
}
_USES = {
    Op.ECHO: "echoes the text",
    Op.MORE: "joins the text to the next match",
    Op.READ: "reads ahead",
    Op.UNREAD: "puts text back",
    Op.SWITCH_INPUT: "changes the input",
}


class _Clause(NamedTuple):
    """Things that an action does together."""

    deeds: list[str]
    tests: tuple[Choice, ...] | None
    """It does them exactly when all of these go so. None if that takes more than a few words."""


def action_summary(analysis: Analysis, index: int) -> str | None:
    """Markdown, for the rule with this index. None if lexls can tell nothing."""
    outcomes = behaviour_of(analysis).outcomes(analysis.spec.rules[index])
    parts, before = [], None
    for deeds, tests in _clauses(outcomes, analysis.spec.dialect.condition_word)[:_MOST_DEEDS]:
        if tests is None:
            parts.append(f"at times {_either(deeds)}")
        elif not tests:
            parts += deeds
        elif len(tests) == 1 and before == (_opposite(tests[0]),):
            parts.append(f"otherwise {listing(deeds)}")
        else:
            parts.append(f"{listing(deeds)} if {_all_of(tests)}")
        before = tests
    doubts = list(dict.fromkeys(inline(doubt.name) for outcome in outcomes.each for doubt in outcome.doubts))
    if parts and doubts:
        parts.append(f"{listing(doubts, most=3)} may do more")
    return "; ".join(parts) or None


def _clauses(outcomes: Outcomes, condition_word: str) -> list[_Clause]:
    """What always happens comes first, and what happens at times last."""
    deeds = [list(_deeds(outcome, condition_word)) for outcome in outcomes.each]
    endings = [_ending(outcome) for outcome in outcomes.each]
    by_tests: dict[tuple[Choice, ...] | None, list[str]] = {(): []}
    for deed in dict.fromkeys([*filter(None, endings), *(deed for each in deeds for deed in each)]):
        doing = [outcome for outcome, each in zip(outcomes.each, deeds, strict=True) if deed in each]
        others = [outcome for outcome, each in zip(outcomes.each, deeds, strict=True) if deed not in each]
        # Beside a token that is returned at times, it goes without saying.
        if deed != _NO_TOKEN or (outcomes.is_complete and not others):
            tests = _deciding_tests(doing, others) if outcomes.is_exhaustive else None
            by_tests.setdefault(tests, []).append(deed)
    at_times = by_tests.pop(None, [])
    always_returns = outcomes.is_exhaustive and all(each.exit is Exit.RETURNS for each in outcomes.each)
    if always_returns and None not in endings and any(ending in at_times for ending in endings):
        returns = list(dict.fromkeys(filter(None, endings)))
        by_tests = {tests: [d for d in each if d not in returns] for tests, each in by_tests.items()}
        by_tests[()].insert(0, _either(returns))
        at_times = [deed for deed in at_times if deed not in returns]
    clauses = [_Clause(deeds=each, tests=tests) for tests, each in by_tests.items()]
    # Of a test's two sides, the one on which it holds reads better first.
    clauses.sort(key=lambda clause: [(test.place, not test.holds) for test in clause.tests or ()])
    return [clause for clause in (*clauses, _Clause(deeds=at_times, tests=None)) if clause.deeds]


def _deeds(outcome: Outcome, condition_word: str) -> Iterator[str]:
    if ending := _ending(outcome):
        yield ending
    changes = outcome.changes
    for change, following in zip(changes, [*changes[1:], None], strict=False):
        is_replaced = following is not None and change.kind is following.kind is ChangeKind.BEGIN
        if not is_replaced:
            yield _change(change, condition_word)
    if outcome.uses(Op.KEEP_FIRST, Op.GIVE_BACK) and outcome.given_back != 0:
        yield _giving_back(outcome)
    yield from (_USES[use.op] for use in outcome.uses(*_USES))


def _ending(outcome: Outcome) -> str | None:
    if any(change.kind is ChangeKind.TAIL_CALL for change in outcome.changes):
        return None
    if outcome.exit is not Exit.RETURNS:
        return _ENDINGS.get(outcome.exit)
    token = outcome.token
    if outcome.token_name is not None:
        return f"returns {inline(outcome.token_name)}"
    if isinstance(token, Unknown) and token.origin in (Origin.CHARACTER, Origin.BYTE) and not token.offset:
        return "returns its first character" if token.parts == (0,) else "returns one of its characters"
    if isinstance(token, Unknown) and token.origin is Origin.CALL and token.name:
        return f"returns the result of {inline(token.name)}"
    return "returns a computed value"


def _change(change: Change, condition_word: str) -> str:
    if change.kind is ChangeKind.POP:
        return f"pops the {condition_word}"
    value = change.value
    if change.target is not None:
        target = inline(change.target)
    elif isinstance(value, Unknown) and value.origin in (Origin.VARIABLE, Origin.OUTSIDE, Origin.ITEM):
        target = f"the {condition_word} saved in {inline(value.name.rpartition('.')[2])}"
    elif isinstance(value, Unknown) and value.origin is Origin.CONDITION:
        target = f"the current {condition_word}"
    else:
        target = f"a computed {condition_word}"
    return f"{_CHANGES[change.kind]} {target}"


def _giving_back(outcome: Outcome) -> str:
    if outcome.kept == 0:
        return "gives back all of the text"
    if outcome.given_back is not None:
        return f"gives back {counted(outcome.given_back, 'character')}"
    if outcome.kept is not None:
        return f"gives back all but {counted(outcome.kept, 'character')}"
    return "gives back part of the text"


def _deciding_tests(doing: Sequence[Outcome], others: Sequence[Outcome]) -> tuple[Choice, ...] | None:
    """Those that lead to one of `doing`, and to none of `others`. The reader must see them in the action."""
    if not others:
        return ()
    tests = [
        test
        for test in doing[0].guards
        if test.place.block == OWN_ACTION and all(test in outcome.guards for outcome in doing)
    ]
    opposites = list(map(_opposite, tests))
    is_exact = all(any(test in way for test in opposites) for outcome in others for way in outcome.ways)
    is_short = len(tests) <= _MOST_TESTS and sum(len(spelled(test.test)) for test in tests) <= _LONGEST_TEST
    return tuple(tests) if is_exact and is_short else None


def _opposite(choice: Choice) -> Choice:
    return choice._replace(holds=not choice.holds)


def _all_of(tests: Sequence[Choice]) -> str:
    """That a variable is 1 already says that it is not 0."""
    claims = list(map(_claim, tests))
    known = {subject for subject, verb, _ in claims if verb == "is"}
    kept = [claim for claim in claims if claim[1] != "is not" or claim[0] not in known]
    return " and ".join(" ".join(filter(None, claim)) for claim in kept)


def _claim(choice: Choice) -> tuple[str, str, str]:
    """A subject, a verb and an object. The last two may be empty."""
    test, holds = choice.test, choice.holds
    while isinstance(test, Unary) and test.operator == "!":
        test, holds = test.operand, not holds
    if isinstance(test, Binary) and test.operator in ("==", "!="):
        verb, right = "is" if holds == (test.operator == "==") else "is not", spelled(test.right)
        return inline(spelled(test.left)), verb, right if right.lstrip("-").isdigit() else inline(right)
    if isinstance(test, Binary) and test.operator in _OPPOSITES:
        return inline(spelled(test if holds else test._replace(operator=_OPPOSITES[test.operator]))), "", ""
    return inline(spelled(test)), "", "" if holds else "is false"


def _either(deeds: list[str]) -> str:
    """A verb that is the same as the one before is left out."""
    shown = deeds[:1]
    for before, deed in pairwise(deeds):
        verb, _, rest = deed.partition(" ")
        shown.append(rest if before.startswith(f"{verb} ") else deed)
    return listing(shown, "or", most=_MOST_DEEDS)
