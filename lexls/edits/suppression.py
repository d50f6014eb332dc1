"""The edit that silences a finding."""

from ..spec.diagnostic import Diagnostic, Edit, Fix
from ..spec.model import Spec
from ..spec.suppression import rule_and_definition_spans


def ignore_fix(spec: Spec, diagnostic: Diagnostic) -> Fix | None:
    """A comment that silences the diagnostic, on a new line above the rule or declaration that it is in."""
    span = diagnostic.span
    if (
        any(diagnostic.code == problem.code for problem in spec.problems)
        or diagnostic.code == "unused-ignore"
    ):
        return None
    owners = (whole for whole in rule_and_definition_spans(spec) if whole.touches(span.source, span.start))
    line = span.source.line_span(next(owners, span).line)
    # flex takes a comment in column 1 of the rules for a pattern.
    margin = line.text[: len(line.text) - len(line.text.lstrip(" \t"))] or "  "
    comment = spec.dialect.write_comment(f"lexls: ignore[{diagnostic.code}]")
    return Fix(
        f"Ignore `{diagnostic.code}` here", (Edit(line.part(0, 0), margin + comment + span.source.newline),)
    )
