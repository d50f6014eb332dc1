"""Regular languages over bytes or Unicode, with no knowledge of files, dialects or editors.

The names exported here are public and described in docs/automata.md. The submodules are private.
"""

from .alphabet import Alphabet
from .budget import Budget, BudgetExceeded, Cancelled
from .charset import CharSet
from .dfa import Dfa
from .minimize import minimize
from .nfa import Nfa, remove_epsilon
from .regex import Regex, alt, chars, complement, concat, literal, repeat
from .search import shortest_accepted
from .subset import determinize
from .thompson import thompson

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
