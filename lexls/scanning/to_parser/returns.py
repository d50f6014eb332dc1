"""Everything that a scanner may return, named in the terms of its parser's grammar."""

import re
from functools import cached_property
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...analysis.liveness import verdicts
from ...parser_grammars.derivations import Derivations
from ...parser_grammars.header import token_numbers
from ...parser_grammars.model import Grammar, Token
from ...regexes import lazy_regex
from ...spec.model import Rule
from ...spec.source import Span
from ...spec.trees import Op
from ..behaviour import behaviour_of
from ..evaluator.deciding import Exit
from ..evaluator.values import Named, Origin, Symbol, Unknown, Value
from ..host_code import search_of
from ..outcomes import Outcome, Outcomes
from .surroundings import has_filter
from .texts import win_starting_with

MAKER_PREFIX = "make_"
"""bison's C++ parsers have a function for each token, named with this and without the grammar's prefix."""
_WRAPS_A_TOKEN = lazy_regex(r"make_\w+|\w*symbol(?:_type)?", re.IGNORECASE)


class Returned(NamedTuple):
    rule: Rule | None
    """None for code that runs outside the rules."""
    outcome: Outcome
    name: str | None
    """The constant, as the scanner spells it."""
    token: Token | None
    """None if it is unknown, or the grammar has no such token."""

    @property
    def is_made(self) -> bool:
        """Whether it comes from the parser's own function for the token."""
        value = self.outcome.value
        return isinstance(value, Unknown) and value.name == f"{MAKER_PREFIX}{self.name}"

    @property
    def is_character(self) -> bool:
        """Whether it is some character of the match, as it stands."""
        value = self.outcome.token
        is_of_match = isinstance(value, Unknown) and value.origin in (Origin.CHARACTER, Origin.BYTE)
        return is_of_match and isinstance(value, Unknown) and not value.offset

    @property
    def is_first_character(self) -> bool:
        value = self.outcome.token
        return self.is_character and isinstance(value, Unknown) and value.parts[:1] == (0,)


def wraps_a_token(function: str) -> bool:
    """Whether an outside function is one of the parser's own, which only wrap what they are given."""
    return _WRAPS_A_TOKEN.fullmatch(function) is not None


def returns_of(analysis: Analysis) -> "Returns | None":
    """None unless the spec and its grammar could both be read in full."""
    return analysis.shared(_returns)


def _returns(analysis: Analysis) -> "Returns | None":
    spec, grammar = analysis.spec, analysis.grammar
    if grammar is None or not grammar.is_whole or spec.has_errors or spec.lacks_rules or spec.is_fragment:
        return None
    return Returns(analysis, grammar)


class Returns:
    def __init__(self, analysis: Analysis, grammar: Grammar) -> None:
        self.analysis, self.spec, self.grammar = analysis, analysis.spec, grammar
        self.behaviour, self.search = behaviour_of(analysis), search_of(analysis)
        self.derivations = self.spec.cache.call(Derivations, grammar)
        hooks = (self.behaviour.outcomes_on_call, self.behaviour.outcomes_at_end)
        self.outcomes: list[tuple[Rule | None, Outcomes]] = [
            *((rule, self.behaviour.outcomes(rule)) for rule in self.spec.rules),
            *((None, outcomes) for outcomes in hooks if outcomes),
        ]
        self.each = [
            self._returned(rule, outcome)
            for rule, outcomes in self.outcomes
            for outcome in outcomes.each
            if outcome.exit is Exit.RETURNS
        ]
        """Dead rules count too, since they have a finding of their own."""
        self._fuel = analysis.fuel()

    def by(self, rule: Rule) -> list[Returned]:
        return self._by_rule.get(rule, [])

    def actions_returning(self, token: Token) -> int:
        return len(self._actions_by_token.get(token.name, ()))

    def token_of(self, value: Value, is_made: bool = False) -> Token | None:
        grammar = self.grammar
        if isinstance(value, Named) and value.is_condition:
            return None
        name = value.name if isinstance(value, Symbol | Named) else ""
        token = (grammar.tokens if is_made else grammar.constants).get(name)
        return token or (self._by_number.get(value) if isinstance(value, int) else None)

    def mentions(self, rule: Rule, name: str) -> list[Span]:
        """Where a rule's action spells a token's name, alone or after `make_`."""
        made = self.search.mentions(MAKER_PREFIX + name, [rule.action])
        names = [span._replace(start=span.end - len(name)) for span in made]
        return self.search.mentions(name, [rule.action]) + names

    @cached_property
    def live(self) -> list[tuple[Rule, Returned]]:
        live = verdicts(self.analysis)
        return [(each.rule, each) for each in self.each if each.rule and live.get(each.rule)]

    @cached_property
    def unsure(self) -> list[Rule | None]:
        """The rules that may return what lexls cannot know."""
        found = [each.rule for each in self.each if not self._is_known(each)]
        for rule, outcomes in self.outcomes:
            # A name that stands alone might be a macro, unless it is a token's.
            doubts = {doubt.name for outcome in outcomes.each for doubt in outcome.doubts}
            if not outcomes.is_exhaustive or not doubts <= self.grammar.constants.keys():
                found.append(rule)
        return list(dict.fromkeys(found))

    @cached_property
    def has_filter(self) -> bool:
        return has_filter(self.analysis, self.grammar)

    def may_return_character(self, code: int) -> bool:
        """Whether a rule that returns a character of its match may return this one."""
        for each in self._characters:
            if each.rule is None or not each.is_first_character or self._may_keep_text:
                return True
            if self._may_start(each.rule, chr(code)):
                return True
        return False

    def _returned(self, rule: Rule | None, outcome: Outcome) -> Returned:
        value = outcome.token
        name = value.name if isinstance(value, Symbol | Named) else None
        returned = Returned(rule=rule, outcome=outcome, name=name, token=None)
        return returned._replace(token=self.token_of(value, returned.is_made))

    def _is_known(self, each: Returned) -> bool:
        value, token = each.outcome.value, each.outcome.token
        if isinstance(value, Unknown) and value.origin is Origin.CALL and not each.is_made:
            # `keyword(yytext, NAME)` may give any token, whatever is done with that.
            return wraps_a_token(value.name) and token in value.parts
        if each.token is not None or token is None or each.is_character or isinstance(token, Symbol):
            return True
        # A larger number may be a token's, since a build may number them otherwise.
        return isinstance(token, int) and token < 256 and self.grammar.format == "bison"

    def _may_start(self, rule: Rule, first: str) -> bool:
        analysis = self.analysis
        if rule not in analysis.patterns or ord(first) >= self.spec.alphabet_size:
            return not rule.is_eof
        if verdicts(analysis)[rule] is False:
            return bool(analysis.dfa.run(analysis.patterns[rule], first, analysis.budget()))
        return any(
            self._fuel.prove(win_starting_with, rules.matcher, rules.rank(rule), first).value_or(first)
            for rules in map(analysis.rule_set, rule.conditions)
        )

    @cached_property
    def _characters(self) -> list[Returned]:
        return [each for each in self.each if each.is_character]

    @cached_property
    def _may_keep_text(self) -> bool:
        return bool(self.behaviour.rules_using(Op.MORE))

    @cached_property
    def _by_number(self) -> dict[int, Token]:
        numbers = token_numbers(self.grammar) if self.grammar.format == "bison" else {}
        return {number: self.grammar.tokens[name] for name, number in numbers.items()}

    @cached_property
    def _by_rule(self) -> dict[Rule | None, list[Returned]]:
        found: dict[Rule | None, list[Returned]] = {}
        for each in self.each:
            found.setdefault(each.rule, []).append(each)
        return found

    @cached_property
    def _actions_by_token(self) -> dict[str, set[Span | None]]:
        found: dict[str, set[Span | None]] = {}
        for each in self.each:
            if each.token is not None:
                found.setdefault(each.token.name, set()).add(each.rule.action if each.rule else None)
        return found
