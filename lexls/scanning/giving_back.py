"""Finds texts that rules may hand to each other for ever, each giving back all that it took.

This search only has to miss nothing likely. A replay then says whether the scanner really loops.
"""

from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.liveness import is_live_in
from ..analysis.matcher import Matcher
from ..automata.budget import Budget
from ..automata.lazy import DEAD
from ..automata.search import walk
from ..spec.filled import Filled
from ..spec.model import Rule, Spec
from ..spec.trees import Op
from .evaluator.values import as_character
from .jumps import jumps_of
from .outcomes import Outcome, Outcomes

_MOST_TEXTS, _MOST_STATES, _LONGEST_CHAIN = 24, 150, 6
_KINDS_OF_CHARACTER = "a0 \n!\x01"
"""Where any character would do, a third condition may still tell these apart."""


class LoopSearch:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._jumps, self._fuel = analysis, jumps_of(analysis), analysis.fuel(each=1 / 200)
        self._sources: dict[str, tuple[str, ...]] = Filled(self._sources_of)
        self._empty = set(_rules_for_empty_tokens(analysis.spec))
        self._all_givers = self._jumps.giving_back | self._empty
        self._moves: dict[tuple[str, str], list[tuple[str, str]]] = Filled(lambda key: self._moves_from(*key))
        self._givers: dict[str, set[Rule]] = Filled(self._givers_in)
        self._ways: dict[tuple[Rule, str], list[_Way]] = Filled(lambda key: self._ways_of(*key))
        self._onward: dict[str, set[str]] = Filled(self._onward_from)
        self._reached: dict[str, set[str]] = Filled(self._reached_from)

    def texts(self, condition: str, rule: Rule) -> list[str]:
        """Those on which the scanner may come back to this rule, with no input used up."""
        rules, found = self._analysis.rule_set(condition), list[str]()
        if not is_live_in(self._analysis, rules, rule):
            return []
        ways = [way for way in self._ways[rule, condition] if way.may_return_all]
        # If the next rule sees other text in place of the match, any one match will do.
        is_replaced = all(way.put_in_front is not None for way in ways)
        for target in dict.fromkeys(name for way in ways for name in way.targets):
            # This may also be the way in to a circle that has the rule in another of its conditions.
            if self._givers[target] and not self._reached[target].isdisjoint(rule.conditions):
                other = None if is_replaced else self._analysis.rule_set(target).matcher
                found += self._fuel.prove(_telling_texts, rules.matcher, rules.rank(rule), other).value_or([])
        return [text for text in dict.fromkeys(found) if self._may_circle(condition, text, ())]

    def _givers_in(self, condition: str) -> set[Rule]:
        return self._all_givers.intersection(self._analysis.rule_set(condition).rules)

    def _ways_of(self, rule: Rule, condition: str) -> list["_Way"]:
        jumps = self._jumps
        outcomes, ends_call = jumps.behaviour.outcomes(rule, condition), jumps.return_ends_call(condition)
        return [
            way if way.targets else way._replace(targets=self._sources[condition])
            for way in jumps.spec.cache.call(_ways, outcomes, condition, ends_call)
        ]

    def _onward_from(self, condition: str) -> set[str]:
        """Where one action that uses up nothing may lead, whatever the text."""
        analysis, rules = self._analysis, self._analysis.rule_set(condition)
        return {
            target
            for rule in self._givers[condition]
            if rule in self._empty or is_live_in(analysis, rules, rule) is not False
            for way in self._ways[rule, condition]
            if way.may_return_all or rule in self._empty
            for target in way.targets
        }

    def _reached_from(self, condition: str) -> set[str]:
        """The same, for as many such actions as a circle may have."""
        found = latest = {condition}
        for _ in range(_LONGEST_CHAIN):
            latest = {target for name in latest for target in self._onward[name]} - found
            found = found | latest
        return found

    def _may_circle(self, condition: str, text: str, before: tuple[tuple[str, str], ...]) -> bool:
        for earlier, start in before:
            if condition == earlier and text.startswith(start):
                return True
        if len(before) == _LONGEST_CHAIN or not text:
            return False
        path = (*before, (condition, text))
        return any(self._may_circle(target, rest, path) for target, rest in self._moves[condition, text])

    def _moves_from(self, condition: str, text: str) -> list[tuple[str, str]]:
        """Where the scanner may be after one action that uses up nothing, and what it has still to read."""
        rules, found = self._analysis.rule_set(condition), list[tuple[str, str]]()
        for at_line_start in rules.matcher.line_positions if self._onward[condition] else ():
            answer = self._fuel.prove(Matcher.longest_match, rules.matcher, text, at_line_start)
            length, ranks = answer.value_or((0, []))
            if not ranks or (rule := rules.rules[ranks[0]]) not in self._givers[condition]:
                continue
            is_empty = length == 0 or (rule.pattern.tail is not None and rule in self._empty)
            for way in self._ways[rule, condition]:
                rest = text if is_empty else way.input_after(text, length)
                if rest is not None:
                    found += [(target, rest) for target in way.targets]
        return list(dict.fromkeys(found))

    def _sources_of(self, condition: str) -> tuple[str, ...]:
        """A pop, or a jump to a saved condition, goes back to one from which this was entered."""
        entries = (name for rule in self._jumps.naming[condition] for name in rule.conditions)
        return tuple(dict.fromkeys(entries))


def _rules_for_empty_tokens(spec: Spec) -> Iterator[Rule]:
    for rule in spec.rules:
        head = rule.pattern.head
        if head and head.regex.nullable and (rule.pattern.tail or spec.empty_match_wins):
            yield rule


class _Way(NamedTuple):
    """What one outcome of an action does to the input and the condition."""

    targets: tuple[str, ...]
    may_return_all: bool
    put_in_front: str | None
    """The text that it leaves in place of its match, if that is known."""
    given_back: int | None
    """How much of the end of its match, if that is known and is all that it does."""

    def input_after(self, text: str, length: int) -> str | None:
        """What is left to read, if the action may have used up nothing."""
        if self.put_in_front is not None and self.may_return_all:
            return self.put_in_front + text[length:]
        keeps_some = self.given_back is not None and self.given_back < length
        return text if self.may_return_all and not keeps_some else None


def _ways(outcomes: Outcomes, condition: str, return_ends_call: bool) -> list[_Way]:
    """Those on which the scan goes on. Most outcomes come to the same. No targets stands for unknown ones."""
    found: dict[_Way, None] = {}
    for outcome in outcomes.each:
        if not outcome.stops:
            target = outcome.next_condition(condition, return_ends_call)
            found[_way(outcome, () if target is None else (target,))] = None
    return list(found)


def _way(outcome: Outcome, targets: tuple[str, ...]) -> _Way:
    uses = outcome.uses(Op.READ, Op.UNREAD)
    if any(use.op is Op.READ for use in uses):
        return _Way(targets, False, None, None)
    if not uses:
        return _Way(targets, outcome.given_back != 0 and not outcome.kept, None, outcome.given_back)
    codes = [use.argument for use in reversed(uses) if isinstance(use.argument, int)]
    is_known = len(codes) == len(uses) and outcome.given_back == 0
    return _Way(targets, True, "".join(map(as_character, codes)) if is_known else None, None)


def _telling_texts(matcher: Matcher, rank: int, other: Matcher | None, budget: Budget) -> list[str]:
    """Short texts on which the rule is selected: one for each way in which `other` may then fare."""
    dfa, alphabet = matcher.dfa, matcher.dfa.alphabet
    own, letters = matcher.rules[rank].pattern, alphabet.well_formed
    kinds = list(map(alphabet.bit, _KINDS_OF_CHARACTER))

    def edges(node: tuple[int, int, int]) -> Iterator[tuple[int, tuple[int, int, int]]]:
        if node[2] == DEAD and (position, ()) in fates:
            return  # No longer text fares in any other way.
        for mask, (lead, state) in dfa.paired_edges(node[0], node[1], budget):
            mask &= letters
            for part, (_, rival) in rivals(node[0], node[2]):
                if common := mask & part:
                    yield common, (lead, state, rival)
                    if not (mask := mask ^ common):
                        break

    rivals = cache(partial(dfa.paired_edges, budget=budget))
    found, fates = list[str](), set[object]()
    for position in (True,) if matcher.rules[rank].anchored else matcher.line_positions:
        start = (own, matcher.starts[position], other.starts[position] if other else DEAD)
        nodes = walk(alphabet, start, edges, budget, nonempty=True)
        for (_, state, rival), path in islice(nodes, _MOST_STATES):
            fate = (position, dfa.accepted(rival, budget))
            if fate not in fates and rank in matcher.selectable(dfa.accepted(state, budget), position):
                fates.add(fate)
                before = path.before.text(alphabet) if path.before else ""
                masks = filter(None, [path.mask, *(path.mask & kind for kind in kinds)])
                found += [before + alphabet.example(mask) for mask in masks]
            if (fates and other is None) or (len(found) > _MOST_TEXTS and len(set(found)) >= _MOST_TEXTS):
                break
    return list(dict.fromkeys(found))[:_MOST_TEXTS]
