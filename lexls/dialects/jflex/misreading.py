"""Text that JFlex accepts, and reads as something other than it seems."""

from collections.abc import Iterator

from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Severity
from ...spec.model import Spec
from ...spec.pattern import TokenKind
from ...spec.wording import excerpt

_STATEMENT = lazy_regex(r"(?<=\s)(?:return|yybegin|System\.out)\b[^\r\n]*;[ \t]*(?=[\r\n])")


def actions_without_braces(spec: Spec) -> Iterator[Diagnostic]:
    for pattern in (rule.pattern for rule in spec.rules if rule.regex is not None):
        for statement in _STATEMENT.finditer(pattern.span.text) if ";" in pattern.span.text else ():
            if any(t.kind is TokenKind.TEXT and t.start <= statement.start() < t.end for t in pattern.tokens):
                yield Diagnostic(
                    code="misread-text",
                    severity=Severity.INFO,
                    span=pattern.span.part(*statement.span()),
                    message=f"with no braces, {excerpt(statement[0])} is part of the pattern, "
                    "and so is the next line",
                    help="put the action in `{ }`",
                )
