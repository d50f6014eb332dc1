"""The smallest pieces of JFlex's notation, as regular expressions, and what goes wrong in them."""

from ...automata.charset import UNICODE_SIZE
from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity, error
from ...spec.source import Span

LINE_ENDS = "\n\r\x0b\x0c\x85\u2028\u2029"
"""In a scanner's input."""
BREAKS = "\n\r\x0b\x0c"
"""In a spec. The other three are left out: in a file of unknown encoding, 0x85 is seldom a line end."""
BLANKS = " \t\b"
BLANK = f"[{BLANKS}]"
SPACE = f"[{BLANKS}{BREAKS}]"
IDENTIFIER = r"(?:[^\W\d]|\$)[\w$]*"
MACRO_USE = rf"\{{{BLANK}*+(?>{IDENTIFIER}){BLANK}*+\}}"
STRING = r'"(?:[^"\\\r\n]++|\\[^\r\n])*+"'
NAMED_CLASS = (
    r"\[:(?:jletter|jletterdigit|letter|digit|uppercase|lowercase):\]|\\[dDsSwW]|\\[pP]\{[^{}\r\n]*+\}"
)
ESCAPE = r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{6}|[0-3][0-7]{2}|[0-7]{1,2}|[^\r\n])"
CODE_POINTS = rf"\\u\{{(?:[0-9a-fA-F]|{SPACE})*+\}}"

_CONTROLS = {"b": 8, "t": 9, "n": 10, "f": 12, "r": 13}
_COMMENT_MARK = lazy_regex(r"/\*|\*/")
_CODE_POINT = lazy_regex("[0-9a-fA-F]{1,6}")


class Mistake(Exception):
    """A fault in a pattern, at offsets from the pattern's start.

    replacement: text that would mend it. needs_rule: JFlex lets it pass in a macro that no rule uses.
    """

    def __init__(
        self,
        start: int,
        end: int,
        message: str,
        help: str | None = None,
        *,
        replacement: str | None = None,
        code: str = "syntax-error",
        needs_rule: bool = False,
    ) -> None:
        self.start, self.end, self.message, self.help = start, end, message, help
        self.replacement, self.code, self.needs_rule = replacement, code, needs_rule

    def diagnostic(self, pattern: Span) -> Diagnostic:
        span = pattern.part(self.start, self.end)
        found = error(span, self.message, self.help, self.code)
        if self.code == "undecided":
            return found._replace(severity=Severity.INFO)
        if self.replacement is None:
            return found
        return found._replace(
            fixes=(Fix(f"Change to `{self.replacement}`", (Edit(span, self.replacement),)),)
        )


def must_escape(character: str, at: int, message: str) -> Mistake:
    advice = f"for the character itself, write `\\{character}`"
    return Mistake(at, at + 1, message, advice, replacement=f"\\{character}")


def unclosed_escape(text: str, at: int) -> Mistake:
    """For `\\p{`, `\\P{` or `\\u{` at `at`, when what follows does not fit."""
    wanted = "hexadecimal code points" if text[at + 1] == "u" else "the name of a Unicode property"
    return Mistake(at, at + 3, f"`{text[at : at + 3]}` must be followed by {wanted} and `}}`")


def escaped_codes(escape: str, at: int) -> list[int]:
    """The code points of an `ESCAPE` or of `CODE_POINTS`. An unknown escape is its own letter."""
    letter = escape[1]
    if letter in "01234567":
        return [int(escape[1:], 8)]
    if len(escape) == 2:
        return [_CONTROLS.get(letter, ord(letter))]
    codes = [int(digits, 16) for digits in _CODE_POINT.findall(escape, 2)]
    if any(code >= UNICODE_SIZE for code in codes):
        raise Mistake(at, at + len(escape), "this is past the last Unicode code point, U+10FFFF")
    return codes


_STRING_PIECE = lazy_regex(rf"([^\\]+)|{CODE_POINTS}|{ESCAPE}")


def string_value(text: str, start: int, end: int) -> str:
    """What the `STRING` between these offsets stands for."""
    if text.find("\\", start, end) < 0:
        return text[start + 1 : end - 1]
    pieces = []
    for piece in _STRING_PIECE.finditer(text, start + 1, end - 1):
        if piece[0] == "\\u" and text[piece.end()] == "{":
            raise unclosed_escape(text, piece.start())
        pieces.append(piece[1] or "".join(map(chr, escaped_codes(piece[0], piece.start()))))
    return fuse_surrogates("".join(pieces))


def fuse_surrogates(text: str) -> str:
    """Strings are Java's, in which a pair of surrogates is one character."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def comment_end(text: str, start: int) -> int | None:
    """Where the `/*` comment at `start` ends, if it does. A spec's own comments nest."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return None
