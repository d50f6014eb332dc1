"""How a JLex scanner behaves and how its specs are written, where that is not as in JFlex."""

from collections.abc import Iterable, Sequence
from copy import copy

from ...automata.regex import Regex
from ...spec.cache import Cache
from ...spec.diagnostic import Diagnostic
from ...spec.model import Spec
from ...spec.pattern import PatternToken
from ...spec.source import Source
from ...spec.writing import Writer
from ..front_end import ParseOptions
from ..jflex.atoms import Mode
from ..jflex.capacity import narrow_alphabet
from ..jflex.front_end import JFlex, pattern_draft
from ..jflex.linking import link
from ..jflex.reader import read_draft
from ..jflex.slips import likely_slips
from ..slips import Slip, best_reading
from . import lexer
from .macros import PastingTable
from .reader import JlexReader
from .reference import REFERENCE
from .writer import NOTATION, JlexWriter

_DEFAULT = lexer.Mode().alphabet_size


class JLex(JFlex):
    name = "jlex"
    title = "JLex"
    suffixes = (".jlex", ".lex")
    include_suffixes = ()
    reference = REFERENCE

    line_ends = "\n\r"
    inert_settings = JFlex.inert_settings - {"%notunix"}  # To JLex it changes how lines are counted.
    api = JFlex.api._replace(internal_prefix="yy_")

    notation = NOTATION
    escape_letters = "bfnrtuUxX"
    has_exclusive_conditions = False
    has_own_comments = False
    eof_pattern = "%eofval{"

    def writer(self, alphabet_size: int) -> Writer:
        return JlexWriter(self.notation, alphabet_size)

    def write_definition(self, name: str, pattern: str) -> str:
        return f"{name}={pattern}"

    def write_comment(self, text: str) -> str:
        return f"/* {text} */"

    def write_prefix(self, conditions: Sequence[str] | None) -> str:
        return f"<{','.join(conditions)}>" if conditions else ""

    def trailing_choices(self, tail: Regex) -> list[Regex]:
        return [tail]

    def narrow_alphabet(self, spec: Spec) -> Iterable[Diagnostic]:
        return narrow_alphabet(spec, is_lost_to_macros=False)

    def pattern_tokens(self, text: str) -> Sequence[PatternToken]:
        return lexer.cut_pattern(text, lexer.Mode(0x10000)).sound_tokens()

    def parse(self, source: Source, options: ParseOptions, cache: Cache) -> Spec:
        def read(slip: Slip | None) -> Spec:
            draft = read_draft(JlexReader, lambda: Spec(source, self, _DEFAULT, cache), options, slip)
            return link(draft, PastingTable(draft))

        spec = best_reading(read, likely_slips)
        spec.other_readings = _readings_of_anchored_rules(spec)
        return spec

    def parse_pattern(self, pattern: str, options: ParseOptions, cache: Cache) -> Spec:
        spec = Spec(Source("<pattern>", pattern), self, _DEFAULT, cache)
        draft = pattern_draft(spec, Mode(_DEFAULT, caseless=options.caseless))
        return link(draft, PastingTable(draft))


FRONT_END = JLex()


def _readings_of_anchored_rules(spec: Spec) -> list[Spec]:
    """To JLex, the start of a line and the end of the input are symbols that only `^` and `$` match.

    So a rule with an anchor can be beaten everywhere only by rules that have the same anchor.
    """
    anchors = {rule: (rule.pattern.at_line_start, rule.pattern.tail is not None) for rule in spec.rules}
    readings = []
    for at_start, at_end in sorted(set(anchors.values()) - {(False, False)}):
        reading = copy(spec)
        reading.rules = [
            rule
            for rule, (has_start, has_end) in anchors.items()
            if has_start == at_start and has_end >= at_end
        ]
        readings.append(reading)
    return readings
