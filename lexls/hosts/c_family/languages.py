"""The hosts that dialects choose from."""

from collections.abc import Callable, Collection, Iterable, Iterator

from ...spec.declared import DeclaredName
from ...spec.host import Host
from . import tokens

_C_KEYWORDS = """auto break case char const continue default do double else enum extern float for goto if
    inline int long register restrict return short signed sizeof static struct switch typedef union unsigned
    void volatile while EOF FILE NULL"""
_JAVA_KEYWORDS = """abstract assert boolean break byte case catch char class const continue default do double
    else enum extends false final finally float for goto if implements import instanceof int interface long
    native new null package private protected public return short static strictfp super switch synchronized
    this throw throws transient true try void volatile while"""


class CFamily(Host):
    block_comment = ("/*", "*/")
    line_comment = "//"
    member_access = (".", "->", "::")
    own_object = "this"

    def __init__(self, title: str, keywords: str) -> None:
        self.title, self.keywords = title, frozenset(keywords.split())

    def located_tokens(self, code: str) -> Iterator[tuple[str, int]]:
        return tokens.located_tokens(code)

    def token_set(self, code: str) -> set[str]:
        return set(tokens.tokens(code))

    def token_finder(self, code: str) -> Callable[[str], Iterable[int]]:
        return tokens.TokenFinder(code).offsets

    def comments(self, code: str) -> Iterator[tuple[int, int]]:
        return tokens.comments(code)

    def ends_in_text(self, code: str) -> bool:
        return tokens.ends_in_text(code)

    def declared_names(self, code: str) -> tuple[DeclaredName, ...]:
        from .names import declared_names  # Only an editor asks.

        return declared_names(code)

    def local_names(self, code: str, statement_words: Collection[str]) -> tuple[DeclaredName, ...]:
        from .declarators import Declarations

        return tuple(Declarations(code, 0, len(code), statement_words).local())

    def normalized(self, action: str) -> tuple[str, ...]:
        return tokens.normalized(action)


C = CFamily("C", _C_KEYWORDS)
"""C++ too: a spec does not say which of the two its actions are."""
JAVA = CFamily("Java", _JAVA_KEYWORDS)
