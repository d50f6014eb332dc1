"""`lexls diff`."""

import argparse
import json
import os

from ..analysis.analysis import Analysis
from ..scanning.compare import Comparison, Difference, compare
from ..spec.cache import Cache
from ..spec.model import Spec
from ..spec.source import UnreadableFile
from ..workspace.git import GitRevision
from ..workspace.snapshot import Snapshot
from .diff_text import comparison_lines
from .loading import STDIN, add_spec_options, analyse, is_piped, load_analysis, load_settings, load_source
from .running import is_runnable
from .terminal import Failure

_STATUS = {True: 0, False: 1, None: 2}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="`-` is standard input")
    parser.add_argument("new", metavar="NEW", nargs="?")
    parser.add_argument("--rev", metavar="REV", help="compare one spec with its version in this git revision")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    old, new = _load_both(arguments)
    if not all([is_runnable(old.spec), is_runnable(new.spec)]):
        raise Failure("a spec with errors cannot be compared")
    if old.spec.dialect != new.spec.dialect:
        raise Failure(f"cannot compare a {old.spec.dialect.title} spec with a {new.spec.dialect.title} spec")
    comparison = compare(old, new)
    if arguments.format == "json":
        print(json.dumps(_document(old.spec, comparison)))
    else:
        print(*comparison_lines(old.spec, new.spec, comparison), sep="\n")
    return _STATUS[comparison.equivalent]


def _load_both(arguments: argparse.Namespace) -> tuple[Analysis, Analysis]:
    old, new = arguments.old, arguments.new
    if (arguments.rev is None) == (new is None):
        raise Failure("give two specs, or one spec and `--rev`")
    if arguments.rev is not None:
        return _load_revision(old, arguments), load_analysis(old, arguments)
    if old == new == STDIN:
        raise Failure("only one spec can come from standard input")
    return _load(old, new, arguments), _load(new, old, arguments)


def _load_revision(path: str, arguments: argparse.Namespace) -> Analysis:
    """The files that it includes come from the revision too. The settings are today's."""
    if is_piped(path):
        raise Failure("`--rev` needs the path of a spec in a git repository")
    settings = load_settings(path, arguments, Cache())
    try:
        revision = GitRevision(arguments.rev, path)
        snapshot = Snapshot(source=revision.read(path), settings=settings, read_saved=revision.read)
    except UnreadableFile as cause:
        raise Failure(f"{path}: {cause}") from None
    return Analysis(snapshot.parse(), max_states=settings.max_states)


def _load(path: str, other: str, arguments: argparse.Namespace) -> Analysis:
    """A spec that comes down a pipe has no folder, and takes its settings and includes from the other's."""
    if not is_piped(path):
        return load_analysis(path, arguments)
    try:
        source = load_source(
            path, os.path.join(os.path.dirname(other), "<stdin>" if path == STDIN else "<pipe>")
        )
    except UnreadableFile as cause:
        raise Failure(f"{path}: {cause}") from None
    if not source.text:
        raise Failure(f"{path}: nothing came from it")
    return analyse(source, load_settings(other, arguments, Cache()))


def _document(spec: Spec, comparison: Comparison) -> dict[str, object]:
    def entry(difference: Difference) -> dict[str, object]:
        old, new = difference.old, difference.new
        return {
            "condition": difference.condition,
            "example": spec.from_units(spec.to_units(difference.example)),
            "old_rule": old and old.rule and old.rule.line,
            "new_rule": new and new.rule and new.rule.line,
            "old_text": old and _json_text(old.text),
            "new_text": new and _json_text(new.text),
            "reason": difference.reason or (difference.helper and f"`{difference.helper}` has changed"),
        }

    return {
        "equivalent": comparison.equivalent,
        "differences": list(map(entry, comparison.differences)),
        "undecided": [remark._asdict() for remark in comparison.undecided],
        "ignored": [remark._asdict() for remark in comparison.ignored],
        "other_changes": comparison.other_changes,
    }


def _json_text(text: str) -> str:
    """A byte that spells no text becomes the code point of its value: JSON has no lone surrogates."""
    return text.translate({0xDC00 + byte: byte for byte in range(128, 256)})
