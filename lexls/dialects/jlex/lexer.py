"""Cuts one JLex pattern into the terminals of grammars/jflex.lark.

`!`, `~` and `/` are ordinary characters, classes do not nest, and quotes do not group.
"""

import re
from typing import NamedTuple

from ...automata.charset import CharSet
from ...automata.regex import Regex, alt, chars, concat, literal
from ...regexes import lazy_regex
from ...spec.pattern import ClassItem, Part, PartKind, TokenKind, Use, WrittenClass
from ...spec.wording import excerpt
from ..jflex.lexemes import MAX_TOKENS, LexedPattern, Lexeme, stray_brace, unclosed_string
from ..jflex.notation import Mistake, must_escape

SPACE = r" \t\b\f\r\n"
_STRING = r'"(?:\\"|[^"\r\n])*+"'
_ESCAPE = r"\\(?:\^[^\r\n]?|x[0-9a-fA-F]{0,2}|u[0-9a-fA-F]{0,4}|[0-7]{1,3}|[^\r\n])"
_CLASS = rf'\[(?:{_STRING}|\\[^\r\n]|[^\]"\r\n])*+\]'
_USE = rf"\{{(?P<name>[^{{}}{SPACE}]++)\}}"
PATTERN = lazy_regex(rf'(?:{_STRING}|{_CLASS}|\\[^\r\n]|[^{SPACE}"\[])*+')
"""It stops at a blank, or at a quote or a bracket that is never closed."""
_PIECE = lazy_regex(
    rf"(?P<string>{_STRING})|(?P<bracket>{_CLASS})|(?P<escape>{_ESCAPE})|(?P<macro>{_USE})|(?P<dot>\.)"
    r'|(?P<symbol>[|()*+?^$])|(?P<stray>["\[\]{\\])|(?P<text>[^"\[\]\\{|()*+?^$.]+)'
)
_MEMBER = lazy_regex(rf"(?P<string>{_STRING})|{_USE}|{_ESCAPE}|.")
_QUANTIFIER = lazy_regex(r'(?:"")*+[*+?]')
_CONTROLS = {"b": 8, "t": 9, "n": 10, "f": 12, "r": 13}


class Mode(NamedTuple):
    alphabet_size: int = 128
    caseless: bool = False


class _Member(NamedTuple):
    """One character between brackets."""

    start: int
    end: int
    code: int
    is_bare: bool
    """It is neither escaped nor quoted."""


def cut_pattern(text: str, mode: Mode) -> LexedPattern:
    """A use of a macro stays a lexeme of type "macro". Every other atom is an ATOM, with its `Part`."""
    cut = LexedPattern()
    for piece in _PIECE.finditer(text):
        try:
            _add_piece(cut, piece, mode)
        except Mistake as mistake:
            is_unclosed = piece[0] in ('"', "[")
            cut.reject(mistake, TokenKind.TEXT, piece.start(), len(text) if is_unclosed else piece.end())
            if is_unclosed:
                break
        if len(cut.lexemes) > MAX_TOKENS:
            message = f"the pattern has more than {MAX_TOKENS:,} pieces"
            cut.mistake = Mistake(*piece.span(), message, code="limit-exceeded")
            break
    return cut


def _add_piece(cut: LexedPattern, piece: re.Match[str], mode: Mode) -> None:
    written, (start, end) = piece[0], piece.span()
    match piece.lastgroup:
        case "string":
            _add_characters(cut, TokenKind.STRING, piece, _unquoted(written), mode)
        case "text":
            _add_characters(cut, TokenKind.TEXT, piece, written, mode)
        case "escape":
            _add_characters(cut, TokenKind.ESCAPE, piece, chr(_escaped(written, start)), mode)
        case "macro":
            cut.add_use(written, start)
        case "dot":
            anything = chars(CharSet.below(mode.alphabet_size) - CharSet.of("\r\n"))
            cut.add("ATOM", TokenKind.CLASS, start, end, Part(PartKind.ATOM, start, end, anything))
        case "bracket":
            _add_class(cut, piece, mode)
        case "symbol" if written == "$":
            line_end = alt([chars(CharSet.of("\r\n")), literal("\r\n")])
            cut.add("DOLLAR", TokenKind.ANCHOR, start, end, Part(PartKind.ATOM, start, end, line_end))
        case "symbol":
            cut.add_symbol(written, start)
        case _:
            raise _stray(written, start)


def _stray(character: str, at: int) -> Mistake:
    if character == "{":
        return stray_brace(at)
    if character == '"':
        mistake = unclosed_string(at, at + 1)
        mistake.help = 'close it on the same line; `\\"` never does, so write a backslash outside the quotes'
        return mistake
    problems = {"[": "is never closed", "]": "closes nothing", "\\": "has nothing after it"}
    return must_escape(character, at, f"this `{character}` {problems[character]}")


def _add_characters(cut: LexedPattern, kind: TokenKind, piece: re.Match[str], value: str, mode: Mode) -> None:
    start, end = piece.span()
    for character in value:
        # Two more codes stand for the start of a line and the end of the input.
        if ord(character) >= mode.alphabet_size + 2 and not (mode.caseless and character.isalpha()):
            if mode.alphabet_size <= 0xFFFF:
                message = f"{excerpt(piece[0])} is outside the scanner's alphabet, and JLex crashes on it"
                raise Mistake(start, end, message, "add `%unicode`")
            value = value.replace(character, _surrogates(character))
    items = [_character(ord(character), mode) for character in value]
    cut.add("ATOM", kind, start, end, Part(PartKind.ATOM, start, end, concat(items)))
    if not items:
        cut.lexemes.pop()
    elif len(items) > 1 and _QUANTIFIER.match(piece.string, end):
        # A quantifier takes the last character alone.
        cut.lexemes[-1:] = [
            Lexeme("ATOM", start, end - 1, Part(PartKind.ATOM, start, end - 1, concat(items[:-1]))),
            Lexeme("ATOM", end - 1, end, Part(PartKind.ATOM, end - 1, end, items[-1])),
        ]


def _surrogates(character: str) -> str:
    high, low = divmod(ord(character) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)


def _character(code: int, mode: Mode) -> Regex:
    return chars(_in_alphabet(CharSet([(code, code)]), mode))


def _in_alphabet(listed: CharSet, mode: Mode) -> CharSet:
    if mode.caseless:
        forms = (
            form for code in listed for form in (chr(code).lower(), chr(code).upper(), chr(code).title())
        )
        listed |= CharSet.of("".join(form for form in forms if len(form) == 1))
    return listed & CharSet.below(mode.alphabet_size)


def _add_class(cut: LexedPattern, piece: re.Match[str], mode: Mode) -> None:
    start, end = piece.span()
    members = _members(cut, piece.string, start + 1, end - 1)
    negated = bool(members) and members[0].is_bare and members[0].code == ord("^")
    items = _items(members[negated:])
    # A range that runs backwards has only its first character.
    listed = _in_alphabet(CharSet((item.first, max(item.first, item.last)) for item in items), mode)
    matched = CharSet.below(mode.alphabet_size) - listed if negated else listed
    cut.classes.append(WrittenClass(start, end, negated, tuple(items)))
    cut.add("ATOM", TokenKind.CLASS, start, end, Part(PartKind.ATOM, start, end, chars(matched)))


def _members(cut: LexedPattern, text: str, start: int, end: int) -> list[_Member]:
    members = []
    for found in _MEMBER.finditer(text, start, end):
        if found["string"]:
            members += [_Member(*found.span(), ord(character), False) for character in _unquoted(found[0])]
        elif found["name"]:
            cut.uses.append(Use(found["name"], *found.span("name")))
        elif found[0] == "{":
            raise must_escape("{", found.start(), "even in a class, `{` starts the name of a macro")
        elif len(found[0]) > 1:
            members.append(_Member(*found.span(), _escaped(found[0], found.start()), False))
        else:
            members.append(_Member(*found.span(), ord(found[0]), True))
    return members


def _items(members: list[_Member]) -> list[ClassItem]:
    items: list[ClassItem] = []
    index = 0
    while index < len(members):
        start, end, code, is_bare = members[index]
        if is_bare and code == ord("-") and items and index + 1 < len(members):
            # After a range, a further `-` carries that range on.
            index += 1
            low, high = items.pop(), members[index]
            last = high.code if low.first >= low.last else max(low.last, high.code)
            items.append(ClassItem(low.start, high.end, low.first, last, low.escaped or not high.is_bare))
        else:
            items.append(ClassItem(start, end, code, code, not is_bare))
        index += 1
    return items


def _unquoted(string: str) -> str:
    return string[1:-1].replace('\\"', '"')


def _escaped(written: str, at: int) -> int:
    letter, rest = written[1], written[2:]
    if letter == "^":
        if not "@" <= rest.upper() <= "Z":
            message = "in JLex `\\^` starts a control character, such as `\\^A`"
            raise Mistake(at, at + 2, message, 'for the character itself, write `"^"`', replacement='"^"')
        return ord(rest.upper()[0]) - ord("@")
    if letter in "xu":
        return int(rest or "0", 16)
    return int(written[1:], 8) if letter in "01234567" else _CONTROLS.get(letter, ord(letter))
