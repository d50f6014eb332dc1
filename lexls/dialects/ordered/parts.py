"""Builds a pattern's tree from its terminals. Every function may raise `RefusedPattern`."""

from collections.abc import Sequence
from typing import Any

from ...automata.regex import alt, concat, repeat
from ...spec.limits import MAX_EXPANSION
from ...spec.pattern import Part, PartKind
from ..grammar import Parser, UnexpectedToken
from .terminals import RefusedPattern, Remark, Terminal


class PartBuilder:
    """For a grammar whose `primary` is an `atom` or a `group`."""

    def atom(self, children: list[Terminal]) -> Part:
        atom = children[0]
        return Part(PartKind.NAME if atom.is_use else PartKind.ATOM, atom.start, atom.end, atom.value)

    def group(self, children: list[Any]) -> Part:
        opening, body, closing = children
        return Part(PartKind.GROUP, opening.start, closing.end, body.regex, (body,))


def sequence_of(items: Sequence[Part]) -> Part:
    if len(items) == 1:
        return items[0]
    regex = concat([item.regex for item in items])
    return _within_limit(Part(PartKind.SEQUENCE, items[0].start, items[-1].end, regex, tuple(items)))


def choice_of(options: Sequence[Part]) -> Part:
    if len(options) == 1:
        return options[0]
    regex = alt([option.regex for option in options])
    return _within_limit(Part(PartKind.ALTERNATION, options[0].start, options[-1].end, regex, tuple(options)))


def repeated(body: Part, quantifier: Terminal) -> Part:
    regex = repeat(body.regex, *quantifier.value)
    return _within_limit(Part(PartKind.REPEAT, body.start, quantifier.end, regex, (body,)))


def _within_limit(part: Part) -> Part:
    if part.regex.size > MAX_EXPANSION:
        message = f"written out, this is longer than the limit of {MAX_EXPANSION:,} characters"
        advice = "match with `*` or `+`, and check the length in the action"
        raise RefusedPattern(Remark(part.start, part.end, message, advice, code="limit-exceeded"))
    return part


def parse_terminals(parser: Parser, terminals: list[Terminal], text: str, quote: str) -> Any:
    """`quote` is what the dialect puts around a character to take its meaning away."""
    if not terminals:
        raise RefusedPattern(Remark(0, len(text), "there is nothing here to match"))
    try:
        return parser.parse(terminals)
    except UnexpectedToken as unexpected:
        culprit, message = _explain(terminals, unexpected.index)
        written = text[culprit.start : culprit.end]
        advice = f"write `{quote}{written}{quote}` to match the character" if len(written) == 1 else None
        raise RefusedPattern(Remark(culprit.start, culprit.end, f"`{written}` {message}", advice)) from None


def _explain(terminals: list[Terminal], index: int) -> tuple[Terminal, str]:
    """The terminal to blame, and why, when the grammar has no place for the one at `index`."""
    unclosed = []
    for terminal in terminals[:index]:
        if terminal.type == "OPEN":
            unclosed.append(terminal)
        elif terminal.type == "CLOSE":
            unclosed.pop()
    found = terminals[index] if index < len(terminals) else None
    before = terminals[index - 1] if index else None
    if found is not None:
        if found.type == "CLOSE" and not unclosed:
            return found, "closes nothing"
        if found.type == "QUANTIFIER":
            return found, "has nothing to repeat"
        if found.type == "HAT":
            return found, "can stand only at the start of a rule"
    if before is not None and before.type in ("_BAR", "HAT", "HASH"):
        return before, "needs a pattern after it"
    if found is None:
        return unclosed[-1], "is never closed"
    return found, "needs a pattern before it"
