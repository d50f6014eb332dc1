"""What the standard libraries of C, C++ and Java mean by their names, as keys of the evaluator's routines."""

import re
from functools import lru_cache

from ...regexes import lazy_regex


def _table(**spellings: str) -> dict[str, str]:
    return {name: routine for routine, names in spellings.items() for name in names.split()}


_CLASSES = "alpha digit alnum space upper lower punct xdigit print blank cntrl graph"
_C_FUNCTIONS = _table(
    length="strlen qstrlen",
    compare="strcmp strncmp memcmp qstrcmp qstrncmp",
    compare_folded="strcasecmp strncasecmp stricmp strnicmp _stricmp",
    point_to="strchr strstr",
    point_to_last="strrchr",
    point_to_any="strpbrk",
    span="strspn",
    span_outside="strcspn",
    copy="strdup strndup",
    copy_into="strcpy strncpy strlcpy memcpy memmove",
    append_into="strcat",
    overwrite="sprintf snprintf memset strncat fgets",
    to_integer="atoi atol atoll stoi stol",
    to_lower="tolower",
    to_upper="toupper",
    allocate="malloc calloc realloc fopen",
    absolute="abs",
    least="min",
    greatest="max",
    identity="move",
    new_text="string string_view QCString QString",
    inert="printf fprintf puts fputs putchar putc fputc fwrite fflush perror free atof strtol strtoul strtod "
    "strtoll strtoull assert",
) | {f"is{kind}": f"is_{kind}" for kind in _CLASSES.split()}
_SHARED_METHODS = _table(
    length="length size",
    is_empty="empty isEmpty",
    append="append",
    clear="clear",
    contains="contains",
    starts_with="startsWith starts_with",
    ends_with="endsWith ends_with",
    push="push",
    pop="pop",
)
_CPP_METHODS = _SHARED_METHODS | _table(
    item="at",
    identity="c_str data str get",
    slice="substr mid",
    left="left",
    right="right",
    trim="stripWhiteSpace trimmed",
    to_lower="lower toLower",
    to_upper="upper toUpper",
    compare="compare",
    find="find",
    find_last="rfind findRev",
    add="push_back emplace_back emplace",
    add_first="push_front",
    top="top",
    last="back",
    first="front",
    pop_last="pop_back",
    pop_first="pop_front",
    assign="assign",
    truncate="resize",
    inert="begin end cbegin cend count toInt reserve",
)
_JAVA_METHODS = _SHARED_METHODS | _table(
    item="charAt get getInt elementAt codePointAt",
    identity="intern intValue charValue booleanValue",
    to_text="toString",
    substring="substring subSequence",
    trim="trim strip",
    to_lower="toLowerCase",
    to_upper="toUpperCase",
    equals="equals contentEquals",
    equals_folded="equalsIgnoreCase",
    compare="compareTo",
    find="indexOf",
    find_last="lastIndexOf",
    add="add addLast offer offerLast addElement",
    add_first="addFirst offerFirst",
    top="peek peekInt topInt",
    last="getLast peekLast lastElement",
    first="getFirst peekFirst firstElement",
    pop="popInt",
    pop_last="removeLast pollLast",
    pop_first="removeFirst pollFirst poll",
    remove="remove removeInt",
    truncate="setLength",
    put="put",
    contains="containsKey",
    item_or="getOrDefault",
    replace="replace",
    join="concat",
    inert="matches replaceAll replaceFirst split hashCode regionMatches getBytes print println printf format",
)
_JAVA_STATICS = {
    "Character": _table(
        is_digit="isDigit",
        is_alpha="isLetter isAlphabetic",
        is_alnum="isLetterOrDigit",
        is_space="isWhitespace",
        is_upper="isUpperCase",
        is_lower="isLowerCase",
        to_lower="toLowerCase",
        to_upper="toUpperCase",
        to_text="toString",
        identity="valueOf",
    ),
    "Integer": _table(to_integer="parseInt valueOf", to_text="toString"),
    "String": _table(to_text="valueOf"),
    "Math": _table(least="min", greatest="max", absolute="abs"),
    "Objects": _table(equals="equals"),
    "Arrays": _table(list_of="asList"),
    "List": _table(list_of="of"),
    "Set": _table(list_of="of"),
}
_MADE = _table(
    new_text="string String StringBuilder StringBuffer QCString QString",
    new_list="stack vector list Stack Vector ArrayList IntArrayList IntStack TIntStack",
    new_queue="deque queue ArrayDeque LinkedList",
    new_set="HashSet TreeSet LinkedHashSet",
    new_table="HashMap Hashtable TreeMap LinkedHashMap",
)
_FATAL_WORDS = frozenset({"fatal", "abort", "die", "panic", "exit", "unreachable"})
_COPIES = lazy_regex(r"\w*(?:str_?n?dup|dup_?str(?:ing)?|copy_?string|strsave|savestr)", re.I)
_ALLOCATES = lazy_regex(r"\w*alloc\w*", re.I)
_STANDARD_HEADER = lazy_regex(
    r"<(?:[a-z_]+|sys/\w+\.h|(?:std\w+|strings?|ctype|math|errno|assert|limits|unistd|fcntl|time|float"
    r"|inttypes|signal|setjmp|locale|malloc|getopt|wchar|conio)\.h)>"
)

TRUTH_MACROS = ("TRUE", "FALSE")
"""Many a grammar has tokens of these names."""
C_CONSTANTS = {"NULL": 0, "nullptr": 0, "true": True, "false": False, "TRUE": 1, "FALSE": 0, "EOF": -1}
JAVA_CONSTANTS = {"null": None, "true": True, "false": False}
C_EXITS = frozenset({"exit", "_exit", "_Exit", "abort", "quick_exit"})


@lru_cache(maxsize=4096)
def function_routine(name: str) -> str:
    """Projects wrap `strdup` and `malloc` under names that still say so."""
    if name in _C_FUNCTIONS:
        return _C_FUNCTIONS[name]
    return "copy" if _COPIES.fullmatch(name) else "allocate" if _ALLOCATES.fullmatch(name) else ""


def method_routine(name: str, is_java: bool) -> str:
    return (_JAVA_METHODS if is_java else _CPP_METHODS).get(name, "")


def static_routine(owner: str, name: str) -> str | None:
    """For a static method of one of Java's classes. None if `owner` is not one that lexls knows."""
    return _JAVA_STATICS[owner].get(name, "inert") if owner in _JAVA_STATICS else None


def constructor_routine(type_name: str) -> str:
    return _MADE.get(type_name, "")


@lru_cache(maxsize=4096)
def sounds_fatal(name: str) -> bool:
    """`fatal_error`, `flexfatal` and `FLEX_EXIT` do. `exit_scope` and `nonfatal` do not."""
    words = [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)]
    if not words or words[0] in ("is", "non", "at", "on", "try") or "nonfatal" in words:
        return False
    is_long_jump = "".join(words).endswith("longjmp")
    return is_long_jump or words[-1] in _FATAL_WORDS or any("fatal" in word for word in words)


def is_standard_header(header: str) -> bool:
    return _STANDARD_HEADER.fullmatch(header) is not None
