"""The entry point. Only the chosen command's module is loaded, to keep start-up short."""

import argparse
import os
import sys
from functools import partial
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__, tuning
from .terminal import Failure, describe_fault, prepare_streams, print_error

# Each has a module here, with `add_arguments(parser)` and `run(arguments) -> int`.
COMMANDS = {
    "check": "report problems in specs, or in every spec under a folder",
    "format": "line up definitions and actions, and indent scopes",
    "serve": "run the language server on standard input and output",
    "stats": "count the states of each condition and rule",
    "show": "print the automaton of a pattern, a rule or a condition",
    "tokenize": "run a spec on some input, with no compiler",
    "diff": "prove that two specs scan alike, or find an input on which they differ",
    "generate": "write a stand-alone Python scanner",
    "explain": "say what a diagnostic means and how to fix it",
}
_INTERRUPTED, _BROKEN_PIPE = 130, 141


class _Parser(argparse.ArgumentParser):
    """Leaves the terminal's width until there is help to print: to ask for it loads several modules."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options, formatter_class=partial(argparse.HelpFormatter, width=80))

    def format_help(self) -> str:
        self.formatter_class = argparse.HelpFormatter
        return super().format_help()


def main(argv: list[str]) -> int:
    parser = _Parser(prog="lexls", description="Check and explore lexer specs.")
    parser.add_argument("--version", action="version", version=f"lexls {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary[0].upper() + summary[1:] + ".")
        if argv[:1] == [name]:
            module = import_module(f"{__package__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv or ["--help"])
    try:
        return int(arguments.run(arguments))
    except Failure as failure:
        print_error(str(failure))
        return 2


def run() -> NoReturn:
    tuning.pause_collector()
    try:
        prepare_streams()
        status = main(sys.argv[1:])
        sys.stdout.flush()
    except Failure as failure:
        print_error(str(failure))
        status = 2
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except BrokenPipeError:
        status = _BROKEN_PIPE
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # What is still buffered must not be tried again.
    except Exception as fault:
        if os.environ.get("LEXLS_TRACEBACK"):
            raise
        print_error(str(fault) if isinstance(fault, OSError) else describe_fault(fault))
        status = 2
    tuning.exit_at_once(status)
