"""The macros that a spec defines, and writing the plain ones out."""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

from .tokens import DEFINE, is_word, tokens, without_text, words

MOST_TOKENS = 5_000
"""In an action with its macros written out."""
_ONCE_OPENS, _ONCE_CLOSES = ["do", "{"], ["}", "while", "(", "0", ")"]


class Macro(NamedTuple):
    words: set[str]
    """Those in all of its definitions."""
    parameters: list[str] | None = None
    """None if it has no list of them."""
    body: list[str] | None = None
    """None unless it is plain: defined once, with no `#`, `##` or `...`."""


def macro_table(blocks: Iterable[str]) -> dict[str, Macro]:
    table: dict[str, Macro] = {}
    for block in blocks:
        for name, text in DEFINE.findall(without_text(block)) if "define" in block else ():
            if name in table:
                table[name] = Macro(words=table[name].words | words(text))
            elif "#" in text or "..." in text:
                table[name] = Macro(words=words(text))
            else:
                table[name] = _plain_macro(text)
    return table


def _plain_macro(text: str) -> Macro:
    listed, _, rest = text.partition(")") if text.startswith("(") else (None, "", text)
    body = [token for token in tokens(rest) if token != "\\"]
    if body[:2] == _ONCE_OPENS and body[-5:] == _ONCE_CLOSES:
        body = body[1:-4]
    parameters = None if listed is None else list(filter(is_word, tokens(listed)))
    return Macro(words=words(text), parameters=parameters, body=body)


def expanded(code: list[str], macros: Mapping[str, Macro]) -> list[str]:
    """The tokens with one level of these macros written out. It stops soon after `MOST_TOKENS`."""
    result: list[str] = []
    at = 0
    while at < len(code) and len(result) <= MOST_TOKENS:
        token, macro = code[at], macros.get(code[at])
        at += 1
        if macro is None or macro.body is None:
            result.append(token)
        elif macro.parameters is None:
            result += macro.body
        elif (call := _arguments(code, at)) is not None and len(call[0]) == max(len(macro.parameters), 1):
            values = dict(zip(macro.parameters, call[0], strict=False))
            result += [token for part in macro.body for token in values.get(part, [part])]
            at = call[1]
        else:
            result.append(token)
    return result


def _arguments(code: list[str], start: int) -> tuple[list[list[str]], int] | None:
    """The arguments in the parentheses that open at `start`, and the index after them."""
    arguments: list[list[str]] = [[]]
    depths = accumulate((token == "(") - (token == ")") for token in code[start:])
    for at, depth in enumerate(depths, start):
        if depth <= 0:
            return (arguments, at + 1) if at > start else None
        if depth == 1 and code[at] == ",":
            arguments.append([])
        elif at > start:
            arguments[-1].append(code[at])
    return None
