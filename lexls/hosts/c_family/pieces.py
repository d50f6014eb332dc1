"""Cuts C, C++ or Java at the top level: into macros, functions, declarations and the rest."""

from collections.abc import Iterator, Sequence

from ...regexes import lazy_regex
from ...spec.pieces import CodePiece, PieceKind
from ...spec.source import Span
from . import standard
from .lexemes import Lexeme, cut, is_directive, is_name
from .preprocessor import Conditionals, split_directive

_STATEMENT_KEYWORDS = frozenset(
    {"if", "else", "for", "while", "do", "switch", "try", "catch", "return", "throw", "goto", "synchronized"}
)
_TYPE_KEYWORDS = frozenset({"struct", "class", "union", "enum", "interface"})
_AFTER_DECLARED_NAME = ("=", ";", ",", "[", "(")
_DEFINED_NAME = lazy_regex(r"\w+\(?")


def code_pieces(blocks: Sequence[Span], has_directives: bool) -> Iterator[CodePiece]:
    conditionals = Conditionals()
    for block in blocks:
        for lexemes in _top_level(cut(block.text, 0, len(block.text), has_directives)):
            span, first = block.part(lexemes[0][1], lexemes[-1][2]), lexemes[0][0]
            words = [word for lexeme in lexemes for word in _words(lexeme[0])]
            if not is_directive(first):
                kind, names = _classified(words)
            else:
                keyword, rest = split_directive(first)
                if conditionals.take(keyword, rest, (0, 0)):
                    continue
                if keyword == "include" and standard.is_standard_header(rest.strip()):
                    continue
                kind, names = PieceKind.OTHER, ()
                if keyword in ("define", "undef") and (head := _DEFINED_NAME.match(rest)):
                    # `F(x)` takes an argument, and `F (x)` does not.
                    kind, names, words = PieceKind.MACRO, (head[0].rstrip("("),), [head[0], *words]
            guards = [
                word for guard in conditionals.guards for word in (str(guard.holds), *_words(guard.test))
            ]
            yield CodePiece(kind=kind, names=names, tokens=(*guards, *words), span=span)


def _words(text: str) -> list[str]:
    return [word for word, _, _ in cut(text, 0, len(text), directives=False)]


def _top_level(lexemes: list[Lexeme]) -> Iterator[list[Lexeme]]:
    """A piece ends with its `;`, or with the body of a function or a statement."""
    piece: list[Lexeme] = []
    depth, ends_with_brace = 0, False
    for lexeme in lexemes:
        word = lexeme[0]
        if word == "{" and depth == 0:
            ends_with_brace = _has_body([text for text, _, _ in piece])
        piece.append(lexeme)
        depth += (word in ("{", "(")) - (word in ("}", ")"))
        is_lone_directive = len(piece) == 1 and is_directive(word)
        if is_lone_directive or (depth <= 0 and (word == ";" or (word == "}" and ends_with_brace))):
            yield piece
            piece, depth, ends_with_brace = [], 0, False
    if piece:
        yield piece


def _has_body(head: list[str]) -> bool:
    """Whether the braces after it end a piece. A type's or an initialiser's are followed by more."""
    before_parameters = head[: head.index("(")] if "(" in head else head
    return "=" not in before_parameters and ("(" in head or _TYPE_KEYWORDS.isdisjoint(head))


def _classified(words: list[str]) -> tuple[PieceKind, tuple[str, ...]]:
    # Code from elsewhere may call a method that overrides its own.
    if words[0] in _STATEMENT_KEYWORDS or words[:2] == ["@", "Override"] or "#" in _head(words):
        return PieceKind.OTHER, ()
    head = _head(words)
    if "(" in head and "=" not in head[: head.index("(")] and words[-1] == "}":
        name = head[head.index("(") - 1]
        if is_name(name) and _TYPE_KEYWORDS.isdisjoint(words[len(head) :]):
            return PieceKind.FUNCTION, (name,)
    elif not _TYPE_KEYWORDS.isdisjoint(head) and len(head) < len(words):
        # Its members and constants are named in actions too.
        return PieceKind.DECLARATION, tuple(dict.fromkeys(filter(is_name, words)))
    elif names := _declared_names(words):
        return PieceKind.DECLARATION, names
    return PieceKind.OTHER, ()


def _head(words: list[str]) -> list[str]:
    return words[: words.index("{")] if "{" in words else words


def _declared_names(words: list[str]) -> tuple[str, ...]:
    """Empty unless a type stands before the first, as it does not in `x = 1;`, `a.b = 1;` or `f(x);`."""
    names, depth = list[str](), 0
    for index, word in enumerate(words[:-1]):
        if depth == 0 and is_name(word) and words[index + 1] in _AFTER_DECLARED_NAME:
            before = words[index - 1] if index else ""
            has_type = index > 1 if before in ("*", "&", ">", ">>", "]") else is_name(before)
            if not names and not has_type and words[0] != "import":
                return ()
            if not names or before in (",", "*"):
                names.append(word)
        depth += (word in ("{", "(", "[")) - (word in ("}", ")", "]"))
    return tuple(names)
