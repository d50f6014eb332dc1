"""Parses the tokens of one pattern into a tree of parts, each with its language."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from ...automata.regex import alt, complement, concat, repeat, up_to
from ...spec.limits import MAX_EXPANSION, MAX_NESTING
from ...spec.pattern import Part, PartKind
from ..grammar import Parser, UnexpectedToken
from .atoms import Macros, Mode, atom_regex, line_end
from .lexemes import LexedPattern, Lexeme
from .notation import Mistake, must_escape

_END = Lexeme("_END", 0, 0, None)
_CLASS_ATOMS = ("class", "named", "dot")
_ANCHORS = {
    "HAT": "`^` can only come first in a rule",
    "DOLLAR": "`$` can only come last in a rule, outside parentheses",
    "_SLASH": "a rule can have only one `/`, outside parentheses",
}


class Tree(NamedTuple):
    head: Part
    tail: Part | None = None
    at_line_start: bool = False


class _Builder:
    """One method for each rule of grammars/jflex.lark. `_prepared` gives the tokens their values."""

    def start(self, children: list[Any]) -> Tree:
        hat, head, tail = children
        return Tree(head, tail, hat is not None)

    def context(self, children: list[Any]) -> Part:
        return self.sequence([c.value if isinstance(c, Lexeme) else c for c in children if c is not None])

    def choice(self, parts: list[Part]) -> Part:
        regex = alt([part.regex for part in parts])
        return Part(PartKind.ALTERNATION, parts[0].start, parts[-1].end, regex, tuple(parts))

    def sequence(self, parts: list[Part]) -> Part:
        if len(parts) == 1:
            return parts[0]
        regex = concat([part.regex for part in parts])
        return Part(PartKind.SEQUENCE, parts[0].start, parts[-1].end, regex, tuple(parts))

    def complement(self, children: list[Any]) -> Part:
        sign, body = children
        return Part(PartKind.OPERATION, sign.start, body.end, complement(body.regex), (body,))

    def up_to(self, children: list[Any]) -> Part:
        sign, body = children
        return _bounded(
            Part(PartKind.OPERATION, sign.start, body.end, up_to(body.regex, sign.value), (body,))
        )

    def repeat(self, children: list[Any]) -> Part:
        body, sign = children
        return _bounded(Part(PartKind.REPEAT, body.start, sign.end, repeat(body.regex, *sign.value), (body,)))

    def atom(self, children: list[Any]) -> Any:
        return children[0].value

    def group(self, children: list[Any]) -> Part:
        opening, body, closing = children
        return Part(PartKind.GROUP, opening.start, closing.end, body.regex, (body,))


@cache
def _parser() -> Parser:
    return Parser("jflex.lark", _Builder())


def parse_tree(text: str, cut: LexedPattern, mode: Mode, macros: Macros, in_rule: bool) -> Tree:
    """Raises `Mistake`."""
    if cut.mistake is not None:
        raise cut.mistake
    check_shape(text, cut.lexemes, in_rule)
    tree = build_tree(text, [_prepared(lexeme, mode, macros) for lexeme in cut.lexemes])
    if tree.tail is not None and tree.head.regex.nullable:
        advice = "make it take at least one character, as with `+` in place of `*`"
        raise Mistake(tree.head.start, tree.head.end, "the part before a lookahead can be empty", advice)
    return tree


def build_tree(text: str, tokens: list[Lexeme]) -> Tree:
    """From terminals whose values are ready. Raises `Mistake`."""
    if len(tokens) == 1 and tokens[0].type == "ATOM":
        return Tree(_bounded(tokens[0].value))
    try:
        tree: Tree = _parser().parse([*tokens, _END])
    except UnexpectedToken as failure:
        raise _explain(text, tokens, min(failure.index, len(tokens))) from None
    _bounded(tree.head)
    if tree.tail is not None:
        _bounded(tree.tail)
    return tree


def is_class(cut: LexedPattern, macros: Macros) -> bool:
    """Whether a pattern with no mistakes is one class, perhaps in parentheses or under another name."""
    only, *others = (lexeme for lexeme in cut.lexemes if lexeme.type not in ("OPEN", "CLOSE"))
    if only.type == "macro":
        return not others and only.value.name in macros and macros[only.value.name].is_class
    return not others and only.type in _CLASS_ATOMS


def _prepared(lexeme: Lexeme, mode: Mode, macros: Macros) -> Lexeme:
    type, start, end, value = lexeme
    if type == "UP_TO":
        return Lexeme(type, start, end, mode.alphabet_size)
    if type == "DOLLAR":
        return Lexeme(type, start, end, Part(PartKind.ATOM, start, end, line_end(mode)))
    if type.isupper():
        return lexeme
    kind = PartKind.NAME if type == "macro" else PartKind.ATOM
    if type == "class" and value[-1].operator:
        kind = PartKind.OPERATION
    return Lexeme("ATOM", start, end, Part(kind, start, end, atom_regex(lexeme, mode, macros)))


def _bounded(part: Part) -> Part:
    if part.regex.size > MAX_EXPANSION:
        message = f"written out in full, this is longer than the limit of {MAX_EXPANSION:,} characters"
        advice = "use `*` or `+` in place of large counts and of macros that repeat each other"
        raise Mistake(part.start, part.end, message, advice, code="limit-exceeded", needs_rule=True)
    return part


def check_shape(text: str, lexemes: Sequence[Lexeme], in_rule: bool) -> None:
    """What the grammar does not say: that anchors are for rules, and how deep a pattern may be."""
    depth = operators = 0
    for type, start, end, _ in lexemes:
        if type in _ANCHORS and not in_rule:
            raise must_escape(
                text[start], start, f"`{text[start]}` has a meaning only in a rule, not in a macro"
            )
        depth += (type == "OPEN") - (type == "CLOSE")
        operators = operators + 1 if type in ("QUANTIFIER", "NOT", "UP_TO") else 0
        if max(depth, operators) > MAX_NESTING:
            message = f"the pattern is nested more than {MAX_NESTING:,} deep"
            raise Mistake(start, end, message, code="limit-exceeded")


def _explain(text: str, tokens: Sequence[Lexeme], index: int) -> Mistake:
    """Why the grammar has no place for the token at `index`, which may be the end."""
    found = tokens[index] if index < len(tokens) else Lexeme("_END", len(text), len(text))
    before = tokens[index - 1] if index else Lexeme("", 0, 0)
    sign, previous_sign = text[found.start : found.end], text[before.start : before.end]
    opened = []
    for token in tokens[:index]:
        if token.type == "OPEN":
            opened.append(token)
        elif token.type == "CLOSE":
            opened.pop()
    if before.type == "DOLLAR":
        return must_escape("$", before.start, _ANCHORS["DOLLAR"])
    if before.type in ("NOT", "UP_TO", "_SLASH") or (before.type == "HAT" and found.type == "_END"):
        return must_escape(previous_sign, before.start, f"`{previous_sign}` needs a pattern after it")
    if found.type == "CLOSE" and not opened:
        return must_escape(")", found.start, "this `)` closes nothing")
    if found.type == "_END" and opened:
        advice = "close it with `)`, or write `\\(` for the character itself"
        return Mistake(opened[-1].start, opened[-1].end, "this `(` is never closed", advice)
    if found.type == "QUANTIFIER":
        message = f"`{sign}` has nothing before it to repeat"
        return must_escape(sign, found.start, message) if len(sign) == 1 else Mistake(*found[1:3], message)
    if found.type == "HAT" or (found.type in _ANCHORS and before.type in ("ATOM", "CLOSE", "QUANTIFIER")):
        return must_escape(sign, found.start, _ANCHORS[found.type])
    if found.type in _ANCHORS:
        return must_escape(sign, found.start, f"`{sign}` needs a pattern before it")
    advice = 'for the empty string, write `""`; to make a part optional, put `?` after it'
    if before.type == "_BAR":
        return Mistake(before.start, before.end, "this `|` has nothing after it", advice)
    if found.type == "_BAR":
        return Mistake(found.start, found.end, "this `|` has nothing before it", advice)
    if found.type == "CLOSE":
        return Mistake(before.start, found.end, "there is nothing between these parentheses", advice)
    return Mistake(0, len(text), "a pattern is missing")
