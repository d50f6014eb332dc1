"""Regular languages over bytes or Unicode, with no knowledge of files, dialects or editors.

The names exported here are public and described in docs/automata.md. The submodules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .alphabet import Alphabet
from .budget import Budget, BudgetExceeded, Cancelled
from .charset import CharSet
from .regex import Regex, alt, chars, complement, concat, literal, repeat
from .search import shortest_accepted

# Most checks write out no automaton in full, and loading `dataclasses` would add a tenth to a small one.
_LOADED_ON_USE = {
    "Dfa": "dfa",
    "Nfa": "nfa",
    "determinize": "subset",
    "minimize": "hopcroft",
    "remove_epsilon": "nfa",
    "thompson": "to_nfa",
}

if TYPE_CHECKING:
    from .dfa import Dfa
    from .hopcroft import minimize
    from .nfa import Nfa, remove_epsilon
    from .subset import determinize
    from .to_nfa import thompson
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_ON_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_LOADED_ON_USE[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Alphabet",
    "Budget",
    "BudgetExceeded",
    "Cancelled",
    "CharSet",
    "Dfa",
    "Nfa",
    "Regex",
    "alt",
    "chars",
    "complement",
    "concat",
    "determinize",
    "literal",
    "minimize",
    "remove_epsilon",
    "repeat",
    "shortest_accepted",
    "thompson",
]
