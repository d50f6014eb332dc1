"""How the LALR tables of a grammar are saved, and where."""

import os
from typing import TypedDict
from zlib import crc32

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
# Inside the package once installed; beside it in a checkout.
_FOLDERS = (os.path.join(_PACKAGE, "grammars"), os.path.join(os.path.dirname(_PACKAGE), "grammars"))
END = "$END"
KEEP, SPLICE, ABSENT = "keep", "splice", "absent"
"""What a rule hands on: a child, the items of a child that is a repeat, or None for a missing option."""


class Tables(TypedDict):
    checksum: int
    """Of the grammar that they were made from."""
    states: list[dict[str, int]]
    """From the start state on, for each symbol: the next state, or `~rule` to reduce by."""
    final: int
    rules: list[tuple[str, int, str | None, bool, list[tuple[str, int]]]]
    """Each one's symbol, its length, its method, whether a lone child stands for it, and what it hands on."""


def grammar_folder() -> str:
    return next(folder for folder in _FOLDERS if os.path.isdir(folder))


def tables_path(grammar_path: str) -> str:
    return grammar_path.removesuffix(".lark") + ".tables.json"


def checksum(grammar: str) -> int:
    return crc32(grammar.encode())
