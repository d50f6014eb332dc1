"""Tells from a file's content which dialect it is, or which other tool's format."""

import os
import re
from collections.abc import Callable
from functools import lru_cache, partial
from importlib import import_module
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.model import Spec
from ..spec.source import Source
from .foreign import other_format, other_generator
from .signs import CLEAR, Sample, Signs, has

_HERE = os.path.dirname(__file__)
DIALECT_NAMES = tuple(
    name for name in sorted(os.listdir(_HERE)) if os.path.exists(os.path.join(_HERE, name, "signs.py"))
)
"""The folders here that have a `signs.py`, in alphabetical order."""

_SIGNS: dict[str, Signs] = {
    name: import_module(f"{__package__}.{name}.signs").SIGNS for name in DIALECT_NAMES
}
_LONGEST_END = 6_000
_SEPARATOR = lazy_regex(r"%%(?<![^\r\n]%%)")
_COMMENT = lazy_regex(r"\n[ \t]*+(?:/\*(?s:.*?)(?:\*/|\Z)|//.*)")
_OPENING_COMMENTS = lazy_regex(r"(?:\s*+(?:/\*(?s:.*?)\*/|//.*))++")


class Detection(NamedTuple):
    dialect: str
    foreign_format: str | None = None
    """It completes "this is ...", as in "a manual page"."""


def detect(source: Source, previous: str | None = None) -> Detection:
    """`previous`, the answer for the text before an edit, stands unless the signs are clearly against it."""
    return _detect(_sample(source), previous)


@lru_cache(maxsize=4)  # Most edits of a large file leave its sample as it was.
def _detect(sample: Sample, previous: str | None) -> Detection:
    foreign = other_generator(sample)
    for name, signs in _SIGNS.items():
        if foreign is None and signs.is_sure is not None and signs.is_sure(sample):
            return Detection(name)
    scores = {name: _score(signs, sample) for name, signs in _SIGNS.items()}
    best = max(scores.values())
    previous = previous and (_SIGNS[previous].passes_for or previous)
    if previous is not None and best - scores[previous] < CLEAR:
        dialect = previous
    else:
        leaders = [name for name, score in scores.items() if score == best]
        dialect = next((name for name in leaders if _has_suffix(_SIGNS[name], sample.path)), leaders[0])
    return Detection(dialect, foreign or other_format(sample, best, previous is not None))


def reconsider(spec: Spec, parse_as: Callable[[str], Spec]) -> Spec:
    """The spec, or its reading by a dialect that passes for the spec's own and fits the text better."""
    for name, signs in _SIGNS.items():
        if signs.passes_for == spec.dialect.name and signs.reconsider is not None:
            return signs.reconsider(spec, partial(parse_as, name))
    return spec


def _sample(source: Source) -> Sample:
    text = source.text
    first = _SEPARATOR.search(text)
    if first is None:
        return Sample(source.path, undivided=_ends(text, 0, len(text)))
    second = _SEPARATOR.search(text, first.end())
    return Sample(
        source.path,
        first=_ends(text, 0, first.start()),
        second=_ends(text, first.end(), second.start() if second else len(text)),
        third=_ends(text, second.end(), len(text)) if second else "",
    )


def _ends(text: str, start: int, end: int) -> str:
    if end - start > 2 * _LONGEST_END and (opening := _OPENING_COMMENTS.match(text, start, end)):
        start = opening.end()  # A licence can be longer than the sample.
    if end - start > 2 * _LONGEST_END:
        pieces = [text[start : start + _LONGEST_END], text[end - _LONGEST_END : end].partition("\n")[2]]
    else:
        pieces = [text[start:end]]
    lines = (f"\n{piece}\n".replace("\r\n", "\n").replace("\r", "\n") for piece in pieces)
    return "\n".join(_COMMENT.sub("\n", piece) for piece in lines)


def _score(signs: Signs, sample: Sample) -> int:
    return sum(
        sign.worth
        for sign in signs.scored
        if any(has(sign.pattern, getattr(sample, section)) for section in sign.sections)
    )


def _has_suffix(signs: Signs, path: str) -> bool:
    return signs.suffix is not None and re.search(rf"(?i)\.(?:{signs.suffix})$", path) is not None
