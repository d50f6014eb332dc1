"""The language of each kind of atom: text, strings, classes and uses of macros."""

from collections.abc import Mapping
from functools import lru_cache
from operator import and_, sub, xor
from typing import NamedTuple

from ...automata.charset import UNICODE_SIZE, CharSet
from ...automata.regex import Chars, Regex, alt, chars, concat, literal
from ...spec.pattern import Use
from ...spec.wording import excerpt
from . import unicode
from .classes import Bracket, NamedClass, Operand
from .lexemes import Lexeme
from .notation import LINE_ENDS, Mistake

_OPERATORS = {"&&": and_, "--": sub, "~~": xor}
_NOTHING = chars(CharSet())


class Mode(NamedTuple):
    """What the directives say about the meaning of patterns."""

    alphabet_size: int = UNICODE_SIZE
    version: unicode.Version = unicode.DEFAULT_VERSION
    caseless: bool = False
    is_jlex: bool = False


class Meaning(NamedTuple):
    """A macro's language. Only a macro that `is_class` can be used between brackets."""

    regex: Regex
    is_class: bool


# A macro that is missing from one of these is broken, and has been reported elsewhere.
Macros = Mapping[str, Meaning]


def atom_regex(atom: Lexeme, mode: Mode, macros: Macros) -> Regex:
    match atom.type:
        case "text" | "string":
            _check_code_space(atom, max(map(ord, atom.value), default=0), mode)
            return concat([_character(character, mode) for character in atom.value])
        case "macro":
            return macros[atom.value.name].regex if atom.value.name in macros else _NOTHING
        case "class":
            return chars(_class_set(atom, mode, macros))
        case "named":
            return chars(_named_set(atom.value, mode, mode.caseless))
        case "dot":
            return chars(_alphabet(mode) - CharSet.of("\r\n" if mode.is_jlex else LINE_ENDS))
    return line_end(mode)


@lru_cache(maxsize=16)
def line_end(mode: Mode) -> Regex:
    """`\\R`, which is also what `$` looks ahead for."""
    return alt([chars(CharSet.of("\r\n" if mode.is_jlex else LINE_ENDS) & _alphabet(mode)), literal("\r\n")])


@lru_cache(maxsize=4096)
def _character(character: str, mode: Mode) -> Regex:
    if mode.caseless and (character.isalpha() or not character.isascii()):
        return chars(_clipped(unicode.case_variants(ord(character), mode.version), mode))
    return chars(_clipped(CharSet.of(character), mode))


def _class_set(atom: Lexeme, mode: Mode, macros: Macros) -> CharSet:
    brackets: list[Bracket] = atom.value
    sets: list[CharSet] = []
    for bracket in brackets:
        _check_code_space(atom, max((item.last for item in bracket.operands[0].items), default=0), mode)
        left, *right = (_operand_set(operand, sets, mode, macros) for operand in bracket.operands)
        found = _OPERATORS[bracket.operator](left, *right) if right else left
        sets.append(_alphabet(mode) - found if bracket.negated else found)
    return sets[-1]


def _operand_set(operand: Operand, nested: list[CharSet], mode: Mode, macros: Macros) -> CharSet:
    ranges = [(item.first, item.last) for item in operand.items]
    ranges += CharSet.of(operand.quoted).ranges
    members: set[CharSet] = set()
    for member in operand.members:
        if isinstance(member, int):
            members.add(nested[member])
        elif isinstance(member, NamedClass):
            members.add(_named_set(member, mode, caseless=False))
        else:
            members.add(_macro_set(member, macros))
    return _union(tuple(ranges), frozenset(members), operand.negated, mode)


@lru_cache(maxsize=1024)
def _union(
    ranges: tuple[tuple[int, int], ...], members: frozenset[CharSet], negated: bool, mode: Mode
) -> CharSet:
    found = CharSet([*ranges, *(run for member in members for run in member.ranges)])
    if mode.caseless and mode.is_jlex:
        found = unicode.in_any_case(found, mode.version)
    return _alphabet(mode) - found if negated else _clipped(found, mode)


def _macro_set(use: Use, macros: Macros) -> CharSet:
    if use.name not in macros:
        return CharSet()
    regex, is_class = macros[use.name]
    if is_class and isinstance(regex, Chars):
        return regex.charset
    message = f"the macro `{use.name}` is not a character class, so it cannot be used in one"
    advice = "define it as one pair of brackets, or use it outside the class"
    raise Mistake(use.start, use.end, message, advice, needs_rule=True)


def _named_set(named: NamedClass, mode: Mode, caseless: bool) -> CharSet:
    found = _look_up(named.text, mode, caseless)
    if found is None and mode.version <= unicode.LAST_WITH_OLD_NAMES:
        message = f"lexls has no data for {excerpt(named.text)} in so old a Unicode, and cannot check this"
        raise Mistake(named.start, named.end, message, code="undecided")
    if found is None:
        advice = "write a category as `L`, a script as `Greek` and a block as `Block:Cyrillic`"
        message = f"JFlex knows no Unicode property {excerpt(named.text[3:-1])}"
        raise Mistake(named.start, named.end, message, advice)
    return found


@lru_cache(maxsize=1024)
def _look_up(written: str, mode: Mode, caseless: bool) -> CharSet | None:
    if written.startswith(("\\p", "\\P")):
        found = unicode.property_set(written[3:-1], mode.version)
        if found is None:
            return None
        if caseless:
            found = unicode.in_any_case(found, mode.version)
    else:
        found = unicode.named_class(written.lower(), mode.version)
    return _alphabet(mode) - found if written[1].isupper() else _clipped(found, mode)


def _alphabet(mode: Mode) -> CharSet:
    return CharSet.below(mode.alphabet_size)


def _clipped(charset: CharSet, mode: Mode) -> CharSet:
    return charset if mode.alphabet_size == UNICODE_SIZE else charset & _alphabet(mode)


def _check_code_space(atom: Lexeme, highest: int, mode: Mode) -> None:
    if highest >= unicode.code_space(mode.version):
        major, minor = mode.version
        message = f"U+{highest:04X} is past U+FFFF, the last code point of Unicode {major}.{minor}"
        raise Mistake(atom.start, atom.end, message, "name a later version after `%unicode`, or none")
