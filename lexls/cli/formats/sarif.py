"""SARIF 2.1.0, for code scanning services."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from ... import __version__
from ...export import documentation
from ...spec.diagnostic import Diagnostic, Fix, Severity
from ...spec.source import Span
from ...workspace.paths import portable_path, repository_root
from ..report import FileReport
from . import one_line, shown

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_ROOT_ID = "SRCROOT"
_LEVELS = {"error": "error", "warning": "warning"}
# GitHub shows no more than this, and refuses a result with ten times as many.
_MOST_RELATED = 100


def write(reports: Sequence[FileReport], lowest: Severity) -> None:
    diagnostics = list(shown(reports, Severity.HINT))
    codes = sorted({d.code for d in diagnostics})
    failures = [
        {"level": "error", "message": _message(failure)}
        for failure in dict.fromkeys(report.failure_line for report in reports if report.failure)
    ]
    # Code scanning services match paths from the repository's root, wherever the command runs.
    root = repository_root(os.curdir) or os.getcwd()
    run = {
        "tool": {"driver": {"name": "lexls", "version": __version__, "rules": list(map(_rule, codes))}},
        "invocations": [{"executionSuccessful": not failures, "toolExecutionNotifications": failures}],
        "originalUriBaseIds": {_ROOT_ID: {"uri": Path(root).as_uri().removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "results": [_result(d, codes.index(d.code), root) for d in diagnostics],
    }
    print(json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}))


def _rule(code: str) -> dict[str, object]:
    explanation = documentation.explanation(code)
    return {
        "id": code,
        "shortDescription": {"text": documentation.summary(code)},
        "fullDescription": {"text": documentation.summary(code)},
        "help": {"text": explanation, "markdown": explanation},
        "defaultConfiguration": {"level": _LEVELS.get(documentation.severity(code), "note")},
    }


def _result(d: Diagnostic, rule_index: int, root: str) -> dict[str, object]:
    return {
        "ruleId": d.code,
        "ruleIndex": rule_index,
        "level": _LEVELS.get(d.severity.label, "note"),
        "message": _message(one_line(d)),
        "locations": [_location(d.span, root)],
        "relatedLocations": [
            {"id": index, **_location(span, root), "message": _message(message)}
            for index, (span, message) in enumerate(d.related[:_MOST_RELATED])
        ],
        "fixes": [_fix(fix, root) for fix in d.fixes if fix.edits],
    }


def _message(text: str) -> dict[str, str]:
    """In SARIF's plain text, `{0}` is a placeholder and `[text](1)` is a link."""
    text = re.sub(r"\[[^\[\]]*\](?=\()", lambda link: f"\\{link[0][:-1]}\\]", text)
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _fix(fix: Fix, root: str) -> dict[str, object]:
    replacements = [
        {"deletedRegion": _region(span), "insertedContent": {"text": text}} for span, text in fix.edits
    ]
    change = {"artifactLocation": _artifact(fix.edits[0].span, root), "replacements": replacements}
    return {"description": _message(fix.title), "artifactChanges": [change]}


def _location(span: Span, root: str) -> dict[str, object]:
    return {"physicalLocation": {"artifactLocation": _artifact(span, root), "region": _region(span)}}


def _artifact(span: Span, root: str) -> dict[str, str]:
    path = portable_path(span.source.path, root)
    if os.path.isabs(path):
        return {"uri": Path(path).as_uri()}
    return {"uri": quote(os.fsencode(path)), "uriBaseId": _ROOT_ID}


def _region(span: Span) -> dict[str, int]:
    (line, column), (end_line, end_column) = span.source.position(span.start), span.source.position(span.end)
    return {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column}
