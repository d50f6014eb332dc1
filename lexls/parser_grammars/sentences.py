"""Short sentences of a grammar that pass through a given place, for examples."""

from collections.abc import Collection, Sequence
from heapq import heapify, heappop, heappush

from .derivations import Derivations
from .model import Use

_LONGEST = 40


class Sentences:
    def __init__(self, derivations: Derivations, tokens: Collection[str]) -> None:
        """The sentences hold only these tokens, beside the one that is asked for."""
        self._grammar = derivations.grammar
        self._useful = derivations.useful
        self._shortest = self._shortest_strings(tokens)
        self._contexts = self._shortest_contexts()

    def through(self, route: Sequence[Use]) -> tuple[list[str], list[str]] | None:
        """The tokens before and after the symbol at `route[0]`. Each use is of the last one's left side."""
        before: list[str] = []
        after: list[str] = []
        for use in route:
            sides = self._sides(use)
            if sides is None:
                return None
            before, after = sides[0] + before, after + sides[1]
        context = self._contexts.get(route[-1].production.left)
        return context and (context[0] + before, after + context[1])

    def _sides(self, use: Use) -> tuple[list[str], list[str]] | None:
        before = self._spelt(use.production.symbols_before(use.position))
        after = self._spelt(use.production.symbols_after(use.position))
        return None if before is None or after is None else (before, after)

    def _spelt(self, symbols: list[str]) -> list[str] | None:
        if any(symbol not in self._shortest for symbol in symbols):
            return None
        return [token for symbol in symbols for token in self._shortest[symbol]]

    def _shortest_strings(self, tokens: Collection[str]) -> dict[str, list[str]]:
        """Knuth's algorithm: a production is weighed once all of its symbols have their strings."""
        productions = self._grammar.productions
        lacking = {id(production): len(production.symbols) for production in productions}
        waiting = [(1, token, [token]) for token in tokens]
        waiting += [(0, production.left, []) for production in productions if not production.symbols]
        heapify(waiting)
        found: dict[str, list[str]] = {}
        while waiting:
            length, symbol, string = heappop(waiting)
            if symbol in found or length > _LONGEST:
                continue
            found[symbol] = string
            for production, _ in self._grammar.uses(symbol):
                lacking[id(production)] -= 1
                if not lacking[id(production)]:
                    string = [token for part in production.symbols for token in found[part]]
                    heappush(waiting, (len(string), production.left, string))
        return found

    def _shortest_contexts(self) -> dict[str, tuple[list[str], list[str]]]:
        """For each nonterminal, the fewest tokens that make a sentence around it."""
        waiting = [(0, start, list[str](), list[str]()) for start in sorted(self._grammar.starts)]
        found: dict[str, tuple[list[str], list[str]]] = {}
        while waiting:
            length, symbol, before, after = heappop(waiting)
            if symbol in found or length > _LONGEST:
                continue
            found[symbol] = before, after
            for production in self._useful.get(symbol, ()):
                for position, part in enumerate(production.parts[:_LONGEST]):
                    if part.symbol not in self._useful or part.symbol in found:
                        continue
                    if sides := self._sides(Use(production, position)):
                        left, right = before + sides[0], sides[1] + after
                        heappush(waiting, (len(left) + len(right), part.symbol, left, right))
        return found
