"""Checks one file. This is the work that runs in parallel."""

import argparse
import os

from ..checks import check
from ..spec.diagnostic import error
from ..spec.source import BinaryFile, FileTooLarge, Source, Span, UnreadableFile
from .loading import analyse, load_source
from .report import FileReport, FileToCheck
from .terminal import describe_fault


def check_file(job: FileToCheck, arguments: argparse.Namespace) -> FileReport:
    """Never raises, so that one bad file does not stop the others."""
    try:
        return _check(job, arguments)
    except FileTooLarge as cause:
        place = Span(Source(job.path, ""), 0, 0)
        finding = error(place, str(cause), code="limit-exceeded")
        return FileReport(
            job.path, None, (finding,), is_skipped=not job.was_named and not _is_spec_suffix(job.path)
        )
    except UnreadableFile as cause:
        return FileReport(
            job.path, failure=str(cause), is_skipped=isinstance(cause, BinaryFile) and not job.was_named
        )
    except Exception as fault:
        if os.environ.get("LEXLS_TRACEBACK"):
            raise
        return FileReport(job.path, failure=describe_fault(fault))


def _is_spec_suffix(path: str) -> bool:
    """A huge `.ll` or `.lex` in a folder is LLVM's or a word list, and it is too large to look."""
    return not path.lower().endswith((".ll", ".lex"))


def _check(job: FileToCheck, arguments: argparse.Namespace) -> FileReport:
    source = load_source(job.path)
    analysis = analyse(source, job.settings)
    spec = analysis.spec
    if not job.was_named and (spec.foreign_format is not None or not source.text.strip()):
        return FileReport(source.path, is_skipped=True)
    dialect = None if spec.foreign_format else spec.dialect.name
    report = FileReport(
        source.path, dialect, tuple(check(analysis, job.settings)), selected=job.settings.select
    )
    if arguments.fix or arguments.diff:
        from .fixing import fix_file

        return fix_file(report, analysis, job.settings, write=not arguments.diff)
    return report
