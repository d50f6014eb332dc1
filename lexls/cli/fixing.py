"""`check --fix` and `--diff`: apply the safe fixes, and prove that the scanner is the same afterwards."""

import difflib
import os
import re
from bisect import bisect_left
from collections.abc import Iterable

from ..analysis.analysis import Analysis
from ..checks import check
from ..scanning.compare import compare
from ..spec.diagnostic import Diagnostic, Fix, apply_edits
from ..spec.source import Source, UnreadableFile
from ..workspace.decoding import encode
from ..workspace.files import read_source, write_atomically
from ..workspace.paths import portable_path
from ..workspace.settings import Settings
from .loading import analyse
from .report import FileReport

# Fixes that touch each other wait for the next round.
_MOST_ROUNDS = 100


def fix_file(report: FileReport, analysis: Analysis, settings: Settings, write: bool) -> FileReport:
    original = source = analysis.spec.source
    # Removing rules must not leave a file that looks like the other dialect's.
    settings = settings._replace(dialect=analysis.spec.dialect.name)
    diagnostics, count = report.diagnostics, 0
    for _ in range(_MOST_ROUNDS):
        fixes = _compatible(_safe_fixes(diagnostics, analysis))
        if not fixes:
            break
        changed = _applied(source, fixes)
        after = analyse(changed, settings)
        if not _scans_alike(analysis, after):
            break
        source, analysis, count = changed, after, count + len(fixes)
        diagnostics = tuple(check(analysis, settings))
    if not count:
        return report
    if not write:
        return report._replace(fixed=count, preview=_unified_diff(original, source))
    try:
        if read_source(original.path).text != original.text:
            return report._replace(failure="not fixed, because it changed while it was being checked")
        write_atomically(original.path, encode(source, source.text))
    except (OSError, UnreadableFile) as cause:
        return report._replace(failure=f"not fixed: {getattr(cause, 'strerror', None) or cause}")
    return report._replace(diagnostics=diagnostics, fixed=count)


def _safe_fixes(diagnostics: Iterable[Diagnostic], analysis: Analysis) -> list[Fix]:
    spec = analysis.spec
    # With a real error in the file, where a rule ends is only a guess.
    trusted = diagnostics if not spec.has_errors else [d for d in diagnostics if d in spec.problems]
    return [fix for d in trusted if d.span.source is spec.source for fix in d.fixes if fix.safe]


def _compatible(fixes: list[Fix]) -> list[Fix]:
    """As many as do not overlap."""
    chosen = []
    taken: list[tuple[int, int]] = []
    for fix in fixes:
        if fix.edits:
            extent = min(e.span.start for e in fix.edits), max(e.span.end for e in fix.edits)
            at = bisect_left(taken, extent)
            if (at and taken[at - 1][1] > extent[0]) or (at < len(taken) and taken[at][0] < extent[1]):
                continue
            taken.insert(at, extent)
        chosen.append(fix)
    return chosen


def _applied(source: Source, fixes: list[Fix]) -> Source:
    text = apply_edits(source.text, [edit for fix in fixes for edit in fix.edits])
    if all(fix.edits for fix in fixes):
        return Source(source.path, text, source.encoding, source.bom)
    return Source(source.path, text)


def _scans_alike(before: Analysis, after: Analysis) -> bool:
    if len(after.spec.problems) > len(before.spec.problems):
        return False
    return before.spec.has_errors or compare(before, after).equivalent is True


def _unified_diff(old: Source, new: Source) -> bytes:
    """In the file's own bytes where it can be, so that `git apply` takes it."""

    def lines(source: Source) -> list[bytes]:
        wide = source.encoding.startswith(("utf-16", "utf-32"))
        data = ("\ufeff" + source.text).encode("utf-8", "replace") if wide else encode(source, source.text)
        return re.findall(rb"[^\n]*\n|[^\n]+", data)

    name = os.fsencode(portable_path(old.path, os.curdir).lstrip("/"))
    changes = difflib.diff_bytes(difflib.unified_diff, lines(old), lines(new), b"a/" + name, b"b/" + name)
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in changes
    )
