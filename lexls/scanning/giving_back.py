"""Finds texts that rules may hand to each other for ever, each giving back all that it took.

This search only has to miss nothing likely. A replay then says whether the scanner really loops.
"""

from collections.abc import Iterator
from itertools import islice

from ..analysis.analysis import Analysis
from ..analysis.liveness import is_live_in
from ..analysis.matcher import Matcher
from ..automata.budget import Budget
from ..automata.charset import CharSet
from ..automata.search import Path, walk
from ..spec.model import Rule
from ..spec.trees import Op
from .evaluator.values import as_character
from .filled import Filled
from .jumps import jumps_of
from .outcomes import Outcome

_MOST_TEXTS, _MOST_STATES, _LONGEST_CHAIN = 24, 150, 6
_KINDS_OF_CHARACTER = "a0 \n!\x01"
"""Where any character would do, a third condition may still tell these apart."""


class LoopSearch:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._jumps, self._fuel = analysis, jumps_of(analysis), analysis.fuel(each=1 / 200)
        self._sources: dict[str, list[str]] = Filled(self._sources_of)
        self._all_givers = self._jumps.giving_back | {
            rule for rule in analysis.spec.rules if _may_be_empty(analysis, rule)
        }
        self._moves: dict[tuple[str, str], list[tuple[str, str]]] = Filled(lambda key: self._moves_from(*key))
        self._givers: dict[str, set[Rule]] = Filled(self._givers_in)

    def texts(self, condition: str, rule: Rule) -> list[str]:
        """Those on which the scanner may come back to this rule, with no input used up."""
        rules, found = self._analysis.rule_set(condition), list[str]()
        if not is_live_in(self._analysis, rules, rule):
            return []
        outcomes = [o for o in self._jumps.behaviour.outcomes(rule, condition).each if _may_return_all(o)]
        for target in dict.fromkeys(
            name for outcome in outcomes for name in self._targets(outcome, condition)
        ):
            if self._givers[target]:
                other = self._analysis.rule_set(target).matcher
                found += self._fuel.prove(_telling_texts, rules.matcher, rules.rank(rule), other).value_or([])
        return [text for text in dict.fromkeys(found) if self._may_circle(condition, text, ())]

    def _givers_in(self, condition: str) -> set[Rule]:
        return self._all_givers.intersection(self._analysis.rule_set(condition).rules)

    def _may_circle(self, condition: str, text: str, before: tuple[tuple[str, str], ...]) -> bool:
        if any(condition == earlier and text.startswith(start) for earlier, start in before):
            return True
        if len(before) == _LONGEST_CHAIN or not text:
            return False
        path = (*before, (condition, text))
        return any(self._may_circle(target, rest, path) for target, rest in self._moves[condition, text])

    def _moves_from(self, condition: str, text: str) -> list[tuple[str, str]]:
        """Where the scanner may be after one action that uses up nothing, and what it has still to read."""
        rules, found = self._analysis.rule_set(condition), list[tuple[str, str]]()
        for at_line_start in rules.matcher.line_positions if self._givers[condition] else ():
            answer = self._fuel.prove(Matcher.longest_match, rules.matcher, text, at_line_start)
            length, ranks = answer.value_or((0, []))
            if not ranks or (rule := rules.rules[ranks[0]]) not in self._givers[condition]:
                continue
            is_empty = length == 0 or (rule.pattern.tail is not None and _may_be_empty(self._analysis, rule))
            for outcome in self._jumps.behaviour.outcomes(rule, condition).each:
                rest = text if is_empty and not outcome.stops else _input_after(outcome, text, length)
                if rest is not None:
                    found += [(target, rest) for target in self._targets(outcome, condition)]
        return list(dict.fromkeys(found))

    def _targets(self, outcome: Outcome, condition: str) -> list[str]:
        target = self._jumps.next_condition(outcome, condition)
        return [target] if target is not None else self._sources[condition]

    def _sources_of(self, condition: str) -> list[str]:
        """A pop, or a jump to a saved condition, goes back to one from which this was entered."""
        entries = (name for rule in self._jumps.naming[condition] for name in rule.conditions)
        return list(dict.fromkeys(entries))


def _may_be_empty(analysis: Analysis, rule: Rule) -> bool:
    head = rule.pattern.head
    return bool(head and head.regex.nullable and (rule.pattern.tail or analysis.spec.empty_match_wins))


def _may_return_all(outcome: Outcome) -> bool:
    if outcome.stops or outcome.uses(Op.READ):
        return False
    return bool(outcome.uses(Op.UNREAD)) or (outcome.given_back != 0 and not outcome.kept)


def _input_after(outcome: Outcome, text: str, length: int) -> str | None:
    """What is left to read, if the action may have used up nothing."""
    if not _may_return_all(outcome):
        return None
    unread = [use.argument for use in outcome.uses(Op.UNREAD)]
    codes = [code for code in unread if isinstance(code, int)]
    if unread and len(codes) == len(unread) and outcome.given_back == 0:
        return "".join(as_character(code) for code in reversed(codes)) + text[length:]
    return None if not unread and outcome.given_back is not None and outcome.given_back < length else text


def _telling_texts(matcher: Matcher, rank: int, other: Matcher, budget: Budget) -> list[str]:
    """Short texts on which the rule is selected: one for each way in which `other` may then fare."""
    dfa, alphabet = matcher.dfa, matcher.dfa.alphabet
    own, letters = matcher.rules[rank].pattern, alphabet.well_formed
    kinds = [alphabet.mask(CharSet.of(character)) for character in _KINDS_OF_CHARACTER]

    def edges(node: tuple[int, int, int]) -> Iterator[tuple[int, tuple[int, int, int]]]:
        if not any(dfa.edges(node[0], budget)):
            return
        rivals = list(dfa.paired_edges(node[0], node[2], budget))
        for mask, (lead, state) in dfa.paired_edges(node[0], node[1], budget):
            mask &= letters
            yield from [(mask & part, (lead, state, rival)) for part, (_, rival) in rivals if mask & part]

    found, fates = list[str](), set[object]()
    for position in (True,) if matcher.rules[rank].anchored else matcher.line_positions:
        start = (own, matcher.starts[position], other.starts[position])
        for (_, state, rival), path in islice(
            walk(alphabet, start, edges, budget, nonempty=True), _MOST_STATES
        ):
            fate = (position, dfa.accepted(rival, budget))
            if fate not in fates and rank in matcher.selectable(dfa.accepted(state, budget), position):
                fates.add(fate)
                masks = [path.mask, *(path.mask & kind for kind in kinds)]
                found += [Path(path.before, mask).text(alphabet) for mask in masks if mask]
    return list(dict.fromkeys(found))[:_MOST_TEXTS]
