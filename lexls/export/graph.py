"""The automaton of a regex, a rule or a condition, at one stage of the textbook construction.

Building one may raise `BudgetExceeded`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..analysis.analysis import Analysis
from ..analysis.counts import patterns_of, textbook_nfa
from ..analysis.whole import condition_dfa, regex_dfa
from ..automata.budget import Budget
from ..automata.dfa import Dfa
from ..automata.hopcroft import minimize
from ..automata.lazy import DEAD
from ..automata.nfa import Nfa, remove_epsilon
from ..automata.regex import Regex
from ..automata.subset import determinize
from ..automata.to_nfa import thompson
from ..automata.to_regex import to_regex
from ..scanning.behaviour import behaviour_of
from ..scanning.evaluator.deciding import Exit
from ..spec.model import Rule
from ..spec.wording import excerpt

STAGES = {"nfa": "Thompson NFA", "epsilon-free": "ε-free NFA", "dfa": "Subset DFA", "minimal": "Minimal DFA"}
EMPTY_LABEL = "ε"
READABLE_STATES = 40
_READABLE_EDGES_PER_STATE = 3


class Step(NamedTuple):
    """The character read, or "" at the start, and the states that it leads to."""

    text: str
    states: tuple[int, ...]


class Graph:
    def __init__(self, analysis: Analysis, title: str, automaton: Nfa | Dfa, rules: Sequence[Rule]) -> None:
        self._analysis, self.spec, self.title = analysis, analysis.spec, title
        self.rules = rules
        """Those that its accepting states are numbered by. Empty for a bare regex."""
        self.subsets = automaton.subsets if isinstance(automaton, Dfa) else None
        """In a subset DFA, the NFA states that each state stands for."""
        self._minimal = automaton if isinstance(automaton, Dfa) and self.subsets is None else None
        if isinstance(automaton, Dfa):
            no_epsilons: list[list[int]] = [[]] * len(automaton)
            automaton = Nfa(
                automaton.alphabet, automaton.starts, automaton.edges, no_epsilons, automaton.accepts
            )
        self.automaton = automaton
        """A DFA too is held as an NFA. A second start is the one in mid-line."""
        self.writer = self.spec.dialect.writer(self.spec.alphabet_size)
        self._labels: dict[int, str] = {}

    def __len__(self) -> int:
        return len(self.automaton)

    @property
    def start(self) -> int:
        return self.automaton.starts[0]

    @property
    def mid_line_start(self) -> int | None:
        """Where a token starts in mid-line, if `^` makes that another state."""
        return None if self.automaton.starts[-1] == self.start else self.automaton.starts[-1]

    def is_accepting(self, state: int) -> bool:
        return self.automaton.accepts[state] is not None

    def rule(self, state: int) -> Rule | None:
        index = self.automaton.accepts[state]
        return self.rules[index] if self.rules and index is not None else None

    def token_name(self, rule: Rule) -> str | None:
        """That of the one token which the rule returns, if lexls can tell."""
        outcomes = behaviour_of(self._analysis).outcomes(rule).each
        names = {outcome.token_name for outcome in outcomes if outcome.exit is Exit.RETURNS}
        return names.pop() if len(names) == 1 else None

    def edges(self, state: int) -> Iterator[tuple[str, int]]:
        """Each edge's label and target. No two have the same target."""
        yield from ((EMPTY_LABEL, target) for target in dict.fromkeys(self.automaton.epsilons[state]))
        yield from ((self.label(mask), target) for mask, target in self.automaton.edges[state])

    def label(self, mask: int) -> str:
        if mask not in self._labels:
            written = self.writer.chars(self.automaton.alphabet.chars(mask))
            self._labels[mask] = f"[{written}]" if written == EMPTY_LABEL else written
        return self._labels[mask]

    def near_start(self, most: int = READABLE_STATES) -> list[int]:
        """Up to `most` states, the nearest to the start; fewer if their edges would crowd a picture."""
        automaton = self.automaton
        queue = list(dict.fromkeys(automaton.starts))
        found, kept, edges = set(queue), set(), 0
        entering: dict[int, int] = {}
        for state in queue:
            kept.add(state)
            targets = [*automaton.epsilons[state], *(target for _, target in automaton.edges[state])]
            edges += entering.get(state, 0) + sum(target in kept for target in targets)
            if len(kept) > most or edges > most * _READABLE_EDGES_PER_STATE:
                kept.remove(state)
                break
            for target in targets:
                entering[target] = entering.get(target, 0) + 1
                if target not in found:
                    found.add(target)
                    queue.append(target)
        return sorted(kept) if len(kept) < len(queue) or len(self) > most else list(range(len(self)))

    def pattern(self, budget: Budget) -> str:
        """A pattern for all that is accepted from the start."""
        if self._minimal is None:
            return self.writer.pattern(to_regex(self.automaton, budget))
        # States that only their rules kept apart would be written twice.
        accepts = [None if rule is None else 0 for rule in self._minimal.accepts]
        return self.writer.pattern(
            to_regex(minimize(replace(self._minimal, accepts=accepts), budget), budget)
        )

    def final_state(self, steps: Sequence[Step]) -> int | None:
        """The state, of those in which a trace ends, that accepts the first rule."""
        accepts = self.automaton.accepts
        ends = [(rule, state) for state in steps[-1].states if (rule := accepts[state]) is not None]
        return min(ends)[1] if ends else None

    def trace(self, text: str) -> list[Step]:
        """The start, then a step for each character. One with no states is the last: no edge took it."""
        sets = self.automaton.trace(self.spec.to_units(text))
        steps, read = [Step("", tuple(sorted(sets[0])))], 0
        for character in text:
            read += len(self.spec.to_units(character))
            steps.append(Step(character, tuple(sorted(sets[read])) if read < len(sets) else ()))
            if read >= len(sets):
                break
        return steps


def regex_graph(analysis: Analysis, regex: Regex, stage: str, name: str, rule: Rule | None = None) -> Graph:
    """`name` ends the title: "Minimal DFA of NAME"."""
    size = analysis.spec.alphabet_size
    automaton = _at_stage(
        analysis,
        stage,
        lambda budget: thompson([regex], budget, alphabet_size=size),
        lambda: regex_dfa(analysis, regex),
    )
    return Graph(analysis, f"{STAGES[stage]} of {name}", automaton, [rule] if rule else [])


def rule_graph(analysis: Analysis, rule: Rule, stage: str) -> Graph:
    """For a rule that has a regex. Trailing context is part of the automaton."""
    assert rule.regex is not None
    return regex_graph(analysis, rule.regex, stage, excerpt(rule.pattern.span.text), rule)


def condition_graph(analysis: Analysis, condition: str, stage: str) -> Graph:
    spec = analysis.spec
    rules = [rule for rule in spec.rules_in(condition) if rule.regex is not None]
    number = {rule: index for index, rule in enumerate(rules)}

    def minimal() -> Dfa:
        rule_set = analysis.full_rule_set(condition)
        positions = rule_set.matcher.line_positions if rule_set.matcher.starts[False] != DEAD else (True,)
        return condition_dfa(analysis, rule_set, positions, number.__getitem__)

    automaton = _at_stage(
        analysis, stage, partial(textbook_nfa, patterns_of(rules), spec.alphabet_size), minimal
    )
    return Graph(analysis, f"{STAGES[stage]} of {condition}", automaton, rules)


def _at_stage(
    analysis: Analysis, stage: str, nfa: Callable[[Budget], Nfa], minimal: Callable[[], Dfa]
) -> Nfa | Dfa:
    if stage == "minimal":  # It is the same by any route, and the lazy DFA's is the quickest.
        return minimal()
    built = nfa(analysis.budget())
    if stage == "nfa":
        return built
    return (determinize if stage == "dfa" else remove_epsilon)(built, analysis.budget())
