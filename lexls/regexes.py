"""Compiles lexls's own regular expressions: late, and so that each Python 3.11 matches them alike.

Before 3.11.5, and so on Debian 12, a group with a possessive repeat keeps the text of its last, failed
round: `(?:ab?c)*+` takes "a". A pattern that has such a group must be compiled here, and not by `re` itself.
"""

import re
import sys
from functools import lru_cache
from typing import cast

_HAS_FAULTY_REPEATS = sys.version_info < (3, 11, 5)
_ESCAPE_CLASS_OR_BRACKET = r"(?s)\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(|\)(?:([*+?]|\{\d*,?\d*\})\+)?"


@lru_cache(maxsize=512)
def compile_regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    is_at_risk = _HAS_FAULTY_REPEATS and any(end in pattern for end in (")*+", ")++", ")?+", "}+"))
    return re.compile(with_atomic_groups(pattern) if is_at_risk else pattern, flags)


def lazy_regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """As `compile_regex`, but on first use: a check needs few of them. A match's `re` is another object."""
    return cast(re.Pattern[str], _LazyRegex(pattern, flags))


def with_atomic_groups(pattern: str) -> str:
    """`(?>(x)*)` for each `(x)*+`. It means the same, but takes more memory on a long text."""
    pieces, opened, done = [], [], 0
    for token in re.finditer(_ESCAPE_CLASS_OR_BRACKET, pattern):
        pieces += [pattern[done : token.start()], token[0]]
        done = token.end()
        if token[0] == "(":
            opened.append(len(pieces) - 1)
        elif token[0][0] == ")":
            opener = opened.pop()
            if token[1]:
                pieces[opener], pieces[-1] = "(?>(", f"){token[1]})"
    return "".join(pieces) + pattern[done:]


class _LazyRegex:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern, self._flags = pattern, flags

    def __getattr__(self, name: str) -> object:
        found = vars(self)[name] = getattr(compile_regex(self.pattern, self._flags), name)
        return found
