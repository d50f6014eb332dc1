"""The two programs that read ML-Lex's format, and do not always agree."""

from typing import NamedTuple

ML_LEX = "ml-lex"
ML_ULEX = "ml-ulex"
"""Run as `ml-ulex --ml-lex-mode`, which is what SML/NJ's build tool does with a `.lex` file."""


class Reading(NamedTuple):
    """All that a pattern's meaning depends on, apart from the definitions."""

    program: str
    encoding: str
    is_full: bool = False
    """`%full` has been read."""
    is_recent: bool = False
    r"""A later ml-ulex than 110.79, in which `\h` is the bytes over 127 and not a letter."""

    @property
    def other(self) -> "Reading":
        return self._replace(program=ML_LEX if self.program == ML_ULEX else ML_ULEX)
