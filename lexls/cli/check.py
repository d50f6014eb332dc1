"""`lexls check`."""

import argparse
import os
import sys
from functools import partial
from importlib import import_module

from ..spec.cache import Cache
from ..spec.diagnostic import Severity
from ..spec.wording import counted
from .check_file import check_file
from .loading import STDIN, add_spec_options, load_settings
from .parallel import run_jobs
from .report import FileReport, FileToCheck
from .terminal import Failure, print_error

# Each is a module in `formats`, with `write(reports, mildest_shown)`.
_FORMATS = ("text", "concise", "json", "sarif", "github")
_THRESHOLDS = {"error": Severity.ERROR, "warning": Severity.WARNING, "info": Severity.INFO, "never": 0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a spec, a folder, or - for standard input")
    parser.add_argument("--format", choices=_FORMATS, default="text")
    parser.add_argument("--all", action="store_true", help="show info and hints too, and not only count them")
    parser.add_argument(
        "--fail-on",
        choices=_THRESHOLDS,
        default="warning",
        help="the mildest finding that gives exit status 1",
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
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.fix and not arguments.diff and STDIN in arguments.paths:
        raise Failure("--fix needs a file to rewrite; for standard input, use --diff")
    jobs, problems = _jobs(arguments)
    work = partial(check_file, arguments=argparse.Namespace(fix=arguments.fix, diff=arguments.diff))
    reports = (
        [report for report in run_jobs(work, jobs, arguments.jobs) if not report.is_skipped] if jobs else []
    )
    problems += [f"{report.path}: {report.failure}" for report in reports if report.failure]
    for problem in dict.fromkeys(problems):
        print_error(problem)
    threshold = _THRESHOLDS[arguments.fail_on]
    if arguments.diff:
        failed = _preview(reports) and threshold > 0
    else:
        shown = Severity.HINT if arguments.all else max(Severity.WARNING, Severity(threshold or 1))
        if reports or not problems or arguments.format in ("json", "sarif"):
            import_module(f"{__package__}.formats.{arguments.format}").write(reports, shown)
        failed = any(d.severity <= threshold for report in reports for d in report.diagnostics)
    return 2 if problems else int(failed)


def _codes(text: str) -> list[str]:
    return [code.strip() for code in text.split(",") if code.strip()]


def _jobs(arguments: argparse.Namespace) -> tuple[list[FileToCheck], list[str]]:
    """Each file once, and what went wrong in finding them."""
    jobs: dict[str, FileToCheck] = {}
    problems: list[str] = []
    cache = Cache()
    for given in arguments.paths:
        paths, was_named = [given], given == STDIN or not os.path.isdir(given)
        if not was_named:
            from ..workspace.discovery import specs_under

            paths = specs_under(given, lambda fault: problems.append(f"{fault.filename}: {fault.strerror}"))
        for path in paths:
            try:
                settings = load_settings(path, arguments, cache)
            except Failure as failure:
                problems.append(str(failure))
                continue
            key = os.path.abspath(path)
            if settings.excluded:
                if was_named and not arguments.skip_foreign:
                    print_error(f"{path}: not checked, because lexls.toml excludes it")
            elif was_named or key not in jobs:
                jobs[key] = FileToCheck(path, settings, was_named and not arguments.skip_foreign)
    return list(jobs.values()), problems


def _preview(reports: list[FileReport]) -> bool:
    sys.stdout.buffer.write(b"".join(report.preview for report in reports))
    count = sum(report.fixed for report in reports)
    print(f"--fix would make {counted(count, 'change')}." if count else "Nothing to fix.", file=sys.stderr)
    return count > 0
