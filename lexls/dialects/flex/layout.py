"""Remembers how the rules are laid out, piece by piece, so that an edit reads only its own piece again.

Only *plain* rules are remembered: those in which nothing is wrong or odd, so that how one reads depends on
no text but its own. `rules` reads all else in place.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...spec.cache import Cache
from ...spec.limits import MAX_RULES
from ...spec.model import Name, Prefix
from ...spec.source import Source, Span
from ...tuning import lazy_regex
from .actions import action_extent
from .lexer import Lexed, pattern_end
from .lines import NAME, after_blanks, next_line
from .options import Mode

# A guess at where a rule starts. If it is wrong, the rule above it is not remembered.
_PIECE_START = lazy_regex(r"""\n(?=[<"\[]|\{\w|[ \t]{1,8}+<\w)""")
_RULE_START = lazy_regex(
    rf"(?:[ \t]*+\r?\n)*+[ \t]*+(?P<prefix><(?:\*|{NAME}(?:,{NAME})*+)>|)"
    rf"(?=\{{{NAME}\}}|[^\s{{}}<%/(]|\([^?])"
)
_NAME = lazy_regex(NAME)


class PlainRule(NamedTuple):
    """Its offsets count from the start of its line, or of the blank lines above that."""

    start: int
    names: tuple[str, ...]
    """Those in its list of conditions, which has one comma between each two."""
    pattern_start: int
    pattern_end: int
    lexed: Lexed
    action_start: int
    code: str
    end: int
    """Past the line end after the action."""


def plain_rules(text: str, start: int, end: int, mode: Mode, cache: Cache) -> dict[int, PlainRule]:
    """By where it starts, each plain rule between the offsets. Lines inside code may pass for some."""
    found: dict[int, PlainRule] = {}
    for first, rules in cache.call(_Pieces, mode).of(text[start:end], cache):
        if len(found) > MAX_RULES:
            break
        for offset, rule in rules:
            found[start + first + offset] = rule
    return found


def plain_prefix(source: Source, names: tuple[str, ...], start: int, end: int) -> Prefix:
    """That of a plain rule, between these offsets."""
    written, at = [], start + 1
    for name in names:
        written.append(Name(name, Span(source, at, at + len(name))))
        at += len(name) + 1
    return Prefix(Span(source, start, end), tuple(written), not names)


class _Pieces:
    """Those of the latest version. The text is cut again only between the first change and the last."""

    def __init__(self, mode: Mode) -> None:
        self._mode = mode
        self._pieces: list[tuple[str, list[tuple[int, PlainRule]]]] = []

    def of(self, text: str, cache: Cache) -> Iterator[tuple[int, list[tuple[int, PlainRule]]]]:
        """The offset of each piece, and its rules."""
        pieces, start, end = self._pieces, 0, len(text)
        first, last = 0, len(pieces)
        while first < last and text.startswith(pieces[first][0], start):
            start, first = start + len(pieces[first][0]), first + 1
        if first:  # Whether it ends there depends on what follows.
            start, first = start - len(pieces[first - 1][0]), first - 1
        while last > first and text.endswith("\n" + pieces[last - 1][0], start, end):
            end, last = end - len(pieces[last - 1][0]), last - 1
        cuts = [start, *(line.end() for line in _PIECE_START.finditer(text, start, end)), end]
        known, fresh, count = dict(pieces[first:last]), [], 0
        for piece in (text[left:right] for left, right in pairwise(cuts) if left < right):
            rules = known.get(piece)
            if rules is None:
                rules = _rules_in_piece(piece, self._mode, cache) if count <= MAX_RULES else []
            fresh.append((piece, rules))
            count += len(rules)
        pieces[first:last] = fresh
        offsets = accumulate([len(piece) for piece, _ in pieces], initial=0)
        return zip(offsets, [rules for _, rules in pieces], strict=False)


def _rules_in_piece(piece: str, mode: Mode, cache: Cache) -> list[tuple[int, PlainRule]]:
    found: list[tuple[int, PlainRule]] = []
    offset = 0
    while offset < len(piece) and len(found) <= MAX_RULES:
        opening = _RULE_START.match(piece, offset)
        if opening is None:
            # It may be a scope, or a comment of several lines.
            closer = piece.find("*/", offset) if piece.startswith("/*", after_blanks(piece, offset)) else -1
            offset = next_line(piece, max(offset, closer))
            continue
        start, end = opening.end(), pattern_end(piece, opening.end(), mode)
        action_start = after_blanks(piece, end)
        if piece.startswith("|", action_start):
            offset = next_line(piece, action_start)
            continue
        action = action_extent(piece, action_start, len(piece))
        after = piece.find("\n", action.end) + 1
        if action.mistake or action.open_quote is not None or not after or "(?" in piece[start:end]:
            break
        rule = PlainRule(
            start=opening.start("prefix") - offset,
            names=tuple(_NAME.findall(opening["prefix"])),
            pattern_start=start - offset,
            pattern_end=end - offset,
            lexed=cache.call(Lexed, piece[start:end], mode, False),
            action_start=action_start - offset,
            code=piece[action_start : action.end],
            end=after - offset,
        )
        found.append((offset, rule))
        offset = after
    return found
