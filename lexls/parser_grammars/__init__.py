"""The parser's grammar, in bison, yacc or CUP: which tokens it declares and uses, and their values.

Text goes in and records come out. Reading never raises: it gives what it could read, and a `fault`.
"""

from ..spec.source import Source
from .model import Grammar

BISON_SUFFIXES = (".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc", ".bison")
CUP_SUFFIXES = (".cup",)


def read_grammar(source: Source) -> Grammar:
    """A file that is not named like a CUP grammar is taken for bison's."""
    if source.path.lower().endswith(CUP_SUFFIXES):
        from .cup import read_cup

        return read_cup(source)
    from .bison import read_bison

    return read_bison(source)
