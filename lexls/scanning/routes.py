"""Finds an input that takes the scanner to a condition, and shows a defect there.

The search is over what steers the scanner: the condition, the stack, and the variables that the rules on the
way test. It adds one token at a time, nearest to the goal first, and replays each input on the evaluator.
So whatever it finds is a real run, unless a step of that run is marked as assumed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.liveness import is_live_in, rival_starts
from ..analysis.wins import shortest_win
from ..automata.budget import BudgetExceeded
from ..automata.charset import END_OF_INPUT
from ..spec.filled import Filled
from ..spec.model import Rule
from .evaluator.deciding import Exit
from .evaluator.values import variable_key
from .jumps import jumps_of
from .replay import Replay, ReplayStep, replay

_MOST_INPUTS = 60
"""That one search replays."""
_MOST_ARRIVALS = 3
"""On which a defect is tried."""
_DEEPEST_STACK = 3
_ASSUMED_COST = 3
"""In tokens."""
_SEPARATORS = ("", " ", "\n")
"""Two tokens side by side may scan as one, and a rule with `^` needs a new line."""


class Arrival(NamedTuple):
    """Where the scanner stands after an input."""

    text: str
    condition: str
    stack: tuple[str, ...] = ()
    is_certain: bool = True
    tokens: int = 0
    last_step: ReplayStep | None = None


class Evidence(NamedTuple):
    """A run that shows a defect."""

    prefix: str
    """What leads to the condition."""
    text: str
    start: str | None
    """The condition in which the run was started, if no input was found that leads there."""
    run: Replay
    is_proof: bool
    """It is a run from the start, with no assumed step, in which no caller could have stepped in."""

    @property
    def units(self) -> str:
        return self.prefix + self.text

    @property
    def condition(self) -> str | None:
        """In which to scan the input."""
        return self.start or next((step.condition for step in self.run.steps), None)


def routes_of(analysis: Analysis) -> "Routes":
    return analysis.shared(Routes)


class Routes:
    """Each search has its own bound, so what one finds does not depend on the others."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._spec, self._jumps = analysis, analysis.spec, jumps_of(analysis)
        self._runs: dict[tuple[str, str | None], Replay] = Filled(lambda key: self._replay(*key))
        self._runs_to_end: dict[str, Replay] = Filled(lambda units: self._replay(units, None, with_end=False))
        """Without the action for the end of the input, which is often the longest."""
        self._tokens: dict[tuple[str, Rule], str | None] = Filled(lambda key: self._token(*key))
        self._distances: dict[str, dict[str, int]] = Filled(self._distances_to)
        self._staying: dict[str, set[Rule]] = Filled(self._staying_in)
        self._steering: dict[Rule, set[str]] = Filled(self._steering_of)

    def run(self, units: str, condition: str | None = None) -> Replay:
        return self._runs[units, condition]

    def token(self, condition: str, rule: Rule) -> str | None:
        """A shortest text that the rule wins there, with its trailing context."""
        return self._tokens[condition, rule]

    def is_proof(self, steps: Sequence[ReplayStep]) -> bool:
        if any(step.assumed for step in steps):
            return False
        return not (any(step.exit is Exit.RETURNS for step in steps[:-1]) and self._jumps.caller_may_jump)

    def prove(
        self,
        condition: str,
        texts: Sequence[str],
        shows: Callable[[Replay], int | None],
        rule: Rule | None = None,
    ) -> Evidence | None:
        """A proof, or else the run from `condition` itself, that one of the texts shows a defect there.

        `shows` says after how many steps a run has shown it. `rule` is one whose tests must be met.
        """
        if self.start.is_certain:
            for found in self.search(condition, texts, shows, rule, must_be_certain=True):
                if found.is_proof:
                    return found
        for text in texts:
            if shows(run := self.run(text, condition)) is not None:
                return Evidence(prefix="", text=text, start=condition, run=run, is_proof=False)
        return None

    def prefix_for(self, condition: str, text: str) -> Evidence | None:
        """A proof that after some prefix, `text` is cut just as it is when scanned alone in `condition`."""

        def cuts(run: Replay) -> list[tuple[Rule | None, str, int]]:
            return [(step.rule, step.condition, step.next_start - step.start) for step in run.steps]

        def shows(run: Replay) -> int | None:
            return len(run.steps) - len(alone) + 1 if alone and cuts(run)[-len(alone) :] == alone else None

        if condition == self.start.condition or not self.start.is_certain:
            return None
        alone = cuts(self.run(text, condition))
        return next(
            (e for e in self.search(condition, [text], shows, must_be_certain=True) if e.is_proof), None
        )

    def best(
        self,
        condition: str,
        texts: Sequence[str],
        shows: Callable[[Replay], int | None],
        rule: Rule | None = None,
        fits: Callable[[Arrival], bool] = lambda arrival: True,
    ) -> Evidence | None:
        """As `prove`, for a defect that depends on how the scanner got there: only runs from the start."""
        if not self.start.is_certain and all(shows(self.run(text, condition)) is None for text in texts):
            return None  # No proof can be had, so a long search would not pay.
        first = None
        for found in self.search(condition, texts, shows, rule, fits=fits):
            if found.is_proof or not self.start.is_certain:
                return found
            first = first or found
        return first

    def search(
        self,
        condition: str,
        texts: Sequence[str],
        shows: Callable[[Replay], int | None],
        rule: Rule | None = None,
        fits: Callable[[Arrival], bool] = lambda arrival: True,
        must_be_certain: bool = False,
    ) -> Iterator[Evidence]:
        for arrival in islice(filter(fits, self.arrivals(condition, rule, must_be_certain)), _MOST_ARRIVALS):
            for text in texts:
                for separator in _SEPARATORS if text else ("",):
                    prefix = arrival.text + separator
                    run = self.run(prefix + text)
                    if (length := shows(run)) is not None:
                        is_proof = self.is_proof(run.steps[:length])
                        yield Evidence(prefix=prefix, text=text, start=None, run=run, is_proof=is_proof)
                        break

    def arrivals(
        self, goal: str, rule: Rule | None = None, must_be_certain: bool = False
    ) -> Iterator[Arrival]:
        """Inputs after which the scanner is in `goal`, each with another stack or other variables."""
        start, distance = self.start, self._distances[goal]
        if start.condition == goal:
            yield start
        if start.condition not in distance:
            return
        watched = set(self._steering[rule]) if rule else set()
        seen = {self._state(start, watched)}
        waiting: list[tuple[int, int, Arrival, Rule]] = []
        order = count()

        def plan(origin: Arrival, moves: Iterable[tuple[int, Rule]]) -> None:
            cost = origin.tokens + len(origin.stack) + _ASSUMED_COST * (not origin.is_certain)
            for left, move in moves:
                heappush(waiting, (cost + left, next(order), origin, move))

        plan(start, self._moves(start.condition, distance, watched))
        for _ in range(_MOST_INPUTS):
            if not waiting:
                return
            _, _, origin, move = heappop(waiting)
            arrival = self._after(origin, move)
            if arrival is not None and arrival.condition == origin.condition and move in self._jumps.jumping:
                # It did not jump, so other rules may first have to set what it tests.
                fresh = self._steering[move] - watched
                watched |= fresh
                left = distance[origin.condition] + 1
                plan(origin, ((left, setter) for setter in self._setters(origin.condition, fresh)))
            if arrival is None or arrival.condition not in distance or len(arrival.stack) > _DEEPEST_STACK:
                continue
            if (state := self._state(arrival, watched)) in seen or (
                must_be_certain and not arrival.is_certain
            ):
                continue
            seen.add(state)
            if arrival.condition == goal:
                yield arrival
            plan(arrival, self._moves(arrival.condition, distance, watched))

    @cached_property
    def start(self) -> Arrival:
        """The spec's own code may choose the first condition. That shows on the first step of any run."""
        steps = self._runs_to_end["\n"].steps if self._jumps.behaviour.scripter.starter is not None else []
        if not steps:
            return Arrival(text="", condition=self._spec.initial)
        return Arrival(text="", condition=steps[0].condition, is_certain=not steps[0].assumed)

    def _moves(
        self, condition: str, distance: dict[str, int], watched: set[str]
    ) -> Iterator[tuple[int, Rule]]:
        """The rules worth trying, each with a guess at how many more tokens it takes after it."""
        here = distance[condition]
        for rule in self._jumps.jumping_in[condition]:
            named = self._named_by.get(rule)
            if not named:  # It pops, or goes back to a saved condition.
                yield here + 2, rule
            elif known := [distance[name] for name in named if name in distance]:
                yield min(known), rule
        yield from ((here + 1, rule) for rule in self._setters(condition, watched))

    def _setters(self, condition: str, variables: set[str]) -> Iterator[Rule]:
        naming = self._jumps.behaviour.rules_naming(*sorted(name.lstrip(".") for name in variables))
        return filter(self._staying[condition].__contains__, naming)

    def _staying_in(self, condition: str) -> set[Rule]:
        return {rule for rule in self._spec.rules_in(condition) if rule.regex} - self._jumps.jumping

    def _after(self, origin: Arrival, rule: Rule) -> Arrival | None:
        token = self.token(origin.condition, rule)
        for separator in _SEPARATORS if token else ():
            text = f"{origin.text}{separator}{token}"
            steps = [step for step in self._runs_to_end[text].steps if not is_at_end(step, text)]
            if not any(step.rule is rule and step.start >= len(origin.text) for step in steps):
                continue
            last = steps[-1]
            if last.next_start < len(text) or last.exit not in (Exit.SCANS_ON, Exit.RETURNS):
                return None
            return Arrival(
                text=text,
                condition=last.next_condition,
                stack=last.stack,
                is_certain=self.is_proof([*steps, last]),
                tokens=origin.tokens + 1,
                last_step=last,
            )
        return None

    def _state(self, arrival: Arrival, watched: set[str]) -> object:
        store = arrival.last_step.store if arrival.last_step else {}
        values = sorted(
            (name, repr(value)[:80])
            for name, value in store.items()
            if value != 0 and variable_key(name).partition("@")[0] in watched
        )
        return arrival.condition, arrival.stack, arrival.is_certain, tuple(values)

    def _steering_of(self, rule: Rule) -> set[str]:
        found = self._jumps.behaviour.steering_variables([rule])
        return {
            name for name in found if name.lstrip(".").isidentifier() and name not in self._spec.conditions
        }

    @cached_property
    def _named_by(self) -> dict[Rule, list[str]]:
        found: dict[Rule, list[str]] = {}
        for condition in self._spec.conditions:
            for rule in self._jumps.naming[condition]:
                found.setdefault(rule, []).append(condition)
        return found

    def _distances_to(self, goal: str) -> dict[str, int]:
        """From each condition, the fewest rules that each name the next condition."""
        found, waiting = {goal: 0}, [goal]
        for condition in waiting:
            for rule in self._jumps.naming[condition]:
                for earlier in rule.conditions:
                    if earlier not in found:
                        found[earlier] = found[condition] + 1
                        waiting.append(earlier)
        return found

    def _token(self, condition: str, rule: Rule) -> str | None:
        analysis, rules = self._analysis, self._analysis.rule_set(condition)
        if not is_live_in(analysis, rules, rule):
            return None
        rank = rules.rank(rule)
        starts, regex = rival_starts(analysis, rules, rank), rules.matcher.rules[rank].regex
        text = analysis.fuel(each=1 / 500).prove(shortest_win, rules.matcher, rank, starts, regex).or_none
        return None if text is None or (self._spec.matches_end and END_OF_INPUT in text) else text

    def _replay(self, units: str, condition: str | None, with_end: bool = True) -> Replay:
        with suppress(BudgetExceeded):
            if self._is_whole:
                return replay(self._analysis, units, condition, with_end=with_end)
        return Replay(steps=[], ending=None)

    @cached_property
    def _is_whole(self) -> bool:
        """A rule that is missing might have taken any part of an input."""
        return all(rules.is_whole for rules in self._analysis.rule_sets())


def is_at_end(step: ReplayStep, units: str) -> bool:
    """Whether the step is for the end of the input."""
    return step.start >= len(units)


def has_fired(rule: Rule | None, condition: str) -> Callable[[Replay], int | None]:
    """For `Routes.prove`, where it is enough that the rule runs. None stands for unmatched input."""

    def shows(run: Replay) -> int | None:
        steps = enumerate(run.steps, 1)
        return next((at for at, step in steps if step.rule is rule and step.condition == condition), None)

    return shows
