"""For editors and build tools that parse compiler output: one line for each finding."""

import sys
from collections.abc import Sequence

from ...spec.diagnostic import Severity
from ..report import FileReport
from . import compiler_line, shown, summary


def write(reports: Sequence[FileReport], lowest: Severity) -> None:
    for d in shown(reports, lowest):
        print(compiler_line(d))
    if (sys.stderr.isatty() or any(report.fixed for report in reports)) and (
        line := summary(reports, lowest)
    ):
        print(line, file=sys.stderr)
