"""From a path and the shared flags to an analysed spec."""

import argparse
import sys

from ..analysis.analysis import Analysis
from ..checks import CODES
from ..config import ConfigError, Settings, settings_for
from ..dialects import DIALECT_NAMES, ParseOptions, parse
from ..dialects.decoding import UnreadableFile, decode, read_source
from ..spec.diagnostic import Severity
from ..spec.limits import MAX_FILE_BYTES
from ..spec.model import Spec
from ..spec.source import Source
from .terminal import Failure, Paint

STDIN = "-"


def add_spec_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dialect", choices=DIALECT_NAMES, help="by default, told from the content")
    parser.add_argument("-i", "--caseless", action="store_true", help="for builds that pass flex -i")
    parser.add_argument("--max-states", type=int, metavar="N", help="the state budget for each condition")


def load_settings(path: str, arguments: argparse.Namespace) -> Settings:
    """The settings from `lexls.toml`, overridden by the flags."""
    flags = {
        "dialect": arguments.dialect,
        "caseless": arguments.caseless or None,
        "max-states": arguments.max_states,
        "select": getattr(arguments, "select", None),
        "ignore": getattr(arguments, "ignore", None),
    }
    try:
        return settings_for(path, CODES).updated({k: v for k, v in flags.items() if v is not None}, CODES)
    except ConfigError as fault:
        raise Failure(str(fault)) from None


def load_source(path: str) -> Source:
    """Raises `UnreadableFile`."""
    return (
        decode("<stdin>", sys.stdin.buffer.read(MAX_FILE_BYTES + 1)) if path == STDIN else read_source(path)
    )


def analyse(source: Source, settings: Settings) -> Analysis:
    spec = parse(source, ParseOptions(dialect=settings.dialect, caseless=settings.caseless))
    return Analysis(spec, max_states=settings.max_states)


def load_analysis(path: str, arguments: argparse.Namespace) -> Analysis:
    settings = load_settings(path, arguments)
    try:
        return analyse(load_source(path), settings)
    except UnreadableFile as cause:
        raise Failure(f"{path}: {cause}") from None


def report_errors(spec: Spec) -> bool:
    """Print the spec's errors on standard error, and say whether it has any."""
    errors = [problem for problem in spec.problems if problem.severity is Severity.ERROR]
    if errors:
        from .formats.text import render_diagnostic

        print(*(render_diagnostic(error, Paint(sys.stderr)) for error in errors), sep="\n", file=sys.stderr)
    return bool(errors)
