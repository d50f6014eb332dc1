"""Checks one file, and holds what came of it. This is the work that runs in parallel."""

import argparse
import os
from typing import NamedTuple

from ..checks import check
from ..config import Settings
from ..dialects.decoding import BinaryFile, FileTooLarge, UnreadableFile
from ..spec.diagnostic import Diagnostic, error
from ..spec.source import Source, Span
from .loading import analyse, load_source
from .terminal import describe_fault


class Job(NamedTuple):
    """`was_named` is False for a file found under a folder, which is passed over if it is no spec."""

    path: str
    settings: Settings
    was_named: bool


class Report(NamedTuple):
    """failure: why the file could not be checked or fixed.
    fixed: how many fixes were applied, or would be. preview: those, as a unified diff.
    selected: codes that were asked for by name, and so are shown however mild.
    """

    path: str
    dialect: str | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    failure: str | None = None
    is_skipped: bool = False
    fixed: int = 0
    preview: bytes = b""
    selected: frozenset[str] = frozenset()


def check_file(job: Job, arguments: argparse.Namespace) -> Report:
    """Never raises, so that one bad file does not stop the others."""
    try:
        return _check(job, arguments)
    except FileTooLarge as cause:
        place = Span(Source(job.path, ""), 0, 0)
        finding = error(place, str(cause), code="limit-exceeded")
        return Report(
            job.path, None, (finding,), is_skipped=not job.was_named and not _is_spec_suffix(job.path)
        )
    except UnreadableFile as cause:
        return Report(
            job.path, failure=str(cause), is_skipped=isinstance(cause, BinaryFile) and not job.was_named
        )
    except Exception as fault:
        if os.environ.get("LEXLS_TRACEBACK"):
            raise
        return Report(job.path, failure=describe_fault(fault))


def _is_spec_suffix(path: str) -> bool:
    """A huge `.ll` or `.lex` in a folder is LLVM's or a word list, and it is too large to look."""
    return not path.lower().endswith((".ll", ".lex"))


def _check(job: Job, arguments: argparse.Namespace) -> Report:
    source = load_source(job.path)
    analysis = analyse(source, job.settings)
    spec = analysis.spec
    if not job.was_named and (spec.foreign_format is not None or not source.text.strip()):
        return Report(source.path, is_skipped=True)
    dialect = None if spec.foreign_format else spec.dialect.name
    report = Report(source.path, dialect, tuple(check(analysis, job.settings)), selected=job.settings.select)
    if arguments.fix or arguments.diff:
        from .fixing import fix_file

        return fix_file(report, analysis, job.settings, write=not arguments.diff)
    return report
