"""Runs a spec on a text. Only the states that the text visits are built."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeVar

from ..analysis.analysis import Analysis
from ..analysis.ruleset import RuleSet
from ..analysis.whole import full_rule_set
from ..automata.regex import Regex
from ..spec.model import Rule
from ..spec.wording import quoted
from .actions import action_number, action_of, cut_of, eof_actions
from .driver import DEAD, Action, Machine, Scan, Token

Key = TypeVar("Key")
Value = TypeVar("Value")
# From the patterns that a state accepts, the key of its action.
_Chooser = Callable[[tuple[int, ...]], int]


class Loser(NamedTuple):
    rule: Rule
    reason: str


def tokenize(
    analysis: Analysis, text: str, condition: str | None = None, encoding: str | None = None
) -> Iterator[Token[Rule]]:
    """The tokens, starting in `condition` or the initial one. Broken rules are left out.

    A scanner of bytes reads the text in `encoding`: by default, the spec's own.
    Raises `BudgetExceeded` on the way if the text visits too many states.
    """
    return iter(Scan(lazy_machine(analysis, encoding), text, condition or analysis.spec.initial))


def explain(
    analysis: Analysis, text: str, condition: str | None = None, encoding: str | None = None
) -> Iterator[tuple[Token[Rule], list[Loser]]]:
    """As `tokenize`, and for each token the other rules that match there, longest match first."""
    scan = Scan(lazy_machine(analysis, encoding), text, condition or analysis.spec.initial)
    for token in scan:
        if token.rule is None or token.rule.is_eof:
            yield token, []
        else:
            yield token, _losers(analysis, scan, analysis.rule_set(token.condition), token.rule)


def lazy_machine(analysis: Analysis, encoding: str | None = None) -> Machine[Rule]:
    """One can serve many scans."""
    spec, table = analysis.spec, _LazyTable(analysis)
    return Machine(
        run=table.run,
        accepts=table.accepts,
        actions=_Filled(table.action),
        starts={name: table.starts(full_rule_set(analysis, name)) for name in spec.conditions},
        at_end=eof_actions(spec),
        line_ends=spec.dialect.line_ends,
        empty_match_wins=spec.empty_match_wins,
        encoding=(encoding or spec.byte_encoding) if spec.dialect.reads_bytes else None,
    )


class _Filled(dict[Key, Value]):
    """A dict that computes a value when it is first asked for."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._compute(key)
        return value


class _LazyTable:
    """A transition table over the lazy DFA. Its states also know which rules they choose among."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._dfa, self._budget = analysis, analysis.dfa, analysis.budget()
        self._numbers: dict[tuple[_Chooser, int], int] = {}
        self._rows: list[dict[str, int]] = [_Filled(lambda _: DEAD)]
        self.accepts = [0]

    def run(self, units: str, state: int, at: int, stop: int) -> tuple[int, int, int]:
        rows, accepts = self._rows, self.accepts
        accepted = end = DEAD
        for character in units[at:stop]:
            state = rows[state][character]
            if not state:
                break
            at += 1
            if accepts[state]:
                accepted, end = state, at
        return state, accepted, end

    def starts(self, rules: RuleSet) -> tuple[int, int]:
        def choose(at_line_start: bool, accepted: tuple[int, ...]) -> int:
            return action_number(rules.rules[rules.matcher.matching(accepted, at_line_start)[0]])

        states = [
            self._state(partial(choose, where), rules.matcher.starts[where])
            for where in rules.matcher.line_positions
        ]
        return states[-1], states[0]

    def action(self, number: int) -> Action[Rule]:
        def start_of(part: Regex) -> int:
            return self._state(lambda _: number, self._dfa.pattern(part, self._budget))

        rule = self._analysis.spec.rules[number - 1]
        return action_of(self._analysis.spec, rule, rule, cut_of(self._analysis.spec, rule, start_of))

    def _state(self, choose: _Chooser, state: int) -> int:
        if not state:
            return DEAD
        if (choose, state) not in self._numbers:
            self._budget.check_states(len(self._rows))
            accepted = self._dfa.accepted(state, self._budget)
            self._numbers[choose, state] = len(self._rows)
            self._rows.append(_Filled(partial(self._step, choose, state)))
            self.accepts.append(choose(accepted) if accepted else 0)
        return self._numbers[choose, state]

    def _step(self, choose: _Chooser, state: int, character: str) -> int:
        return self._state(choose, self._dfa.run(state, character, self._budget))


def _losers(analysis: Analysis, scan: Scan[Rule], rules: RuleSet, winner: Rule) -> list[Loser]:
    spec, dfa, budget = analysis.spec, analysis.dfa, analysis.budget()
    start, reach = scan.match
    at_line_start = scan.at_line_start(start)
    # Rules with `^` are followed in mid-line too, to say that this is why they lost.
    state = rules.matcher.starts[True]
    ends = dict.fromkeys(dfa.accepted(state, budget) if scan.machine.empty_match_wins else (), start)
    for at in range(start, reach):
        state = dfa.run(state, scan.input[at], budget)
        ends.update(dict.fromkeys(dfa.accepted(state, budget), at + 1))

    def reason(rank: int) -> str:
        end = ends[rules.matcher.rules[rank].pattern]
        if rules.matcher.rules[rank].anchored and not at_line_start:
            return "matches only at the start of a line"
        if end == reach:
            return "matches the same text, but comes later"
        shorter = f"matches only {quoted(spec.from_units(scan.input[start:end]), 40)}"
        if winner.pattern.tail is None:
            return shorter
        whole = quoted(spec.from_units(scan.input[start:reach]), 40)
        return f"{shorter}; with its trailing context, the winner matches {whole}"

    ranks = sorted(
        rules.matcher.matching(ends, True), key=lambda rank: -ends[rules.matcher.rules[rank].pattern]
    )
    return [Loser(rules.rules[rank], reason(rank)) for rank in ranks if rules.rules[rank] is not winner]
