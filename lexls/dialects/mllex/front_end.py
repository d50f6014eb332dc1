"""How an ML-Lex scanner behaves, how its specs are written, and which program's reading counts."""

from collections.abc import Sequence
from contextlib import suppress

from ...hosts.ml.languages import STANDARD_ML
from ...spec.cache import Cache
from ...spec.diagnostic import Severity
from ...spec.dialect import Unmatched
from ...spec.host import ScannerApi
from ...spec.model import Rule, Spec
from ...spec.pattern import PatternToken
from ...spec.program import Program
from ...spec.source import Source
from ...spec.writing import Writer
from ..front_end import FrontEnd, ParseOptions
from ..ordered.reading import StopReading
from .lexer import NAME, MllexLexer
from .programs import ML_LEX, ML_ULEX, Reading
from .reader import MllexReader
from .reference import REFERENCE
from .writer import NOTATION, MllexWriter


def _program(spec: Spec) -> Program:
    from .actions import MllexProgram  # Many commands never read an action.

    return MllexProgram(spec)


class Mllex(FrontEnd):
    name = "mllex"
    title = "ML-Lex"
    condition_word = "start state"
    definition_word = "definition"
    suffixes = (".lex",)
    reference = REFERENCE

    initial = "INITIAL"
    line_ends = "\n"
    reads_bytes = True
    empty_match_wins = True
    counts_empty_match_as_live = False
    unmatched = Unmatched.FAIL
    failure_phrase = "raises an exception"

    inert_settings = frozenset({"%s", "%structure", "%header", "%full", "%count", "%reject", "%posarg"})

    host = STANDARD_ML
    api = ScannerApi(
        begin=frozenset({"YYBEGIN"}), reject=frozenset({"REJECT"}), program=_program, internal_prefix="yy"
    )

    notation = NOTATION
    has_exclusive_conditions = False
    has_own_comments = False
    binds_names_in_order = True
    name_syntax = condition_syntax = NAME
    any_character = r".|\n"
    eof_pattern = "eof ()"
    fallback_action = '(raise Fail ("unexpected character: " ^ yytext))'
    eof_action = '(raise Fail "unexpected end of input")'
    comment_starts = ("(*", "*")

    def writer(self, alphabet_size: int) -> Writer:
        return MllexWriter(self.notation, alphabet_size)

    def write_definition(self, name: str, pattern: str) -> str:
        return f"{name} = {pattern};"

    def write_comment(self, text: str) -> str:
        return f"(* {text} *)"

    def write_prefix(self, conditions: Sequence[str] | None) -> str:
        return f"<{','.join(conditions)}>" if conditions else ""

    def write_rule(self, conditions: Sequence[str], pattern: str, action: str) -> str:
        return f"{self.write_prefix(conditions)}{pattern} => {action};"

    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        return MllexLexer(text, Reading(ML_ULEX, "utf-8")).tokens

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        """ml-ulex's reading counts, unless ml-lex finds fewer errors."""
        readings = [self.read_as(source, ML_ULEX, cache)]
        # With nothing to say of the first reading, the programs do not part anywhere.
        if readings[0].problems:
            readings.append(self.read_as(source, ML_LEX, cache))
        if readings[0].problems and "\\h" in source.text:
            readings.append(self.read_as(source, ML_ULEX, cache, is_recent=True))
        fewest = min(map(_errors, readings))
        distinct: dict[object, Spec] = {}
        for reading in readings:
            if _errors(reading) == fewest:
                distinct.setdefault(
                    tuple((r.span.start, r.regex, r.conditions) for r in reading.rules), reading
                )
        spec, *others = distinct.values()
        spec.other_readings = others
        return spec

    def read_as(self, source: Source, program: str, cache: Cache, is_recent: bool = False) -> Spec:
        return self._reader(source, cache, program, is_recent).read()

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        reader = self._reader(Source("<pattern>", pattern), cache, ML_ULEX)
        whole, spec = reader.span(0, len(pattern)), reader.spec
        with suppress(StopReading):
            action = whole.part(len(pattern), len(pattern))
            spec.rules.append(Rule(0, whole, reader.read_pattern(whole, 1), action, (self.initial,)))
        reader.report_undefined_names()
        return spec

    def _reader(self, source: Source, cache: Cache, program: str, is_recent: bool = False) -> MllexReader:
        spec = Spec(source, self, 256, cache)
        return MllexReader(spec, Reading(program, spec.byte_encoding, is_recent=is_recent))


def _errors(spec: Spec) -> float:
    """A reader that gave up has not seen the rest of the errors."""
    count = sum(problem.severity is Severity.ERROR for problem in spec.problems)
    return count + (0.5 if count and spec.lacks_rules else 0)


FRONT_END = Mllex()
