"""Finds the variable in which a spec counts lines, and the rules that step it by the wrong amount."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel, Proved
from ..analysis.liveness import is_live_in, live_rules, rival_starts, verdicts
from ..analysis.matcher import Matcher
from ..analysis.texts import (
    LineEnds,
    match_with_line_ends,
    pieces,
    rest_of_line,
    win_with_line_ends,
    winner,
)
from ..analysis.wins import Starts
from ..automata.charset import END_OF_INPUT
from ..regexes import lazy_regex
from ..spec.code_search import Body
from ..spec.filled import Filled
from ..spec.model import Rule
from ..spec.source import Span
from ..spec.trees import Assign, Binary, Block, Constant, ForEach, If, Loop, Node, Op, walk
from .evaluator.deciding import Exit
from .evaluator.footprint import name_key
from .evaluator.values import LINE_VARIABLE, variable_key
from .host_code import search_of
from .jumps import jumps_of
from .line_steps import LINE_NAME, WrongStep, is_set_by_a_call, judge, leaves_doubt, stores_to, word_of
from .outcomes import Outcome, Store
from .reading import reading_code

_OTHER_COUNT = lazy_regex(
    r"out|comment|blank|empty|code|col|pos|len|start|beg|char|word|indent|width|offset|inline|skip|pend|cont"
    r"|extra(?!\.)|prev|saved|max|per|index|idx|ptr|buf|body|macro",
    re.I,
)
_MOST_WITNESSES = 10
_NO_LINE_END = frozenset({0})


class LineCounter(NamedTuple):
    name: str
    """As stores spell it."""
    rule: Rule | None
    """One that steps it for a line end. None if the generated scanner does that by itself."""
    statement: Span | None


class Miscount(NamedTuple):
    rule: Rule
    condition: str
    text: str
    """That the rule wins, with its trailing context."""
    line_ends: int
    """In what the action keeps of it."""
    step: int
    is_always: bool
    """Every text of the rule holds a line end, or else the action steps the counter."""
    has_one_line_end: bool
    """In every text of the rule."""
    in_every_outcome: bool
    may_count_elsewhere: bool
    """The text, or a token for it, goes to code that lexls cannot see."""


class LineCounting:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._jumps, self._fuel = analysis, jumps_of(analysis), analysis.fuel(each=1 / 200)
        self._behaviour = self._jumps.behaviour
        self._line_ends = analysis.spec.cache.call(LineEnds, analysis.dfa)
        self._counts: dict[Rule, frozenset[int]] = Filled(self._line_ends_of)
        self._naming: dict[str, set[Rule]] = {}
        self._tallying: dict[str, set[Rule]] = {}

    @cached_property
    def takers(self) -> dict[str, Rule | None]:
        """For each condition where that is known, the rule that takes a line end alone, or None."""
        found = {}
        for rules in self._analysis.rule_sets():
            answer = self._fuel.prove(winner, rules.matcher, "\n", rules.matcher.line_positions[-1])
            if isinstance(answer, Proved):
                found[rules.condition] = None if answer.value is None else rules.rules[answer.value]
        return found

    @cached_property
    def own_counter(self) -> LineCounter | None:
        """The variable that most rules for a line end step by one, if its name says that it counts lines."""
        votes, first = Counter[str](), dict[str, LineCounter]()
        for rule in self._witnesses():
            steps = {
                store.name: store
                for outcome in self._behaviour.outcomes(rule).each
                for store in outcome.stores
                if store.step == 1 and self._may_count_lines(store.name)
            }
            for name, store in steps.items():
                votes[name] += 1
                statement = store.place and self._behaviour.span(rule, store.place)
                first.setdefault(name, LineCounter(name=name, rule=rule, statement=statement))
        return first[votes.most_common(1)[0][0]] if votes else self._counter_of_readers()

    def miscounts(self, counter: LineCounter) -> Iterator[Miscount]:
        stepping = self._rules_naming(counter)
        if counter.rule is None and any(
            store.step is None or store.step < 0 for store in self._stores_by_line_ends(counter)
        ):
            return  # The spec corrects the generator's count, in a way that may well add up.
        for rule in live_rules(self._analysis):
            if counter.rule is None and rule not in stepping:
                continue
            counts = self._counts[rule]
            if counts == _NO_LINE_END and not (rule in stepping and self._takes_rest_of_line(rule)):
                continue
            if rule not in self._rules_that_tally(counter) and (
                found := self._miscount(counter, rule, counts)
            ):
                yield found

    @cached_property
    def _dead_rules(self) -> set[Rule]:
        return {rule for rule, is_live in verdicts(self._analysis).items() if is_live is False}

    def _counter_of_readers(self) -> LineCounter | None:
        """One that is stepped for a line end where an action reads a comment or a string by itself."""
        behaviour = self._behaviour
        for rule in behaviour.rules_using(Op.READ):
            for function in reading_code(behaviour, rule):
                outlasting = behaviour.footprints.of_function(function).assigned
                for step in _steps_for_a_line_end(function.body):
                    name = name_key(step.target)
                    if name in outlasting and self._may_count_lines(name):
                        statement = behaviour.scripter.block_span(function.block).part(step.start, step.end)
                        return LineCounter(name=name, rule=rule, statement=statement)
        return None

    def _may_count_lines(self, name: str) -> bool:
        if name == LINE_VARIABLE:
            return not self._behaviour.script.semantics.counts_lines
        return bool(LINE_NAME.search(word_of(name))) and not _OTHER_COUNT.search(word_of(name))

    def _witnesses(self) -> list[Rule]:
        """The rules that win a line end alone, and then others whose every text has one."""
        analysis = self._analysis
        found = list(dict.fromkeys(filter(None, self.takers.values())))
        found.sort(key=lambda rule: self._counts[rule] != {1})
        if len(found) < _MOST_WITNESSES:
            found += [
                rule for rule in live_rules(analysis) if self._counts[rule] == {1} and rule not in found
            ]
        return found[:_MOST_WITNESSES]

    def _line_ends_of(self, rule: Rule) -> frozenset[int]:
        head = rule.pattern.head
        return (head and self._line_ends.counts(head.regex, self._fuel)) or _NO_LINE_END

    def _takes_rest_of_line(self, rule: Rule) -> bool:
        analysis = self._analysis
        if rule.regex is None or rule.regex.longest is not None:
            return False
        return self._fuel.prove(rest_of_line, analysis.dfa, analysis.patterns[rule]).or_none is not None

    def _rules_naming(self, counter: LineCounter) -> set[Rule]:
        if counter.name not in self._naming:
            behaviour, is_built_in = self._behaviour, counter.name == LINE_VARIABLE
            rules = (
                behaviour.rules_using(Op.LINE, Op.NEW_LINE)
                if is_built_in
                else behaviour.rules_naming(word_of(counter.name))
            )
            self._naming[counter.name] = set(rules)
        return self._naming[counter.name]

    def _rules_that_tally(self, counter: LineCounter) -> set[Rule]:
        """Those that call a function which steps the counter in a loop. They are trusted, unparsed."""
        if counter.name not in self._tallying:
            behaviour, key, helpers = self._behaviour, variable_key(counter.name), []
            search = search_of(self._analysis)
            for name in behaviour.program.functions_naming(word_of(counter.name)):
                loops = (loop for body in search.functions(name) for loop in search.about(body, _loops))
                if any(key in behaviour.footprints.direct(loop).assigned for loop in loops):
                    helpers.append(name)
            self._tallying[counter.name] = set(behaviour.rules_naming(*helpers)) if helpers else set()
        return self._tallying[counter.name]

    def _stores_by_line_ends(self, counter: LineCounter) -> Iterator[Store]:
        for rule in self._rules_naming(counter):
            for outcome in self._behaviour.outcomes(rule).each:
                yield from (store for store in stores_to(counter.name, outcome) if store.step is not None)

    def _miscount(self, counter: LineCounter, rule: Rule, counts: frozenset[int]) -> Miscount | None:
        analysis = self._analysis
        condition = next(
            (
                name
                for name in rule.conditions
                if is_live_in(analysis, analysis.rule_set(name), rule) and self._jumps.may_be_entered(name)
            ),
            None,
        )
        if condition is None:
            return None
        rules, call = analysis.rule_set(condition), analysis.spec.cache.call
        rank = rules.rank(rule)
        starts = rival_starts(analysis, rules, rank)
        for count in sorted(counts, key=lambda count: count == 0):
            sample = self._fuel.recall(_sample, rules.matcher, rank, starts, count)
            if sample is None:
                continue
            text, kept = sample
            outcomes = self._behaviour.outcomes(rule, condition, kept)
            is_possible, wrong = call(judge, counter.name, outcomes, kept, int(counter.rule is not None))
            if not is_possible or (wrong and not self._can_judge(counter, rule, condition)):
                return None
            if wrong and not self._is_made_up_for(counter, condition, wrong):
                return Miscount(
                    rule=rule,
                    condition=condition,
                    text=text,
                    line_ends=wrong.line_ends,
                    step=wrong.step,
                    is_always=0 not in counts or wrong.step > 0,
                    has_one_line_end=counts == {1},
                    in_every_outcome=wrong.in_every_outcome,
                    may_count_elsewhere=not wrong.step
                    and self._may_count_elsewhere(counter, wrong.outcome, kept),
                )
        return None

    def _can_judge(self, counter: LineCounter, rule: Rule, condition: str) -> bool:
        if any(condition in dead.conditions for dead in self._dead_rules & self._rules_naming(counter)):
            return False  # The rule that was meant to count is dead, and that has a finding of its own.
        call, outcomes = self._analysis.spec.cache.call, self._behaviour.outcomes(rule, condition)
        return not call(leaves_doubt, counter.name, outcomes) and not self._sets_counter(counter, condition)

    def _sets_counter(self, counter: LineCounter, condition: str) -> bool:
        """Whether the condition reads a line's number, as after `#line`. That may allow for its line end."""
        # Only a rule for digits is worth a look.
        spec, rules = self._analysis.spec, self._analysis.rule_set(condition)
        rank = self._fuel.prove(winner, rules.matcher, "7", rules.matcher.line_positions[0]).or_none
        if rank is None or condition == spec.initial:
            return False
        return spec.cache.call(is_set_by_a_call, counter.name, self._behaviour.outcomes(rules.rules[rank]))

    def _is_made_up_for(self, counter: LineCounter, condition: str, wrong: WrongStep) -> bool:
        """Whether a later rule may count what this one gathers, or what it leaves to another condition."""
        spec, outcome = self._analysis.spec, wrong.outcome
        following = self._jumps.next_condition(outcome, condition)
        if following is None or wrong.step:
            return False
        if following == condition and not (outcome.stores or outcome.calls or outcome.uses(Op.MORE)):
            return False
        for rule in filter(self._rules_naming(counter).__contains__, spec.rules_in(following)):
            if self._counts[rule] == _NO_LINE_END:
                if rule in self._rules_that_tally(counter):
                    return following != spec.initial or bool(outcome.uses(Op.MORE))
                for later in self._behaviour.outcomes(rule, following).each:
                    stores = stores_to(counter.name, later)
                    if any(store.step or following != spec.initial for store in stores):
                        return True
        return False

    def _may_count_elsewhere(self, counter: LineCounter, outcome: Outcome, text: str) -> bool:
        declared = self._behaviour.script.declarations[variable_key(counter.name).partition("@")[0]]
        if declared is not None and declared.is_static:
            return False
        is_line_token = outcome.exit is Exit.RETURNS and not text.strip()
        return is_line_token or any(not call.is_standard for call in outcome.calls)


def _sample(matcher: Matcher, rank: int, starts: Starts, count: int, fuel: Fuel) -> tuple[str, str] | None:
    """A text with so many line ends that the rule wins, and the same without its trailing context.

    With none, it is a whole line, whose line end another rule takes. No text has a lone CR.
    """
    dfa, pattern = matcher.dfa, matcher.rules[rank].pattern
    if count == 0:
        line = fuel.prove(rest_of_line, dfa, pattern).or_none
        text = None if line is None else line + "\n"
    else:
        text = fuel.prove(match_with_line_ends, dfa, pattern, count).or_none
        if text is None or fuel.prove(winner, matcher, text, starts[0][0]).or_none != rank:
            text = fuel.prove(win_with_line_ends, matcher, rank, starts, count).or_none
    if not text or "\r" in text.replace("\r\n", "") or END_OF_INPUT in text:
        return None
    first = fuel.prove(pieces, matcher, text).value_or([])[:1]
    return (text, text[: first[0].end]) if first and first[0].rank == rank else None


def _loops(body: Body) -> list[Node]:
    return [node for node in walk(body.tree) if isinstance(node, Loop | ForEach)]


def _steps_for_a_line_end(code: Node) -> Iterator[Assign]:
    """Each `name++` that stands straight under `if (c == '\\n')`."""
    for node in walk(code):
        if not (isinstance(node, If) and isinstance(node.test, Binary) and node.test.operator == "=="):
            continue
        if any(_is_number(side, ord("\n")) for side in (node.test.left, node.test.right)):
            for item in node.then.items if isinstance(node.then, Block) else (node.then,):
                if isinstance(item, Assign) and item.operator == "+" and _is_number(item.value, 1):
                    yield item


def _is_number(node: Node, number: int) -> bool:
    return isinstance(node, Constant) and node.value == number
