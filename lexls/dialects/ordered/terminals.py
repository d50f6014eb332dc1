"""A pattern's text, cut into terminals for its grammar, with what there is to say about it."""

from typing import Any, NamedTuple

from ...automata.regex import Regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Severity
from ...spec.limits import MAX_NESTING
from ...spec.pattern import PatternToken, TokenKind, Use, WrittenClass
from ...spec.source import Span
from ...spec.wording import excerpt

QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class Remark(NamedTuple):
    """A diagnostic at offsets from the pattern's start. Unless it says otherwise, a syntax error."""

    start: int
    end: int
    message: str
    help: str | None = None
    replacement: str | None = None
    """Text that would mend it."""
    code: str = "syntax-error"
    severity: Severity = Severity.ERROR
    example: str | None = None

    def misread(self, severity: Severity = Severity.INFO) -> "Remark":
        return self._replace(code="misread-text", severity=severity)

    def located(self, pattern: Span) -> Diagnostic:
        span, advice = pattern.part(self.start, self.end), self.help
        fixes: tuple[Fix, ...] = ()
        if self.replacement:
            advice = advice or f"write {excerpt(self.replacement)}"
            fixes = (Fix(f"Change to {excerpt(self.replacement)}", (Edit(span, self.replacement),)),)
        elif self.replacement is not None:
            fixes = (Fix(f"Remove {excerpt(span.text)}", (Edit(span, ""),)),)
        return Diagnostic(
            self.code, self.severity, span, self.message, example=self.example, help=advice, fixes=fixes
        )


class RefusedPattern(Exception):
    def __init__(self, remark: Remark) -> None:
        self.remark = remark


class Terminal:
    """`value` is an ATOM's regex, or the name that it uses; a QUANTIFIER's bounds; or the name after `as`."""

    __slots__ = ("end", "is_use", "start", "type", "value")

    def __init__(self, type: str, start: int, end: int, value: Any = None, is_use: bool = False) -> None:
        self.type, self.start, self.end, self.value, self.is_use = type, start, end, value, is_use


class CutPattern:
    """A dialect's lexer fills one in. It goes on after an error, so that an editor still has the tokens."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.terminals: list[Terminal] = []
        self.tokens: list[PatternToken] = []
        self.uses: list[Use] = []
        self.classes: list[WrittenClass] = []
        self.refusal: Remark | None = None
        """The first error."""
        self.remarks: list[Remark] = []
        """What leaves the pattern readable."""
        self._depth = 0

    def refuse(self, remark: Remark) -> None:
        self.refusal = self.refusal or remark

    def mark(self, kind: TokenKind, start: int, end: int) -> None:
        last = self.tokens[-1] if self.tokens else None
        if last is not None and kind is last.kind is TokenKind.TEXT and last.end == start:
            start = self.tokens.pop().start
        self.tokens.append(PatternToken(kind, start, end))

    def add(self, type: str, kind: TokenKind, start: int, end: int, value: Any = None) -> None:
        self.terminals.append(Terminal(type, start, end, value, kind is TokenKind.NAME))
        self.mark(kind, start, end)

    def add_operator(self, at: int) -> None:
        """One of `( ) | * + ?`, which mean the same everywhere."""
        character = self.text[at]
        if character in QUANTIFIERS:
            self.add("QUANTIFIER", TokenKind.QUANTIFIER, at, at + 1, QUANTIFIERS[character])
        elif character == "|":
            self.add("_BAR", TokenKind.OPERATOR, at, at + 1)
        else:
            self.add("OPEN" if character == "(" else "CLOSE", TokenKind.GROUP, at, at + 1)
            self._depth += 1 if character == "(" else -1
            if self._depth > MAX_NESTING:
                message = f"parentheses are nested deeper than the limit of {MAX_NESTING:,}"
                self.refuse(Remark(at, at + 1, message, code="limit-exceeded"))

    def with_definitions(self, regexes: tuple[Regex, ...]) -> list[Terminal]:
        """The terminals, given the regex of each use."""
        waiting = iter(regexes)
        return [
            Terminal("ATOM", t.start, t.end, next(waiting), is_use=True) if t.is_use else t
            for t in self.terminals
        ]
