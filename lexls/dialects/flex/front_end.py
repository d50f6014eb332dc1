"""How a flex scanner behaves, how its specs are written, and the steps of reading one."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ...automata.charset import CharSet
from ...hosts.c_family.languages import C
from ...spec.cache import Cache
from ...spec.code_search import CodeSearch
from ...spec.diagnostic import Diagnostic, Edit, Fix, error
from ...spec.dialect import Unmatched
from ...spec.limits import MAX_PROBLEMS
from ...spec.linkage import Linkage
from ...spec.model import Rule, Section, Spec
from ...spec.pattern import PatternToken
from ...spec.source import Source, Span
from ...spec.writing import Notation
from ..front_end import FrontEnd, ParseOptions
from ..slips import Slip, best_reading
from . import capacity
from .api import API
from .declarations import read_declarations
from .definitions import Definitions
from .lexer import Lexed, pattern_end
from .lines import NAME
from .misreading import misread_layout
from .options import INERT_SETTINGS, Mode, Options
from .reference import REFERENCE
from .rules import read_rules
from .slips import likely_slips

if TYPE_CHECKING:
    from ...spec.code_view import CodeViewer


class Flex(FrontEnd):
    name = "flex"
    title = "flex"
    condition_word = "start condition"
    definition_word = "definition"
    suffixes = (".l", ".ll", ".lex", ".lxx", ".lpp", ".l++", ".flex")
    reference = REFERENCE

    initial = "INITIAL"
    line_ends = "\n"
    reads_bytes = True
    # A hidden last rule takes any one character, even under `%option nodefault`.
    empty_match_wins = False
    unmatched = Unmatched.ECHO
    failure_phrase = "jams"
    echo_action = "ECHO;"
    default_eof_action = "yyterminate();"

    inert_settings = INERT_SETTINGS

    host = C
    api = API

    notation = Notation(
        special=' "$%()*+./<?[\\]^{|}',
        special_in_class="-[\\]^",
        not_in_dot=CharSet.of("\n"),
        has_empty_class=False,
        has_open_repeat=True,
        shows_letters=False,
        has_posix_classes=True,
    )
    escape_letters = "abfnrtvx"
    name_syntax = NAME
    # flex takes a hyphen too, but then writes the name into C as a macro.
    condition_syntax = r"[A-Za-z_][A-Za-z0-9_]*"
    any_character = r".|\n"
    eof_pattern = "<<EOF>>"
    fallback_action = '{ fprintf(stderr, "unexpected character: %s\\n", yytext); }'
    eof_action = '{ fprintf(stderr, "unexpected end of input\\n"); yyterminate(); }'
    comment_starts = ("/*", "//", "*", "(?#")

    def write_definition(self, name: str, pattern: str) -> str:
        return f"{name}  {pattern}"

    def write_comment(self, text: str) -> str:
        return f"/* {text} */"

    def can_move_comment(self, comment: str) -> bool:
        # Above the first rule, flex takes `//` lines for C. Anywhere else they would be a pattern.
        return "//" not in comment

    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        return Lexed(text, Mode()).tokens

    def code_viewer(self) -> "CodeViewer":
        from .c_view import VIEWER  # Only the server has a use for it.

        return VIEWER

    def linkage(self, search: CodeSearch) -> Linkage:
        from .linkage import FlexLinkage  # Only the checks have a use for it.

        return FlexLinkage(search)

    def misread_text(self, spec: Spec) -> Iterable[Diagnostic]:
        return misread_layout(spec)

    def narrow_alphabet(self, spec: Spec) -> Iterable[Diagnostic]:
        return capacity.narrow_alphabet(spec)

    def generator_limit(self, spec: Spec) -> Iterable[Diagnostic]:
        return capacity.generator_limit(spec)

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        return best_reading(lambda slip: _read(Spec(source, self, 256, cache), options, slip), likely_slips)

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        source = Source("<pattern>", pattern)
        spec = Spec(source, self, 256, cache)
        definitions = Definitions(spec, [], Options(options.caseless).mode("utf-8"))
        whole, end = Span(source, 0, len(pattern)), pattern_end(pattern, 0, definitions.mode)
        if end < len(pattern) or not pattern:
            message = "a blank ends a flex pattern" if pattern else "the pattern is empty"
            spec.problems.append(error(whole.part(end, len(pattern)), message, 'write a blank as `" "`'))
        else:
            action = whole.part(end, end)
            spec.rules.append(Rule(0, whole, definitions.rule_pattern(whole), action, (self.initial,)))
        definitions.finish()
        return spec


FRONT_END = Flex()


def _read(spec: Spec, options: ParseOptions, slip: Slip | None) -> Spec:
    text = _text_as_meant(spec)
    settings = Options(options.caseless)
    bodies, rules_offset = read_declarations(spec, text, settings, slip)
    mode = settings.mode(spec.byte_encoding)
    spec.alphabet_size = mode.alphabet_size
    definitions = Definitions(spec, bodies, mode)
    if rules_offset is not None and not definitions.is_full:
        if slip is not None and slip.mark == "%%" and slip.start > spec.rules_start.start:
            read_rules(spec, text[: slip.start], rules_offset, definitions)
            spec.separators.append(slip.span(spec.source))
            code_offset: int | None = slip.end
        else:
            code_offset = read_rules(spec, text, rules_offset, definitions)
        if code_offset is not None:
            spec.code.append(Span(spec.source, code_offset, len(text)))
            spec.sections.append(Section("code", spec.code[-1]))
    definitions.finish()
    settings.finish(spec)
    if slip is not None:
        spec.problems.append(slip.problem(spec.source))
    if len(spec.problems) > MAX_PROBLEMS:
        message = f"there are more than {MAX_PROBLEMS:,} errors, and the rest are not shown"
        spec.problems[MAX_PROBLEMS:] = [
            error(spec.problems[MAX_PROBLEMS].span, message, code="limit-exceeded")
        ]
    return spec


def _text_as_meant(spec: Spec) -> str:
    """The text to read, with the same offsets. A form of file that flex refuses costs one error."""
    source = spec.source
    first_line = source.line_span(1) if source.bom or "\r" in source.text else Span(source, 0, 0)
    wide = source.encoding.startswith(("utf-16", "utf-32"))
    if wide or source.bom:
        form = f"is saved as {source.encoding[:6].upper()}" if wide else "starts with a byte-order mark"
        fix = Fix("Save as UTF-8 with no byte-order mark", (), safe=True)
        problem = error(first_line, f"the file {form}, which flex cannot read", "save it as plain UTF-8")
        spec.problems.append(problem._replace(fixes=(fix,)))
    if "\n" in source.text or "\r" not in source.text:
        return source.text
    text = source.text.replace("\r", "\n")
    fix = Fix("End lines with LF", (Edit(Span(source, 0, len(text)), text),), safe=True)
    problem = error(first_line, "lines end in a bare CR, so flex reads the file as one line")
    spec.problems.append(problem._replace(fixes=(fix,)))
    return text
