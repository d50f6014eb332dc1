"""What an action does to the scanner, as far as its text shows. Actions are read and never run."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import takewhile
from typing import NamedTuple

from . import code
from .dialect import HostApi
from .recent import remembered

_BRANCHES = frozenset({"if", "else", "for", "while", "do", "switch", "try", "catch", "?", "&&", "||"})
_EXITS = frozenset({"return", "throw", "break", "continue", "goto"})
_NOT_CALLS = _BRANCHES | _EXITS | {"sizeof", "case", "synchronized", "defined", "new", "assert"}
# flex runs these macros around every action.
_HOOKS = ("YY_USER_ACTION", "YY_BREAK")
_SCANNER_STATE = frozenset({"YY_START", "YYSTATE", "YYINITIAL", "INITIAL", "NULL"})
_END_TOKEN = re.compile(r"EOF|NULL|(?:^|_)(?:END|EOI)$")


class JumpKind(Enum):
    BEGIN = auto()
    PUSH = auto()
    POP = auto()


class Jump(NamedTuple):
    """A change of condition. `target` is None for a pop, or if it is computed.

    `certain`: it runs every time that the action does.
    """

    kind: JumpKind
    target: str | None
    certain: bool


class Effects(NamedTuple):
    """jumps: the changes of condition written in the action, in order.
    moves: the calls in it that read, give back or join input, such as `yyless`.
    helpers: macros and functions of the spec that it uses and that jump, move input or REJECT.
    calls_unknown: it uses some macro or function that might do anything.
    may_exit: it may return, throw, end the scan or jump to a label.
    terminates: it surely ends the scan. may_stop: it may do so, or throw, or jump to a label.
    token: the name of the token that it plainly returns.
    """

    jumps: tuple[Jump, ...] = ()
    moves: tuple[str, ...] = ()
    helpers: tuple[str, ...] = ()
    calls_unknown: bool = False
    may_exit: bool = False
    terminates: bool = False
    token: str | None = None
    may_stop: bool = False

    @property
    def may_jump(self) -> bool:
        """Whether the condition might be another afterwards, by any means."""
        return bool(self.jumps or self.helpers) or self.calls_unknown


class ActionReader:
    """Reads the actions of one spec, given the host code around them. Answers are remembered."""

    def __init__(
        self, host: HostApi, blocks: tuple[str, ...], conditions: frozenset[str], hidden_reject: bool
    ) -> None:
        self._host, self._blocks, self._conditions = host, blocks, conditions
        self._hidden_reject = hidden_reject
        self._jumps = (
            dict.fromkeys(host.begin, JumpKind.BEGIN)
            | dict.fromkeys(host.push, JumpKind.PUSH)
            | dict.fromkeys(host.pop, JumpKind.POP)
        )
        self._moves = host.read | host.rewind
        self.effects = remembered(self._effects)
        self.may_reject = remembered(self._may_reject)
        self.words = remembered(code.words)
        self.conditions_named = remembered(self._conditions_named)

    @staticmethod
    @lru_cache(maxsize=8)
    def of(
        host: HostApi, blocks: tuple[str, ...], conditions: frozenset[str], hidden_reject: bool
    ) -> "ActionReader":
        """The same reader for as long as only rules are edited."""
        return ActionReader(host, blocks, conditions, hidden_reject)

    @cached_property
    def words_outside_actions(self) -> set[str]:
        return set().union(*map(code.words, self._blocks))

    @property
    def jumps_outside_actions(self) -> bool:
        """Whether code that the scanner's caller might run changes the condition."""
        return not self.words_outside_actions.isdisjoint(self._jumps)

    @cached_property
    def macros(self) -> dict[str, set[str]]:
        """The words in each macro that the spec defines."""
        return _words_by_name(pair for block in self._blocks for pair in code.macros(block))

    def _conditions_named(self, action: str) -> frozenset[str]:
        return self._conditions.intersection(self.words(action))

    def _may_reject(self, action: str) -> bool:
        if not self._host.reject:
            return False
        if not self._rejecting.isdisjoint(_HOOKS):
            return True
        if self._mentions_rejecting.search(action) and not self._rejecting.isdisjoint(self.words(action)):
            return True
        return self._hidden_reject and self.effects(action).calls_unknown

    @cached_property
    def _hooks_may_exit(self) -> bool:
        return not _users(self.macros, {"return", "goto", "throw", *self._host.terminate}).isdisjoint(_HOOKS)

    @cached_property
    def _rejecting(self) -> set[str]:
        return _users(self.macros, self._host.reject) | self._host.reject

    @cached_property
    def _mentions_rejecting(self) -> re.Pattern[str]:
        return re.compile("|".join(self._rejecting))

    @cached_property
    def _steering_helpers(self) -> set[str]:
        steering = {*self._jumps, *self._moves, *self._host.reject}
        blocks = [block for block in self._blocks if any(name in block for name in steering)]
        bodies = _words_by_name(pair for block in self._blocks if blocks for pair in code.functions(block))
        # A spec may define `input` or a `main` that scans; neither is a helper of the actions.
        return _users(bodies | self.macros, steering) - steering - {"main"}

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
                terminates |= certain and token in self._host.terminate
                if token == "return":
                    returned.append(_returned_name(tokens, index + 1) if certain else None)
        used = {*tokens, *_HOOKS}
        if self._hooks_may_exit:
            may_exit = may_stop = True
        # The generated scanner's own variables are as good as any call.
        meddles = any(
            t.startswith(("zz", "yy_")) and t not in self._host.harmless and t not in self._jumps
            for t in used
        )
        return Effects(
            tuple(jumps),
            tuple(dict.fromkeys(moves)),
            tuple(sorted(used & self._steering_helpers)),
            meddles or any(self._unknown_calls(tokens)) or not self.macros.keys().isdisjoint(tokens),
            may_exit,
            terminates,
            returned[0] if len(returned) == 1 else None,
            may_stop,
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
            elif token in _EXITS or token in self._host.terminate:
                exiting = True
                if token not in ("break", "continue"):
                    yield index, not may_have_left and not any(branching)
            elif token in self._jumps or (token in self._moves and _is_plain_call(tokens, index)):
                yield index, not may_have_left and not any(branching)
            elif token in self.macros and not self.macros[token].isdisjoint(_EXITS):
                may_have_left = True

    def _target(self, tokens: list[str], index: int) -> str | None:
        """The condition named by `(NAME)`, `(NAME, scanner)` or `NAME;` at `index`."""
        while index < len(tokens) and tokens[index] == "(":
            index += 1
        name, after = [*tokens[index : index + 2], ";", ";"][:2]
        if after not in (",", ")", ";", "}"):
            return None
        if name == "0":
            return next((known for known in ("INITIAL", "YYINITIAL") if known in self._conditions), None)
        return name if name in self._conditions else None

    def _unknown_calls(self, tokens: list[str]) -> Iterable[str]:
        """Names that are called, or stand alone as a statement as a macro would."""
        host = self._host
        for before, token, after in zip([";", *tokens], tokens, [*tokens[1:], ";"], strict=False):
            if (after == "(" or (after in ";}" and before in (";", "{", "}", ")", "else"))) and not (
                not code.is_word(token)
                or token in host.harmless
                or token in _NOT_CALLS
                or token in self._jumps
                or token in self._moves
                or token in host.terminate
                or token in host.reject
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


def _returned_name(tokens: list[str], start: int) -> str | None:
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
        if code.is_word(token) and after not in ("(", ".", "::", "->", "[") and token not in _SCANNER_STATE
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
