"""Reads one ML-Lex pattern, with all that there is to say of it."""

from ...automata.regex import Regex
from ..ordered.reading import ParsedPattern
from ..ordered.terminals import RefusedPattern, Remark
from .differences import different_grouping, different_symbols
from .lexer import MllexLexer
from .programs import Reading
from .traps import traps
from .tree import build_tree


def cut_pattern(text: str, reading: Reading) -> MllexLexer:
    cut = MllexLexer(text, reading)
    if cut.refusal is None:
        if not cut.remarks:
            cut.remarks += different_symbols(cut, MllexLexer(text, reading.other))
        cut.remarks += traps(cut)
    return cut


def parse_cut(cut: MllexLexer, regexes: tuple[Regex, ...], is_definition: bool) -> ParsedPattern:
    terminals, program = cut.with_definitions(regexes), cut.reading.program
    try:
        parsed = build_tree(terminals, cut.text, program)
    except RefusedPattern as refused:
        return ParsedPattern(None, (refused.remark,))
    if parsed.at_line_start and is_definition:
        hat = terminals[0]
        return ParsedPattern(None, (Remark(hat.start, hat.end, "`^` can stand only at the start of a rule"),))
    assert parsed.head is not None
    return parsed._replace(remarks=tuple(different_grouping(terminals, cut.text, parsed.head, program)))
