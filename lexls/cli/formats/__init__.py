"""One module for each output format of `lexls check`. Private."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ...spec.diagnostic import Diagnostic, Severity
from ...spec.wording import counted, quoted
from ..report import FileReport
from ..terminal import visible


def shown(reports: Sequence[FileReport], lowest: Severity) -> Iterator[Diagnostic]:
    """The diagnostics to print. One in a file that several specs include comes once.

    An example that is scanned from the initial condition names none.
    """
    seen = set()
    for report in reports:
        for d in report.diagnostics:
            key = (d.span.source.path, d.span.start, d.code, d.message)
            if (d.severity <= lowest or d.code in report.selected) and key not in seen:
                seen.add(key)
                yield d._replace(condition=None) if d.condition == report.initial else d


def example_of(diagnostic: Diagnostic) -> str | None:
    if diagnostic.example is None:
        return None
    return quoted(diagnostic.example, 60) + (f" in {diagnostic.condition}" if diagnostic.condition else "")


def one_line(diagnostic: Diagnostic) -> str:
    example = example_of(diagnostic)
    return diagnostic.message + ("" if example is None else f" (example: {example})")


def compiler_line(d: Diagnostic) -> str:
    line, column = d.span.source.position(d.span.start)
    return visible(f"{d.span.source.path}:{line}:{column}: {d.severity.label}: {one_line(d)} [{d.code}]")


def summary(reports: Sequence[FileReport], lowest: Severity) -> str | None:
    """None if no file could be checked."""
    if not reports:
        return "No spec to check."
    checked = sum(report.failure is None or report.dialect is not None for report in reports)
    if not checked:
        return None
    everything = list(shown(reports, Severity.HINT))
    printed = Counter(d.severity for d in shown(reports, lowest))
    hidden = Counter(d.severity for d in everything) - printed
    nothing = "no errors or warnings" if hidden else "no problems"
    sentences = [f"Checked {counted(checked, 'file')}: {', '.join(_counts(printed)) or nothing}."]
    if hidden:
        sentences.append(f"--all shows {' and '.join(_counts(hidden))}.")
    if fixed := sum(report.fixed for report in reports):
        sentences.append(f"Fixed {fixed:,}.")
    elif fixable := sum(any(fix.safe for fix in d.fixes) for d in everything):
        sentences.append(f"{fixable:,} fixable with --fix.")
    return " ".join(sentences)


def _counts(counts: Counter[Severity]) -> list[str]:
    return [counted(count, severity.label) for severity, count in sorted(counts.items())]
