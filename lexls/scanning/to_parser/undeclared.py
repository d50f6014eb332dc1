"""Names that a scanner returns, and that its grammar does not declare."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...regexes import lazy_regex
from ...spec.code_search import text_before
from ...spec.misspelling import near_miss
from ...spec.model import Rule
from ...spec.source import Span
from ...spec.wording import nearest
from ..evaluator.values import Symbol, is_constant_name
from .returns import MAKER_PREFIX, Returned, Returns, returns_of
from .surroundings import unseen_imports

_QUALIFIER = lazy_regex(rf"(?:\w+\s*(?:\.|::)\s*|{MAKER_PREFIX})?\Z")
_STANDARD_NAME = lazy_regex(r"(?:EXIT|YY)_\w+|\w+_(?:MIN|MAX)|E(?:INVAL|NOMEM|RANGE|IO)|errno|yy\w+")
_MOST_GUESSES = 50


class Undeclared(NamedTuple):
    name: str
    mentions: list[Span]
    """Where actions spell it, or the whole action if a macro pastes it together."""
    meant: str | None
    """The nearest name that the grammar declares."""
    is_certain: bool
    """If not, a header may define it."""


def undeclared_names(analysis: Analysis) -> list[Undeclared]:
    returns = returns_of(analysis)
    return _NameSearch(returns).undeclared() if returns else []


class _NameSearch:
    def __init__(self, returns: Returns) -> None:
        self.returns, self.grammar, self.search = returns, returns.grammar, returns.search

    def undeclared(self) -> list[Undeclared]:
        by_name: dict[str, list[tuple[Rule, Returned]]] = {}
        for each in self.returns.each:
            if each.rule and each.name and each.token is None and isinstance(each.outcome.token, Symbol):
                by_name.setdefault(each.name, []).append((each.rule, each))
        names = [name for name in by_name if not self._is_defined(name)]
        found = (self._judged(name, by_name[name]) for name in names[:_MOST_GUESSES])
        return [undeclared for undeclared in found if undeclared]

    def _is_defined(self, name: str) -> bool:
        if name in self.grammar.builtin_constants or _STANDARD_NAME.fullmatch(name):
            return True
        return self.search.defines(name) or name in self._words_outside_rules

    def _judged(self, name: str, returners: list[tuple[Rule, Returned]]) -> Undeclared | None:
        rules = {rule.action: rule for rule, _ in returners}.values()
        mentions = [span for rule in rules for span in self.returns.mentions(rule, name) or [rule.action]]
        qualifier, is_made = _qualifier(mentions[0]), returners[0][1].is_made
        declared = {token.name if is_made else key: token for key, token in self.grammar.constants.items()}
        absent = [key for key, token in declared.items() if not self.returns.actions_returning(token)]
        if qualifier and not is_made and qualifier not in self._qualifiers:
            return None  # It is a member of some other class.
        # A name that is one slip from a token that is needed, and missing, is no coincidence.
        meant = near_miss(name, absent) or _same_but_for_prefix(name, absent)
        is_slip = meant is not None and is_constant_name(name) == is_constant_name(meant)
        if is_made or qualifier or not unseen_imports(self.returns.analysis):
            meant = meant or near_miss(name, declared) or nearest(name, absent)
            return Undeclared(name=name, mentions=mentions, meant=meant, is_certain=True)
        meant = meant or near_miss(name, declared)
        if meant is None:
            return None
        is_certain = is_slip and near_miss(name, absent) is not None
        return Undeclared(name=name, mentions=mentions, meant=meant, is_certain=is_certain)

    @cached_property
    def _words_outside_rules(self) -> set[str]:
        """A name that stands there may be declared in a way that lexls does not read."""
        return self.search.words([*self.returns.spec.code, *self.grammar.code])

    @cached_property
    def _qualifiers(self) -> set[str]:
        """What stands before the names of declared tokens, as `sym.` does."""
        found = {f"{self.grammar.settings.get('class', '')}Sym.", "sym."}
        for each in self.returns.each:
            if each.rule and each.name and each.token:
                found.update(map(_qualifier, self.returns.mentions(each.rule, each.name)))
        return found


def _qualifier(mention: Span) -> str:
    found = _QUALIFIER.search(text_before(mention))
    return "".join(found[0].split()) if found else ""


def _same_but_for_prefix(name: str, known: Collection[str]) -> str | None:
    alike = [other for other in known if other.endswith(f"_{name}") or name.endswith(f"_{other}")]
    return alike[0] if len(alike) == 1 else None
