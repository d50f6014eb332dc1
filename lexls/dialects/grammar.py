"""Loads the lark grammars. Each front end cuts its own tokens, since those depend on context."""

import os
from collections.abc import Iterable, Iterator
from typing import Any

from lark import Lark, Transformer
from lark.lexer import Lexer

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
# Inside the package once installed; beside it in a checkout.
_FOLDERS = (os.path.join(_PACKAGE, "grammars"), os.path.join(os.path.dirname(_PACKAGE), "grammars"))


class _ReadyTokens(Lexer):
    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, tokens: Iterable[Any]) -> Iterator[Any]:  # type: ignore[override]
        return iter(tokens)


def load_parser(name: str, builder: Transformer[Any, Any], start: str | list[str] = "start") -> Lark:
    """An LALR parser whose `parse` takes tokens: objects with a `type` that the grammar declares."""
    folder = next(folder for folder in _FOLDERS if os.path.isdir(folder))
    with open(os.path.join(folder, name), encoding="utf-8") as file:
        return Lark(file.read(), parser="lalr", lexer=_ReadyTokens, transformer=builder, start=start)
