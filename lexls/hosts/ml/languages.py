"""The hosts that dialects choose from."""

from collections.abc import Iterator

from ...spec.host import Host
from . import tokens
from .tokens import MlLanguage, WordKind, located_words, ml_words


class Ml(Host):
    block_comment = ("(*", "*)")
    line_comment = None
    member_access = (".",)

    def __init__(self, title: str, language: MlLanguage) -> None:
        self.title, self.keywords, self._language = title, language.keywords, language

    def located_tokens(self, code: str) -> Iterator[tuple[str, int]]:
        return located_words(code, self._language)

    def comments(self, code: str) -> Iterator[tuple[int, int]]:
        return (
            (word.start, word.end) for word in ml_words(code, self._language) if word.kind is WordKind.COMMENT
        )

    def ends_in_text(self, code: str) -> bool:
        # A word put after the code is swallowed by an open comment. An open string leaves its quote alone.
        words = list(ml_words(f"{code} .", self._language))
        return words[-1].kind is not WordKind.MARK or any(word.text == '"' for word in words)

    def normalized(self, action: str) -> tuple[str, ...]:
        return tuple(word for word, _ in located_words(action, self._language))[1:-1]


STANDARD_ML = Ml("Standard ML", tokens.SML)
OCAML = Ml("OCaml", tokens.OCAML)
