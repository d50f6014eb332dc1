"""For people: each finding with its source lines underlined."""

import sys
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import combining, east_asian_width

from ...spec.diagnostic import Diagnostic, Severity
from ...spec.source import Span
from ..report import FileReport
from ..terminal import Paint, visible
from . import compiler_line, example_of, shown, summary

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow", Severity.INFO: "cyan", Severity.HINT: "green"}
_MOST_RELATED = 4
_WIDEST_LINE = 140
_TAB = 4


class _Mark(NamedTuple):
    span: Span
    label: str
    is_primary: bool


def write(reports: Sequence[FileReport], lowest: Severity) -> None:
    paint = Paint(sys.stdout)
    in_full = list(shown(reports, lowest))
    for diagnostic in in_full:
        print(render_diagnostic(diagnostic, paint))
    # An info may be meant, so unless it was asked for it gets one line.
    selected = {d.code for d in in_full if d.severity is Severity.INFO}
    infos = [d for d in shown(reports, Severity.INFO) if d.severity > lowest and d.code not in selected]
    for info in infos:
        print(compiler_line(info).replace(": info: ", f": {paint('cyan', 'info')}: ", 1))
    if line := summary(reports, max(lowest, Severity.INFO)):
        print("\n" * bool(infos) + line)


def render_diagnostic(diagnostic: Diagnostic, paint: Paint) -> str:
    """Several lines, the last of them ended."""
    colour, span = _COLOURS[diagnostic.severity], diagnostic.span
    marks = [
        _Mark(span, "", True),
        *(_Mark(*related, False) for related in diagnostic.related[:_MOST_RELATED]),
    ]
    marks.sort(key=lambda mark: (mark.span.source is not span.source, mark.span.source.path, mark.span.start))
    margin = " " * len(str(max(mark.span.line for mark in marks)))
    bar = paint("blue", f"{margin} |")
    head = paint(colour, f"{diagnostic.severity.label}[{diagnostic.code}]")
    lines = [
        head + paint("bold", f": {visible(diagnostic.message)}"),
        f"{margin}{paint('blue', '-->')} {_place(span)}",
    ]
    last: tuple[Span, int] | None = None
    for mark in marks if span.source.text else ():
        line = mark.span.line
        if last is None:
            lines.append(bar)
        elif last[0].source is not mark.span.source:
            lines += [f"{margin}{paint('blue', ':::')} {_place(mark.span)}", bar]
        elif line > last[0].line + 1:
            lines.append(paint("blue", "..."))
        text, window, before, width = _excerpt(mark.span)
        if last is None or (last[0].source, last[0].line, last[1]) != (mark.span.source, line, window):
            lines.append(f"{paint('blue', f'{line:{len(margin)}} |')} {text}".rstrip())
        underline = ("^" if mark.is_primary else "-") * width + f" {visible(mark.label)}".rstrip()
        lines.append(f"{bar} {' ' * before}{paint(colour if mark.is_primary else 'blue', underline)}")
        last = mark.span, window
    unshown = len(diagnostic.related) - _MOST_RELATED
    notes = {
        "note": f"{unshown:,} more places are related; --format json lists them" if unshown > 0 else None,
        "example": example_of(diagnostic),
        "help": diagnostic.help,
    }
    lines += [
        f"{margin} {paint('blue', '=')} {paint('bold', k)}: {visible(v)}" for k, v in notes.items() if v
    ]
    return "\n".join(lines) + "\n"


def _place(span: Span) -> str:
    line, column = span.source.position(span.start)
    return f"{visible(span.source.path)}:{line}:{column}"


def _excerpt(span: Span) -> tuple[str, int, int, int]:
    """The span's first line as shown, the offset it is cut at, and the cells before and under the span."""
    line = span.source.line_span(span.line)
    start = line.start if span.start - line.start < _WIDEST_LINE * 2 // 3 else span.start - _WIDEST_LINE // 3
    stop = min(line.end, start + _WIDEST_LINE)
    text, lead = span.source.text, "" if start == line.start else "..."

    def displayed(end: int) -> str:
        return lead + visible(text[start : min(end, stop)].expandtabs(_TAB))

    before = _cells(displayed(span.start))
    return (
        displayed(stop) + ("..." if stop < line.end else ""),
        start,
        before,
        max(1, _cells(displayed(span.end)) - before),
    )


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    encoding = sys.stdout.encoding or "utf-8"
    printed = text.encode(encoding, "backslashreplace").decode(encoding)
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in printed)
