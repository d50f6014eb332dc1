"""The tokens of the Bison, yacc or CUP grammar that lies beside a spec."""

from collections.abc import Callable

from ..parser_grammars.pairing import are_named_alike
from ..spec.model import Spec
from ..spec.source import Source, Span
from .grammars import GrammarFinder


def parser_tokens(spec: Spec, read: Callable[[str], Source]) -> dict[str, Span]:
    """By the name that an action uses, where the grammar declares it."""
    found: dict[str, Span] = {}
    candidates = spec.cache.call(GrammarFinder).find(spec, None, read).candidates
    named_alike = [g for g in candidates if are_named_alike(spec.source.path, g.source.path)]
    for grammar in named_alike or candidates:
        for name, token in grammar.constants.items():
            found.setdefault(name, token.declaration)
    return found
