"""Reads an action with the spec's own steering macros written out, so that their jumps can be followed."""

from collections import Counter
from functools import lru_cache
from itertools import accumulate

from ..spec import code
from ..spec.effects import Effects
from ..spec.model import Rule, Spec

_DEEPEST = 4
_MOST_TOKENS = 5_000
_ONCE_OPENS, _ONCE_CLOSES = ["do", "{"], ["}", "while", "(", "0", ")"]

# The parameters, or None for a macro that has no list of them; and the body.
_Macro = tuple[list[str] | None, list[str]]


def inlined_effects(spec: Spec, rule: Rule) -> Effects:
    """As `Spec.effects`. Only functions, and macros that are not plain, are left as helpers."""
    effects = spec.effects(rule)
    if not effects.helpers:
        return effects
    macros, tokens = _plain_macros(tuple(block.text for block in spec.code)), code.tokens(rule.action.text)
    if "#" in tokens:  # Directives need their lines.
        return effects
    for _ in range(_DEEPEST):
        used = {name: macros[name] for name in effects.helpers if name in macros and name in tokens}
        if not used:
            break
        tokens = _expanded(tokens, used)
        if len(tokens) > _MOST_TOKENS:
            return spec.effects(rule)
        effects = spec.action_reader.effects(" ".join(tokens))
    return effects


@lru_cache(maxsize=4)
def _plain_macros(blocks: tuple[str, ...]) -> dict[str, _Macro]:
    """Those that are defined once, with no `#`, `##` or `...`."""
    defined = [macro for block in blocks for macro in code.macros(block)]
    counts, found = Counter(name for name, _ in defined), {}
    for name, text in defined:
        if counts[name] == 1 and "#" not in text and "..." not in text:
            listed, _, rest = text.partition(")") if text.startswith("(") else (None, "", text)
            body = [token for token in code.tokens(rest) if token != "\\"]
            if body[:2] == _ONCE_OPENS and body[-5:] == _ONCE_CLOSES:
                body = body[1:-4]
            found[name] = (None if listed is None else list(filter(code.is_word, code.tokens(listed))), body)
    return found


def _expanded(tokens: list[str], macros: dict[str, _Macro]) -> list[str]:
    result: list[str] = []
    at = 0
    while at < len(tokens) and len(result) <= _MOST_TOKENS:
        parameters, body = macros.get(tokens[at], (None, [tokens[at]]))
        at += 1
        if parameters is None:
            result += body
        elif (call := _arguments(tokens, at)) is not None and len(call[0]) == max(len(parameters), 1):
            values = dict(zip(parameters, call[0], strict=False))
            result += [token for part in body for token in values.get(part, [part])]
            at = call[1]
        else:
            result.append(tokens[at - 1])
    return result


def _arguments(tokens: list[str], start: int) -> tuple[list[list[str]], int] | None:
    """The arguments in the parentheses that open at `start`, and the index after them."""
    arguments: list[list[str]] = [[]]
    depths = accumulate((token == "(") - (token == ")") for token in tokens[start:])
    for at, depth in enumerate(depths, start):
        if depth <= 0:
            return (arguments, at + 1) if at > start else None
        if depth == 1 and tokens[at] == ",":
            arguments.append([])
        elif at > start:
            arguments[-1].append(tokens[at])
    return None
