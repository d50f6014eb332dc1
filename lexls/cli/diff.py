"""`lexls diff`."""

import argparse
import json
import os
import sys
from collections.abc import Iterator

from ..analysis.analysis import Analysis
from ..scanning.compare import Comparison, Difference, compare
from ..scanning.driver import Token
from ..spec.cache import Cache
from ..spec.model import Rule, Spec
from ..spec.source import UnreadableFile
from ..spec.wording import counted, excerpt, quoted
from .loading import STDIN, add_spec_options, analyse, is_piped, load_analysis, load_settings, load_source
from .running import is_runnable, place_of
from .terminal import Failure, Paint

_STATUS = {True: 0, False: 1, None: 2}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "old", metavar="OLD", help="`-` is standard input: git show HEAD:x.l | lexls diff - x.l"
    )
    parser.add_argument("new", metavar="NEW")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.old == arguments.new == STDIN:
        raise Failure("only one spec can come from standard input")
    old, new = _load(arguments.old, arguments.new, arguments), _load(arguments.new, arguments.old, arguments)
    if not all([is_runnable(old.spec), is_runnable(new.spec)]):
        raise Failure("a spec with errors cannot be compared")
    if old.spec.dialect != new.spec.dialect:
        raise Failure(f"cannot compare a {old.spec.dialect.title} spec with a {new.spec.dialect.title} spec")
    comparison = compare(old, new)
    if arguments.format == "json":
        print(json.dumps(_document(comparison)))
    else:
        print(*_lines(old.spec, new.spec, comparison), sep="\n")
    return _STATUS[comparison.equivalent]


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


def _document(comparison: Comparison) -> dict[str, object]:
    def entry(difference: Difference) -> dict[str, object]:
        old, new = difference.old, difference.new
        return {
            "condition": difference.condition,
            "example": difference.example,
            "old_rule": old and old.rule and old.rule.line,
            "new_rule": new and new.rule and new.rule.line,
            "old_text": old and old.text,
            "new_text": new and new.text,
            "reason": difference.reason,
        }

    return {
        "equivalent": comparison.equivalent,
        "differences": list(map(entry, comparison.differences)),
        "undecided": [remark._asdict() for remark in comparison.undecided],
        "ignored": [remark._asdict() for remark in comparison.ignored],
    }


def _lines(old: Spec, new: Spec, comparison: Comparison) -> Iterator[str]:
    paint, word = Paint(sys.stdout), old.dialect.condition_word
    for difference in comparison.differences:
        where = f"on {quoted(difference.example)}" if difference.example else "at the end of the input"
        yield paint("bold", f"In {difference.condition}, {where}:") + (
            f" {difference.reason}" if difference.reason else ""
        )
        for label, colour, spec, token in (
            ("old", "red", old, difference.old),
            ("new", "green", new, difference.new),
        ):
            if difference.condition in spec.conditions:
                yield f"  {paint(colour, label)}  {_describe(spec, token)}"
        yield ""
    for condition, reason in comparison.undecided:
        yield f"{condition} is undecided: {reason}."
    for condition, reason in comparison.ignored:
        yield f"{condition} makes no difference: {reason}."
    if comparison.equivalent:
        yield "The specs scan every input alike."
    elif comparison.differences:
        yield f"The specs differ in {counted(len(comparison.differences), word)}."
    else:
        yield "No difference was found, but the specs are not proven alike."


def _describe(spec: Spec, token: Token[Rule] | None) -> str:
    if token is None:
        return "the scan ends"
    taken = quoted(token.text) + (f" at {token.line}:{token.column}" if token.start else "")
    rule = token.rule
    if rule is None:
        return f"no rule matches {taken}" + (", which is fatal" if spec.fails_by_request else "")
    action = excerpt(rule.action.text, 60) if rule.action.text.strip() else "no action"
    takes = "" if rule.is_eof else f" takes {taken} and"
    return f"{place_of(spec, rule)} {excerpt(rule.pattern.span.text)}{takes} runs {action}"
