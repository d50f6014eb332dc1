"""`lexls generate`."""

import argparse
import os
import sys

from ..export.python import STYLES, to_python
from ..scanning.actions import assumptions
from ..scanning.behaviour import behaviour_of
from ..workspace.rewriting import write_atomically
from .loading import add_spec_options, load_analysis
from .running import is_runnable, within_budget
from .terminal import Failure, Paint, visible

_STDOUT = "-"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC")
    parser.add_argument(
        "--style",
        choices=STYLES,
        default="table",
        help="a transition table (the default), or a block of code for each state",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE.py", default=_STDOUT, help="by default, standard output"
    )
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    analysis, output = load_analysis(arguments.spec, arguments), arguments.output
    spec = analysis.spec
    if not is_runnable(spec):
        return 1
    paths = [source.path for source in spec.sources if os.path.exists(source.path)]
    if os.path.exists(output) and any(os.path.samefile(output, path) for path in paths):
        raise Failure(f"{output} is the spec itself; choose another name for the scanner")
    with within_budget("the scanner"):
        module = to_python(analysis, arguments.style).encode()
    warning = Paint(sys.stderr)("yellow", "warning:")
    for rule in spec.rules:
        for assumption in assumptions(behaviour_of(analysis), rule):
            print(
                f"{visible(rule.span.source.path)}:{rule.line}: {warning} {visible(assumption)}",
                file=sys.stderr,
            )
    if output == _STDOUT:
        sys.stdout.buffer.write(module)
        return 0
    try:
        write_atomically(output, module)
    except OSError as failure:
        raise Failure(f"{output}: {(failure.strerror or str(failure)).lower()}") from None
    return 0
