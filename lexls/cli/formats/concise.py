"""For editors and build tools that parse compiler output: one line for each finding."""

import sys
from collections.abc import Sequence

from ...spec.diagnostic import Severity
from ..report import FileReport
from ..terminal import visible
from . import one_line, shown, summary


def write(reports: Sequence[FileReport], mildest: Severity) -> None:
    for d in shown(reports, mildest):
        line, column = d.span.source.position(d.span.start)
        print(visible(f"{d.span.source.path}:{line}:{column}: {d.severity.label}: {one_line(d)} [{d.code}]"))
    if sys.stderr.isatty() or any(report.fixed for report in reports):
        print(summary(reports, mildest), file=sys.stderr)
