"""`lexls explain`."""

import argparse
import sys

from ..checks import CODES
from ..export import documentation
from ..spec.wording import nearest
from .terminal import Failure, Paint


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="with none, the codes are listed")
    parser.add_argument("--all", action="store_true", help="print the whole reference, as Markdown")


def run(arguments: argparse.Namespace) -> int:
    paint = Paint(sys.stdout)
    if arguments.all:
        print(documentation.reference_page(), end="")
    elif arguments.code is None:
        width = max(map(len, CODES))
        for code in documentation.listed_codes():
            print(
                paint("bold", code.ljust(width)),
                documentation.severity(code).ljust(7),
                documentation.summary(code),
            )
    elif arguments.code in CODES:
        in_example = False
        for line in documentation.explanation(arguments.code).splitlines():
            if line.startswith("```"):
                in_example = not in_example
            elif in_example:
                print("    " + line)
            else:
                print(paint("bold", line.lstrip("# ")) if line.startswith("#") else line)
    else:
        guess = nearest(arguments.code, CODES)
        advice = f"did you mean `{guess}`?" if guess else "`lexls explain` lists them"
        raise Failure(f"unknown code `{arguments.code}`; {advice}")
    return 0
