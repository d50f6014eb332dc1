"""The parser's place among the lexemes, and the reading of types."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...spec.trees import MAX_TREE_DEPTH, Scalar
from .lexemes import Lexeme, is_name
from .standard import constructor_routine

CLOSERS = {"(": ")", "[": "]", "{": "}"}
_QUALIFIER_WORDS = """const volatile static extern register inline constexpr mutable thread_local typename
    struct union enum class restrict __restrict final private protected public transient abstract synchronized
    virtual explicit friend"""
_BASIC_TYPE_WORDS = "void char short int long float double signed unsigned bool boolean"
_KEYWORD_WORDS = """if else for while do switch case default return break continue goto throw try catch
    finally sizeof new delete instanceof typedef using this"""
_QUALIFIERS, _BASIC_TYPES = frozenset(_QUALIFIER_WORDS.split()), frozenset(_BASIC_TYPE_WORDS.split())
KEYWORDS = frozenset(_KEYWORD_WORDS.split())
_IN_TEMPLATES = frozenset({",", "::", ".", "*", "&", "?", "[", "]", "(", ")"})
_TYPE_STARTS = _QUALIFIERS | _BASIC_TYPES | {"@"}
_AFTER_NO_TYPE = frozenset({"(", ")", ",", ";", "=", "==", "!=", "+=", "-=", "++", "--", "+", "-", "->"})
_AFTER_NO_TYPE_IN_C = _AFTER_NO_TYPE | {".", "["}
_LONGEST_TEMPLATE = 60
_BYTES = {"uint8_t": Scalar.UNSIGNED_BYTE, "u_char": Scalar.UNSIGNED_BYTE, "uchar": Scalar.UNSIGNED_BYTE}


class Unreadable(Exception):
    """The code is not of a form that the parser knows."""


class TypeName(NamedTuple):
    words: tuple[str, ...]
    """Without the arguments of templates."""
    is_sure: bool
    """It could not be read as an expression."""


class Stream:
    def __init__(self, lexemes: Sequence[Lexeme], is_java: bool) -> None:
        last = lexemes[-1][2] if lexemes else 0
        words, starts, ends = zip(*lexemes, *[("", last, last)] * 4, strict=True)
        self.words: list[str] = list(words)
        self.starts: list[int] = list(starts)
        self.ends: list[int] = [ends[0], *ends]
        """By the place after each lexeme."""
        self.size, self.is_java = len(lexemes), is_java
        self.at = self.depth = 0
        self._after_no_type = _AFTER_NO_TYPE if is_java else _AFTER_NO_TYPE_IN_C

    @property
    def word(self) -> str:
        """The next lexeme. It is empty at the end."""
        return self.words[self.at]

    @property
    def start(self) -> int:
        return self.starts[self.at]

    @property
    def end(self) -> int:
        """Of the latest lexeme that was taken."""
        return self.ends[self.at]

    def take(self) -> str:
        if self.at >= self.size:
            raise Unreadable
        self.at += 1
        return self.words[self.at - 1]

    def accept(self, word: str) -> bool:
        found = self.words[self.at] == word
        self.at += found
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise Unreadable

    def name(self) -> str:
        word = self.words[self.at]
        if not is_name(word):
            raise Unreadable
        self.at += 1
        return word

    def replace(self, first: int, after: int, word: str) -> None:
        """Put one word in place of several."""
        del self.starts[first + 1 : after], self.ends[first + 2 : after + 1]
        self.words[first:after] = [word]
        self.size -= after - first - 1

    def descend(self) -> None:
        """Count one more level of the tree. The caller restores `depth`."""
        self.depth += 1
        if self.depth > MAX_TREE_DEPTH:
            raise Unreadable

    def after_group(self, at: int) -> int:
        """Just past the bracket that closes the one at `at`, or the end."""
        opener, closer, depth = self.words[at], CLOSERS[self.words[at]], 0
        for index in range(at, self.size):
            depth += (self.words[index] == opener) - (self.words[index] == closer)
            if depth == 0:
                return index + 1
        return self.size

    def skip_group(self) -> None:
        self.at = self.after_group(self.at)

    def after_template(self, at: int) -> int | None:
        """Just past `<...>`, if what starts at `at` could be a template's arguments."""
        depth = parentheses = 0
        for index in range(at, min(at + _LONGEST_TEMPLATE, self.size)):
            word = self.words[index]
            parentheses += (word == "(") - (word == ")")
            if word == "<":
                depth += 1
            elif word in (">", ">>", ">>>"):
                depth -= len(word)
                if depth <= 0:
                    return index + 1 if depth == 0 and not parentheses else None
            elif parentheses < 0 or not (word in _IN_TEMPLATES or is_name(word) or word.isdigit()):
                return None
        return None

    def is_no_type(self) -> bool:
        """A quick test that what comes next is an expression. It may miss some."""
        word = self.words[self.at]
        return self.words[self.at + 1] in self._after_no_type and word not in _TYPE_STARTS

    def type_name(self) -> TypeName | None:
        """Takes a type without its pointer marks. If there is none, the place is left undefined."""
        words: list[str] = []
        has_name = is_sure = False
        while True:
            word = self.word
            if word == "@" and self.is_java:
                self.at = min(self.at + 2, self.size)
                if self.word == "(":
                    self.skip_group()
            elif word in _QUALIFIERS or word in _BASIC_TYPES:
                words.append(self.take())
                has_name, is_sure = has_name or word in _BASIC_TYPES, True
            elif not has_name and (word == "::" or (is_name(word) and word not in KEYWORDS)):
                has_name = True
                is_sure |= self._qualified_name(words)
            else:
                break
        while self.is_java and self.word == "[" and self.words[self.at + 1] == "]":
            words += [self.take(), self.take()]
            is_sure = True
        return TypeName(tuple(words), is_sure) if has_name else None

    def pointer_marks(self) -> tuple[str, ...]:
        marks = []
        while self.word in ("*", "&", "&&", "const", "volatile", "restrict", "__restrict", "..."):
            marks.append(self.take())
        return tuple(marks)

    def _qualified_name(self, words: list[str]) -> bool:
        """Whether it has a template's arguments."""
        has_arguments, separator = False, "." if self.is_java else "::"
        self.accept("::")
        while is_name(self.word):
            words.append(self.take())
            if self.word == "<" and (after := self.after_template(self.at)):
                self.at, has_arguments = after, True
            if self.word != separator or not is_name(self.words[self.at + 1]):
                break
            words.append(self.take())
        return has_arguments


@lru_cache(maxsize=4096)
def scalar_of(words: tuple[str, ...], is_java: bool) -> Scalar:
    """For an array, that of its items."""
    if "*" in words:
        return Scalar.ANY
    if not is_java and any(constructor_routine(word) == "new_text" for word in words):
        return Scalar.TEXT
    if "char" in words:
        if is_java:
            return Scalar.CHARACTER
        return Scalar.UNSIGNED_BYTE if "unsigned" in words else Scalar.SIGNED_BYTE
    if "float" in words or "double" in words:
        return Scalar.FRACTION
    if "unsigned" in words:
        return Scalar.UNSIGNED
    if "bool" in words or "boolean" in words:
        return Scalar.TRUTH
    if not {"int", "long", "short", "size_t"}.isdisjoint(words):
        return Scalar.INTEGER
    return next((_BYTES[word] for word in words if word in _BYTES), Scalar.ANY)
