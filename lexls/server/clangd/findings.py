"""Which of clang's diagnostics to show in a spec, and where."""

import re
from collections.abc import Iterable, Sequence

from ...spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity
from ...spec.model import Spec
from ...spec.source import Span
from .connection import Json
from .places import Places

_MISSING_HEADER = "pp_file_not_found"
_MOST_FINDINGS = 200
_MOST_NOTES = 5
_FIX_NOTE = re.compile(r" \(fix(?:es)? available\)$")
_UNDECLARED = r"undeclared_(?:var_)?use|implicit.function.decl|no_member"
# By our code, the codes under which clang says the same of the same line.
_SAID_BY_US = {
    "syntax-error": re.compile(""),
    "misread-text": re.compile(""),
    "undefined-condition": re.compile(_UNDECLARED),
    "unknown-token": re.compile(_UNDECLARED),
    "option-mismatch": re.compile(rf"{_UNDECLARED}|member_reference|typecheck_call_too|unknown_typename"),
    "suspicious-action": re.compile(r"unused-value|unreachable-code"),
}


def findings_of(reported: Sequence[Json], places: Places, spec: Spec) -> list[Diagnostic]:
    if spec.lacks_rules:
        return []  # Which text is code is then a guess.
    reported = [each for each in reported if each.get("source") == "clang"]
    # After a header that is missing or broken, the rest would be its echoes.
    causes = [each for each in reported if str(each.get("code")).startswith(_MISSING_HEADER)]
    causes = causes or [each for each in reported if _is_error_in_header(each)]
    flaws = [problem.span for problem in spec.problems if problem.code == "syntax-error"]
    found: dict[tuple[int, int, str], Diagnostic] = {}
    for each in causes or reported:
        start, end = places.offsets(each["range"])
        span, piece = places.view.blamed_span(start, end), places.view.piece_at(start)
        if span is None or piece is None or not (piece.is_copy or each.get("severity") == Severity.ERROR):
            continue
        if any(piece.origin.line <= flaw.line <= piece.origin.last_line for flaw in flaws):
            continue
        finding = _finding(each, span, places)
        found.setdefault((span.start, span.end, finding.message), finding)
        if len(found) == _MOST_FINDINGS:
            break
    if causes:
        return [_as_only_cause(finding) for finding in list(found.values())[:1]]
    return list(found.values())


def without_repeats(findings: Iterable[Diagnostic], ours: Sequence[Diagnostic]) -> list[Diagnostic]:
    """Less those that say what one of ours does."""
    said = [
        (codes, span)
        for diagnostic in ours
        if (codes := _SAID_BY_US.get(diagnostic.code))
        for span in (diagnostic.span, *(related.span for related in diagnostic.related))
    ]

    def is_repeat(finding: Diagnostic) -> bool:
        return any(
            codes.search(finding.code)
            and span.source.path == finding.span.source.path
            and (_overlap(span, finding.span) or (not codes.pattern and span.line == finding.span.line))
            for codes, span in said
        )

    return [finding for finding in findings if not is_repeat(finding)]


def _is_error_in_header(reported: Json) -> bool:
    return reported.get("severity") == Severity.ERROR and reported["message"].startswith("In included file:")


def _overlap(a: Span, b: Span) -> bool:
    return a.start <= b.end and b.start <= a.end


def _finding(reported: Json, span: Span, places: Places) -> Diagnostic:
    notes = [
        Related(place, note["message"])
        for note in (reported.get("relatedInformation") or ())[:_MOST_NOTES]
        if (place := places.locate(note["location"]))
    ]
    return Diagnostic(
        code=str(reported.get("code") or "clang"),
        severity=Severity(reported.get("severity") or Severity.ERROR),
        span=span,
        message=_FIX_NOTE.sub("", reported["message"]),
        related=tuple(notes),
        fixes=tuple(filter(None, (_fix(action, places) for action in reported.get("codeActions") or ()))),
    )


def _fix(action: Json, places: Places) -> Fix | None:
    """None unless all that it changes is the spec's own text."""
    edits = []
    for uri, changes in ((action.get("edit") or {}).get("changes") or {}).items():
        for change in changes:
            span = places.exact(change["range"]) if places.is_in_view(uri) else None
            if span is None:
                return None
            edits.append(Edit(span, re.sub(r"\r?\n", span.source.newline, change["newText"])))
    title = action["title"]
    return Fix(title[:1].upper() + title[1:], tuple(edits)) if edits else None


def _as_only_cause(finding: Diagnostic) -> Diagnostic:
    """The build may well have flags that mend it, so this is no error."""
    advice = (
        "the C code is not checked until its headers can be read. Build the project, give it a "
        "`compile_commands.json`, or put its flags in the setting `codeFlags`"
    )
    if "FlexLexer.h" in finding.message:
        advice = "the C++ code is not checked without it. It is installed with flex, or with libfl-dev"
    return finding._replace(severity=Severity.WARNING, help=advice)
