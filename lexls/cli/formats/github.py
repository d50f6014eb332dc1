"""GitHub Actions workflow commands, which show as annotations on a pull request."""

import os
from collections.abc import Sequence

from ...spec.diagnostic import Diagnostic, Severity
from ...workspace.paths import portable_path
from ..report import FileReport
from ..terminal import visible
from . import one_line, shown, summary

_COMMANDS = {
    Severity.ERROR: "error",
    Severity.WARNING: "warning",
    Severity.INFO: "notice",
    Severity.HINT: "notice",
}


def write(reports: Sequence[FileReport], lowest: Severity) -> None:
    for diagnostic in shown(reports, lowest):
        print(_annotation(diagnostic))
    for failure in dict.fromkeys(report.failure_line for report in reports if report.failure):
        print(f"::error title=lexls::{_data(visible(failure))}")
    if line := summary(reports, lowest):
        print(line)


def _annotation(d: Diagnostic) -> str:
    source = d.span.source
    (line, column), (end_line, end_column) = source.position(d.span.start), source.position(d.span.end)
    # GitHub matches paths from the repository's root, wherever the step runs.
    path = portable_path(source.path, os.environ.get("GITHUB_WORKSPACE") or os.curdir)
    properties: dict[str, object] = {"file": path, "line": line, "endLine": end_line}
    if line == end_line:  # GitHub takes columns only within one line.
        properties |= {"col": column, "endColumn": end_column}
    properties["title"] = f"lexls ({d.code})"
    settings = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    text = [one_line(d), *(f"line {span.line}: {message}" for span, message in d.related[:5])]
    text += [f"help: {d.help}"] if d.help else []
    return f"::{_COMMANDS[d.severity]} {settings}::{_data(chr(10).join(map(visible, text)))}"


def _data(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
