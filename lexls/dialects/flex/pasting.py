"""Puts definitions in place of their names, as flex does.

flex pastes a definition's text, mostly between parentheses. Where that is the same as using its tree,
the tree is used. Otherwise its terminals are pasted, and the whole is parsed afterwards.
"""

from typing import NamedTuple

from ...automata.regex import EPSILON, char
from ...spec.pattern import Part, PartKind
from .characters import Mistake
from .lexer import Lexed, Lexeme
from .tree import Tree, build_tree

_MOST_PASTED = 50_000
_MOST_FAULTS = 10


class Fault(NamedTuple):
    """A mistake, and the definition whose text holds it; None for the rule's own."""

    owner: str | None
    mistake: Mistake


class Compiled:
    """A pattern with its definitions in place. It is remembered, and so holds no position in a file.

    tree: None if the pattern is broken, or if a name in it is undefined or leads in a circle.
    lexemes: None if not even pasting them somewhere could make sense of the text.
    """

    def __init__(self, lexed: Lexed) -> None:
        self.tokens, self.uses, self.classes = tuple(lexed.tokens), tuple(lexed.uses), tuple(lexed.classes)
        self.goes_in_bare = lexed.mode.lex_compat or lexed.text.startswith("^") or lexed.text.endswith("$")
        self.lexemes: list[Lexeme] | None = None
        self.tree: Tree | None = None
        self.faults: tuple[Fault, ...] = ()
        self.pasted = False


def compile_pattern(lexed: Lexed, owner: str | None, used: tuple[Compiled | None, ...]) -> Compiled:
    """`used` has, for each name in the pattern, its definition, or None if there is none to use."""
    compiled = Compiled(lexed)
    hopeless = [definition for definition in used if definition is None or definition.lexemes is None]
    faults = [fault for definition in hopeless if definition is not None for fault in definition.faults]
    try:
        if lexed.mistake is not None:
            raise lexed.mistake
        lexemes = _with_definitions(compiled, lexed.lexemes, used)
        if owner is None:
            _unwrap_final_name(compiled, lexemes)
        if not hopeless:
            compiled.lexemes = lexemes
        tree = build_tree(_with_literal_dollars(lexemes), lexed.mode.alphabet_size)
        if owner is not None and not compiled.goes_in_bare:
            _refuse_slash(lexemes)
        compiled.tree = None if hopeless else tree
    except Mistake as mistake:
        if mistake.code == "limit-exceeded":
            compiled.lexemes = None
        # A definition that is broken on its own is the likelier culprit.
        inherited = [fault for d in used if d is not None and d.lexemes is not None for fault in d.faults]
        faults += (
            inherited if inherited and mistake is not lexed.mistake else [Fault(owner, mistake.shifted(0))]
        )
    compiled.faults = tuple(dict.fromkeys(faults))[:_MOST_FAULTS]
    return compiled


class _NamedLexeme(Lexeme):
    """An ATOM that stands for a definition's tree."""

    __slots__ = ("definition",)

    def __init__(self, place: Lexeme, definition: Compiled | None) -> None:
        regex = definition.tree.head.regex if definition and definition.tree else EPSILON
        super().__init__("ATOM", place.start, place.end, Part(PartKind.NAME, place.start, place.end, regex))
        self.definition = definition


def _with_definitions(
    compiled: Compiled, own: list[Lexeme], used: tuple[Compiled | None, ...]
) -> list[Lexeme]:
    lexemes: list[Lexeme] = []
    definitions = iter(used)
    for lexeme in own:
        if lexeme.type != "NAME":
            lexemes.append(lexeme)
            continue
        definition = next(definitions)
        if definition is None or definition.lexemes is None or _is_self_contained(definition):
            lexemes.append(_NamedLexeme(lexeme, definition))
            continue
        compiled.pasted = True
        body = _moved(definition.lexemes, lexeme)
        if not definition.goes_in_bare:
            body = [
                Lexeme("OPEN", lexeme.start, lexeme.end),
                *body,
                Lexeme("CLOSE", lexeme.start, lexeme.end),
            ]
        lexemes += body
        if len(lexemes) > _MOST_PASTED:
            message = (
                f"pasted in as text, the definitions make more than the limit of {_MOST_PASTED:,} pieces"
            )
            raise Mistake(lexeme.start, lexeme.end, message, code="limit-exceeded")
    return lexemes


def _is_self_contained(definition: Compiled) -> bool:
    tree = definition.tree
    return tree is not None and not (definition.goes_in_bare or tree.at_line_start or tree.tail)


def _unwrap_final_name(compiled: Compiled, lexemes: list[Lexeme]) -> None:
    """flex adds no parentheses to a name that ends a rule's trailing context."""
    if not any(lexeme.type == "SLASH" for lexeme in lexemes):
        return
    while isinstance(last := lexemes[-1], _NamedLexeme) and last.definition and last.definition.lexemes:
        body = last.definition.lexemes
        binds_loosely = any(lexeme.type in ("BAR", "POSIX_REPEAT") for lexeme in body)
        if not isinstance(body[-1], _NamedLexeme) and (not binds_loosely or lexemes[-2].type == "SLASH"):
            return
        compiled.pasted = True
        lexemes[-1:] = _moved(body, last)


def _moved(lexemes: list[Lexeme], place: Lexeme) -> list[Lexeme]:
    """Copies that all stand where the name does."""
    copies: list[Lexeme] = []
    for lexeme in lexemes:
        if isinstance(lexeme, _NamedLexeme):
            copies.append(_NamedLexeme(place, lexeme.definition))
        else:
            value = lexeme.value
            if isinstance(value, Part):
                value = value._replace(start=place.start, end=place.end)
            copies.append(Lexeme(lexeme.type, place.start, place.end, value))
    return copies


def _with_literal_dollars(lexemes: list[Lexeme]) -> list[Lexeme]:
    """A pasted `$` is an anchor only if it ends up last."""
    return [
        Lexeme("ATOM", item.start, item.end, Part(PartKind.ATOM, item.start, item.end, char("$")))
        if item.type == "LINE_END" and item is not lexemes[-1]
        else item
        for item in lexemes
    ]


def _refuse_slash(lexemes: list[Lexeme]) -> None:
    for lexeme in lexemes:
        if lexeme.type == "SLASH":
            message = "`/` starts trailing context, which cannot stand in a definition"
            raise Mistake(lexeme.start, lexeme.end, message, 'write `"/"` to match the character')
