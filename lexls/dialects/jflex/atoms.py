"""The language of each kind of atom: text, strings, classes and uses of macros."""

from collections.abc import Mapping
from functools import lru_cache
from operator import and_, sub, xor
from typing import NamedTuple

from ...automata.charset import SURROGATES, UNICODE_SIZE, CharSet
from ...automata.regex import Chars, Regex, alt, chars, concat, literal
from ...spec.pattern import Use
from ...spec.wording import excerpt
from . import unicode
from .classes import Bracket, NamedClass, Operand
from .lexemes import Lexeme
from .notation import LINE_ENDS, Mistake

NOT_IN_DOT = CharSet.of(LINE_ENDS) | SURROGATES
_OPERATORS = {"&&": and_, "--": sub, "~~": xor}
_NOTHING = chars(CharSet())


class Mode(NamedTuple):
    """What the directives say about the meaning of patterns."""

    alphabet_size: int = UNICODE_SIZE
    version: unicode.Version = unicode.DEFAULT_VERSION
    caseless: bool = False
    """For characters and strings, which go by where they stand."""
    caseless_properties: bool = False
    """For `\\p{...}`, which goes by the whole spec."""
    unsettled: bool | None = None
    """Whether every property has the `unicode.unsettled` code points, or none has. None trusts the data."""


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
            return chars(_named_set(atom.value, mode))
        case "dot":
            return chars(_alphabet(mode) - NOT_IN_DOT)
    return line_end(mode)


@lru_cache(maxsize=16)
def line_end(mode: Mode) -> Regex:
    """`\\R`, which is also what `$` looks ahead for."""
    return alt([chars(CharSet.of(LINE_ENDS) & _alphabet(mode)), literal("\r\n")])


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
            members.add(_named_set(member, mode))
        else:
            members.add(_macro_set(member, macros))
    return _union(tuple(ranges), frozenset(members), operand.negated, mode)


@lru_cache(maxsize=1024)
def _union(
    ranges: tuple[tuple[int, int], ...], members: frozenset[CharSet], negated: bool, mode: Mode
) -> CharSet:
    found = CharSet([*ranges, *(run for member in members for run in member.ranges)])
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


def _named_set(named: NamedClass, mode: Mode) -> CharSet:
    found = _look_up(named.text, mode)
    if found is not None:
        return found
    if mode.version <= unicode.LAST_WITH_OLD_NAMES:
        message = f"lexls has no data for {excerpt(named.text)} in so old a Unicode, and cannot check this"
        raise Mistake(named.start, named.end, message, code="undecided")
    name, (major, minor) = named.text[3:-1], mode.version
    message = f"JFlex knows no Unicode property {excerpt(name)}"
    if unicode.is_in_tables(name):
        message += f" in Unicode {major}.{minor}"
        has_later = unicode.property_set(name, unicode.DEFAULT_VERSION) is not None
        advice = "name a later version after `%unicode`" if has_later else "list its characters in a class"
    else:
        advice = "write a category as `L`, a script as `Greek` and a block as `Block:Cyrillic`"
    raise Mistake(named.start, named.end, message, advice)


@lru_cache(maxsize=1024)
def _look_up(written: str, mode: Mode) -> CharSet | None:
    is_property = written.startswith(("\\p", "\\P"))
    name = written[3:-1] if is_property else written.lower()
    found = (unicode.property_set if is_property else unicode.named_class)(name, mode.version)
    if found is None:
        return None
    if mode.unsettled is not None:
        doubtful = unicode.unsettled(name, mode.version)
        found = found | doubtful if mode.unsettled else found - doubtful
    if is_property and mode.caseless_properties:
        found = unicode.in_any_case(found, mode.version)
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
