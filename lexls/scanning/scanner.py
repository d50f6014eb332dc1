"""Runs a spec on a text. Only the states that the text visits are built."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.ruleset import RuleSet
from ..automata.charset import END_OF_INPUT
from ..automata.regex import Regex
from ..spec.dialect import Unmatched
from ..spec.filled import Filled
from ..spec.model import Rule
from ..spec.wording import quoted
from .actions import PlainActions, action_number, cut_of, eof_actions
from .behaviour import Behaviour, behaviour_of
from .driver import DEAD, Action, Cut, Machine, Scan, Token
from .evaluator.performer import Code
from .evaluator.tokens import TokenScan

# From the patterns that a state accepts, the keys of the actions that may run, in order.
_Chooser = Callable[[tuple[int, ...]], Sequence[int]]
_ActionMaker = Callable[[Rule, Rule, Cut | None], Action[Rule]]


class Loser(NamedTuple):
    rule: Rule
    reason: str


class Explained(NamedTuple):
    token: Token[Rule]
    losers: list[Loser]
    """The other rules that match there, longest match first."""
    next_condition: str


def tokenize(
    analysis: Analysis,
    text: str,
    condition: str | None = None,
    encoding: str | None = None,
    decided: Mapping[int, bool] | None = None,
) -> Iterator[Token[Rule]]:
    """The tokens, starting in `condition`, or where the spec's own code would. Broken rules are left out.

    A scanner of bytes reads the text in `encoding`: by default, the spec's own. `decided` says for some lines
    of the spec which way the tests go that cannot be worked out.
    Raises `BudgetExceeded` on the way if the text visits too many states.
    """
    return _scan(analysis, text, condition, encoding, decided)[1]


def explain(
    analysis: Analysis,
    text: str,
    condition: str | None = None,
    encoding: str | None = None,
    decided: Mapping[int, bool] | None = None,
) -> Iterator[Explained]:
    """As `tokenize`, with more about each token."""
    scan, tokens = _scan(analysis, text, condition, encoding, decided)
    for token in tokens:
        losers = []
        if token.rule is not None and not token.rule.is_eof:
            losers = _losers(analysis, scan, analysis.rule_set(token.condition), token.rule)
        yield Explained(token=token, losers=losers, next_condition=scan.condition)


def lazy_machine(analysis: Analysis, encoding: str | None = None) -> tuple[Machine[Rule], Code]:
    """One can serve many scans."""
    spec = analysis.spec
    machine, code = _machine(analysis, _LazyTable(analysis), plain_actions(analysis).action)
    return machine._replace(
        encoding=(encoding or spec.byte_encoding) if spec.dialect.reads_bytes else None
    ), code


def exact_machine(analysis: Analysis) -> tuple[Machine[Rule], Code]:
    """It reads the scanner's units, and takes no action for plain."""
    return _machine(
        analysis, analysis.shared(_LazyTable), lambda rule, label, cut: Action(label, cut=cut, is_plain=False)
    )


def plain_actions(analysis: Analysis) -> PlainActions:
    return analysis.shared(_plain_actions)


def _plain_actions(analysis: Analysis) -> PlainActions:
    return PlainActions(behaviour_of(analysis))


def code_of(behaviour: Behaviour, rivals: Callable[[int], Sequence[int]]) -> Code:
    spec, scripter = behaviour.spec, behaviour.scripter

    def line_of(block: int, offset: int) -> int:
        span = scripter.block_span(block)
        return span.source.line_of(span.start + offset)

    return Code(
        script=behaviour.script._replace(starter=scripter.starter),
        actions=Filled(lambda number: scripter.actions[number - 1]),
        line_of=line_of,
        rivals=rivals,
        initial=spec.initial,
        end_symbol=END_OF_INPUT if spec.matches_end else "",
        fails_unmatched=spec.unmatched is Unmatched.FAIL,
        footprints=behaviour.footprints,
    )


def _scan(
    analysis: Analysis,
    text: str,
    condition: str | None,
    encoding: str | None,
    decided: Mapping[int, bool] | None,
) -> tuple[Scan[Rule], Iterator[Token[Rule]]]:
    scan = TokenScan(*lazy_machine(analysis, encoding), text, condition, decided)
    return scan, scan.tokens(plain_actions(analysis).has_plain_hooks)


def _machine(analysis: Analysis, table: "_LazyTable", action_of: _ActionMaker) -> tuple[Machine[Rule], Code]:
    spec = analysis.spec
    machine = Machine(
        run=table.run,
        accepts=table.accepts,
        actions=Filled(partial(table.action, action_of)),
        starts={name: table.starts(analysis.full_rule_set(name)) for name in spec.conditions},
        at_end=eof_actions(spec),
        line_ends=spec.dialect.line_ends,
        empty_match_wins=spec.empty_match_wins,
        encoding=None,
    )
    return machine, code_of(behaviour_of(analysis), table.rivals.__getitem__)


class _LazyTable:
    """A transition table over the lazy DFA. Its states also know which rules they choose among."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._dfa, self._budget = analysis, analysis.dfa, analysis.budget()
        self._numbers: dict[tuple[_Chooser, int], int] = {}
        self._rows: list[dict[str, int]] = [Filled(lambda _: DEAD)]
        self.accepts = [0]
        self.rivals: list[Sequence[int]] = [()]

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
        def choose(at_line_start: bool, accepted: tuple[int, ...]) -> Sequence[int]:
            ranks = rules.matcher.selectable(accepted, at_line_start)
            return [action_number(rules.rules[rank]) for rank in ranks]

        states = [
            self._state(partial(choose, where), rules.matcher.starts[where])
            for where in rules.matcher.line_positions
        ]
        return states[-1], states[0]

    def action(self, action_of: _ActionMaker, number: int) -> Action[Rule]:
        def start_of(part: Regex) -> int:
            return self._state(lambda _: [number], self._dfa.pattern(part, self._budget))

        rule = self._analysis.spec.rules[number - 1]
        return action_of(rule, rule, cut_of(self._analysis.spec, rule, start_of))

    def _state(self, choose: _Chooser, state: int) -> int:
        if not state:
            return DEAD
        if (choose, state) not in self._numbers:
            self._budget.check_states(len(self._rows))
            accepted = self._dfa.accepted(state, self._budget)
            self._numbers[choose, state] = len(self._rows)
            self._rows.append(Filled(partial(self._step, choose, state)))
            keys = choose(accepted) if accepted else [0]
            self.accepts.append(keys[0])
            self.rivals.append(keys[1:])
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
