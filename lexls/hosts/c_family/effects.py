"""What an action does to the scanner, as far as its text shows. Actions are read and never run."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import takewhile

from ...spec.cache import Cache
from ...spec.host import ActionReader, Effects, Jump, JumpKind, Surroundings
from . import tokens as code
from .macros import MOST_TOKENS, Macro, expanded, macro_table

_BRANCHES = frozenset({"if", "else", "for", "while", "do", "switch", "try", "catch", "?", "&&", "||"})
_EXITS = frozenset({"return", "throw", "break", "continue", "goto"})
_NOT_CALLS = _BRANCHES | _EXITS | {"sizeof", "case", "synchronized", "defined", "new", "assert"}
_DEEPEST_EXPANSION = 4
_END_TOKEN = re.compile(r"EOF|NULL|(?:^|_)(?:END|EOI)$")


class TokenActionReader(ActionReader):
    def __init__(self, surroundings: Surroundings, cache: Cache) -> None:
        api, self._blocks, self._conditions, self._initial = surroundings
        self._api, self._cache = api, cache
        self._jumps = (
            dict.fromkeys(api.begin, JumpKind.BEGIN)
            | dict.fromkeys(api.push, JumpKind.PUSH)
            | dict.fromkeys(api.pop, JumpKind.POP)
        )
        self._moves = api.read | api.rewind
        self._hooks = {hook for hook in (api.before_action, api.after_action) if hook}
        self._not_tokens = {*api.current_condition, self._initial, "NULL"}

    def effects(self, action: str) -> Effects:
        return self._cache.call(self._effects, action)

    def may_reject(self, action: str) -> bool:
        return bool(self._api.reject) and self._cache.call(self._may_reject, action)

    def conditions_named(self, action: str) -> frozenset[str]:
        return self._cache.call(self._conditions_named, action)

    def expanded_effects(self, action: str) -> Effects:
        effects = self.effects(action)
        tokens = code.tokens(action) if effects.helpers else []
        if "#" in tokens:  # Directives need their lines.
            return effects
        for _ in range(_DEEPEST_EXPANSION):
            used = {name: self.macros[name] for name in effects.helpers if name in self.macros}
            written_out = expanded(tokens, used)
            if written_out == tokens:
                break
            if len(written_out) > MOST_TOKENS:
                return self.effects(action)
            tokens = written_out
            effects = self.effects(" ".join(tokens))
        return effects

    @cached_property
    def words_outside_actions(self) -> set[str]:
        return set().union(*map(code.words, self._blocks))

    @property
    def jumps_outside_actions(self) -> bool:
        """Whether code that the scanner's caller might run changes the condition."""
        return not self.words_outside_actions.isdisjoint(self._jumps)

    @cached_property
    def macros(self) -> dict[str, Macro]:
        return macro_table(self._blocks)

    @cached_property
    def _macro_words(self) -> dict[str, set[str]]:
        return {name: macro.words for name, macro in self.macros.items()}

    def _conditions_named(self, action: str) -> frozenset[str]:
        return self._conditions.intersection(code.words(action))

    def _may_reject(self, action: str) -> bool:
        if not self._rejecting.isdisjoint(self._hooks):
            return True
        if self._mentions_rejecting.search(action) and not self._rejecting.isdisjoint(code.words(action)):
            return True
        return self._api.unknown_calls_may_reject and self.effects(action).calls_unknown

    @cached_property
    def _hooks_may_exit(self) -> bool:
        return not _users(self._macro_words, {"return", "goto", "throw", *self._api.terminate}).isdisjoint(
            self._hooks
        )

    @cached_property
    def _rejecting(self) -> set[str]:
        return _users(self._macro_words, self._api.reject) | self._api.reject

    @cached_property
    def _mentions_rejecting(self) -> re.Pattern[str]:
        return re.compile("|".join(self._rejecting))

    @cached_property
    def _steering_helpers(self) -> set[str]:
        steering = {*self._jumps, *self._moves, *self._api.reject}
        blocks = [block for block in self._blocks if any(name in block for name in steering)]
        bodies = _words_by_name(pair for block in self._blocks if blocks for pair in code.functions(block))
        # A spec may define `input` or a `main` that scans; neither is a helper of the actions.
        return _users(bodies | self._macro_words, steering) - steering - {"main"}

    def _effects(self, action: str) -> Effects:
        tokens = code.tokens(action)
        jumps, moves, returned = [], [], []
        may_exit = terminates = may_stop = False
        for index, certain in self._steering_tokens(tokens):
            token = tokens[index]
            if token in self._jumps:
                kind = self._jumps[token]
                target = None if kind is JumpKind.POP else self._target(tokens, index + 1)
                jumps.append(Jump(kind, target, certain))
            elif token in self._moves:
                moves.append(token)
            else:
                may_exit = True
                may_stop |= token != "return" or _may_mean_the_end(tokens, index + 1)
                terminates |= certain and token in self._api.terminate
                if token == "return":
                    returned.append(_returned_name(tokens, index + 1, self._not_tokens) if certain else None)
        used = {*tokens, *self._hooks}
        if self._hooks_may_exit:
            may_exit = may_stop = True
        # The generated scanner's own variables are as good as any call.
        prefix = self._api.internal_prefix
        uses_internals = prefix is not None and any(
            t.startswith(prefix) and t not in self._api.harmless and t not in self._jumps for t in used
        )
        uses_macros = not self.macros.keys().isdisjoint(tokens)
        return Effects(
            jumps=tuple(jumps),
            moves=tuple(dict.fromkeys(moves)),
            helpers=tuple(sorted(used & self._steering_helpers)),
            calls_unknown=uses_internals or uses_macros or any(self._unknown_calls(tokens)),
            may_exit=may_exit,
            terminates=terminates,
            token=returned[0] if len(returned) == 1 else None,
            may_stop=may_stop,
        )

    def _steering_tokens(self, tokens: list[str]) -> Iterable[tuple[int, bool]]:
        """The tokens that jump, move input or exit, each with whether it surely runs."""
        # For each open brace, and the action itself: is the statement under way a branch?
        branching = [False]
        parentheses = 0
        may_have_left = exiting = False
        for index, token in enumerate(tokens):
            if token == ";":
                if exiting and not any(branching) and not may_have_left:
                    return
                may_have_left |= exiting
                exiting = False
                branching[-1] &= parentheses > 0
            elif token in "()":
                parentheses += 1 if token == "(" else -1
            elif token == "{":
                branching.append(False)
            elif token == "}":
                if len(branching) > 1:
                    branching.pop()
                branching[-1] &= parentheses > 0
            elif token in _BRANCHES:
                branching[-1] = True
            elif token == "#":
                may_have_left = True  # Which lines the preprocessor keeps is unknown.
            elif token in _EXITS or token in self._api.terminate:
                exiting = True
                if token not in ("break", "continue"):
                    yield index, not may_have_left and not any(branching)
            elif token in self._jumps or (token in self._moves and _is_plain_call(tokens, index)):
                yield index, not may_have_left and not any(branching)
            elif token in self.macros and not self.macros[token].words.isdisjoint(_EXITS):
                may_have_left = True

    def _target(self, tokens: list[str], index: int) -> str | None:
        """The condition named by `(NAME)`, `(NAME, scanner)` or `NAME;` at `index`."""
        while index < len(tokens) and tokens[index] == "(":
            index += 1
        name, after = [*tokens[index : index + 2], ";", ";"][:2]
        if after not in (",", ")", ";", "}"):
            return None
        if name == "0":
            return self._initial
        return name if name in self._conditions else None

    def _unknown_calls(self, tokens: list[str]) -> Iterable[str]:
        """Names that are called, or stand alone as a statement as a macro would."""
        api = self._api
        for before, token, after in zip([";", *tokens], tokens, [*tokens[1:], ";"], strict=False):
            if (after == "(" or (after in ";}" and before in (";", "{", "}", ")", "else"))) and not (
                not code.is_word(token)
                or token in api.harmless
                or token in _NOT_CALLS
                or token in self._jumps
                or token in self._moves
                or token in api.terminate
                or token in api.reject
                or before == "new"
            ):
                yield token


def _is_plain_call(tokens: list[str], index: int) -> bool:
    member = index > 1 and tokens[index - 1] in (".", "->") and tokens[index - 2] != "this"
    return not member and tokens[index + 1 : index + 2] == ["("]


def _may_mean_the_end(tokens: list[str], start: int) -> bool:
    """Whether what is returned looks like the end of the input, at which a caller stops asking."""
    value = [token for token in takewhile(";".__ne__, tokens[start : start + 30]) if token not in "()"]
    return value in (["0"], ["-", "1"], ["null"], ["false"]) or any(map(_END_TOKEN.search, value))


def _returned_name(tokens: list[str], start: int, not_tokens: set[str]) -> str | None:
    """`ID` from `return ID;`, `return sym.ID;` or `return symbol(sym.ID, yytext());`."""
    end = tokens.index(";", start) if ";" in tokens[start:] else len(tokens)
    value = [token for token in tokens[start:end] if token not in "()"]
    if len(value) == 1 and (value[0][0] == "'" or value[0][0].isdigit()):
        return value[0]
    if not value or "?" in value:
        return None
    names = [
        token
        for token, after in zip(tokens[start:end], [*tokens[start + 1 : end], ";"], strict=True)
        if code.is_word(token) and after not in ("(", ".", "::", "->", "[") and token not in not_tokens
    ]
    if len(names) == 1 and all(code.is_word(token) or token in (".", "::") for token in value):
        plain = "(" not in tokens[start + 1 : end] and not names[0].islower()
        if plain or names[0].isupper():
            return names[0]
    constants = [name for name in names if name.isupper()]
    return constants[0] if len(constants) == 1 else None


def _words_by_name(bodies: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    found: defaultdict[str, set[str]] = defaultdict(set)
    for name, body in bodies:
        found[name] |= code.words(body)
    return dict(found)


def _users(bodies: Mapping[str, set[str]], names: Iterable[str]) -> set[str]:
    """The helpers that use one of `names`, directly or through each other."""
    users: set[str] = set()
    latest = set(names)
    while latest:
        latest = {name for name, used in bodies.items() if name not in users and not used.isdisjoint(latest)}
        users |= latest
    return users
