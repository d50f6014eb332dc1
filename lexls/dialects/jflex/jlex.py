"""Where JLex's patterns differ from JFlex's, and how to tell that a file is JLex's.

A JLex pattern ends at a blank. `!`, `~` and `/` are ordinary characters, classes do not nest, quotes do
not group, `\\"` is the only escape between them, and macros are pasted in as text.
"""

import re

from ...spec.diagnostic import Severity
from ...spec.model import Spec
from ...spec.pattern import ClassItem, TokenKind, Use
from .classes import Bracket, checked_range
from .extents import Extent, skip
from .lexemes import LexedPattern, stray_brace, unclosed_string
from .notation import BLANK, BLANKS, BREAKS, Mistake, escaped_codes

_STRING = r'"(?:\\"|[^"\r\n])*+"'
_ESCAPE = r"\\(?:\^[^\s]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|[0-3][0-7]{2}|[0-7]{1,2}|[^\r\n])"
_CLASS = rf'\[(?:{_STRING}|\\[^\r\n]|[^\]"\r\n])*+\]'
_USE = r"\{(?P<name>[^\W\d]\w*+)\}"
_BLANKS = re.compile(f"{BLANK}*")
_PATTERN = re.compile(rf'(?:{_STRING}|{_CLASS}|\\[^\r\n]|[^{BLANKS}{BREAKS}"\[])*+(?:["\[]\S*)?')
_PIECE = re.compile(
    rf"(?P<string>{_STRING})|(?P<bracket>{_CLASS})|(?P<escape>{_ESCAPE})|(?P<macro>{_USE})"
    r'|(?P<symbol>[|()*+?^$.])|(?P<stray>["\[{])|(?P<text>[^"\[\\{|()*+?^$.]+|\\)'
)
_MEMBER = re.compile(
    rf"(?P<string>{_STRING})|{_USE}|(?P<low>{_ESCAPE}|.)(?:-(?![\"{{])(?P<high>{_ESCAPE}|.))?"
)
SLASHES_RULE = re.compile(r"//\S*+[ \t]++\{")

_DIRECTIVES = frozenset(
    {"%{", "%init{", "%initthrow{", "%eof{", "%eofval{", "%eofthrow{", "%yylexthrow{", "%state"}
    | {"%char", "%line", "%class", "%function", "%type", "%implements", "%public", "%cup"}
    | {"%integer", "%intwrap", "%yyeof", "%notunix", "%full", "%unicode", "%ignorecase"}
)
_JFLEX_ONLY = re.compile(r"<<EOF>>|\[:[a-z]++:\]|\\[pPu]\{|\\[dswR]|&&[\[\w]|--\[")
# The fields of a scanner that JLex generates. JFlex's start with `zz`.
_JLEX_FIELD = re.compile(r"yy_(?:lexical_state|buffer|reader|at_bol|eof_done)")
_BARE_NOT_EQUAL = re.compile("!==?")


def may_be_jlex(spec: Spec) -> bool:
    """Whether a spec, as JFlex reads it, uses nothing that JLex lacks."""
    return (
        bool(spec.separators)
        and not spec.scopes
        and all(problem.code != "limit-exceeded" for problem in spec.problems)
        and all(directive.name.text in _DIRECTIVES for directive in spec.directives)
        and not any(rule.shares_action for rule in spec.rules)
        and not any(_JFLEX_ONLY.search(pattern.span.text) for pattern in spec.patterns())
    )


def is_plainly_jlex(spec: Spec) -> bool:
    code = [*spec.code, *(rule.action for rule in spec.rules)]
    return (
        spec.source.path.lower().endswith(".jlex")
        or any(_JLEX_FIELD.search(span.text) for span in code)
        or any(_BARE_NOT_EQUAL.fullmatch(rule.pattern.span.text) for rule in spec.rules)
    )


def error_count(spec: Spec) -> int:
    return sum(problem.severity is Severity.ERROR for problem in spec.problems)


def pattern_extent(text: str, at: int, in_rule: bool) -> Extent:
    start = skip(_BLANKS, text, at)
    return Extent(start, skip(_PATTERN, text, start))


def cut_pattern(text: str) -> LexedPattern:
    cut = LexedPattern()
    for piece in _PIECE.finditer(text):
        written, (start, end) = piece[0], piece.span()
        match piece.lastgroup:
            case "string":
                cut.add("text", TokenKind.STRING, start, end, _unquoted(written))
            case "text":
                cut.add("text", TokenKind.TEXT, start, end, written)
            case "escape":
                cut.add("text", TokenKind.ESCAPE, start, end, chr(_code(written)))
            case "macro":
                cut.add_use(written, start)
            case "symbol":
                cut.add_symbol(written, start)
            case "bracket":
                _add_class(cut, text, start, end)
            case _:
                unclosed_class = Mistake(start, end, "this `[` is never closed")
                mistakes = {"{": stray_brace(start), '"': unclosed_string(start, end), "[": unclosed_class}
                cut.reject(mistakes[written], TokenKind.TEXT, start, len(text))
                break
    return cut


def _add_class(cut: LexedPattern, text: str, start: int, end: int) -> None:
    bracket = Bracket(start)
    bracket.end, bracket.negated = end, text[start + 1] == "^"
    operand = bracket.operands[0]
    try:
        for member in _MEMBER.finditer(text, start + 1 + bracket.negated, end - 1):
            if member["string"]:
                operand.quoted += _unquoted(member["string"])
            elif member["name"]:
                cut.uses.append(Use(member["name"], *member.span("name")))
            else:
                first, last = _code(member["low"]), _code(member["high"] or member["low"])
                operand.items.append(
                    checked_range(text, ClassItem(*member.span(), first, last, "\\" in member[0]))
                )
    except Mistake as mistake:
        cut.reject(mistake, TokenKind.CLASS, start, end)
    else:
        cut.add_class([bracket])


def _unquoted(string: str) -> str:
    return string[1:-1].replace('\\"', '"')


def _code(written: str) -> int:
    if len(written) == 1:
        return ord(written)
    return ord(written[2]) & 0x1F if written[1:-1] == "^" else escaped_codes(written, 0)[0]
