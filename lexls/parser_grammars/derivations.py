"""What a grammar's sentences can hold: which productions count, and which tokens stand side by side."""

from collections.abc import Callable, Iterable
from functools import cached_property

from .model import ERROR_TOKEN, Grammar, Production, Use


class Derivations:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar

    @cached_property
    def useful(self) -> dict[str, list[Production]]:
        """The productions that take part in some sentence, by their left side."""
        grammar = self.grammar
        complete = self._deriving({*grammar.tokens, *grammar.builtin_constants, ERROR_TOKEN})
        by_left: dict[str, list[Production]] = {}
        for production in grammar.productions:
            if complete.issuperset(production.symbols):
                by_left.setdefault(production.left, []).append(production)
        reached: dict[str, list[Production]] = {}
        waiting = list(grammar.starts)
        while waiting:
            symbol = waiting.pop()
            if symbol in by_left and symbol not in reached:
                reached[symbol] = by_left[symbol]
                waiting += [inner for production in by_left[symbol] for inner in production.symbols]
        return reached

    @cached_property
    def nullable(self) -> set[str]:
        """The nonterminals that can stand for no token at all."""
        return self._deriving(())

    def useful_uses(self, symbol: str) -> list[Use]:
        return [use for use in self.grammar.uses(symbol) if id(use.production) in self._useful_ids]

    def side_by_side(self, first: str, second: str) -> Use | None:
        """The place of a symbol that can start with the token `second`, straight after the token `first`."""
        starts = self._enclosing(second, lambda use: use.production.symbols_before(use.position))
        for symbol in self._enclosing(first, lambda use: use.production.symbols_after(use.position)):
            for production, position in self.useful_uses(symbol):
                for later in range(position + 1, len(production.parts)):
                    following = production.parts[later].symbol
                    if following in starts:
                        return Use(production, later)
                    if following is not None and following not in self.nullable:
                        break
        return None

    @cached_property
    def _useful_ids(self) -> set[int]:
        return {id(production) for productions in self.useful.values() for production in productions}

    def _enclosing(self, token: str, beside: Callable[[Use], list[str]]) -> list[str]:
        """The token, then the nonterminals that can derive it with nothing `beside` it, nearest first."""
        found, seen = [token], {token}
        for symbol in found:
            for use in self.useful_uses(symbol):
                left = use.production.left
                if left not in seen and self.nullable.issuperset(beside(use)):
                    seen.add(left)
                    found.append(left)
        return found

    def _deriving(self, tokens: Iterable[str]) -> set[str]:
        """The symbols that derive some string of these tokens."""
        found = set(tokens)
        lacking = {id(p): sum(s not in found for s in p.symbols) for p in self.grammar.productions}
        waiting = [p.left for p in self.grammar.productions if not lacking[id(p)]]
        while waiting:
            symbol = waiting.pop()
            if symbol not in found:
                found.add(symbol)
                for production, _ in self.grammar.uses(symbol):
                    lacking[id(production)] -= 1
                    if not lacking[id(production)]:
                        waiting.append(production.left)
        return found
