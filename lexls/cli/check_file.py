"""Checks one file. This is the work that runs in parallel, so it writes nothing."""

import os

from .. import tuning
from ..analysis.analysis import Analysis
from ..checks import check
from ..spec.diagnostic import error
from ..spec.source import BinaryFile, FileTooLarge, Source, Span, UnreadableFile
from ..workspace.files import read_source
from ..workspace.grammars import GrammarFinder
from ..workspace.snapshot import Snapshot
from .report import FileReport, FileToCheck
from .terminal import describe_fault

# A huge file with one of these suffixes is LLVM's or a word list, and it is too large to look.
_SHARED_SUFFIXES = (".ll", ".lex")
# Specs in one folder come one after another, and have the same grammars beside them.
_GRAMMARS = GrammarFinder()


def check_file(job: FileToCheck, works_out_fixes: bool, is_only_file: bool) -> FileReport:
    """Never raises, so that one bad file does not stop the others."""
    try:
        return _check(job, works_out_fixes, is_only_file)
    except UnreadableFile as cause:
        return unreadable(job, cause)
    except Exception as fault:
        if os.environ.get("LEXLS_TRACEBACK"):
            raise
        return FileReport(job.path, failure=describe_fault(fault))


def unreadable(job: FileToCheck, cause: UnreadableFile) -> FileReport:
    if isinstance(cause, FileTooLarge):
        finding = error(Span(Source(job.path, ""), 0, 0), str(cause), code="limit-exceeded")
        is_skipped = not job.was_named and job.path.lower().endswith(_SHARED_SUFFIXES)
        return FileReport(job.path, diagnostics=(finding,), is_skipped=is_skipped)
    is_skipped = isinstance(cause, BinaryFile) and not job.was_named
    return FileReport(job.path, failure=str(cause), is_skipped=is_skipped)


def _check(job: FileToCheck, works_out_fixes: bool, is_only_file: bool) -> FileReport:
    source, settings = job.piped or read_source(job.path), job.settings
    snapshot = Snapshot(source, settings)
    spec = snapshot.parse()
    if not job.was_named and (spec.foreign_format is not None or not source.text.strip()):
        return FileReport(source.path, is_skipped=True)
    grammar = _GRAMMARS.find(spec, settings.grammar).grammar
    analysis = Analysis(spec, max_states=settings.max_states, grammar=grammar)
    report = FileReport(
        path=source.path,
        dialect=None if spec.foreign_format else spec.dialect.name,
        diagnostics=tuple(check(analysis, settings)),
        initial=spec.initial,
        selected=settings.select,
    )
    if works_out_fixes:
        report = _with_fixes(report, analysis, snapshot)
    if not is_only_file:  # Otherwise the process is about to end, which frees it all sooner.
        spec.cache.clear()
        tuning.take_apart([analysis.dfa])
        analysis.close()
    return report


def _with_fixes(report: FileReport, analysis: Analysis, snapshot: Snapshot) -> FileReport:
    from ..ide.fix_all import fix_all

    fixed = fix_all(analysis, snapshot, report.diagnostics)
    if not fixed.fixes:
        return report
    return report._replace(
        fixed=fixed.fixes, change=(snapshot.source, fixed.source), diagnostics_after=tuple(fixed.diagnostics)
    )
