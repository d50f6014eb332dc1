"""`lexls tokenize`."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat
from json import dumps

from .. import tuning
from ..scanning.driver import Token
from ..scanning.scanner import Loser, explain, tokenize
from ..spec.model import Rule, Spec
from ..spec.wording import excerpt, quoted
from .loading import STDIN, add_spec_options, load_analysis
from .running import choose_condition, is_runnable, place_of, within_budget
from .terminal import Failure, Paint, visible

_Explained = Iterable[tuple[Token[Rule], Sequence[Loser] | None]]
_NO_RULE = "no rule"
_WIDEST_NAME = 24


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC")
    parser.add_argument("input", metavar="INPUT", nargs="?", default=STDIN, help="by default, standard input")
    parser.add_argument("--condition", metavar="C", help="the condition to start in")
    parser.add_argument("--explain", action="store_true", help="list the rules that matched but lost")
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
    condition = choose_condition(spec, arguments.condition)
    text, encoding = _decoded(_read(arguments.input), spec)
    with within_budget("this input"):
        tokens: _Explained = (
            explain(analysis, text, condition, encoding)
            if arguments.explain
            else zip(tokenize(analysis, text, condition, encoding), repeat(None))
        )
        sys.stdout.writelines((_json if arguments.format == "json" else _text)(spec, tokens))
    return 0


def _read(path: str) -> bytes:
    if path == STDIN:
        return sys.stdin.buffer.read()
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


def _text(spec: Spec, tokens: _Explained) -> Iterator[str]:
    paint = Paint(sys.stdout)
    place_width = max(map(len, [_NO_RULE, *(place_of(spec, rule) for rule in spec.rules)]))
    condition_width = min(max(map(len, spec.conditions)), _WIDEST_NAME)
    name_width = min(
        max((len(spec.effects(rule).token or "") for rule in spec.rules), default=0), _WIDEST_NAME
    )

    @cache
    def middle(rule: Rule | None, condition: str, name: str | None) -> str:
        cells = [condition.ljust(condition_width)] if len(spec.conditions) > 1 else []
        place = (_NO_RULE if rule is None else place_of(spec, rule)).ljust(place_width)
        cells.append(paint("red", place) if rule is None else place)
        if name_width:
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
        position = f"{token.line}:{token.column}"
        yield f"{position:<8} {middle(token.rule, token.condition, token.name)}  {shown}\n"
        for note in token.notes:
            yield f"{'':<10} {paint('yellow', 'note:')} {visible(note)}\n"
        for rule, reason in losers or ():
            yield (
                paint("dim", f"{'':<10} {place_of(spec, rule)} {excerpt(rule.pattern.span.text)} {reason}")
                + "\n"
            )


def _json(spec: Spec, tokens: _Explained) -> Iterator[str]:
    """Written a token at a time, since a large input has millions."""

    def naming(rule: Rule | None) -> dict[str, object]:
        if rule is None or rule.pattern.span.source is spec.source:
            return {"rule": rule and rule.line}
        return {"rule": rule.line, "path": rule.pattern.span.source.path}

    @cache
    def rest(rule: Rule | None, condition: str, name: str | None, notes: tuple[str, ...]) -> str:
        return dumps({**naming(rule), "condition": condition, "name": name, "notes": notes})[1:-1]

    yield '{"tokens": ['
    separator = "\n"
    for token, losers in tokens:
        fields = rest(token.rule, token.condition, token.name, token.notes)
        if losers is not None:
            fields += ', "losers": ' + dumps([{**naming(rule), "reason": reason} for rule, reason in losers])
        position = f'"line": {token.line}, "column": {token.column}'
        yield f'{separator}{{"text": {dumps(token.text)}, {position}, {fields}}}'
        separator = ",\n"
    yield "]}\n"
