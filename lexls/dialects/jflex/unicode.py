"""Unicode properties and case, as one version of JFlex's data has them.

The tables come from `backrefs`, and are imported only when a spec needs them. They are newer than
JFlex's, so the characters added since are taken out again: otherwise `\\p{L}` would seem to shadow a
rule for a letter that JFlex has never heard of.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, reduce
from operator import or_

from ...automata.charset import UNICODE_SIZE, CharSet

Version = tuple[int, int]

DEFAULT_VERSION = (12, 1)
LAST_WITH_OLD_NAMES = (3, 0)
"""Up to here Unicode had properties that it has since dropped, and that the tables therefore lack."""
# Each version that `%unicode` accepts, and the update of it that JFlex has.
_UPDATES = {
    (1, 1): 5,
    (2, 0): 14,
    (2, 1): 9,
    (3, 0): 1,
    (3, 1): 1,
    (4, 0): 1,
    **dict.fromkeys([(3, 2), (4, 1), (5, 0), (5, 1), (5, 2), (6, 0), (6, 1), (6, 2), (6, 3)], 0),
    **dict.fromkeys([(7, 0), (8, 0), (9, 0), (10, 0), (11, 0), (12, 0), (12, 1)], 0),
}
# `[:jletter:]` comes from the JVM that runs JFlex. This is Java 17's.
_JAVA_VERSION = (13, 0)
_JAVA_LETTERS = ("L", "Nl", "Sc", "Pc")
_JAVA_IGNORABLE = CharSet([(0, 8), (0x0E, 0x1B), (0x7F, 0x9F)])
_NAMED_CLASSES = {
    "[:letter:]": ("L",),
    "[:digit:]": ("Nd",),
    "[:uppercase:]": ("Uppercase",),
    "[:lowercase:]": ("Lowercase",),
    "\\d": ("Nd",),
    "\\s": ("Whitespace",),
    "\\w": ("Alphabetic", "M", "Nd", "Pc"),
}
_NEVER_ASSIGNED = 0x50000
_NOT_IN_JFLEX = re.compile(r"$|\^|posix|(?:horizspace|vertspace|word|l&|lc|casedletter)$")
_IGNORED_IN_NAMES = re.compile(r"[-_\s()]")
_RANGE = re.compile(r"\\?(.)(?:-\\?(.))?", re.DOTALL)


def version_named(name: str) -> Version | None:
    """The version that `%unicode NAME` selects, if JFlex has it."""
    for (major, minor), update in _UPDATES.items():
        if name in (f"{major}.{minor}", f"{major}.{minor}.{update}") or (minor == 0 and name == str(major)):
            return major, minor
    return None


def code_space(version: Version) -> int:
    return 0x10000 if version < (3, 0) else UNICODE_SIZE


@lru_cache(maxsize=256)
def named_class(name: str, version: Version) -> CharSet:
    """The characters of `\\d`, `\\s`, `\\w` or a class such as `[:letter:]`."""
    if name == "[:jletter:]":
        return _union(_JAVA_LETTERS, _JAVA_VERSION)
    if name == "[:jletterdigit:]":
        return _union((*_JAVA_LETTERS, "Nd", "Mc", "Mn", "Cf"), _JAVA_VERSION) | _JAVA_IGNORABLE
    return _union(_NAMED_CLASSES[name], version)


@lru_cache(maxsize=1024)
def property_set(name: str, version: Version) -> CharSet | None:
    """The characters of `\\p{NAME}`, or None if JFlex has no such property."""
    key = _IGNORED_IN_NAMES.sub("", name.lower()).replace(":", "=")
    if key.startswith("age="):
        return _age(key.removeprefix("age="), version)
    found = _look_up(key)
    if found is None or key.startswith(("block=", "blk=")):
        return found
    if _NEVER_ASSIGNED in found:
        return found | _unassigned(version)
    # Some properties, like blocks, are given to code points before any character is.
    return found if found & _reserved() else found & _assigned(version)


def case_variants(code: int, version: Version) -> CharSet:
    """The character and those that differ from it only in case."""
    return _case_sets(version).get(code) or CharSet([(code, code)])


@lru_cache(maxsize=256)
def in_any_case(charset: CharSet, version: Version) -> CharSet:
    cased = {variants for code, variants in _case_sets(version).items() if code in charset}
    return CharSet(run for part in (charset, *cased) for run in part.ranges)


def _union(names: tuple[str, ...], version: Version) -> CharSet:
    return reduce(or_, (property_set(name, version) or CharSet() for name in names))


def _look_up(key: str) -> CharSet | None:
    from backrefs import uniprops

    tables: dict[tuple[str, ...], Callable[[str], str]] = {
        ("", "gc", "generalcategory"): uniprops.get_gc_property,
        ("", "sc", "script"): uniprops.get_script_property,
        ("",): uniprops.get_binary_property,
        ("scx", "scriptextensions"): uniprops.get_script_extension_property,
        ("blk", "block"): uniprops.get_block_property,
        ("lb", "linebreak"): uniprops.get_line_break_property,
        ("wb", "wordbreak"): uniprops.get_word_break_property,
        ("sb", "sentencebreak"): uniprops.get_sentence_break_property,
        ("gcb", "graphemeclusterbreak"): uniprops.get_grapheme_cluster_break_property,
    }
    family, _, value = key.rpartition("=")
    if _NOT_IN_JFLEX.match(value) or key in ("h", "v"):
        return None
    for families, table in tables.items():
        if family in families:
            try:
                return _decode(table(value))
            except (KeyError, ValueError, IndexError):
                continue
    return None


def _decode(ranges: str) -> CharSet:
    """The tables hold the inside of a Python character class."""
    return CharSet((ord(first), ord(last or first)) for first, last in _RANGE.findall(ranges))


def _age(name: str, version: Version) -> CharSet | None:
    if name in ("unassigned", "na"):
        return _unassigned(version)
    for major, minor in _UPDATES:
        if name in (f"{major}.{minor}", f"v{major}{minor}"):
            return _assigned(min(version, (major, minor)))
    return None


@cache
def _assigned(version: Version) -> CharSet:
    from backrefs.uniprops import get_age_property

    ages = (age for age in (*_UPDATES, _JAVA_VERSION) if age <= version)
    return _decode("".join(get_age_property(f"{major}.{minor}") for major, minor in ages))


def _unassigned(version: Version) -> CharSet:
    return CharSet.below(UNICODE_SIZE) - _assigned(version)


@cache
def _reserved() -> CharSet:
    """The code points that have no character even in the tables."""
    from backrefs.uniprops import get_age_property

    return _decode(get_age_property("na"))


@cache
def _case_sets(version: Version) -> Mapping[int, CharSet]:
    """Only one-to-one mappings count, so `ß` is not `SS`."""
    cased = set(map(chr, property_set("Changes_When_Casemapped", version) or ()))
    groups = {letter: {letter} for letter in cased}
    pairs = [(letter, form) for letter in cased for form in (letter.lower(), letter.upper(), letter.title())]
    # Python gives only the two-character lower case of the dotted capital I.
    for letter, form in [*pairs, ("\u0130", "i")]:
        if form in cased and groups[form] is not groups[letter]:
            joined = groups[form] | groups[letter]
            groups.update(dict.fromkeys(joined, joined))
    return {ord(letter): CharSet.of("".join(group)) for letter, group in groups.items()}
