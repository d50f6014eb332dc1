"""Tokens that the grammar needs, and that the scanner never gives it."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...parser_grammars.model import Token
from ...regexes import lazy_regex
from ...spec.model import Rule
from ...spec.source import Span
from ..evaluator.values import VALUE_VARIABLE, Items, Named, Symbol, Unknown, Value
from ..outcomes import OutsideCall, Store
from .returns import MAKER_PREFIX, Returns, returns_of, wraps_a_token
from .surroundings import may_hide_filter
from .suspects import Cause, Suspect, Suspects
from .undeclared import undeclared_names

_INJECTS = lazy_regex(r"yychar|YYBACKUP|push_parse")
_MOST_WITHOUT_A_TABLE = 3
_MOST_SUSPECTS = 600


class Unreturned(NamedTuple):
    token: Token
    suspect: Suspect | None
    doubt: str | None
    """Why it may reach the parser all the same. None if it surely does not."""
    unsure_rule: Rule | None = None
    """The rule that the doubt speaks of."""


def unreturned_tokens(analysis: Analysis) -> list[Unreturned]:
    """Without those that another finding explains: a dead rule, or a misspelt name."""
    returns = returns_of(analysis)
    if returns is None or not any(each.token or each.is_character or each.name for each in returns.each):
        return []  # The tokens take some other way to the parser.
    return _TokenSearch(returns).unreturned()


class _TokenSearch:
    def __init__(self, returns: Returns) -> None:
        self.returns, self.grammar, self.search = returns, returns.grammar, returns.search
        self.undeclared = returns.analysis.shared(undeclared_names)

    def unreturned(self) -> list[Unreturned]:
        returns, found = self.returns, []
        absent = [token for token in self.grammar.tokens.values() if self._is_absent(token)]
        suspects = Suspects(returns, is_open=bool(absent) and self._is_open)
        explained = {undeclared.meant for undeclared in self.undeclared}
        misspelt_rules = {undeclared.mentions[0].line for undeclared in self.undeclared}
        for index, token in enumerate(absent):
            if not explained.isdisjoint(_spellings(token)):
                continue
            suspect = suspects.of(token) if index < _MOST_SUSPECTS else None
            if suspect and suspect.cause is Cause.HIDDEN:
                found.append(Unreturned(token=token, suspect=suspect, doubt=None))
            elif not (suspect and suspect.rule.line in misspelt_rules) and not self._may_be_supplied(token):
                found.append(self._judged(token, suspect))
        if self._is_open and sum(each.suspect is None for each in found) > _MOST_WITHOUT_A_TABLE:
            # So many are the keywords of a table elsewhere.
            return [each for each in found if each.suspect]
        return found

    def _is_absent(self, token: Token) -> bool:
        returns, number = self.returns, token.number
        if number == 0 or returns.actions_returning(token) or not returns.derivations.useful_uses(token.name):
            return False
        if token.constant is None and token.character is None:
            # A string with no name has no constant: only a search of the parser's tables can return it.
            return not self._is_open
        return number is None or number >= 256 or not returns.may_return_character(number)

    def _judged(self, token: Token, suspect: Suspect | None) -> Unreturned:
        found = Unreturned(token=token, suspect=suspect, doubt=None)
        if self._unsure:
            rule = next(filter(None, self._unsure), None)
            where = f"the action on line {rule.line}" if rule else "some code"
            return found._replace(doubt=f"lexls cannot tell what {where} returns", unsure_rule=rule)
        if self.returns.has_filter:
            return found._replace(doubt="code between the scanner and the parser may supply it")
        is_passed_on = token.constant in self._passed_on
        if (suspect is None or is_passed_on) and may_hide_filter(self.returns.analysis, self.grammar):
            return found._replace(doubt="a header may put other code between the scanner and the parser")
        return found

    @cached_property
    def _unsure(self) -> list[Rule | None]:
        """Also those that return a name from a header, which may stand for any token."""
        known = {each.name for each in self.undeclared if each.is_certain} | self.grammar.builtin_constants
        return self.returns.unsure + [
            each.rule
            for each in self.returns.each
            if isinstance(each.outcome.token, Symbol) and each.token is None and each.name not in known
        ]

    @property
    def _is_open(self) -> bool:
        return bool(self._unsure) or self.returns.has_filter

    def _may_be_supplied(self, token: Token) -> bool:
        """Whether code that lexls does not follow names the token: a table, a wrapper or the parser."""
        names = [*_spellings(token), MAKER_PREFIX + token.name]
        if not self._injected.isdisjoint(names):
            return True
        return self._is_open and not (
            self._passed_on.isdisjoint(names) and self._unfollowed.isdisjoint(names)
        )

    @cached_property
    def _injected(self) -> set[str]:
        blocks = [*self.grammar.code, *self.grammar.actions]
        return self.search.words(b for b in blocks if _INJECTS.search(b.source.text, b.start, b.end))

    @cached_property
    def _unfollowed(self) -> set[str]:
        blocks: list[Span] = [*self.returns.spec.code, *(rule.action for rule in self._unsure if rule)]
        return self.search.words([*blocks, *self.grammar.code] if self.returns.has_filter else blocks)

    @cached_property
    def _passed_on(self) -> set[str]:
        """The constants that an action stores, or gives to an outside function."""
        found: set[str] = set()
        for _, outcomes in self.returns.outcomes:
            for event in (event for outcome in outcomes.each for event in outcome.events):
                if isinstance(event, Store) and not event.name.startswith(VALUE_VARIABLE):
                    found.update(_constants_in(event.value))
                elif isinstance(event, OutsideCall) and not (event.is_standard or wraps_a_token(event.name)):
                    found.update(name for argument in event.arguments for name in _constants_in(argument))
        return found


def _spellings(token: Token) -> list[str]:
    return [token.constant or token.name, token.name]


def _constants_in(value: Value) -> Iterator[str]:
    if isinstance(value, Symbol | Named):
        yield value.name
    elif isinstance(value, Unknown | Items):
        for part in (*value.parts, value.guess) if isinstance(value, Unknown) else value.values:
            yield from _constants_in(part)
