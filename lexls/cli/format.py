"""`lexls format`."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Callable
from enum import Enum, auto

from ..edits.formatting import NotFormatted, formatting
from ..spec.cache import Cache
from ..spec.diagnostic import apply_edits
from ..spec.source import BinaryFile, FileTooLarge, Source, UnreadableFile
from ..spec.wording import counted
from ..workspace.decoding import encode
from ..workspace.discovery import specs_under
from ..workspace.files import cause_of
from ..workspace.rewriting import rewrite
from ..workspace.snapshot import Snapshot, with_text
from .loading import STDIN, add_spec_options, is_piped, load_settings, load_source
from .patches import print_patch
from .terminal import Failure, print_error, visible


class _Result(Enum):
    CHANGED = auto()
    UNCHANGED = auto()
    FAILED = auto()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a spec, a folder, or - to format standard input"
    )
    parser.add_argument("--check", action="store_true", help="list the files that would change; write none")
    parser.add_argument("--diff", action="store_true", help="print what would change; write nothing")
    parser.add_argument(
        "--skip-foreign", action="store_true", help="pass over other tools' files, as in a folder"
    )
    parser.add_argument(
        "--stdin-filename",
        metavar="PATH",
        help="the name of the spec on standard input; settings and includes come from its folder",
    )
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.stdin_filename is not None and STDIN not in arguments.paths:
        raise Failure("--stdin-filename names the spec on standard input; give `-` as the path")
    is_preview = arguments.check or arguments.diff
    is_filter = not is_preview and any(map(is_piped, arguments.paths))
    if is_filter and len(arguments.paths) > 1:
        raise Failure("a spec from standard input or a pipe goes to standard output, so give it alone")
    results: Counter[_Result] = Counter()
    changes: list[tuple[Source, Source]] = []

    def fail(path: str, reason: str) -> None:
        print_error(f"{path}: not formatted: {reason}")
        results[_Result.FAILED] += 1

    cache = Cache()
    for path, was_named in _files(arguments, lambda fault: fail(fault.filename, cause_of(fault))):
        name = (arguments.stdin_filename or "<stdin>") if path == STDIN else path
        try:
            change = _formatted(path, name, was_named, arguments, cache)
        except (NotFormatted, UnreadableFile, Failure) as cause:
            fail(name, str(cause))
            continue
        if change is None:
            continue
        old, new = change
        if is_filter:
            sys.stdout.buffer.write(encode(new, new.text))
        elif old.text == new.text:
            results[_Result.UNCHANGED] += 1
        elif not is_preview and (reason := rewrite(old, new)):
            fail(name, reason)
        else:
            results[_Result.CHANGED] += 1
            changes.append(change)
    if arguments.diff:
        print_patch(changes)
    elif arguments.check:
        print(*(f"Would format {visible(old.path)}\n" for old, _ in changes), sep="", end="")
    if not is_filter:
        print(_summary(results, is_preview), file=sys.stderr if arguments.diff else sys.stdout)
    return 2 if results[_Result.FAILED] else int(is_preview and bool(changes))


def _files(arguments: argparse.Namespace, cannot_list: Callable[[OSError], None]) -> list[tuple[str, bool]]:
    """Each file once, with whether it must be a spec."""
    found: dict[str, tuple[str, bool]] = {}
    for given in arguments.paths:
        if given != STDIN and os.path.isdir(given):
            for path in specs_under(given, cannot_list):
                found.setdefault(os.path.realpath(path), (path, False))
        else:
            found[os.path.realpath(given)] = given, is_piped(given) or not arguments.skip_foreign
    return list(found.values())


def _formatted(
    path: str, name: str, was_named: bool, arguments: argparse.Namespace, cache: Cache
) -> tuple[Source, Source] | None:
    """The file as it is and as it should be. None if it is passed over."""
    has_folder = not is_piped(path) or arguments.stdin_filename is not None
    settings = load_settings(name if has_folder else STDIN, arguments, cache)
    if settings.excluded and not is_piped(path):
        if was_named:
            print_error(f"{name}: not formatted, because lexls.toml excludes it")
        return None
    try:
        source = load_source(path, name)
    except (BinaryFile, FileTooLarge):
        if was_named:
            raise
        return None
    if settings.excluded:  # An editor that pipes its text through must get it back.
        return source, source
    snapshot = Snapshot(source, settings)
    spec = snapshot.parse()
    if not was_named and (spec.foreign_format is not None or not source.text.strip()):
        return None
    return source, with_text(source, apply_edits(source.text, formatting(snapshot, spec)))


def _summary(results: Counter[_Result], is_preview: bool) -> str:
    phrases = {
        _Result.CHANGED: "would be formatted" if is_preview else "formatted",
        _Result.UNCHANGED: "already formatted",
        _Result.FAILED: "left alone",
    }
    parts = [
        f"{counted(results[kind], 'file')} {phrase}" for kind, phrase in phrases.items() if results[kind]
    ]
    return ", ".join(parts) + "." if parts else "No specs found."
