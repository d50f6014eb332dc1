"""For programs: every diagnostic, whatever its severity."""

import json
from collections.abc import Sequence

from ...spec.diagnostic import Diagnostic, Fix, Severity
from ...spec.source import Span
from ..report import FileReport


def write(reports: Sequence[FileReport], lowest: Severity) -> None:
    files = [
        {
            "path": report.path,
            "dialect": report.dialect,
            "error": report.failure,
            "diagnostics": list(map(_diagnostic, report.diagnostics)),
        }
        for report in reports
    ]
    print(json.dumps({"files": files}))


def _diagnostic(d: Diagnostic) -> dict[str, object]:
    return {
        "code": d.code,
        "severity": d.severity.label,
        "message": d.message,
        **_place(d.span),
        "example": d.example,
        "condition": d.condition,
        "family": d.family and {"prefix": d.family[0], "unit": d.family[1]},
        "related": [{**_place(span), "message": message} for span, message in d.related],
        "help": d.help,
        "fixes": list(map(_fix, d.fixes)),
    }


def _fix(fix: Fix) -> dict[str, object]:
    return {
        "title": fix.title,
        "safe": fix.safe,
        "edits": [{**_place(span), "text": text} for span, text in fix.edits],
    }


def _place(span: Span) -> dict[str, object]:
    (line, column), (end_line, end_column) = span.source.position(span.start), span.source.position(span.end)
    return {
        "path": span.source.path,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    }
