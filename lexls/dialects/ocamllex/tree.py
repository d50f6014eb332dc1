"""From an ocamllex pattern's terminals to its tree, by grammars/ocamllex.lark."""

from functools import cache
from itertools import pairwise
from typing import Any

from ...automata.charset import CharSet
from ...automata.regex import Alt, Chars, Regex, chars, postorder
from ...spec.pattern import Part, PartKind
from ..grammar import Parser
from ..ordered.parts import PartBuilder, choice_of, parse_terminals, repeated, sequence_of
from ..ordered.reading import ParsedPattern
from ..ordered.terminals import RefusedPattern, Remark
from .lexer import BYTES, OcamllexLexer


def parse_cut(cut: OcamllexLexer, regexes: tuple[Regex, ...], binders: frozenset[str]) -> ParsedPattern:
    """`binders` are the definitions that it uses and that have an `as`."""
    terminals = cut.with_definitions(regexes)
    try:
        head = parse_terminals(_parser(), terminals, cut.text, "'")
        has_difference = any(terminal.type == "HASH" for terminal in terminals)
        return ParsedPattern(head, _check_differences(cut, head, binders) if has_difference else ())
    except RefusedPattern as refused:
        return ParsedPattern(None, (refused.remark,))


class _OcamllexBuilder(PartBuilder):
    def start(self, children: list[Part]) -> Part:
        return children[0]

    def choice(self, options: list[Part]) -> Part:
        return choice_of(options)

    def sequence(self, items: list[Part]) -> Part:
        for item, following in pairwise(items):
            if item.kind is PartKind.OPERATION:
                message = "`#` takes all of the sequence after it, which is not a set of characters"
                raise RefusedPattern(Remark(item.start, following.end, message, "put the `#` in parentheses"))
        return sequence_of(items)

    def repeat(self, children: list[Any]) -> Part:
        return repeated(*children)

    def binding(self, children: list[Any]) -> Part:
        body, name = children
        return Part(PartKind.GROUP, body.start, name.end, body.regex, (body,))

    def difference(self, children: list[Any]) -> Part:
        kept, _, removed = children
        regex = chars(_set_of(kept) - _set_of(removed))
        return Part(PartKind.OPERATION, kept.start, removed.end, regex, (kept, removed))


@cache
def _parser() -> Parser:
    return Parser("ocamllex.lark", _OcamllexBuilder())


def _set_of(operand: Part) -> CharSet:
    members = CharSet()
    for node in postorder([operand.regex]):
        if isinstance(node, Chars) and node.charset <= BYTES:
            members |= node.charset
        elif not isinstance(node, Alt):
            raise RefusedPattern(
                Remark(operand.start, operand.end, "`#` needs a set of characters on each side")
            )
    return members


def _check_differences(cut: OcamllexLexer, head: Part, binders: frozenset[str]) -> tuple[Remark, ...]:
    remarks = []
    bindings = [use.start for use in cut.bound] + [use.start for use in cut.uses if use.name in binders]
    for part in head.walk():
        for operand in part.children if part.kind is PartKind.OPERATION else ():
            if operand.kind is PartKind.OPERATION:
                continue
            if any(operand.start <= at < operand.end for at in bindings):
                raise RefusedPattern(
                    Remark(operand.start, operand.end, "an operand of `#` cannot hold an `as`")
                )
            if isinstance(operand.regex, Alt):
                message = "older versions of ocamllex, such as 4.13, refuse alternatives beside `#`"
                remarks.append(Remark(operand.start, operand.end, message, "write one class").misread())
    return tuple(remarks)
