"""Cuts the text of one JFlex pattern into tokens. What they mean is for `patterns` to say."""

import re
from typing import Any, NamedTuple

from ...regexes import lazy_regex
from ...spec.limits import MAX_EXPANSION
from ...spec.pattern import PatternToken, TokenKind, Use, WrittenClass
from .classes import Bracket, NamedClass, class_uses, read_class, scan_class
from .notation import (
    BLANK,
    BLANKS,
    BREAKS,
    CODE_POINTS,
    ESCAPE,
    MACRO_USE,
    NAMED_CLASS,
    SPACE,
    STRING,
    Mistake,
    comment_end,
    escaped_codes,
    fuse_surrogates,
    string_value,
    unclosed_escape,
)

MAX_TOKENS = MAX_EXPANSION // 10

_PIECE = lazy_regex(
    rf"(?P<string>{STRING})|(?P<space>{SPACE}+)|(?P<comment>//[^\r\n]*|/\*)|(?P<symbol>[|()*+?!~^$/.])"
    rf"|(?P<macro>{MACRO_USE})|(?P<named>{NAMED_CLASS})|(?P<bracket>\[)|(?P<newline>\\R)"
    rf"|(?P<escape>{CODE_POINTS}|(?!\\[pPu]\{{){ESCAPE})|(?P<count>\{{{BLANK}*+[0-9,][0-9,{BLANKS}]*+\}}?)"
    rf'|(?P<stray><<EOF>>|\\[pPu]\{{|\{{|"[^\r\n]*)'
    rf'|(?P<text>[^"\[\\{{|()*+?!~^$/.<{BLANKS}{BREAKS}]+|[<\\])'
)
_COUNT = lazy_regex(rf"\{{{BLANK}*([0-9]+){BLANK}*(?:,{BLANK}*([0-9]+){BLANK}*)?\}}")
_OPEN_COUNT = lazy_regex(rf"\{{{BLANK}*(?:([0-9]+){BLANK}*,|,{BLANK}*([0-9]+)){BLANK}*\}}")
_SYMBOLS: dict[str, tuple[str, TokenKind, object]] = {
    "|": ("_BAR", TokenKind.OPERATOR, None),
    "!": ("NOT", TokenKind.OPERATOR, None),
    "~": ("UP_TO", TokenKind.OPERATOR, None),
    "(": ("OPEN", TokenKind.GROUP, None),
    ")": ("CLOSE", TokenKind.GROUP, None),
    "*": ("QUANTIFIER", TokenKind.QUANTIFIER, (0, None)),
    "+": ("QUANTIFIER", TokenKind.QUANTIFIER, (1, None)),
    "?": ("QUANTIFIER", TokenKind.QUANTIFIER, (0, 1)),
    "^": ("HAT", TokenKind.ANCHOR, None),
    "$": ("DOLLAR", TokenKind.ANCHOR, None),
    "/": ("_SLASH", TokenKind.ANCHOR, None),
    ".": ("dot", TokenKind.CLASS, None),
}


class Lexeme(NamedTuple):
    """`type` is a terminal of the grammar or, in lower case, a kind of ATOM.

    value: the characters of "text" and "string", the `Use` of "macro", the `NamedClass` of "named", the
    `Bracket`s of "class", the bounds of a QUANTIFIER.
    """

    type: str
    start: int
    end: int
    value: Any = None


class LexedPattern:
    """A pattern's pieces, for the parser and for the editor. `mistake` is the first among them."""

    def __init__(self) -> None:
        self.lexemes: list[Lexeme] = []
        self.tokens: list[PatternToken] = []
        self.uses: list[Use] = []
        self.classes: list[WrittenClass] = []
        self.mistake: Mistake | None = None

    def add(self, type: str, kind: TokenKind, start: int, end: int, value: object = None) -> None:
        if type == "QUANTIFIER":
            self._part_last_character()
        self.lexemes.append(Lexeme(type, start, end, value))
        self.tokens.append(PatternToken(kind, start, end))

    def add_symbol(self, symbol: str, at: int) -> None:
        type, kind, value = _SYMBOLS[symbol]
        self.add(type, kind, at, at + 1, value)

    def add_use(self, written: str, start: int) -> None:
        name = written[1:-1].strip(BLANKS)
        offset = start + written.index(name)
        self.uses.append(Use(name, offset, offset + len(name)))
        self.add("macro", TokenKind.NAME, start, start + len(written), self.uses[-1])

    def add_class(self, brackets: list[Bracket]) -> None:
        self.classes += [bracket.written() for bracket in sorted(brackets, key=lambda each: each.start)]
        self.add("class", TokenKind.CLASS, brackets[-1].start, brackets[-1].end, brackets)

    def sound_tokens(self) -> list[PatternToken]:
        broken = -1 if self.mistake is None else self.mistake.start
        return [token for token in self.tokens if not token.start <= broken < token.end]

    def reject(self, mistake: Mistake, kind: TokenKind, start: int, end: int) -> None:
        self.mistake = self.mistake or mistake.with_traceback(None)
        self.tokens.append(PatternToken(kind, start, end))

    def _part_last_character(self) -> None:
        """In `ab*`, only the `b` repeats."""
        if self.lexemes and self.lexemes[-1].type == "text" and len(self.lexemes[-1].value) > 1:
            _, start, end, text = self.lexemes.pop()
            self.lexemes += [
                Lexeme("text", start, end - 1, text[:-1]),
                Lexeme("text", end - 1, end, text[-1]),
            ]


_KINDS = {"escape": TokenKind.ESCAPE, "string": TokenKind.STRING, "count": TokenKind.QUANTIFIER}


def cut_pattern(text: str) -> LexedPattern:
    cut, at = LexedPattern(), 0
    while piece := _PIECE.match(text, at):
        try:
            at = _add_piece(cut, piece)
        except Mistake as mistake:
            kind = _KINDS.get("string" if piece[0][0] == '"' else piece.lastgroup or "", TokenKind.TEXT)
            cut.reject(mistake, kind, *piece.span())
            at = piece.end()
        if len(cut.tokens) > MAX_TOKENS:
            message = f"the pattern has more than {MAX_TOKENS:,} pieces"
            cut.mistake = Mistake(*piece.span(), message, code="limit-exceeded")
            break
    return cut


def _add_piece(cut: LexedPattern, piece: re.Match[str]) -> int:
    """Returns where the next piece starts."""
    text, written, (start, end) = piece.string, piece[0], piece.span()
    match piece.lastgroup:
        case "symbol":
            cut.add_symbol(written, start)
        case "string":
            cut.add("string", TokenKind.STRING, start, end, string_value(text, start, end))
        case "text":
            if cut.lexemes and cut.lexemes[-1].type in ("NOT", "UP_TO"):
                end = start + 1  # In `!ab`, only the `a` is complemented.
            cut.add("text", TokenKind.TEXT, start, end, text[start:end])
        case "macro":
            cut.add_use(written, start)
        case "bracket":
            return _add_class(cut, text, start)
        case "escape":
            value = fuse_surrogates("".join(map(chr, escaped_codes(written, start))))
            cut.add("string", TokenKind.ESCAPE, start, end, value)
        case "named":
            cut.add("named", TokenKind.CLASS, start, end, NamedClass(written, start, end))
        case "newline":
            cut.add("newline", TokenKind.CLASS, start, end)
        case "count":
            cut.add("QUANTIFIER", TokenKind.QUANTIFIER, start, end, _bounds(written, start, end))
        case "comment":
            return _add_comment(cut, piece)
        case "stray":
            raise _stray(text, start, end)
    return end


def _add_comment(cut: LexedPattern, piece: re.Match[str]) -> int:
    end = comment_end(piece.string, piece.start()) if piece[0] == "/*" else piece.end()
    if end is None:
        end = len(piece.string)
        cut.mistake = cut.mistake or Mistake(*piece.span(), "this comment is never closed")
    cut.tokens.append(PatternToken(TokenKind.COMMENT, piece.start(), end))
    return end


def _add_class(cut: LexedPattern, text: str, start: int) -> int:
    scan = scan_class(text, start)
    end = scan.end if scan.is_closed else len(text)
    cut.uses += class_uses(scan)
    try:
        cut.add_class(read_class(text, scan))
    except Mistake as mistake:
        cut.reject(mistake, TokenKind.CLASS, start, end)
    return end


def _bounds(written: str, start: int, end: int) -> tuple[int, int]:
    count = _COUNT.fullmatch(written)
    if count is None:
        raise _malformed_count(written, start, end)
    low, high = (digits.lstrip("0") or "0" for digits in (count[1], count[2] or count[1]))
    if max(len(low), len(high)) > len(str(MAX_EXPANSION)):
        message = f"this count is past the limit of {MAX_EXPANSION:,}"
        raise Mistake(start, end, message, "use `*` or `+`", code="limit-exceeded")
    least, most = int(low), int(high)
    if least > most:
        message = f"the least count, {least}, is above the greatest, {most}"
        raise Mistake(start, end, message, replacement=f"{{{most},{least}}}")
    if most == 0:
        raise Mistake(start, end, "JFlex does not allow a count of zero", 'for the empty string, write `""`')
    return least, most


def _malformed_count(written: str, start: int, end: int) -> Mistake:
    count = _OPEN_COUNT.fullmatch(written)
    if count is None:
        advice = "write it as `{2}` or `{2,5}`; JFlex takes any `{` before a digit for a count"
        return Mistake(start, end, "this count is not complete", advice)
    if count[1]:
        advice = f"for {count[1]} or more of `x`, write `x{{{count[1]}}} x*`"
        return Mistake(start, end, "in JFlex a count must have an upper bound", advice)
    return Mistake(start, end, "a count must have a lower bound", replacement=f"{{0,{count[2]}}}")


def _stray(text: str, start: int, end: int) -> Mistake:
    if text[start] == '"':
        return unclosed_string(start, end)
    if text[start] == "<":
        return Mistake(start, end, "`<<EOF>>` must be the whole of a rule's pattern")
    if text[start] == "\\":
        return unclosed_escape(text, start)
    return stray_brace(start)


def unclosed_string(start: int, end: int) -> Mistake:
    advice = 'close it with `"` on the same line, or write `\\"` for the character itself'
    return Mistake(start, end, "this string is never closed", advice)


def stray_brace(at: int) -> Mistake:
    advice = "a macro is used as `{Name}`; for the character itself, write `\\{`"
    return Mistake(at, at + 1, "this `{` is not followed by a macro's name and `}`", advice)
