"""Gives each rule the regex with which the longest match does what ocamllex's scanner does."""

from collections.abc import Sequence
from typing import NamedTuple

from ...automata.charset import END_OF_INPUT, CharSet
from ...automata.regex import Chars, Concat, Regex, Repeat, alt, char, chars, concat, difference, fold, repeat
from ...spec.cache import Cache
from ...spec.model import Rule
from ...spec.pattern import TokenKind
from .lexer import BYTES

_END = char(END_OF_INPUT)
_ANY = chars(BYTES | CharSet.of(END_OF_INPUT))
_BYTE_AFTER_END = concat([repeat(_ANY), _END, chars(BYTES), repeat(_ANY)])


def settle_regexes(rules: Sequence[Rule], shortest: bool, cache: Cache) -> None:
    """For the rules of one entry point."""
    for rule in rules:
        may_hold_end = rule.pattern.uses or any(t.kind is TokenKind.ANCHOR for t in rule.pattern.tokens)
        if rule.regex is not None and may_hold_end:
            rule.regex = cache.call(_possible_part, rule.regex)
    if shortest:
        # The scanner stops at the first match, so a rule keeps only the strings that start with no other.
        too_long = concat([alt(rule.regex for rule in rules if rule.regex is not None), repeat(_ANY, 1)])
        for rule in rules:
            rule.regex = rule.regex and difference(rule.regex, too_long)


class _Symbols(NamedTuple):
    """What a regex's strings may hold."""

    has_byte: bool
    has_end: bool
    has_byte_after_end: bool


def _possible_part(regex: Regex) -> Regex:
    """The regex without the strings that no input holds."""
    return difference(regex, _BYTE_AFTER_END) if fold(regex, _symbols).has_byte_after_end else regex


def _symbols(node: Regex, children: Sequence[_Symbols]) -> _Symbols:
    if isinstance(node, Chars):
        return _Symbols(has_byte=node is not _END, has_end=node is _END, has_byte_after_end=False)
    loops = isinstance(node, Repeat) and node.most != 1
    is_sequence = loops or isinstance(node, Concat)
    has_byte = has_end = has_byte_after_end = False
    for child in [*children, *children] if loops else children:
        has_byte_after_end |= child.has_byte_after_end or (is_sequence and has_end and child.has_byte)
        has_byte |= child.has_byte
        has_end |= child.has_end
    return _Symbols(has_byte, has_end, has_byte_after_end)
