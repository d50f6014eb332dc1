"""Colour, and messages about the run itself."""

import io
import os
import sys
from typing import BinaryIO, TextIO

_CODES = {
    "bold": "1",
    "dim": "2",
    "red": "1;31",
    "green": "32",
    "yellow": "1;33",
    "blue": "1;34",
    "cyan": "1;36",
}


class Failure(Exception):
    """The job cannot be done. The message is printed, and the exit status is 2."""


class Paint:
    """Colours text only if `stream` is a terminal and `NO_COLOR` is not set."""

    def __init__(self, stream: TextIO) -> None:
        self.enabled = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def __call__(self, colour: str, text: str) -> str:
        return f"\x1b[{_CODES[colour]}m{text}\x1b[0m" if self.enabled and text else text


def prepare_streams() -> None:
    """Raises `Failure` if there is nowhere to print."""
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if sys.stdout is None:
        raise Failure("standard output is closed")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A terminal knows its encoding. Whatever reads a file or a pipe expects UTF-8.
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=stream.encoding if is_chosen else "utf-8", errors="backslashreplace")
    if sys.platform == "win32":
        from colorama import just_fix_windows_console

        just_fix_windows_console()


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise Failure("standard input is closed")
    return sys.stdin.buffer


def visible(text: str) -> str:
    """Text from a file or a path, with nothing left in it that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def print_error(message: str) -> None:
    print(f"lexls: {visible(message)}", file=sys.stderr)


def describe_fault(fault: Exception) -> str:
    return f"internal fault ({type(fault).__name__}: {fault}); LEXLS_TRACEBACK=1 shows where"
