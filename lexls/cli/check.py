"""`lexls check`."""

import argparse
import os
import sys
from functools import partial
from importlib import import_module

from ..spec.cache import Cache
from ..spec.diagnostic import Severity
from ..spec.source import UnreadableFile
from ..spec.wording import counted
from ..workspace.files import cause_of
from .check_file import check_file, unreadable
from .loading import STDIN, add_spec_options, is_piped, load_settings, load_source
from .parallel import run_jobs
from .report import FileReport, FileToCheck
from .terminal import Failure, print_error

# Each is a module in `formats`, with `write(reports, lowest)`.
_FORMATS = ("text", "concise", "json", "sarif", "github")
_THRESHOLDS = {"error": Severity.ERROR, "warning": Severity.WARNING, "info": Severity.INFO, "never": 0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a spec, a folder, or - for standard input")
    parser.add_argument("--format", choices=_FORMATS, default="text")
    parser.add_argument("--all", action="store_true", help="show every finding in full, hints too")
    parser.add_argument(
        "--fail-on",
        choices=_THRESHOLDS,
        default="warning",
        help="the lowest severity that gives exit status 1",
    )
    for flag, verb in (("--select", "add to the default checks"), ("--ignore", "turn off")):
        parser.add_argument(flag, type=_codes, action="extend", metavar="CODE,...", help=f"codes to {verb}")
    parser.add_argument("--fix", action="store_true", help="apply the fixes that leave the scanner unchanged")
    parser.add_argument(
        "--diff", action="store_true", help="print what --fix would change, and change nothing"
    )
    parser.add_argument(
        "-j", "--jobs", type=int, metavar="N", help="files to check at once; by default, one a core"
    )
    parser.add_argument(
        "--skip-foreign", action="store_true", help="pass over other tools' files, as in a folder"
    )
    parser.add_argument(
        "--stdin-filename",
        metavar="PATH",
        help="the name of the spec on standard input; settings, includes and grammar come from its folder",
    )
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.fix and not arguments.diff and any(map(is_piped, arguments.paths)):
        raise Failure("--fix needs a file to rewrite; for standard input or a pipe, use --diff")
    if arguments.stdin_filename is not None and STDIN not in arguments.paths:
        raise Failure("--stdin-filename names the spec on standard input; give `-` as the path")
    planned = _plan(arguments)
    jobs = [entry for entry in planned if isinstance(entry, FileToCheck)]
    work = partial(check_file, works_out_fixes=arguments.fix or arguments.diff, is_only_file=len(jobs) == 1)
    done = iter(run_jobs(work, jobs, arguments.jobs) if jobs else ())
    reports = [next(done) if isinstance(entry, FileToCheck) else entry for entry in planned]
    reports = [report for report in reports if not report.is_skipped]
    if arguments.fix and not arguments.diff:
        reports = list(map(_written, reports))
    failures = dict.fromkeys(report.failure_line for report in reports if report.failure)
    for failure in failures:
        print_error(failure)
    threshold = _THRESHOLDS[arguments.fail_on]
    if arguments.diff:
        failed = _preview(reports) and threshold > 0
    else:
        lowest = Severity.HINT if arguments.all else max(Severity.WARNING, Severity(threshold or 1))
        import_module(f"{__package__}.formats.{arguments.format}").write(reports, lowest)
        failed = any(d.severity <= threshold for report in reports for d in report.diagnostics)
    return 2 if failures else int(failed)


def _codes(text: str) -> list[str]:
    return [code.strip() for code in text.split(",") if code.strip()]


def _plan(arguments: argparse.Namespace) -> list[FileToCheck | FileReport]:
    """Each file once: as a job, or as a report if it has failed already."""
    planned: dict[str, FileToCheck | FileReport] = {}
    cache = Cache()

    def cannot_list(fault: OSError) -> None:
        planned[fault.filename] = FileReport(fault.filename, failure=cause_of(fault))

    for given in arguments.paths:
        paths, was_named = [given], given == STDIN or not os.path.isdir(given)
        if not was_named:
            from ..workspace.discovery import specs_under

            paths = specs_under(given, cannot_list)
        for path in paths:
            key = os.path.abspath(path)
            if (was_named or key not in planned) and (entry := _entry(path, was_named, arguments, cache)):
                planned[key] = entry
    return list(planned.values())


def _entry(
    path: str, was_named: bool, arguments: argparse.Namespace, cache: Cache
) -> FileToCheck | FileReport | None:
    is_a_pipe = was_named and is_piped(path)
    name = (arguments.stdin_filename or "<stdin>") if path == STDIN else path
    has_folder = not is_a_pipe or (path == STDIN and arguments.stdin_filename is not None)
    try:
        settings = load_settings(name if has_folder else STDIN, arguments, cache)
    except Failure as failure:
        return FileReport(name, failure=str(failure), has_bad_settings=True)
    if settings.excluded:
        if was_named and not arguments.skip_foreign:
            print_error(f"{name}: not checked, because lexls.toml excludes it")
        return None
    if not has_folder and settings.grammar is None:
        settings = settings._replace(grammar=False)
    job = FileToCheck(path=name, settings=settings, was_named=was_named and not arguments.skip_foreign)
    try:
        return job._replace(piped=load_source(path, name)) if is_a_pipe else job
    except UnreadableFile as cause:
        return unreadable(job, cause)


def _written(report: FileReport) -> FileReport:
    if report.change is None:
        return report
    from ..workspace.rewriting import rewrite

    if reason := rewrite(*report.change):
        return report._replace(failure=f"not fixed: {reason}", fixed=0)
    return report._replace(diagnostics=report.diagnostics_after)


def _preview(reports: list[FileReport]) -> bool:
    from .patches import print_patch

    print_patch([report.change for report in reports if report.change])
    count = sum(report.fixed for report in reports)
    print(f"--fix would make {counted(count, 'change')}." if count else "Nothing to fix.", file=sys.stderr)
    return count > 0
