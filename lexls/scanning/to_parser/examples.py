"""Inputs that show a parser meeting a token: sentences of the grammar, spelt so that they scan as meant."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...parser_grammars.model import Use
from ...parser_grammars.sentences import Sentences
from ...spec.model import Rule
from ...spec.source import Span
from ..evaluator.deciding import Exit
from ..evaluator.spelling import token_part
from ..replay import ReplayStep
from .returns import Returns, returns_of
from .texts import certain_steps, rules_taking, winning_text

_MOST_ROUTES = 5


class Example(NamedTuple):
    text: str
    condition: str | None


def examples_of(analysis: Analysis) -> "Examples":
    """Only for an analysis that has `returns_of`."""
    return analysis.shared(_examples)


def _examples(analysis: Analysis) -> "Examples":
    returns = returns_of(analysis)
    assert returns is not None
    return Examples(returns)


class Examples:
    def __init__(self, returns: Returns) -> None:
        self.returns, self.analysis, self.spec = returns, returns.analysis, returns.spec
        self._fuel = self.analysis.fuel()

    def running(
        self, rule: Rule, routes: Iterable[Sequence[Use]], text: str | None = None, ending: Span | None = None
    ) -> Example | None:
        """An input on which a rule surely runs, and leaves at `ending` if that is given.

        If it can be, it is a sentence that has the rule's text at the start of one of the routes.
        """
        won = winning_text(self.analysis, rule, self._fuel)
        if won is None:
            return None
        text, condition = text or won[0], won[1]
        steps = certain_steps(self.analysis, text, condition, None if ending else rule)
        if not steps or steps[0].rule is not rule or ending not in (None, steps[0].span):
            return None
        for route in islice(routes, _MOST_ROUTES if condition == self.spec.initial else 0):
            if sentence := self._sentence(rule, text, route):
                return Example(text=self.spec.from_units(sentence), condition=condition)
        return Example(text=self.spec.from_units(text), condition=condition)

    def _sentence(self, rule: Rule, text: str, route: Sequence[Use]) -> str | None:
        context = self._sentences.through(route)
        if context is None:
            return None
        before, after = ([self._texts[name] for name in side] for side in context)
        for gap in (" ", ""):
            start = len(gap.join([*before, ""]))
            sentence = gap.join([*before, text, *after])
            steps = certain_steps(self.analysis, sentence, self.spec.initial, judged=rule)
            own = [step for step in steps if step.rule is rule and step.start == start]
            others = [step for step in steps if step not in own and self._gives_token(step)]
            if own and list(map(self._token_name, others)) == [*context[0], *context[1]]:
                return sentence
        return None

    def _gives_token(self, step: ReplayStep) -> bool:
        return step.exit is Exit.RETURNS and not (step.rule is None or step.rule.is_eof)

    def _token_name(self, step: ReplayStep) -> str | None:
        value = token_part(step.value, self.returns.behaviour.script.semantics)
        token = self.returns.token_of(value) or self.returns.token_of(value, is_made=True)
        return token and token.name

    @cached_property
    def _sentences(self) -> Sentences:
        return Sentences(self.returns.derivations, self._texts)

    @cached_property
    def _texts(self) -> dict[str, str]:
        """For the tokens that one match in the first condition gives."""
        found: dict[str, str] = {}
        for rule, each in self.returns.live:
            is_plain = self.spec.initial in rule.conditions and not each.outcome.changes
            if is_plain and each.token and each.token.name not in found and not each.outcome.guards:
                won = winning_text(self.analysis, rule, self._fuel)
                if won:
                    found[each.token.name] = won[0]
        for code, token in self.returns.grammar.characters.items():
            for rule in rules_taking(self.analysis, chr(code), self._fuel) if 0 < code < 128 else ():
                if any(each.is_character for each in self.returns.by(rule)):
                    found.setdefault(token.name, chr(code))
        return found
