"""The hosts that dialects choose from."""

from collections.abc import Collection, Iterator

from ...spec.cache import Cache
from ...spec.host import ActionReader, Effects, Host, Jump, JumpKind, Surroundings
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

    def action_reader(self, surroundings: Surroundings, cache: Cache) -> ActionReader:
        return _WordReader(self, surroundings)


class _WordReader(ActionReader):
    def __init__(self, host: Ml, surroundings: Surroundings) -> None:
        self._host, self._surroundings = host, surroundings

    @property
    def macros(self) -> Collection[str]:
        return ()

    @property
    def words_outside_actions(self) -> set[str]:
        words = {word for block in self._surroundings.blocks for word in self._words(block)}
        # A condition that is a function can be called from any other file.
        return words | self._surroundings.conditions if self.jumps_outside_actions else words

    @property
    def jumps_outside_actions(self) -> bool:
        return not self._surroundings.api.begin

    def effects(self, action: str) -> Effects:
        jumps = tuple(Jump(JumpKind.BEGIN, name, False) for name in sorted(self.conditions_named(action)))
        return Effects(jumps=jumps, calls_unknown=True, may_exit=True)

    def expanded_effects(self, action: str) -> Effects:
        return self.effects(action)

    def may_reject(self, action: str) -> bool:
        return any(name in action and name in self._words(action) for name in self._surroundings.api.reject)

    def conditions_named(self, action: str) -> frozenset[str]:
        return self._surroundings.conditions & self._words(action)

    def _words(self, code: str) -> set[str]:
        return {word for word, _ in self._host.located_tokens(code)}


STANDARD_ML = Ml("Standard ML", tokens.SML)
OCAML = Ml("OCaml", tokens.OCAML)
