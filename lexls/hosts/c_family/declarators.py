"""Reads the names out of declarations, by their shape alone. The code may be half-written."""

from collections.abc import Collection, Iterator, Sequence

from ...spec.declared import DeclaredName, NameKind
from .lexemes import Lexeme, cut, is_directive, is_name

_STATEMENT_WORDS = frozenset(
    {"assert", "break", "case", "catch", "continue", "default", "delete", "do", "else", "for", "goto", "if"}
    | {"import", "instanceof", "namespace", "new", "operator", "package", "return", "sizeof", "switch"}
    | {"throw", "try", "using", "while"}
)
_TAG_WORDS = frozenset({"class", "enum", "interface", "struct", "union"})
_TYPE_WORDS = _TAG_WORDS | frozenset(
    {"bool", "boolean", "char", "const", "double", "extern", "final", "float", "int", "long", "short"}
    | {"signed", "static", "typedef", "unsigned", "void", "volatile"}
)
_POINTER_MARKS = ("*", "&", "&&", "...")
_QUALIFIERS = ("::", ".")
_AFTER_DECLARATOR = ("=", ";", ",", "[", "(", ")", ":", "{")
_IN_TYPE_ARGUMENTS = (*_POINTER_MARKS, *_QUALIFIERS, ",", "?", "[", "]", "(", ")")
_LONGEST_TYPE = 60
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def is_statement_word(word: str) -> bool:
    return word in _STATEMENT_WORDS


class Declarations:
    """Places in it are indexes of lexemes."""

    def __init__(self, code: str, start: int, end: int, statement_words: Collection[str] = ()) -> None:
        """`statement_words` take an operand with no parentheses, and so look like types."""
        self._lexemes: Sequence[Lexeme] = [
            lexeme for lexeme in cut(code, start, end, directives=True) if not is_directive(lexeme[0])
        ]
        self._words = [word for word, _, _ in self._lexemes]
        self._end = end
        self._statement_words = _STATEMENT_WORDS.union(statement_words)
        self._partners = _partners(self._words)

    def outermost(self) -> list[DeclaredName]:
        """For code that is one declaration. A macro's use or a label may stand before it."""
        at = 0
        while at < len(self._words):
            if found := list(self._declared_at(at, has_prototypes=True)):
                return found
            if self._word(at + 1) not in ("(", ":"):
                break
            at = self._after(at + 1)
        return []

    def local(self) -> Iterator[DeclaredName]:
        """For an action or a whole function: its parameters and its variables, each with its scope."""
        blocks: list[int] = []
        for at in range(-1, len(self._words)):
            word = self._word(at)
            if word == "{":
                blocks.append(at)
            elif word == "}" and blocks:
                blocks.pop()
            if at < 0 or word in ("{", "}", ";") or (word == ":" and self._is_label(at)):
                scope_end = self._end_of(blocks[-1]) if blocks else self._end
                for found in self._declared_at(at + 1, has_prototypes=False):
                    yield found._replace(scope_end=scope_end)
            elif word == "(":
                yield from self._in_parentheses(at)

    def _in_parentheses(self, opener: int) -> Iterator[DeclaredName]:
        """The variables of a loop or a handler, or the parameters of a function or a lambda."""
        before, after = self._word(opener - 1), self._after(opener)
        if before == "for":
            found = list(self._declared_at(opener + 1, has_prototypes=False))
        elif before in ("catch", "try") or (
            before not in self._statement_words and (self._word(after) == "{" or is_name(self._word(after)))
        ):
            found, at = [], opener
            while at < after - 1 and self._word(at) in ("(", ","):
                found += self._declared_at(at + 1, has_prototypes=False, is_list=False)
                at = self._next_separator(at + 1)
        else:
            return
        while self._word(after) not in ("{", ";", ""):
            after = self._after(after)
        yield from (each._replace(scope_end=self._end_of(after)) for each in found)

    def _declared_at(self, first: int, has_prototypes: bool, is_list: bool = True) -> Iterator[DeclaredName]:
        names = self._type_and_name(first)
        if len(names) < 2 or self._words[names[-1]] in _TYPE_WORDS:
            return
        *types, name = names
        type_words = [self._words[at] for at in types]
        if type_words[-1] in _TAG_WORDS and types[-1] == name - 1:
            return  # It is the tag of `struct node;`.
        type_name = next((word for word in reversed(type_words) if word not in _TYPE_WORDS), "")
        while self._word(name + 1) in _AFTER_DECLARATOR:
            separator = self._next_separator(name + 1 + (self._word(name - 2) == "("))
            is_function = has_prototypes and self._word(name + 1) == "(" and self._takes_parameters(name + 1)
            kind = NameKind.FUNCTION if is_function else NameKind.VARIABLE
            end = self._lexemes[separator - 1][2]
            yield DeclaredName(
                name=self._words[name],
                kind=NameKind.TYPE if "typedef" in type_words else kind,
                offset=self._lexemes[name][1],
                start=self._lexemes[first][1],
                end=end,
                head_end=end,
                type_name=type_name,
                is_forward=is_function or "extern" in type_words,
            )
            name = separator + 1
            while self._word(name) in _POINTER_MARKS:
                name += 1
            if not is_list or self._word(separator) != "," or not is_name(self._word(name)):
                return

    def _type_and_name(self, first: int) -> list[int]:
        """The names at the start of a statement, without their qualifiers. Empty unless it may declare."""
        names: list[int] = []
        at = first
        for _ in range(_LONGEST_TYPE):
            word, following = self._word(at), self._word(at + 1)
            if word in self._statement_words:
                return []
            if word in ("@", "__attribute__"):
                at += 1 + (word == "@")
                at = self._after(at) if self._word(at) == "(" else at
            elif is_name(word) and following in _QUALIFIERS:
                at += 2
            elif is_name(word):
                names.append(at)
                at = self._after_type_arguments(at + 1)
            elif word == "::" or (names and word in _POINTER_MARKS):
                at += 1
            elif word == "[" and following == "]" and is_name(self._word(at + 2)):
                at += 2
            elif word == "{" and any(self._words[name] in _TAG_WORDS for name in names[-2:]):
                at = self._after(at)
                if self._word(at) in (";", ""):
                    return []
            elif word == "(" and following == "*" and self._words[at + 3 : at + 5] == [")", "("]:
                return [*names, at + 2] if is_name(self._word(at + 2)) else []
            else:
                break
        is_member = bool(names) and self._word(names[-1] - 1) == "."
        return [] if is_member else names

    def _after_type_arguments(self, opener: int) -> int:
        """`opener` itself if no `<...>` starts there."""
        depth = 0
        for at in range(opener, opener + _LONGEST_TYPE) if self._word(opener) == "<" else ():
            word = self._word(at)
            if word == "<":
                depth += 1
            elif word in (">", ">>", ">>>"):
                depth -= len(word)
                if depth <= 0:
                    return at + 1
            elif not (is_name(word) or word.isdigit() or word in _IN_TYPE_ARGUMENTS):
                break
        return opener

    def _takes_parameters(self, opener: int) -> bool:
        """If not, the parentheses hold a constructor's arguments."""
        first = self._word(opener + 1)
        return first == ")" or is_name(first)

    def _is_label(self, colon: int) -> bool:
        return self._word(colon - 2) in ("case", ";", "{", "}", "")

    def _next_separator(self, at: int) -> int:
        while self._word(at) not in (",", ";", ")", "}", ""):
            at = self._after_type_arguments(at + 1) if is_name(self._words[at]) else self._after(at)
        return min(at, len(self._words))

    def _word(self, at: int) -> str:
        return self._words[at] if 0 <= at < len(self._words) else ""

    def _after(self, at: int) -> int:
        """Past a lexeme, or past the bracket that closes it."""
        return self._partners.get(at, at) + 1

    def _end_of(self, at: int) -> int:
        last = self._partners.get(at, at)
        return self._lexemes[last][2] if last < len(self._words) else self._end


def _partners(words: list[str]) -> dict[int, int]:
    """For each opening bracket, where it closes. A `}` also closes what was left open inside it."""
    found = {}
    opened: list[int] = []
    for at, word in enumerate(words):
        if word in _CLOSERS:
            opened.append(at)
        elif word == "}":
            while opened and words[opened[-1]] != "{":
                found[opened.pop()] = at - 1
        if opened and word == _CLOSERS[words[opened[-1]]]:
            found[opened.pop()] = at
    return found | dict.fromkeys(opened, len(words))
