"""Where a JFlex spec seems to have lost, or to have misspelt, a `%%` line or one end of a block of Java."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...regexes import lazy_regex
from ...spec.model import Spec
from ..slips import Slip, damaged_lines, lost_closer
from .notation import IDENTIFIER
from .opening import find_opening

_SEPARATOR = lazy_regex(r"^%%.*\n?", re.M)
_MARK = lazy_regex(r"^(?:[ \t]*+(?P<opener>%[a-z]*\{)|(?P<closer>%[a-z]*\})|%%|%[a-z0-9]{3})", re.M)
# An assignment in Java ends in `;`, on its own line or on the next.
_MACRO = lazy_regex(rf"^(?>{IDENTIFIER})[ \t]*+=(?![^\n]*(?:;|[-+,(=][ \t]*\n[^\n]*;)[ \t]*\r?$)", re.M)
_RULE = lazy_regex(
    r"^[ \t]*+(?:<[\w, \t]++>|<<EOF>>"
    rf"|(?![%|]|/[*/]|\*|(?>{IDENTIFIER})\s*+=)\S[^\n]{{0,300}}?[ \t]\{{(?![ \t]*+[\w$, ]++\}}))",
    re.M,
)


def likely_slips(spec: Spec) -> Iterator[Slip]:
    if not spec.is_fragment:
        yield from in_blocks(spec.source.text)
        yield from _in_separators(spec)


def in_blocks(text: str) -> Iterator[Slip]:
    """Goes by the `%` lines alone. No other stands between the two ends of a block."""
    opener, done = None, 0
    for mark in _MARK.finditer(text):
        if opener is not None:
            wanted = opener["opener"][:-1] + "}"
            if mark["opener"] == opener["opener"] and not text[opener.end() : mark.start()].strip():
                yield Slip("", opener.start(), mark.start())
            elif mark["closer"] != wanted:
                yield _lost_end(text, wanted, opener, mark)
        elif mark["closer"]:
            yield from damaged_lines(text, mark["closer"][:-1] + "{", done, mark.start())
        if opener is not None or mark["closer"] or mark[0] == "%%":
            done = mark.start()
        opener = mark if mark["opener"] else None


def _lost_end(text: str, wanted: str, opener: re.Match[str], following: re.Match[str]) -> Slip:
    start, line_end = opener.start("opener"), text.find("\n", following.start()) + 1 or len(text)
    damaged = next(damaged_lines(text, wanted, opener.end(), line_end), None)
    if following["closer"] and damaged is None:
        damaged = Slip(wanted, following.start(), line_end)
    if damaged is not None:
        return damaged._replace(opener=start)
    macro = _MACRO.search(text, start, following.start())
    return lost_closer(text, wanted, start, (macro or following).start())


def _in_separators(spec: Spec) -> Iterator[Slip]:
    text = spec.source.text
    separators = list(_SEPARATOR.finditer(text))
    for above, below in pairwise(separators[:3]):
        if not text[above.end() : below.start()].strip() and len(separators) > 2:
            yield Slip("", *below.span())
    if len(separators) < 2:
        yield from damaged_lines(text, "%%", 0, len(text))
    # With declarations above it, the one `%%` is the second, and the reader has said so.
    if len(separators) == 1 and find_opening(spec.source, None).java_end == separators[0].start():
        yield from _above_included_rules(spec)
        start = separators[0].end()
        for mark in _MARK.finditer(text, start):
            start = start if text.startswith("%include", mark.start()) else mark.end()
        comments = [span for span in spec.comments if span.source is spec.source]
        for rule in _RULE.finditer(text, start):
            if not any(comment.start <= rule.end() < comment.end for comment in comments):
                yield Slip("%%", rule.start(), rule.start())
                return


def _above_included_rules(spec: Spec) -> Iterator[Slip]:
    source = spec.problems[0].span.source
    for include in spec.includes:
        if include.path == source.path and include.span.source is spec.source:
            start = spec.source.line_starts[include.span.line - 1]
            yield Slip("%%", start, start)
