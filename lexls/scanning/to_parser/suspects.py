"""Guesses which rule was meant to return a token that none does."""

from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ...parser_grammars.model import Token
from ...spec.model import Rule
from ...spec.source import Span
from ...spec.trees import Constant, Identifier, Leave, LeaveKind, Member, walk
from .returns import MAKER_PREFIX, Returned, Returns
from .texts import SAMPLE_TEXTS, likely_texts, rules_taking, takes_any_character


class Cause(Enum):
    HIDDEN = auto()
    """The rule returns the token's name, but that is a condition's too."""
    NOT_RETURNED = auto()
    """The rule's action names the token, but does not return it."""
    NO_TOKEN = auto()
    """The rule takes the token's text, and returns nothing."""
    OTHER_TOKEN = auto()
    """The rule takes the token's text, and returns another token."""
    BARE_NUMBER = auto()
    """The rule takes the token's text, and returns a number that is no token's."""
    SAME_AS_NEIGHBOUR = auto()
    """The rule returns the same token as the one beside it."""


class Suspect(NamedTuple):
    rule: Rule
    cause: Cause
    mention: Span | None = None
    """Where its action names the token, or the other token."""
    other: Token | None = None
    """What it returns instead."""
    text: str | None = None
    """A text that the rule takes, and that the token seems to stand for."""


class Suspects:
    def __init__(self, returns: Returns, is_open: bool) -> None:
        """`is_open`: the token may reach the parser in a way that lexls does not follow."""
        self.returns, self.grammar, self.search = returns, returns.grammar, returns.search
        self._is_open, self._fuel = is_open, returns.analysis.fuel()

    def of(self, token: Token) -> Suspect | None:
        if suspect := self._hidden(token) or self._naming(token):
            return suspect
        for text in likely_texts(token):
            for rule in rules_taking(self.returns.analysis, text, self._fuel):
                if suspect := self._taking(token, rule, text):
                    return suspect
        return None if self._is_open or token.character is not None else self._copied_lines.get(token.name)

    def _hidden(self, token: Token) -> Suspect | None:
        name = token.constant or ""
        for body in self.search.actions_naming(name) if name in self.returns.spec.conditions else ():
            for node in body.compiled_nodes():
                if isinstance(node, Leave) and node.kind is LeaveKind.RETURN and body.rule:
                    for part in walk(node):
                        if isinstance(part, Identifier) and part.name == name:
                            return Suspect(rule=body.rule, cause=Cause.HIDDEN, mention=body.span(part))
        return None

    def _naming(self, token: Token) -> Suspect | None:
        name = token.constant or token.name
        for spelling in (name, MAKER_PREFIX + token.name):
            if rule := self._silent_rules_by_word.get(spelling):
                mention = self.search.mentions(spelling, [rule.action])[0]
                has_other_uses = token.character is not None or name in self.returns.spec.conditions
                statement = self.search.value_statement_at(rule, mention)
                if not has_other_uses or isinstance(statement, Constant | Member):
                    return Suspect(rule=rule, cause=Cause.NOT_RETURNED, mention=mention)
        return None

    def _taking(self, token: Token, rule: Rule, text: str) -> Suspect | None:
        """A rule for names takes a keyword's text too, but was not meant for it."""
        takes_any = takes_any_character(self.returns.analysis, rule)
        is_meant = not takes_any and (text in SAMPLE_TEXTS or bool(rule.regex and rule.regex.longest))
        is_lost_character = token.character is not None and not self._is_open
        if rule in self.returns.unsure or not (is_meant or is_lost_character):
            return None
        returned = self.returns.by(rule)
        if not returned:
            outcomes = self.returns.behaviour.outcomes(rule).each
            has_other_use = self._is_open or any(each.changes or each.moves_input for each in outcomes)
            is_inside = self.returns.spec.initial not in rule.conditions
            return None if has_other_use or is_inside else Suspect(rule=rule, cause=Cause.NO_TOKEN, text=text)
        if is_meant and all(each.token is None and type(each.outcome.token) is int for each in returned):
            return None if self._is_open else Suspect(rule=rule, cause=Cause.BARE_NUMBER, text=text)
        other = returned[0].token
        if other is None or any(each.token is not other for each in returned):
            return None
        is_repeated = self.returns.actions_returning(other) > 1
        if self._is_open and (not is_repeated or text in SAMPLE_TEXTS or (text.isalpha() and len(text) < 2)):
            return None  # It is likelier to be a keyword in a table elsewhere.
        is_spare = is_repeated or not self.grammar.uses(other.name)
        if not is_spare and not is_lost_character:
            return None
        mention = self._mention(returned[0]) if is_spare and is_meant else None
        return Suspect(rule=rule, cause=Cause.OTHER_TOKEN, mention=mention, other=other, text=text)

    def _mention(self, returned: Returned) -> Span | None:
        rule, name = returned.rule, returned.name
        mentions = self.returns.mentions(rule, name) if rule and name else []
        return mentions[0] if len(mentions) == 1 else None

    @cached_property
    def _silent_rules_by_word(self) -> dict[str, Rule]:
        """Of the rules that return nothing, the first whose action holds each word."""
        silent = [rule for rule in self.search.own_actions if not self.returns.by(rule)]
        return {word: rule for rule in reversed(silent) for word in self.search.words([rule.action])}

    @cached_property
    def _copied_lines(self) -> dict[str, Suspect]:
        """A rule that repeats its neighbour's token, by the token that is declared beside that one."""
        after = dict(pairwise(self.grammar.tokens))
        before = {second: first for first, second in after.items()}
        named = [each for each in self.returns.each if each.rule and not each.rule.shares_action]
        found: dict[str, Suspect] = {}
        for first, second in pairwise(named):
            if first.token and first.token is second.token and first.rule is not second.rule:
                for beside, copy in ((after, second), (before, first)):
                    if copy.rule and first.token.name in beside:
                        suspect = Suspect(rule=copy.rule, cause=Cause.SAME_AS_NEIGHBOUR, other=first.token)
                        found.setdefault(beside[first.token.name], suspect)
        return found
