"""`lexls tokenize`."""

import argparse
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat
from json import dumps
from json.encoder import encode_basestring_ascii as _json_string

from .. import tuning
from ..analysis.analysis import Analysis
from ..scanning.behaviour import behaviour_of
from ..scanning.driver import Token
from ..scanning.evaluator.tokens import FollowedToken
from ..scanning.scanner import Loser, explain, tokenize
from ..spec.model import Rule, Spec
from ..spec.wording import counted, excerpt, quoted
from .loading import STDIN, add_spec_options, load_analysis
from .running import choose_condition, is_runnable, place_of, within_budget
from .terminal import Failure, Paint, standard_input, visible

_Explained = Iterable[tuple[Token[Rule], Sequence[Loser] | None]]
_NO_RULE = "no rule"
_WIDEST_NAME = 24
_SAMPLED_RULES, _LONGEST_SAMPLED = 60, 300


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC")
    parser.add_argument("input", metavar="INPUT", nargs="?", default=STDIN, help="by default, standard input")
    parser.add_argument("--condition", metavar="C", help="the condition to start in")
    parser.add_argument("--explain", action="store_true", help="list the rules that matched but lost")
    parser.add_argument(
        "--assume",
        metavar="LINE=true|false",
        type=_decision,
        action="append",
        default=[],
        help="decide the tests on that line of the spec that lexls cannot; may be repeated",
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_spec_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.spec == arguments.input == STDIN:
        raise Failure("the spec and the input cannot both come from standard input")
    analysis = load_analysis(arguments.spec, arguments)
    tuning.resume_collector()  # The input may be of any length.
    spec = analysis.spec
    if not is_runnable(spec):
        return 1
    condition = arguments.condition and choose_condition(spec, arguments.condition)
    decided = dict(arguments.assume)
    if (line := max(decided, default=0)) > max(len(source.line_starts) for source in spec.sources):
        raise Failure(f"--assume names line {line}, but the spec has no such line")
    text, encoding = _decoded(_read(arguments.input), spec)
    with within_budget("this input"):
        tokens: _Explained = (
            ((each.token, each.losers) for each in explain(analysis, text, condition, encoding, decided))
            if arguments.explain
            else zip(tokenize(analysis, text, condition, encoding, decided), repeat(None))
        )
        sys.stdout.writelines(_json(spec, tokens) if arguments.format == "json" else _text(analysis, tokens))
    return 0


def _decision(argument: str) -> tuple[int, bool]:
    match = re.fullmatch(r"([1-9][0-9]{0,8})=(true|false)", argument)
    if match is None:
        raise argparse.ArgumentTypeError(f"{argument!r} is not like 12=true or 12=false")
    return int(match[1]), match[2] == "true"


def _read(path: str) -> bytes:
    if path == STDIN:
        return standard_input().read()
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as failure:
        raise Failure(f"{path}: {(failure.strerror or str(failure)).lower()}") from None


def _decoded(data: bytes, spec: Spec) -> tuple[str, str]:
    """The text, and an encoding that gives the same bytes back. Line ends and marks stay as they are."""
    for encoding in ("utf-8", spec.byte_encoding):
        try:
            text = data.decode(encoding)
            if text.encode(encoding) == data:
                return text, encoding
        except UnicodeError:
            continue
    return data.decode("latin-1"), "latin-1"


def _name_width(analysis: Analysis) -> int:
    """Enough for most of the names, going by a sample of the rules, since actions are read on demand."""
    behaviour, rules = behaviour_of(analysis), analysis.spec.rules
    sample = [rule for rule in rules if len(rule.code) < _LONGEST_SAMPLED]
    widths = [
        len(outcome.token_name or ("'x'" if outcome.token is not None else ""))
        for rule in sample[:: len(sample) // _SAMPLED_RULES + 1]
        for outcome in behaviour.outcomes(rule).each
    ]
    return min(max(widths, default=0), _WIDEST_NAME)


def _text(analysis: Analysis, tokens: _Explained) -> Iterator[str]:
    spec, paint = analysis.spec, Paint(sys.stdout)
    place_width = max(map(len, [_NO_RULE, *(place_of(spec, rule) for rule in spec.rules)]))
    condition_width = min(max(map(len, spec.conditions)), _WIDEST_NAME)
    name_width = _name_width(analysis)
    assumed: list[Token[Rule]] = []
    count = 0

    @cache
    def middle(rule: Rule | None, condition: str, name: str | None) -> str:
        cells = [condition.ljust(condition_width)] if len(spec.conditions) > 1 else []
        place = (_NO_RULE if rule is None else place_of(spec, rule)).ljust(place_width)
        cells.append(paint("red", place) if rule is None else place)
        if name_width or name:
            cells.append(paint("cyan", visible(name or "").ljust(name_width)))
        return "  ".join(cells)

    for token, losers in tokens:
        text = token.text
        if token.rule is not None and token.rule.is_eof:
            shown = spec.dialect.eof_pattern
        elif text.isprintable() and '"' not in text and "\\" not in text:
            shown = f'"{text}"'
        else:
            shown = quoted(text, len(text))
        if type(token) is FollowedToken and not text.endswith(token.matched):
            shown += paint("dim", f"  of {quoted(token.matched, 60)}")
        position = f"{token.line}:{token.column}"
        yield f"{position:<8} {middle(token.rule, token.condition, token.name)}  {shown}\n"
        for note in token.notes:
            yield f"{'':<10} {paint('yellow', 'note:')} {visible(note)}\n"
        if token.notes and token.assumed:
            count += 1
            assumed = assumed or [token]
        for rule, reason in losers or ():
            yield (
                paint("dim", f"{'':<10} {place_of(spec, rule)} {excerpt(rule.pattern.span.text)} {reason}")
                + "\n"
            )
    if assumed:
        yield f"\n{paint('yellow', _summary(count, assumed[0]))}\n"


def _summary(count: int, first: Token[Rule]) -> str:
    tests = (
        [test for test in first.assumptions if not test.is_given] if isinstance(first, FollowedToken) else []
    )
    line = tests[0].line if tests else first.rule.line if first.rule else None
    summary = f"{counted(count, 'assumption')}; the first is at {first.line}:{first.column} of the input"
    if line is not None:
        summary += f", on line {line} of the spec"
    if tests:
        summary += f". To take the other branch, add --assume {line}={str(not tests[0].holds).lower()}"
    return summary


def _json(spec: Spec, tokens: _Explained) -> Iterator[str]:
    """Written a token at a time, since a large input has millions."""

    def naming(rule: Rule | None) -> dict[str, object]:
        if rule is None or rule.pattern.span.source is spec.source:
            return {"rule": rule and rule.line}
        return {"rule": rule.line, "path": rule.pattern.span.source.path}

    @cache
    def rest(
        rule: Rule | None, condition: str, name: str | None, notes: tuple[str, ...], assumed: bool
    ) -> str:
        return dumps(
            {**naming(rule), "condition": condition, "name": name, "notes": notes, "assumed": assumed}
        )[1:-1]

    yield '{"tokens": ['
    separator = "\n"
    for token, losers in tokens:
        text, line, column, rule, condition, name, _, _, notes = token
        fields = rest(rule, condition, name, notes, token.assumed if notes else False)
        text = matched = _json_string(text)
        if type(token) is FollowedToken:
            matched = _json_string(token.matched)
        if losers is not None:
            fields += ', "losers": ' + dumps([{**naming(rule), "reason": reason} for rule, reason in losers])
        position = f'"line": {line}, "column": {column}'
        yield f'{separator}{{"text": {text}, {position}, {fields}, "matched": {matched}}}'
        separator = ",\n"
    yield "]}\n"
