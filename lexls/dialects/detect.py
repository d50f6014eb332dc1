"""Tell from a file's content which dialect it is, or which other tool's format."""

from typing import NamedTuple

from ..spec.source import Source


class Detection(NamedTuple):
    """`foreign_format` completes "this is ...", as in "an ML-Lex spec"."""

    dialect: str
    foreign_format: str | None = None


def detect(source: Source, previous: str | None = None) -> Detection:
    return Detection(previous or "flex")
