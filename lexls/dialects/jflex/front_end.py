"""How a JFlex scanner behaves, how its specs are written, and the steps of reading one."""

from collections.abc import Sequence

from ...automata.charset import CharSet
from ...automata.regex import Alt, Regex, fixed_length
from ...hosts.c_family.languages import JAVA
from ...spec.cache import Cache
from ...spec.code_search import CodeSearch
from ...spec.dialect import Unmatched
from ...spec.linkage import Linkage
from ...spec.model import Spec
from ...spec.pattern import PatternToken
from ...spec.source import Source, Span
from ...spec.writing import Notation
from ..front_end import FrontEnd, ParseOptions
from . import jlex
from .api import API
from .atoms import Mode
from .cursor import RuleDraft, SpecDraft
from .lexemes import cut_pattern
from .linking import link
from .notation import IDENTIFIER, LINE_ENDS
from .reader import read_draft
from .reference import REFERENCE


class JFlex(FrontEnd):
    name = "jflex"
    title = "JFlex"
    condition_word = "lexical state"
    definition_word = "macro"
    suffixes = (".flex", ".jflex", ".jlex", ".lex")
    include_suffixes = (".lexh", ".inc", ".jflex-macro")
    reference = REFERENCE

    initial = "YYINITIAL"
    line_ends = LINE_ENDS
    reads_bytes = False
    empty_match_wins = True
    unmatched = Unmatched.FAIL
    failure_phrase = "throws an error"
    echo_action = "System.out.print(yytext());"

    host = JAVA
    api = API

    notation = Notation(
        special=' !"$%()*+./<?[\\]^{|}~',
        special_in_class='"&-[\\]^{|~',
        not_in_dot=CharSet.of(LINE_ENDS),
        has_empty_class=True,
        has_open_repeat=False,
        shows_letters=True,
        has_posix_classes=False,
    )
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
        lexed = cut_pattern(text)
        broken = -1 if lexed.mistake is None else lexed.mistake.start
        return [token for token in lexed.tokens if not token.start <= broken < token.end]

    def linkage(self, search: CodeSearch) -> Linkage:
        from .linkage import JFlexLinkage  # Only the checks have a use for it.

        return JFlexLinkage(search)

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        """The file is read as JLex's only if it plainly is, or if that explains what JFlex would refuse."""

        def read_as(mode: Mode) -> Spec:
            return link(read_draft(lambda: Spec(source, self, mode.alphabet_size, cache), mode, options))

        spec = read_as(Mode())
        if not jlex.may_be_jlex(spec):
            return spec
        errors, is_plain = jlex.error_count(spec), jlex.is_plainly_jlex(spec)
        if not is_plain and (not errors or source.path.lower().endswith((".flex", ".jflex"))):
            return spec
        as_jlex = read_as(Mode(is_jlex=True))
        return as_jlex if jlex.error_count(as_jlex) < errors + is_plain else spec

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        source = Source("<pattern>", pattern)
        mode = Mode(caseless=options.caseless)
        draft = SpecDraft(Spec(source, self, mode.alphabet_size, cache), mode)
        whole = Span(source, 0, len(pattern))
        action = whole._replace(start=whole.end)
        draft.rules.append(RuleDraft(span=whole, pattern=whole, action=action, prefix=None, scope=None))
        return link(draft)


FRONT_END = JFlex()
