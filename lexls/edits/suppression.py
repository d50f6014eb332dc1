"""The edit that silences a finding."""

from ..spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ..spec.model import Spec
from ..spec.source import Span
from ..spec.suppression import rule_and_definition_spans


def ignore_fix(spec: Spec, diagnostic: Diagnostic) -> Fix | None:
    """A comment that silences the diagnostic, on a new line above the rule or declaration that it is in."""
    span = diagnostic.span
    if (
        any(diagnostic.code == p.code and p.severity is Severity.ERROR for p in spec.problems)
        or diagnostic.code == "unused-ignore"
    ):
        return None
    title = f"Ignore `{diagnostic.code}` here"
    comment = spec.dialect.write_comment(f"lexls: ignore[{diagnostic.code}]")
    if not spec.dialect.has_own_comments:
        edit = _in_code(spec, span, comment)
        return None if edit is None else Fix(title, (edit,))
    owners = (whole for whole in rule_and_definition_spans(spec) if whole.touches(span.source, span.start))
    line = span.source.line_span(next(owners, span).line)
    # flex takes a comment in column 1 of the rules for a pattern.
    margin = line.text[: len(line.text) - len(line.text.lstrip(" \t"))] or "  "
    return Fix(title, (Edit(line.part(0, 0), margin + comment + span.source.newline),))


def _in_code(spec: Spec, span: Span, comment: str) -> Edit | None:
    """At the end of the rule's action or, for a definition, at the end of the code above them all."""
    for rule in spec.rules:
        if rule.span.touches(span.source, span.start):
            inside = Span(span.source, rule.action.end - 1, rule.action.end - 1)
            return Edit(inside, f" {comment}") if rule.code else None
    if not spec.separators or span.start > spec.rules_start.end:
        return None
    line = span.source.line_span(min(span.line, spec.separators[0].line))
    return Edit(line.part(0, 0), comment + span.source.newline)
