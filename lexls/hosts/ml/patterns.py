"""ML's own patterns and literals, as runs of words: what they bind, and which values they fit."""

from collections.abc import Sequence

from ...spec.trees import Aggregate, Case, Char, Constant, Identifier, Node, Opaque, OpaqueKind
from .tokens import MlWord, WordKind, literal_text

OPENERS = frozenset({"(", "[", "{", "[|", "[@", "[@@", "[@@@"})
CLOSERS = frozenset({")", "]", "}", "|]"})
_MOST_DIGITS = 30


def literal(word: MlWord) -> Node:
    if word.kind is WordKind.NUMBER:
        digits = word.text.replace("~", "-").replace("_", "")
        try:
            value = int(digits[:_MOST_DIGITS], 10 if digits.lstrip("-").isdigit() else 0)
        except ValueError:
            return Opaque(OpaqueKind.VALUE, word.text, start=word.start, end=word.end)
        return Constant(value, word.start, word.end)
    text = literal_text(word.text)
    is_character = word.kind is WordKind.CHARACTER and text
    return Constant(Char(ord(text[-1])) if is_character else text, word.start, word.end)


def parameter_names(words: Sequence[MlWord]) -> list[str | None]:
    """A name for each argument, as `flatten` counts them. None for one that is a pattern."""
    names: list[str | None] = []
    for group in _groups(words):
        inner = group[1:-1] if group[0].text == "(" else group
        names += [variable_of(_split(item, "as")[0] or item) for item in _split(inner, ",") if item]
    return names


def dereferenced(words: Sequence[MlWord]) -> dict[str, str]:
    """For each `cell as ref contents` among the parameters, the name of the cell by that of the contents."""
    texts = [word.text for word in words]
    return {
        texts[at + 2]: texts[at - 1] for at in range(1, len(texts) - 2) if texts[at : at + 2] == ["as", "ref"]
    }


def variable_of(pattern: Sequence[MlWord]) -> str | None:
    """The name, if the pattern is just a variable, with or without a type."""
    while len(pattern) > 2 and pattern[0].text == "(" and len(_groups(pattern)) == 1:
        pattern = pattern[1:-1]
    is_alone = len(pattern) == 1 or pattern[1].text == ":"
    return pattern[0].text if is_alone and _is_variable(pattern[0]) else None


def bound_names(pattern: Sequence[MlWord]) -> list[str]:
    return list(dict.fromkeys(word.text for word in pattern if _is_variable(word)))


def _is_variable(word: MlWord) -> bool:
    text = word.text
    is_plain = word.kind is WordKind.NAME and (text[0].islower() or text[0] == "_") and "." not in text
    return is_plain and text not in ("_", "true", "false", "nil", "ref")


def _groups(words: Sequence[MlWord]) -> list[Sequence[MlWord]]:
    """Each word outside brackets, and each pair of brackets with what it holds."""
    groups, start, depth = [], 0, 0
    for index, word in enumerate(words):
        if word.kind is WordKind.MARK:
            depth += (word.text in OPENERS) - (word.text in CLOSERS)
        if depth <= 0:
            groups.append(words[start : index + 1])
            start = index + 1
    return groups


def _split(words: Sequence[MlWord], separator: str) -> list[list[MlWord]]:
    items: list[list[MlWord]] = [[]]
    for group in _groups(words):
        if group[0].text == separator:
            items.append([])
        else:
            items[-1] += group
    return items


def case_values(pattern: Sequence[MlWord]) -> tuple[Node, ...] | None:
    """None if it cannot be told whether the pattern fits."""
    while len(pattern) > 2 and pattern[0].text == "(" and len(_groups(pattern)) == 1:
        pattern = pattern[1:-1]
    values: list[Node] = []
    for option in _split(pattern, "|"):
        if (
            len(option) == 3
            and option[1].text == ".."
            and option[0].kind is WordKind.CHARACTER is option[2].kind
        ):
            values.append(Aggregate((literal(option[0]), literal(option[2]))))
        elif len(option) != 1 or option[0].kind is WordKind.MARK:
            return None
        elif (word := option[0]).text == "_" or _is_variable(word):
            return ()
        elif word.text in ("true", "false"):
            values.append(Constant(int(word.text == "true"), word.start, word.end))
        elif word.kind is WordKind.NAME:
            if word.text == "nil":
                return None
            constructor = word.text.removeprefix("`").rpartition(".")[2]
            values.append(Identifier(constructor, word.start, word.end))
        else:
            values.append(literal(word))
    return tuple(values)


def is_unsure(case: Case) -> bool:
    return any(isinstance(value, Opaque) for value in case.values)
