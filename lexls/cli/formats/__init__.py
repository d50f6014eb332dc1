"""One module for each output format of `lexls check`. Private."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...spec.diagnostic import Diagnostic, Severity
from ...spec.wording import counted, quoted
from ..report import FileReport


def shown(reports: Sequence[FileReport], mildest: Severity) -> Iterator[Diagnostic]:
    """The diagnostics to print. One in a file that several specs include comes once."""
    seen = set()
    for report in reports:
        for d in report.diagnostics:
            key = (d.span.source.path, d.span.start, d.code, d.message)
            if (d.severity <= mildest or d.code in report.selected) and key not in seen:
                seen.add(key)
                yield d


def example_of(diagnostic: Diagnostic) -> str | None:
    """The example in words, with the condition to start in unless that is the initial one."""
    if diagnostic.example is None:
        return None
    text = quoted(diagnostic.example, 60)
    return (
        text
        if diagnostic.condition in (None, "INITIAL", "YYINITIAL")
        else f"{text} in {diagnostic.condition}"
    )


def one_line(diagnostic: Diagnostic) -> str:
    example = example_of(diagnostic)
    return diagnostic.message + ("" if example is None else f" (example: {example})")


def summary(reports: Sequence[FileReport], mildest: Severity) -> str:
    if not reports:
        return "No spec to check."
    everything = list(shown(reports, Severity.HINT))
    nouns = {
        Severity.ERROR: "error",
        Severity.WARNING: "warning",
        Severity.INFO: "note",
        Severity.HINT: "hint",
    }
    counts, printed = (Counter(d.severity for d in found) for found in (everything, shown(reports, mildest)))
    files = counted(sum(report.failure is None for report in reports), "file")
    visible, hidden = (
        [counted(n, nouns[severity]) for severity, n in sorted(part.items())]
        for part in (printed, counts - printed)
    )
    nothing = "no errors or warnings" if hidden else "no problems"
    sentences = [f"Checked {files}: {', '.join(visible) or nothing}."]
    if hidden:
        sentences.append(f"--all shows {' and '.join(hidden)}.")
    if fixed := sum(report.fixed for report in reports):
        sentences.append(f"Fixed {fixed:,}.")
    elif fixable := sum(any(fix.safe for fix in d.fixes) for d in everything):
        sentences.append(f"--fix can mend {fixable:,}.")
    return " ".join(sentences)
