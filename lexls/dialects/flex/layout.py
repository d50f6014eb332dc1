"""Remembers how the rules are laid out, piece by piece, so that an edit reads only its own piece again.

Only *plain* rules are remembered: those in which nothing is wrong or odd, so that how one reads depends on
no text but its own. `rules` reads all else in place.
"""

from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple

from ...regexes import lazy_regex
from ...spec.cache import Cache
from ...spec.limits import MAX_RULES
from ...spec.model import Name, Prefix, Rule
from ...spec.source import shared_ends
from .actions import action_extent
from .lexer import Lexed, pattern_end
from .lines import NAME, after_blank_lines, after_blanks, next_line
from .options import Mode

# A guess at where a rule starts. If it is wrong, the rule above it is not remembered.
_PIECE_START = lazy_regex(r"""\n(?=[<"\[]|\{\w|[ \t]{1,8}+<\w)""")
_RULE_START = lazy_regex(
    rf"[ \t]*+(?P<prefix><(?:\*|{NAME}(?:,{NAME})*+)>|)"
    rf"(?=\{{{NAME}\}}|[^\s{{}}<%/(]|\([^?])"
)
_NAME = lazy_regex(NAME)


class PlainRule(NamedTuple):
    """Its offsets count from the start of its line."""

    start: int
    names: tuple[str, ...] | None
    """Those in its list of conditions, if it has a list."""
    pattern_start: int
    pattern_end: int
    lexed: Lexed
    action_start: int
    code: str
    end: int
    """Past the line end after the action, and any blank lines."""


def plain_rules(text: str, start: int, end: int, mode: Mode, cache: Cache) -> dict[int, PlainRule]:
    """By where it starts, each plain rule between the offsets. Lines inside code may pass for some."""
    pieces = cache.call(_Pieces, mode)
    pieces.update(text[start:end], cache)
    return {
        start + cut + offset: rule
        for cut, rules in zip(pieces.cuts, pieces.rules, strict=False)
        for offset, rule in rules
    }


def plain_prefix(rule: Rule) -> Prefix:
    """That of a plain rule, which has one."""
    span = rule.span._replace(end=rule.pattern.span.start)
    names = [Name(name[0], span.part(*name.span())) for name in _NAME.finditer(span.text)]
    return Prefix(span, tuple(names), not names)


class _Pieces:
    """Those of the latest version. The text is cut again only between the first change and the last."""

    def __init__(self, mode: Mode) -> None:
        self._mode, self._text = mode, ""
        self.cuts = [0]
        """Where each piece starts, and then where the last ends."""
        self.rules: list[list[tuple[int, PlainRule]]] = []
        """Those of each piece, with their offsets in it."""

    def update(self, text: str, cache: Cache) -> None:
        old, cuts, growth = self._text, self.cuts, len(text) - len(self._text)
        head, tail = shared_ends(old, text)
        # A cut depends on the line end before it, and on the text after it.
        first = max(bisect_right(cuts, head) - 2, 0)
        last = min(bisect_right(cuts, len(old) - tail), len(self.rules))
        known = {old[cuts[index] : cuts[index + 1]]: self.rules[index] for index in range(first, last)}
        start, end = cuts[first], cuts[last] + growth
        starts = (
            [start, *(line.end() for line in _PIECE_START.finditer(text, start, end))] if start < end else []
        )
        fresh, count = [], 0
        for left, right in pairwise([*starts, end]):
            rules = known.get(text[left:right])
            if rules is None:
                rules = _rules_in_piece(text[left:right], self._mode, cache) if count <= MAX_RULES else []
            fresh.append(rules)
            count += len(rules)
        self.rules[first:last] = fresh
        self._text, self.cuts = text, [*cuts[:first], *starts, *(cut + growth for cut in cuts[last:])]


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
        after = after_blank_lines(piece, after)
        rule = PlainRule(
            start=opening.start("prefix") - offset,
            names=tuple(_NAME.findall(opening["prefix"])) if opening["prefix"] else None,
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
