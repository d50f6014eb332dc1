"""Unicode properties and case, as one version of JFlex's data has them.

The tables come from `backrefs`, and are imported only when a spec needs them. They are newer than
JFlex's, so the characters added since are taken out again: otherwise `\\p{L}` would seem to shadow a
rule for a letter that JFlex has never heard of. A few characters have since changed their
properties too: see `unsettled`.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, reduce
from operator import or_

from ...automata.charset import SURROGATES, UNICODE_SIZE, CharSet
from ...regexes import lazy_regex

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
# The first version in which JFlex has a property, by how its name starts, for those after Unicode 4.1.
_FIRST_VERSIONS = {
    r"unknown$|zzzz$": (5, 0),
    r"cased$|caseignorable|ci$|changeswhen(?!nfkc)|cw(?:cf|cm|l|t|u)$": (5, 2),
    r"scx=|scriptextensions=": (6, 0),
    r"emoji(?!component)": (8, 0),
    r"prependedconcatenationmark|pcm$": (9, 0),
    r"emojicomponent|regionalindicator|ri$": (10, 0),
    r"extendedpictographic": (11, 0),
}
_NEWER_THAN_JFLEX = lazy_regex(
    r"bidim|changeswhennfkc|cwkcf|(?:full)?compositionexclusion|ce$|compex|idcompatmath|idsu|incb|modifiercomb|mcm$"
)
# The characters whose category, script or binary properties are not the same from Unicode 9.0 to 16.0.
_CHANGED = """
    19B 264 282 363-36F 55F 589 61C 61E 836-837 839 83D-83E 953-954 A71 AFB C04 CC0 CC7-CC8 CCA-CCB E3A
    F82-F83 1063-1064 1069-106D 1087-108D 108F 109A-109B 10D0-10FA 10FC-10FF 135D-135F 166D 1714 1734
    17D4-17D5 180F 1A60 1ABE 1B35 1B3B 1B3D 1B43-1B44 1BAA 1BE6 1BF2-1BF3 1C36 1CF2-1CF3 1D8E 1DD3-1DE6
    1DFB-1DFC 200C-200D 2024 20E3 265F 267E 26A7 2CF9-2CFB 30FB A700-A716 A789-A78A A794 A802 A806 A80B A8FF
    A953 A9BD A9C0 A9E5 AA7B-AA7D FE0F FE12 FE15-FE16 FF65 10A38-10A3A 10A3F 11046 11080-11081 111C0 111C9
    11235 11237 1133B 1134D 116B6 1171E 11A07-11A08 16B30-16B36 16F8F-16F92 16FE2-16FE3 1D166 1D16D
    1F46A-1F46D 1F46F 1F48F 1F491 1F91D 1F93C 1FB00-1FBFF E0020-E007F
"""
# Those of them that have had two general categories.
_RECATEGORISED = {
    ("Ll", "Lo"): "10D0-10FA 10FD-10FF",
    ("Lo", "Mc"): "1CF2-1CF3",
    ("Mc", "Mn"): "1734 A9BD 1171E 11A07-11A08",
    ("Mn", "Po"): "111C9",
    ("Po", "So"): "166D",
}
_NEVER_CHANGED = ("any", "ascii", "whitespace", "wspace", "space", "blank", "xdigit")
_OLDEST_COMPARED = (9, 0)
_OFTEN_CHANGED = lazy_regex(r"(?!gc=|generalcategory=|sc=|script=|age=).*=")
_NEVER_ASSIGNED = 0x50000
_NOT_IN_JFLEX = lazy_regex(r"$|\^|posix|(?:horizspace|vertspace|word|l&|lc|casedletter)$")
_IGNORED_IN_NAMES = lazy_regex(r"[-_\s()]")
_RANGE = lazy_regex(r"\\?(.)(?:-\\?(.))?", re.DOTALL)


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
    key = _key(name)
    if key.startswith("age="):
        return _age(key.removeprefix("age="), version)
    found = _look_up(key)
    is_too_new = any(version < first and re.match(start, key) for start, first in _FIRST_VERSIONS.items())
    if found is None or is_too_new or _NEWER_THAN_JFLEX.match(key):
        return None
    if _NEVER_ASSIGNED in found:
        return found | _unassigned(version)
    assigned = found & _assigned(version)
    if found and not assigned and version > LAST_WITH_OLD_NAMES:
        return None  # A script or a block that is newer.
    # Some properties, like blocks, are given to code points before any character is.
    return found if key.startswith(("block=", "blk=")) or found & _reserved() else assigned


def is_in_tables(name: str) -> bool:
    return _look_up(_key(name)) is not None


def unsettled(name: str, version: Version) -> CharSet:
    """The code points on which the tables may differ from JFlex's, for a property or a named class."""
    if name.startswith("[:jletter"):
        return CharSet()
    if name in _NAMED_CLASSES:
        return reduce(or_, (unsettled(part, version) for part in _NAMED_CLASSES[name]))
    key, members = _key(name), property_set(name, version) or CharSet()
    if key in _NEVER_CHANGED and version >= _OLDEST_COMPARED:
        return CharSet()
    if key.startswith(("block=", "blk=")):
        return _unassigned(version) if _NEVER_ASSIGNED in members else members - _assigned(version)
    if version < _OLDEST_COMPARED or _OFTEN_CHANGED.match(key):
        return CharSet([(0x80, UNICODE_SIZE - 1)]) | CharSet.of(
            " " if key.startswith(("wb", "wordb")) else ""
        )
    return (members & SURROGATES) | _runs(_changed_in(key, members, version))


def _changed_in(key: str, members: CharSet, version: Version) -> str:
    family, _, value = key.rpartition("=")
    if family not in ("", "gc", "generalcategory") or _look_up(f"gc={value}") is None:
        return _CHANGED
    changed = []
    for categories, runs in _RECATEGORISED.items():
        first, second = (bool(members & _union((category,), version)) for category in categories)
        if first != second:
            changed.append(runs)
    return " ".join(changed)


@cache
def _runs(listed: str) -> CharSet:
    runs = (run.split("-") for run in listed.split())
    return CharSet((int(run[0], 16), int(run[-1], 16)) for run in runs)


def _key(name: str) -> str:
    return _IGNORED_IN_NAMES.sub("", name.lower()).replace(":", "=")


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
    cased = set(map(chr, (_look_up("changeswhencasemapped") or CharSet()) & _assigned(version)))
    groups = {letter: {letter} for letter in cased}
    pairs = [(letter, form) for letter in cased for form in (letter.lower(), letter.upper(), letter.title())]
    # Python gives only the two-character lower case of the dotted capital I.
    for letter, form in [*pairs, ("\u0130", "i")]:
        if form in cased and groups[form] is not groups[letter]:
            joined = groups[form] | groups[letter]
            groups.update(dict.fromkeys(joined, joined))
    return {ord(letter): CharSet.of("".join(group)) for letter, group in groups.items()}
