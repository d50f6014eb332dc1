"""How a JFlex scanner behaves, how its specs are written, and the steps of reading one."""

from collections.abc import Iterable, Sequence

from ...automata.charset import UNICODE_SIZE
from ...automata.regex import Alt, Regex, fixed_length
from ...hosts.c_family.languages import JAVA
from ...spec.cache import Cache
from ...spec.code_search import CodeSearch
from ...spec.diagnostic import Diagnostic
from ...spec.dialect import Unmatched
from ...spec.linkage import Linkage
from ...spec.model import Spec
from ...spec.pattern import PatternToken
from ...spec.source import Source, Span
from ...spec.writing import Notation
from ..front_end import FrontEnd, ParseOptions
from ..slips import Slip, best_reading
from .api import API
from .atoms import NOT_IN_DOT, Mode
from .capacity import narrow_alphabet
from .cursor import RuleDraft, SpecDraft
from .directives import INERT_SETTINGS
from .lexemes import cut_pattern
from .linking import check_result_type, link
from .macros import MacroTable
from .misreading import actions_without_braces
from .notation import IDENTIFIER, LINE_ENDS
from .reader import Reader, read_draft
from .reference import REFERENCE
from .slips import likely_slips
from .unsettled import add_other_readings


class JFlex(FrontEnd):
    name = "jflex"
    title = "JFlex"
    condition_word = "lexical state"
    definition_word = "macro"
    suffixes: tuple[str, ...] = (".flex", ".jflex", ".jlex", ".lex")
    include_suffixes: tuple[str, ...] = (".lexh", ".inc", ".jflex-macro")
    reference = REFERENCE

    initial = "YYINITIAL"
    line_ends = LINE_ENDS
    reads_bytes = False
    empty_match_wins = True
    unmatched = Unmatched.FAIL
    failure_phrase = "throws an error"
    echo_action = "System.out.print(yytext());"

    inert_settings = INERT_SETTINGS

    host = JAVA
    api = API

    notation = Notation(
        special=' !"$%()*+./<?[\\]^{|}~',
        special_in_class='"&-[\\]^{|~',
        not_in_dot=NOT_IN_DOT,
        has_empty_class=True,
        has_open_repeat=False,
        shows_letters=True,
        has_posix_classes=False,
    )
    escape_letters = "bfnrtuUxdDsSwWpPR"
    name_syntax = IDENTIFIER
    condition_syntax = IDENTIFIER
    any_character = "[^]"
    eof_pattern = "<<EOF>>"
    fallback_action = '{ throw new Error("unexpected character: " + yytext()); }'
    eof_action = '{ throw new Error("unexpected end of input"); }'
    comment_starts = ("/*", "//", "*")

    def write_definition(self, name: str, pattern: str) -> str:
        return f"{name} = {pattern}"

    def write_comment(self, text: str) -> str:
        return f"// {text}"

    def trailing_choices(self, tail: Regex) -> list[Regex]:
        """JFlex makes a rule of each alternative if all have fixed lengths, and the last has priority."""
        options, stack = [], [tail]
        while stack:
            node = stack.pop()
            if isinstance(node, Alt):
                stack += node.children
            else:
                options.append(node)
        lengths = set(map(fixed_length, options))
        return options if None not in lengths and len(lengths) > 1 else [tail]

    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        return cut_pattern(text).sound_tokens()

    def linkage(self, search: CodeSearch) -> Linkage:
        from .linkage import JFlexLinkage  # Only the checks have a use for it.

        return JFlexLinkage(search)

    def misread_text(self, spec: Spec) -> Iterable[Diagnostic]:
        return actions_without_braces(spec)

    def narrow_alphabet(self, spec: Spec) -> Iterable[Diagnostic]:
        return narrow_alphabet(spec, is_lost_to_macros=True)

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        def read(slip: Slip | None) -> Spec:
            draft = read_draft(Reader, lambda: Spec(source, self, UNICODE_SIZE, cache), options, slip)
            spec = link(draft, MacroTable(draft))
            check_result_type(draft)
            add_other_readings(draft)
            return spec

        return best_reading(read, likely_slips)

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        spec = Spec(Source("<pattern>", pattern), self, UNICODE_SIZE, cache)
        draft = pattern_draft(spec, Mode(caseless=options.caseless, caseless_properties=options.caseless))
        return link(draft, MacroTable(draft))


FRONT_END = JFlex()


def pattern_draft(spec: Spec, mode: Mode) -> SpecDraft:
    """A draft whose one rule has all of the spec's text for its pattern."""
    draft, whole = SpecDraft(spec, mode), Span(spec.source, 0, len(spec.source.text))
    action = whole._replace(start=whole.end)
    draft.rules.append(RuleDraft(span=whole, pattern=whole, action=action, prefix=None, scope=None))
    return draft
