"""The tokens of the Bison, yacc or CUP grammar that lies beside a spec."""

import os
import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from ..dialects.decoding import UnreadableFile
from ..dialects.reference import reference_for
from ..spec import code
from ..spec.model import Spec
from ..spec.source import Source, Span
from .tracking import shared_start

_MOST_GRAMMARS = 20
_BISON_PIECE = re.compile(
    rf"%\{{(?s:.*?)(?:%\}}|\Z)|{code.COMMENT}|{code.QUOTED}|<[^%\n]*?>+|%%|%[\w-]+|\d\w*|[^\W\d][\w.-]*|[{{}};]"
)
_BISON_DECLARATIONS = ("%token", "%term", "%left", "%right", "%nonassoc", "%precedence")
_BISON_PREFIX = re.compile(r"^%define\s+api\.token\.prefix\s+[{\"]\s*(\w+)", re.MULTILINE)
_CUP_PIECE = re.compile(rf"\{{:(?s:.*?)(?::\}}|\Z)|{code.COMMENT}|[\w$]+|[,;<>]")


def parser_tokens(spec: Spec, read: Callable[[str], Source]) -> dict[str, Span]:
    """By the name that an action uses, where the grammar declares it."""
    found: dict[str, Span] = {}
    for path in _grammars_beside(spec):
        try:
            source = read(path)
        except UnreadableFile:
            continue
        for name, (start, end) in _declared(source.text, path.lower().endswith(".cup")).items():
            found.setdefault(name, Span(source, start, end))
    return found


def _grammars_beside(spec: Spec) -> list[str]:
    """Of several in the folder: those whose header the spec includes, or else those named most like it."""
    folder, own_name = os.path.split(spec.source.path)
    suffixes = reference_for(spec.dialect).parser_suffixes
    # Maven keeps each generator's input in a folder of its own: src/main/jflex and src/main/cup.
    folders = (folder, os.path.join(os.path.dirname(folder), "cup"))
    paths = next(filter(None, (_files_in(place, suffixes) for place in folders)), [])
    includes = " ".join(line for block in spec.code for line in re.findall(r"#\s*include.*", block.text))

    def likeness(path: str) -> tuple[bool, int]:
        stem = os.path.splitext(os.path.basename(path))[0]
        is_included = re.search(rf'["</]{re.escape(stem)}[._-]', includes) is not None
        shared = shared_start(stem.lower(), own_name.lower())
        return is_included, shared if shared > 2 or shared == len(stem) else 0

    best = max(map(likeness, paths), default=None)
    return [path for path in paths if likeness(path) == best][:_MOST_GRAMMARS]


def _files_in(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    try:
        names = os.listdir(folder)
    except (OSError, ValueError):
        return []
    return [os.path.join(folder, name) for name in sorted(names) if name.lower().endswith(suffixes)]


@lru_cache(maxsize=_MOST_GRAMMARS)
def _declared(text: str, is_cup: bool) -> dict[str, tuple[int, int]]:
    prefix = None if is_cup else _BISON_PREFIX.search(text)
    found: dict[str, tuple[int, int]] = {}
    for name in _cup_terminals(text) if is_cup else _bison_tokens(text):
        found.setdefault((prefix[1] if prefix else "") + name[0], name.span())
    return found


def _bison_tokens(text: str) -> Iterator[re.Match[str]]:
    is_declaring, depth = False, 0
    for piece in _BISON_PIECE.finditer(text):
        word = piece[0]
        if word in ("{", "}"):
            depth = max(0, depth + (1 if word == "{" else -1))
        elif word == "%%":
            return
        elif word[0] in "%;":
            is_declaring = word in _BISON_DECLARATIONS
        elif is_declaring and not depth and word.isidentifier() and word != "_":
            yield piece


def _cup_terminals(text: str) -> Iterator[re.Match[str]]:
    """In `terminal Map<A, B> X, Y;` a name is what stands just before a comma or the semicolon."""
    is_declaring, depth = False, 0
    previous: re.Match[str] | None = None
    for piece in _CUP_PIECE.finditer(text):
        word = piece[0]
        if word[0] in "/{":
            continue
        if word == "terminal":
            is_declaring, depth = previous is None or previous[0] != "non", 0
        elif word in ("<", ">"):
            depth += 1 if word == "<" else -1
        elif word in (",", ";") and is_declaring and not depth:
            if previous is not None and previous[0].isidentifier() and previous[0] != "terminal":
                yield previous
            is_declaring = word == ","
        previous = piece
