"""From a pattern's terminals to its tree, by grammars/flex.lark."""

from functools import cache
from typing import Any, NamedTuple

from ...automata.regex import alt, char, chars, concat, repeat
from ...spec.limits import MAX_EXPANSION
from ...spec.pattern import Part, PartKind
from ..grammar import Parser, UnexpectedToken
from .characters import Bracket, Mistake
from .lexer import Lexeme, too_large


class Tree(NamedTuple):
    head: Part
    tail: Part | None
    at_line_start: bool


def build_tree(lexemes: list[Lexeme], alphabet_size: int) -> Tree:
    """Raises `Mistake`."""
    if len(lexemes) == 1 and lexemes[0].type == "ATOM":
        return Tree(lexemes[0].value, None, False)
    try:
        tree: Any = _parser(alphabet_size).parse(lexemes)
    except UnexpectedToken as unexpected:
        raise _explain(lexemes, unexpected.index) from None
    assert isinstance(tree, Tree)
    return tree


class _Builder:
    def __init__(self, alphabet_size: int) -> None:
        self._alphabet_size = alphabet_size

    def start(self, children: list[Any]) -> Tree:
        line_start, head, tail = children
        return Tree(head, tail, line_start is not None)

    def context(self, children: list[Any]) -> Part:
        last = children[-1]
        return last if isinstance(last, Part) else Part(PartKind.ATOM, last.start, last.end, char("\n"))

    def alternation(self, children: list[Any]) -> Part:
        options = tuple(children[::2])
        regex = alt([option.regex for option in options])
        return _checked(Part(PartKind.ALTERNATION, options[0].start, options[-1].end, regex, options))

    def sequence(self, children: list[Any]) -> Part:
        items: list[Part] = []
        for child in children:
            if isinstance(child, Part):
                items.append(child)
            else:
                items = [self.repeat([self.sequence(items), child])]
        if len(items) == 1:
            return items[0]
        regex = concat([item.regex for item in items])
        return _checked(Part(PartKind.SEQUENCE, items[0].start, items[-1].end, regex, tuple(items)))

    def atom(self, children: list[Lexeme]) -> Any:
        return children[0].value

    def group(self, children: list[Any]) -> Part:
        opening, body, closing = children
        return Part(PartKind.GROUP, opening.start, closing.end, body.regex, (body,))

    def repeat(self, children: list[Any]) -> Part:
        body, bounds = children
        return _checked(
            Part(PartKind.REPEAT, body.start, bounds.end, repeat(body.regex, *bounds.value), (body,))
        )

    def classes(self, children: list[Lexeme]) -> list[Lexeme]:
        return children

    def class_atom(self, children: list[list[Lexeme]]) -> Part:
        lexemes, size = children[0], self._alphabet_size
        operands = tuple(
            Part(PartKind.ATOM, c.start, c.end, chars(c.value.matched(size))) for c in lexemes[::2]
        )
        if len(operands) == 1:
            return operands[0]
        result: Bracket = lexemes[0].value
        for operator, operand in zip(lexemes[1::2], lexemes[2::2], strict=True):
            if operator.value == "-":
                result = Bracket(result.matched(size) - operand.value.matched(size), False)
            else:  # flex's union overlooks a `^` on either side.
                result = Bracket(result.listed | operand.value.listed, False)
        return Part(PartKind.OPERATION, lexemes[0].start, lexemes[-1].end, chars(result.listed), operands)


@cache
def _parser(alphabet_size: int) -> Parser:
    return Parser("flex.lark", _Builder(alphabet_size))


def _checked(part: Part) -> Part:
    if part.regex.size > MAX_EXPANSION:
        raise too_large(part.start, part.end)
    return part


def _explain(lexemes: list[Lexeme], index: int) -> Mistake:
    """Name the mistake behind a token that the grammar had no place for."""
    found = lexemes[index] if index < len(lexemes) else None
    before = lexemes[index - 1] if index else None
    unclosed = []
    for lexeme in lexemes[:index]:
        if lexeme.type == "OPEN":
            unclosed.append(lexeme)
        elif lexeme.type == "CLOSE":
            unclosed.pop()

    def at(lexeme: Lexeme, message: str, character: str = "") -> Mistake:
        advice = f'write `"{character}"` to match the character' if character else None
        return Mistake(lexeme.start, lexeme.end, message, advice)

    kind, previous = found.type if found else "END", before.type if before else "START"
    for near in (found, before):
        if near is not None and near.type == "CLASS_OPERATOR":
            return at(near, "`{-}` and `{+}` need a bracketed class on each side")
    if found is not None:
        if kind == "CLOSE" and not unclosed:
            return at(found, "this `)` closes nothing", ")")
        if kind in ("REPEAT", "POSIX_REPEAT"):
            return at(found, "there is nothing here to repeat; to match the character, put it in quotes")
        if kind == "LINE_START":
            return at(found, "a definition that starts with `^` can stand only at the start of a rule")
        if kind == "SLASH" and unclosed:
            return at(found, "`/` starts trailing context, which cannot stand inside parentheses", "/")
        if kind in ("SLASH", "LINE_END") and any(lexeme.type == "SLASH" for lexeme in lexemes[:index]):
            return at(found, "a rule can have only one `/` or `$`", "/" if kind == "SLASH" else "$")
    if kind in ("END", "LINE_END") and unclosed:
        return at(unclosed[-1], "this `(` is never closed", "(")
    if before is not None and previous in ("BAR", "SLASH", "LINE_START"):
        character = {"BAR": "|", "SLASH": "/", "LINE_START": "^"}[previous]
        return at(before, f"`{character}` needs a pattern after it", character)
    if found is None:
        return Mistake(0, 1, "the pattern is empty")
    if kind == "CLOSE":
        return at(found, 'the parentheses are empty; `""` matches the empty string')
    character = {"BAR": "|", "SLASH": "/"}.get(kind, "$")
    return at(found, f"`{character}` needs a pattern before it", character)
