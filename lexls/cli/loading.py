"""From a path and the shared flags to an analysed spec."""

import argparse

from ..analysis.analysis import Analysis
from ..checks import CODES
from ..dialects import DIALECT_NAMES
from ..spec.cache import Cache
from ..spec.limits import MAX_FILE_BYTES
from ..spec.source import Source, UnreadableFile
from ..workspace.decoding import decode
from ..workspace.files import is_stream, read_source, read_stream
from ..workspace.settings import ConfigError, Settings, settings_for
from ..workspace.snapshot import Snapshot
from .terminal import Failure, standard_input

STDIN = "-"


def add_spec_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dialect", choices=DIALECT_NAMES, help="by default, told from the content")
    parser.add_argument("-i", "--caseless", action="store_true", help="for builds that pass flex -i")
    parser.add_argument("--max-states", type=int, metavar="N", help="the state budget for each condition")


def load_settings(path: str, arguments: argparse.Namespace, cache: Cache) -> Settings:
    """The settings from `lexls.toml`, overridden by the flags."""
    flags = {
        "dialect": arguments.dialect,
        "caseless": arguments.caseless or None,
        "max-states": arguments.max_states,
        "select": getattr(arguments, "select", None),
        "ignore": getattr(arguments, "ignore", None),
    }
    try:
        return settings_for(path, CODES, cache).updated(
            {k: v for k, v in flags.items() if v is not None}, CODES
        )
    except ConfigError as fault:
        raise Failure(str(fault)) from None


def is_piped(path: str) -> bool:
    return path == STDIN or is_stream(path)


def load_source(path: str, name: str | None = None) -> Source:
    """`name` is the path to give text that comes down a pipe. Raises `UnreadableFile`."""
    # `/dev/stdin` cannot be opened if standard input is a socket.
    if path in (STDIN, "/dev/stdin"):
        return decode(
            name or ("<stdin>" if path == STDIN else path), standard_input().read(MAX_FILE_BYTES + 1)
        )
    return decode(name or path, read_stream(path)) if is_stream(path) else read_source(path)


def analyse(source: Source, settings: Settings) -> Analysis:
    return Analysis(Snapshot(source, settings).parse(), max_states=settings.max_states)


def load_analysis(path: str, arguments: argparse.Namespace) -> Analysis:
    settings = load_settings(path, arguments, Cache())
    try:
        return analyse(load_source(path), settings)
    except UnreadableFile as cause:
        raise Failure(f"{path}: {cause}") from None
