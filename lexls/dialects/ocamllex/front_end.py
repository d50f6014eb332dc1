"""How an ocamllex scanner behaves, and how its specs are written."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from ...automata.charset import BYTES_AND_END
from ...hosts.ml.languages import OCAML
from ...spec.cache import Cache
from ...spec.diagnostic import Diagnostic
from ...spec.dialect import Unmatched
from ...spec.host import ScannerApi
from ...spec.model import Rule, Spec
from ...spec.pattern import PatternToken
from ...spec.program import Program
from ...spec.source import Source
from ...spec.writing import Writer
from ..front_end import FrontEnd, ParseOptions
from ..ordered.reading import StopReading
from .classes import wide_ranges
from .lexer import OcamllexLexer
from .matching import settle_regexes
from .reader import OcamllexReader
from .reference import REFERENCE
from .writer import NOTATION, OcamllexWriter


def _program(spec: Spec) -> Program:
    from .actions import OcamllexProgram  # Many commands never read an action.

    return OcamllexProgram(spec)


class Ocamllex(FrontEnd):
    name = "ocamllex"
    title = "ocamllex"
    condition_word = "entry point"
    definition_word = "definition"
    suffixes = (".mll",)
    reference = REFERENCE

    # It stands in until the first entry point is read.
    initial = "token"
    line_ends = "\n"
    reads_bytes = True
    empty_match_wins = True
    counts_empty_match_as_live = False
    unmatched = Unmatched.FAIL
    failure_phrase = 'raises `Failure "lexing: empty token"`'

    inert_settings = frozenset({"let", "rule", "and", "parse", "shortest"})

    host = OCAML
    api = ScannerApi(begin=frozenset(), program=_program, internal_prefix="__ocaml_lex")

    notation = NOTATION
    rule_separator = "|"
    binds_names_in_order = True
    name_syntax = r"(?!(?:_|and|as|eof|let|parse|refill|rule|shortest)\Z)[A-Za-z_][A-Za-z0-9_']*"
    condition_syntax = rf"(?=[a-z_])(?!lexbuf\Z){name_syntax}"
    any_character = "_"
    eof_pattern = "eof"
    fallback_action = '{ failwith ("unexpected character: " ^ Lexing.lexeme lexbuf) }'
    eof_action = '{ failwith "unexpected end of input" }'
    comment_starts = ("(*", "*")

    def writer(self, alphabet_size: int) -> Writer:
        return OcamllexWriter(self.notation, alphabet_size)

    def write_definition(self, name: str, pattern: str) -> str:
        return f"let {name} = {pattern}"

    def write_comment(self, text: str) -> str:
        return f"(* {text} *)"

    def write_prefix(self, conditions: Sequence[str] | None) -> str:
        return ""

    def write_rule(self, conditions: Sequence[str], pattern: str, action: str) -> str:
        return f"| {pattern} {action}"

    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        return OcamllexLexer(text, "utf-8").tokens

    def suspicious_class(self, spec: Spec) -> Iterable[Diagnostic]:
        return wide_ranges(spec)

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        return OcamllexReader(Spec(source, self, BYTES_AND_END, cache)).read()

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        reader = OcamllexReader(Spec(Source("<pattern>", pattern), self, BYTES_AND_END, cache))
        whole, spec = reader.span(0, len(pattern)), reader.spec
        with suppress(StopReading):
            action = whole.part(len(pattern), len(pattern))
            spec.rules.append(Rule(0, whole, reader.read_pattern(whole)[0], action, (self.initial,)))
        settle_regexes(spec.rules, False, cache)
        reader.report_undefined_names()
        return spec


FRONT_END = Ocamllex()
