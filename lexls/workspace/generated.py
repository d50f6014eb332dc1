"""Finds the scanner that was generated from a spec, and the spec of a scanner, by their `#line`s."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ..regexes import lazy_regex
from ..spec.line_directives import named_files

_BUILD_FOLDER = lazy_regex(r"[._]?(?:cmake-)?(?:build|out|obj|gen)(?:[-_.\w]*)", re.IGNORECASE)
_SCANNER_WORD = lazy_regex(r"lex|scan|token", re.IGNORECASE)
_CODE_SUFFIXES = (".c", ".cc", ".cpp", ".cxx", ".c++", ".ml")
_LEVELS_WITHOUT_A_ROOT = 4
_LARGEST_SCANNER = 50_000_000
_MOST_FOLDERS = 3_000
_MOST_FILES_OPENED = 300


def find_scanner(spec_path: str, roots: Sequence[str], output_name: str | None) -> str | None:
    """Beside the spec, above it, or in a build folder. Of several, the one that was written last."""
    files = [
        os.path.join(folder, name)
        for folder, names in islice(_places(spec_path, roots), _MOST_FOLDERS)
        for name in names
        if name.endswith(_CODE_SUFFIXES) or name == output_name
    ]
    files.sort(key=lambda path: name_likeness(path, spec_path, output_name), reverse=True)
    found = [path for path in files[:_MOST_FILES_OPENED] if is_generated_from(path, spec_path)]
    return max(found, key=os.path.getmtime, default=None)


def is_generated_from(path: str, spec_path: str) -> bool:
    return bool(names_for(read_generated(path), path, spec_path))


def names_for(scanner_text: str, scanner_path: str, spec_path: str) -> set[str]:
    """The names in a scanner's `#line`s that stand for this spec."""
    own_name = os.path.basename(spec_path)
    if f'{own_name}"' not in scanner_text:
        return set()
    found = set()
    for name in named_files(scanner_text):
        if os.path.basename(name.replace("\\", "/")) == own_name:
            meant = resolve(name, scanner_path)
            if meant is None or os.path.realpath(meant) == os.path.realpath(spec_path):
                found.add(name)
    return found


def resolve(name: str, scanner_path: str) -> str | None:
    """A `#line` names a file from wherever the generator ran, which is most often above the scanner."""
    name = name.replace("\\", "/")
    folders = folders_above(scanner_path, [os.path.abspath(os.sep)])
    for ending in dict.fromkeys((name, re.sub(r"^(?:\.\.?/)+", "", name))):
        for folder in folders:
            if os.path.isfile(path := os.path.normpath(os.path.join(folder, ending))):
                return path
    return None


def read_generated(path: str) -> str:
    """Empty if it cannot be read."""
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > _LARGEST_SCANNER:
            return ""
        with open(path, encoding="utf-8", errors="replace", newline="") as file:
            return file.read()
    except (OSError, ValueError):
        return ""


def name_likeness(path: str, spec_path: str, output_name: str | None) -> int:
    """How much a file's name looks like that of the spec's scanner. 0 is not at all."""
    name, stem = os.path.basename(path), os.path.basename(spec_path).split(".")[0]
    signs = (
        name == output_name,
        name.split(".")[0] == stem,
        name.startswith("lex."),
        stem in re.split(r"[-_.]", name),
        _SCANNER_WORD.search(name) is not None,
    )
    return next((len(signs) - index for index, holds in enumerate(signs) if holds), 0)


def folders_above(path: str, roots: Sequence[str]) -> list[str]:
    """From the file's own folder up to the root or the repository that holds it."""
    found = [os.path.dirname(os.path.abspath(path))]
    while found[-1] not in roots and not os.path.exists(os.path.join(found[-1], ".git")):
        parent = os.path.dirname(found[-1])
        if parent == found[-1]:
            return found[:_LEVELS_WITHOUT_A_ROOT]
        found.append(parent)
    return found


def build_folders(folder: str) -> list[str]:
    names = next(os.walk(folder), (folder, [], []))[1]
    return [os.path.join(folder, name) for name in sorted(names) if _BUILD_FOLDER.fullmatch(name)]


def _places(spec_path: str, roots: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    above = folders_above(spec_path, roots)
    for folder in above:
        yield folder, next(os.walk(folder), (folder, [], []))[2]
    for folder in above:
        for build in build_folders(folder):
            if build not in above:
                yield from ((place, names) for place, _, names in os.walk(build))
