"""The spec's own macros: one table of them, and their expansion.

A macro that `#if` tests and the spec does not define is a *setting*. A `Preprocessor` reads code for one
choice of settings, and records which of them it looked at.
"""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple, TypeAlias

from ...regexes import lazy_regex
from .lexemes import Lexeme, cut, integer_value, is_directive, is_name

Position: TypeAlias = tuple[int, int]
"""The order in which the compiler reads: a block's rank, and an offset in it."""

_MOST_LEXEMES = 50_000
_DEEPEST = 40
_NOT_HIDDEN = frozenset[str]()
_HEAD = lazy_regex(r"[ \t]*#[ \t]*(\w*)[ \t]*")
_DEFINE = lazy_regex(r"(\w+)(?:\(([^()]*)\))?")
_BINARY: tuple[dict[str, Callable[[int, int], int]], ...] = (
    {"||": lambda a, b: bool(a or b)},
    {"&&": lambda a, b: bool(a and b)},
    {"|": operator.or_},
    {"&": operator.and_},
    {"==": operator.eq, "!=": operator.ne},
    {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge},
    {"+": operator.add, "-": operator.sub},
    {"*": lambda a, b: a * b % 2**64},
)


class TooLarge(Exception):
    """The expansion passes the limits."""


class Guard(NamedTuple):
    """A test of `#if` or its kin, and what it must give for some lines to count."""

    test: str
    holds: bool
    position: Position


class Macro:
    """One `#define`, or with no `text` one `#undef`."""

    def __init__(
        self, parameters: str | None, text: str | None, position: Position, guards: tuple[Guard, ...]
    ) -> None:
        self.text, self.position, self.guards = text, position, guards
        self.parameters = None if parameters is None else re.findall(r"\w*\s*\.\.\.|\w+", parameters)

    @cached_property
    def body(self) -> list[str]:
        text = self.text or ""
        return [word for word, _, _ in cut(text, 0, len(text), directives=False)]

    @cached_property
    def number(self) -> int | None:
        """Its value, if it only names a number. Such a macro stays a name, since it may be a token's."""
        words = [word for word in self.body if word not in ("(", ")")]
        if self.parameters is not None or not words or words[:-1] not in ([], ["-"]):
            return None
        value = integer_value(words[-1])
        return value and (-value if len(words) == 2 else value)


def split_directive(line: str) -> tuple[str, str]:
    """Its keyword, and the rest."""
    head = _HEAD.match(line)
    return (head[1], line[head.end() :]) if head else ("", "")


class Conditionals:
    """Follows the nesting of `#if`, `#elif`, `#else` and `#endif`."""

    def __init__(self) -> None:
        self._groups: list[tuple[Guard, ...]] = []

    @property
    def guards(self) -> tuple[Guard, ...]:
        return tuple(guard for group in self._groups[:_DEEPEST] for guard in group[-_DEEPEST:])

    def take(self, keyword: str, rest: str, position: Position) -> bool:
        """Whether the directive was one of these."""
        test = {"ifdef": "defined ", "ifndef": "!defined "}.get(keyword, "") + rest
        if keyword in ("if", "ifdef", "ifndef"):
            self._groups.append((Guard(test, True, position),))
        elif keyword not in ("elif", "else", "endif"):
            return False
        elif self._groups:
            group = self._groups.pop()[-_DEEPEST:]
            failed = tuple(guard._replace(holds=False) for guard in group)
            if keyword != "endif":
                self._groups.append((*failed, Guard(test, True, position)) if keyword == "elif" else failed)
        return True


class MacroTable:
    def __init__(self, directives: Iterable[tuple[str, Position]], predefined: Mapping[str, int]) -> None:
        """`directives` are in the compiler's order."""
        self.by_name = {name: [Macro(None, str(value), (-1, 0), ())] for name, value in predefined.items()}
        self.headers: list[str] = []
        """What each `#include` names, with its quotes or brackets."""
        conditionals = Conditionals()
        for line, position in directives:
            keyword, rest = split_directive(line)
            if conditionals.take(keyword, rest, position):
                continue
            if keyword == "include":
                self.headers += rest.split()[:1]
            elif keyword in ("define", "undef") and (head := _DEFINE.match(rest)):
                # Under `#ifndef` of its own name, a macro is a default that a build seldom replaces.
                default = ["!defined", head[1]]
                guards = tuple(guard for guard in conditionals.guards if guard.test.split()[:2] != default)
                text = rest[head.end() :] if keyword == "define" else None
                self.by_name.setdefault(head[1], []).append(Macro(head[2], text, position, guards))


class Preprocessor:
    def __init__(self, table: MacroTable, defined: frozenset[str] = frozenset()) -> None:
        """`defined` are the settings that are on."""
        self._table, self._defined = table, defined
        self.consulted: dict[str, None] = {}
        self._verdicts: dict[tuple[str, Position], bool] = {}
        self._spent = self._depth = 0

    def run(self, lexemes: Sequence[Lexeme], position: Position) -> list[Lexeme]:
        """The lexemes that count, with macros written out. It may raise `TooLarge`."""
        kept, words = list(lexemes), {word for word, _, _ in lexemes}
        if any(map(is_directive, words)):
            kept = self._counting(lexemes, position)
        if self._table.by_name.keys().isdisjoint(words):
            return kept
        return [lexeme for lexeme, _ in self._expand([*zip(kept, repeat(_NOT_HIDDEN))], position)]

    def _counting(self, lexemes: Sequence[Lexeme], position: Position) -> list[Lexeme]:
        """Without the directives, and without what they leave out."""
        kept, conditionals, counts = [], Conditionals(), True
        for lexeme in lexemes:
            if not is_directive(lexeme[0]):
                if counts:
                    kept.append(lexeme)
            elif conditionals.take(*split_directive(lexeme[0]), position):
                counts = self.allows(conditionals.guards)
        return kept

    def allows(self, guards: Iterable[Guard]) -> bool:
        return all(self._verdict(guard.test, guard.position) == guard.holds for guard in guards)

    def macro(self, name: str, position: Position) -> Macro | None:
        for macro in reversed(self._table.by_name.get(name, ())):
            if macro.position < position and (not macro.guards or self.allows(macro.guards)):
                return None if macro.text is None else macro
        return None

    def _expand(self, marked: list["_Marked"], position: Position) -> list["_Marked"]:
        done: list[_Marked] = []
        waiting, names = marked[::-1], self._table.by_name
        while waiting:
            (word, start, end), hidden = item = waiting.pop()
            macro = self.macro(word, position) if word in names and word not in hidden else None
            if macro is None or macro.number is not None:
                done.append(item)
                continue
            arguments: dict[str, list[_Marked]] = {}
            if macro.parameters is not None:
                taken = _take_arguments(waiting, macro.parameters)
                if taken is None:
                    done.append(item)
                    continue
                arguments, end = taken[0], max(end, taken[1])
            body = self._substitute(macro.body, arguments, position)
            self._spend(len(body) + 1 + sum(map(len, arguments.values())))
            hidden |= {word}
            waiting += [((text, start, end), hidden | own) for (text, _, _), own in reversed(body)]
        return done

    def _substitute(
        self, body: list[str], arguments: Mapping[str, list["_Marked"]], position: Position
    ) -> list["_Marked"]:
        result: list[_Marked] = []
        left_is_empty = False
        for before, word, after in zip(["", *body], body, [*body[1:], ""], strict=False):
            if word == "##" or (word == "#" and after in arguments):
                continue
            if word not in arguments and before != "##":  # Most of a body is copied as it is.
                result.append(_fresh(word))
                self._spent += 1 + len(word) // 50
                left_is_empty = False
                continue
            if word not in arguments:
                piece = [_fresh(word)]
            elif before == "#":
                spelt = " ".join(text for (text, _, _), _ in arguments[word])
                piece = [_fresh('"' + spelt.replace("\\", "\\\\").replace('"', '\\"') + '"')]
            elif "##" in (before, after):
                piece = arguments[word]
            else:
                piece = self._expand_argument(arguments[word], position)
            self._spend(sum(1 + len(text) // 50 for (text, _, _), _ in piece))
            left = result[-1][0][0] if before == "##" and result and not left_is_empty else ""
            if left == ",":  # gcc drops the comma of `, ##__VA_ARGS__` if there are none.
                result[-1:] = [result[-1], *piece] if piece else []
            elif left and piece:
                result[-1:] = [_fresh(left + piece[0][0][0]), *piece[1:]]
            else:
                result += piece
            left_is_empty = not piece and not left
        return result

    def _expand_argument(self, argument: list["_Marked"], position: Position) -> list["_Marked"]:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise TooLarge
        expanded = self._expand(argument, position)
        self._depth -= 1
        return expanded

    def _spend(self, lexemes: int) -> None:
        self._spent += lexemes
        if self._spent > _MOST_LEXEMES:
            raise TooLarge

    def _verdict(self, test: str, position: Position) -> bool:
        if (test, position) not in self._verdicts:
            self._verdicts[test, position] = False  # For a test that comes round to itself.
            self._depth += 1
            words = [word for word, _, _ in cut(test, 0, len(test), directives=False)]
            try:
                if self._depth > _DEEPEST or len(words) > 2 * _DEEPEST:
                    raise ValueError
                verdict = bool(self._binary(words[::-1], 0, position))
            except (ValueError, IndexError):
                verdict = self._setting(" ".join(words))
            self._depth -= 1
            self._verdicts[test, position] = verdict
        return self._verdicts[test, position]

    def _setting(self, name: str) -> bool:
        self.consulted[name] = None
        return name in self._defined

    def _binary(self, words: list[str], level: int, position: Position) -> int:
        """`words` are in reverse, and are used up."""
        if level == len(_BINARY):
            return self._operand(words, position)
        value = self._binary(words, level + 1, position)
        while words and words[-1] in _BINARY[level]:
            value = _BINARY[level][words.pop()](value, self._binary(words, level + 1, position))
        if level == 0 and words and words[-1] != ")":
            raise ValueError
        return value

    def _operand(self, words: list[str], position: Position) -> int:
        word = words.pop()
        if word == "!":
            return not self._operand(words, position)
        if word == "(":
            value = self._binary(words, 0, position)
            words.pop()
            return value
        if word == "defined":
            name = [words.pop() for _ in range(3)][1] if words[-1] == "(" else words.pop()
            return self.macro(name, position) is not None or self._setting(name)
        if is_name(word) and self.macro(word, position) is None:
            return self._setting(word)
        macro = self.macro(word, position)
        number = integer_value(word) if macro is None else macro.number
        if number is None:
            raise ValueError
        return number


_Marked: TypeAlias = tuple[Lexeme, frozenset[str]]
"""A lexeme, and the macros that it came out of, which are not expanded in it again."""


def _fresh(word: str) -> _Marked:
    return (word, 0, 0), _NOT_HIDDEN


def _take_arguments(
    waiting: list[_Marked], parameters: list[str]
) -> tuple[dict[str, list[_Marked]], int] | None:
    """Takes `(a, b)` off the end of `waiting`. Gives each parameter's lexemes, and where the `)` ends."""
    if not waiting or waiting[-1][0][0] != "(":
        return None
    is_variadic = bool(parameters) and parameters[-1].endswith("...")
    names = [name.removesuffix("...").strip() or "__VA_ARGS__" for name in parameters]
    arguments: list[list[_Marked]] = [[]]
    depth = 0
    for index in range(len(waiting) - 2, -1, -1):
        word, _, end = waiting[index][0]
        if word == ")" and depth == 0:
            del waiting[index:]
            arguments += [[] for _ in names]
            return dict(zip(names, arguments, strict=False)), end
        depth += (word == "(") - (word == ")")
        if word == "," and depth == 0 and not (is_variadic and len(arguments) == len(names)):
            arguments.append([])
        else:
            arguments[-1].append(waiting[index])
    raise TooLarge
