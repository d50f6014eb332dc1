"""The project's own headers that some C code includes, and what they tell of its language."""

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..hosts.c_family.tokens import COMMENT, QUOTED, without_text
from ..regexes import compile_regex, lazy_regex
from .files import file_stamp
from .generated import build_folders, folders_above

_INCLUDE = lazy_regex(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">\r\n\0]+)', re.MULTILINE)
_CONDITIONAL = lazy_regex(r"^[ \t]*#[ \t]*(if|endif)(.*)", re.MULTILINE)
_CPP_HEADER = lazy_regex(r"[a-z_]+|.*\.(?:hh|hpp|hxx)|FlexLexer\.h")
_CPP_CODE = lazy_regex(
    r"\w::[\w~]|\busing\s+namespace\b|\b(?:class|namespace)\s+\w+\s*(?:[{;]|:\s*p)|\btemplate\s*<"
    r"|\b(?:static|const|dynamic|reinterpret)_cast\s*<|(?:[=(,]|\breturn)\s*new\s+\w|\b(?:cout|cerr)\s*<<"
)
_PARSER_BANNER = lazy_regex(r"A Bison parser, made by|original parser id follows")
_MOST_HEADERS = 150
_LARGEST_HEADER = 2_000_000


class HeaderFacts(NamedTuple):
    includes: tuple[tuple[str, bool], ...]
    """Each name, and whether it is in quotes."""
    is_cpp: bool
    is_from_parser_generator: bool


class Headers(NamedTuple):
    found: dict[str, str]
    """By the name in the `#include`, the path."""
    missing: dict[str, str]
    """By name, the path that it would have beside the file that includes it. The system's are here too."""
    facts: dict[str, HeaderFacts]
    """By path."""


def headers_of(code: str, folder: str, search_path: Sequence[str]) -> Headers:
    """Follows every `#include`, whatever `#if` it stands under. The nearest come first."""
    headers = Headers(found={}, missing={}, facts={})
    waiting = [(folder, facts_of(code))]
    for home, facts in waiting:
        for name, is_quoted in facts.includes:
            if name in headers.found or len(headers.found) >= _MOST_HEADERS:
                continue
            places = (home, *search_path) if is_quoted else search_path
            candidates = (os.path.normpath(os.path.join(place, name)) for place in places)
            path = next(filter(os.path.isfile, candidates), None)
            if path is None:
                headers.missing.setdefault(name, os.path.normpath(os.path.join(home, name)))
                continue
            headers.found[name], headers.facts[path] = path, _facts_on_disk(path, file_stamp(path))
            headers.missing.pop(name, None)
            waiting.append((os.path.dirname(path), headers.facts[path]))
    return headers


def likely_folders(spec_path: str, roots: Sequence[str]) -> list[str]:
    """Where a project keeps its headers, for when no build says."""
    found: list[str] = []
    for folder in folders_above(spec_path, roots):
        found += (folder, *(os.path.join(folder, name) for name in ("include", "inc", "src")))
        for build in build_folders(folder):
            mirror = os.path.join(build, os.path.relpath(os.path.dirname(spec_path), folder))
            found += (os.path.normpath(mirror), build, os.path.join(build, "include"))
    return [folder for folder in dict.fromkeys(found) if os.path.isdir(folder)]


def facts_of(code: str) -> HeaderFacts:
    code, head = compile_regex(rf"({QUOTED})|{COMMENT}").sub(lambda found: found[1] or " ", code), code[:200]
    for_c = _without_cpp_parts(code)
    has_cpp_header = any(_CPP_HEADER.fullmatch(found[2]) for found in _INCLUDE.finditer(for_c))
    return HeaderFacts(
        includes=tuple((found[2], found[1] == '"') for found in _INCLUDE.finditer(code)),
        is_cpp=has_cpp_header or _CPP_CODE.search(without_text(for_c)) is not None,
        is_from_parser_generator=_PARSER_BANNER.search(head) is not None,
    )


@lru_cache(maxsize=4 * _MOST_HEADERS)
def _facts_on_disk(path: str, _stamp: tuple[int, int] | None) -> HeaderFacts:
    try:
        with open(path, encoding="latin-1") as file:
            return facts_of(file.read(_LARGEST_HEADER))
    except OSError:
        return facts_of("")


def _without_cpp_parts(code: str) -> str:
    """A header for both languages keeps its C++ under a test of `__cplusplus`."""
    if "__cplusplus" not in code:
        return code
    kept, start, depth = [], 0, 0
    for line in _CONDITIONAL.finditer(code):
        if depth:
            depth += 1 if line[1] == "if" else -1
            start = line.end()
        elif line[1] == "if" and "__cplusplus" in line[2]:
            kept.append(code[start : line.start()])
            depth = 1
    return "".join(kept) + ("" if depth else code[start:])
