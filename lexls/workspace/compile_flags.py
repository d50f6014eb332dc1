"""The compiler flags that a project's build would give a spec's scanner."""

import json
import os
import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from ..regexes import lazy_regex
from .generated import build_folders, folders_above, is_generated_from, name_likeness

_PATH_FLAGS = ("-isystem", "-iquote", "-idirafter", "-include", "-I")
_MACRO_FLAGS = ("-D", "-U")
_STANDARD = lazy_regex(r"-std=(?:c|gnu|iso)[\w+:]*")
_CPP_SUFFIXES = (".cc", ".cpp", ".cxx", ".c++", ".C")
_LARGEST_DATABASE = 100_000_000
_MOST_FILES_OPENED = 30


class CompileCommand(NamedTuple):
    file: str
    folder: str
    """Where the compiler runs."""
    arguments: Sequence[str] | str


class BuildFlags(NamedTuple):
    flags: tuple[str, ...] = ()
    is_cpp: bool | None = None
    """None if the build does not tell."""
    origin: str | None = None
    """The file that they come from."""
    looked_at: tuple[str, ...] = ()
    """Files, there or not, a change to which may change the flags."""


def build_flags(spec_path: str, roots: Sequence[str], output_name: str | None) -> BuildFlags:
    """From the nearest `compile_commands.json` or `compile_flags.txt`. `roots` bound the search."""
    looked_at = []
    for folder in folders_above(spec_path, roots):
        for place in dict.fromkeys((folder, os.path.join(folder, "build"), *build_folders(folder))):
            looked_at.append(path := os.path.join(place, "compile_commands.json"))
            if commands := read_database(path):
                found = _flags_for(spec_path, commands, output_name)
                return found._replace(origin=path, looked_at=tuple(looked_at))
        looked_at.append(path := os.path.join(folder, "compile_flags.txt"))
        if lines := [line.strip() for line in _text_of(path).splitlines()]:
            flags = harmless_flags(lines, folder)
            is_cpp = True if re.search(r"(-x ?|-std=\w*)c?\+\+", " ".join(lines)) else None
            return BuildFlags(flags=flags, is_cpp=is_cpp, origin=path, looked_at=tuple(looked_at))
    return BuildFlags(looked_at=tuple(looked_at))


def harmless_flags(arguments: Iterable[str], folder: str) -> tuple[str, ...]:
    """Only those that say how to read the code. Others can load plug-ins or write files."""
    found: list[str] = []
    rest = iter(arguments)
    for argument in rest:
        flag = next((flag for flag in (*_PATH_FLAGS, *_MACRO_FLAGS) if argument.startswith(flag)), None)
        if argument in ("-Xclang", "-include-pch"):
            next(rest, None)
        elif _STANDARD.fullmatch(argument):
            found.append(argument)
        elif flag is not None and (value := argument[len(flag) :] or next(rest, "")):
            if flag in _MACRO_FLAGS:
                found.append(flag + value)
            else:
                found += (flag, os.path.normpath(os.path.join(folder, value)))
    return tuple(found)


def include_folders(flags: Sequence[str]) -> list[str]:
    """Those that the result of `harmless_flags` names."""
    return [value for flag, value in pairwise(flags) if flag in _PATH_FLAGS and flag != "-include"]


def read_database(path: str) -> list[CompileCommand]:
    """Empty if there is none that can be read."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return []
    return _read_database(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=2)
def _read_database(path: str, *stamp: int) -> list[CompileCommand]:
    try:
        entries = json.loads(_text_of(path))
    except (ValueError, RecursionError):
        return []
    return list(_commands(entries if isinstance(entries, list) else [], os.path.dirname(path)))


def _commands(entries: list[object], home: str) -> Iterator[CompileCommand]:
    for entry in entries:
        match entry:
            case {"directory": str(folder), "file": str(file), **rest}:
                arguments = rest.get("arguments") or rest.get("command")
                if isinstance(arguments, list | str):
                    folder = os.path.join(home, folder)
                    file = os.path.normpath(os.path.join(folder, file))
                    yield CompileCommand(file=file, folder=folder, arguments=arguments)


def _flags_for(spec_path: str, commands: list[CompileCommand], output_name: str | None) -> BuildFlags:
    """The scanner's own command. An entry never names its spec, so failing that, a neighbour's."""

    def likeness(command: CompileCommand) -> tuple[int, int]:
        folders = set(os.path.dirname(command.file).split(os.sep))
        shared = sum(part in folders for part in os.path.dirname(spec_path).split(os.sep))
        return name_likeness(command.file, spec_path, output_name), shared

    def nearness(command: CompileCommand) -> tuple[int, int]:
        steps, own = (os.path.dirname(path).split(os.sep) for path in (command.file, spec_path))
        return len(list(takewhile(bool, map(str.__eq__, steps, own)))), -len(steps)

    ranked = sorted(commands, key=likeness, reverse=True)
    own = next(
        (each for each in ranked[:_MOST_FILES_OPENED] if is_generated_from(each.file, spec_path)), None
    )
    if own is None and likeness(ranked[0])[0] and not os.path.exists(ranked[0].file):
        own = ranked[0]  # It is yet to be generated.
    chosen = own or max(commands, key=nearness)
    arguments = _split(chosen.arguments)
    flags = harmless_flags(arguments[1:], chosen.folder)
    if own is not None:
        is_cpp = own.file.endswith(_CPP_SUFFIXES) or any("++" in each for each in arguments[:1])
        return BuildFlags(flags=(*flags, "-iquote", os.path.dirname(own.file)), is_cpp=is_cpp)
    return BuildFlags(flags=flags, is_cpp=all(each.file.endswith(_CPP_SUFFIXES) for each in commands) or None)


def _split(arguments: Sequence[str] | str) -> list[str]:
    if not isinstance(arguments, str):
        return [str(argument) for argument in arguments]
    try:
        # On Windows a backslash separates folders, and escapes only a quote.
        return shlex.split(re.sub(r'\\(?!")', r"\\\\", arguments) if os.name == "nt" else arguments)
    except ValueError:
        return arguments.split()


def _text_of(path: str) -> str:
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > _LARGEST_DATABASE:
            return ""
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            return file.read()
    except (OSError, ValueError):
        return ""
