"""How a generated scanner fits the code in and around it. A dialect says that in a subclass of `Linkage`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .code_search import CodeSearch
from .diagnostic import Diagnostic, Edit, Fix, Related, Severity
from .model import Spec
from .source import Span

_MOST_RELATED = 10


class ParserCode(NamedTuple):
    """What is known of the parser that calls the scanner."""

    blocks: tuple[Span, ...]
    """Its host code, actions included."""
    is_pure: bool
    """It hands the scanner a pointer for the token's value."""


class Linkage:
    def __init__(self, search: CodeSearch) -> None:
        self.search, self.spec = search, search.spec

    def scanning_function(self) -> str | None:
        """The name of the generated function that gives the next token."""
        return None

    def imports(self) -> list[str]:
        """The headers and base classes, beyond the standard library, whose names the actions see."""
        return []

    def option_mismatches(self, parser: ParserCode | None) -> Iterable[Diagnostic]:
        return ()


def mismatch(
    severity: Severity,
    places: Sequence[Span],
    message: str,
    help: str | None = None,
    fix: Fix | None = None,
    option: Span | None = None,
) -> Diagnostic:
    """One finding at the first of the places. `option` is where the spec sets the option at fault."""
    related = [Related(option, "the option is set here")] if option else []
    related += [Related(place, "also here") for place in places[1 : _MOST_RELATED + 1]]
    return Diagnostic(
        code="option-mismatch",
        severity=severity,
        span=places[0],
        message=message,
        related=tuple(related),
        help=help,
        fixes=(fix,) if fix else (),
    )


def directive_addition(spec: Spec, line: str) -> Fix:
    """A new line at the end of the declarations."""
    source, start, _ = spec.rules_start
    start = source.line_starts[source.line_of(start) - 1]
    return Fix(f"Add `{line}`", (Edit(Span(source, start, start), line + source.newline),))
