"""Fills in a spec from top to bottom: a pattern sees only the definitions above it."""

from collections.abc import Callable
from typing import NamedTuple

from ...automata.regex import Regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Related, error
from ...spec.limits import MAX_PROBLEMS, SizeCounter
from ...spec.model import Definition, Name, Spec
from ...spec.pattern import Part, Pattern
from ...spec.source import Span
from ..names import undefined_name
from .terminals import CutPattern, Remark

# Each is searched for to the end of the file.
_MOST_UNCLOSED = 10


class ParsedPattern(NamedTuple):
    head: Part | None
    """None if the pattern is refused."""
    remarks: tuple[Remark, ...] = ()
    at_line_start: bool = False


class StopReading(Exception):
    """The rest of the file cannot be read. The reason is already among the problems."""


class OrderedReader:
    """A dialect's reader adds `_read_all`, which walks `at` through the text."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.text, self.at = spec, spec.source.text, 0
        self._size = SizeCounter()
        self._undefined: list[Name] = []
        self._unclosed = 0

    def read(self) -> Spec:
        try:
            self._check_encoding()
            self._read_all()
        except StopReading:
            self.spec.lacks_rules = True
        self.report_undefined_names()
        return self.spec

    def _read_all(self) -> None:
        raise NotImplementedError

    def span(self, start: int, end: int) -> Span:
        return Span(self.spec.source, start, end)

    def report(self, problem: Diagnostic) -> None:
        if len(self.spec.problems) >= MAX_PROBLEMS:
            message = f"there are more than {MAX_PROBLEMS:,} problems; the rest is not read"
            self.spec.problems.append(error(problem.span, message, code="limit-exceeded"))
            raise StopReading
        self.spec.problems.append(problem)

    def fail(
        self, start: int, end: int, message: str, help: str | None = None, mend: str | None = None
    ) -> None:
        """Report a syntax error. `mend` would replace the text."""
        self.report(Remark(start, end, message, help, mend).located(self.span(0, 0)))

    def fail_unclosed(self, start: int, end: int, what: str, help: str | None = None) -> None:
        self.fail(start, end, f"this {what} is never closed", help)
        self._unclosed += 1
        if self._unclosed >= _MOST_UNCLOSED:
            raise StopReading

    def count(self, span: Span, conditions: int = 0) -> None:
        """Count a pattern towards the limits, before it is cut."""
        if excess := self._size.excess(span.end - span.start, conditions):
            self.report(error(span._replace(end=span.start + 1), excess, code="limit-exceeded"))
            raise StopReading

    def pattern(
        self, span: Span, cut: CutPattern, parse: Callable[[tuple[Regex, ...]], ParsedPattern]
    ) -> Pattern:
        """`parse` is given the regex of each use, and is called only if nothing is wrong so far."""
        regexes = []
        for use in cut.uses:
            definition = self.spec.definitions.get(use.name)
            if definition is None:
                self._undefined.append(Name(use.name, span.part(use.start, use.end)))
            elif definition.pattern.head is not None:
                regexes.append(definition.pattern.head.regex)
        if cut.refusal is not None:
            parsed = ParsedPattern(None, (cut.refusal,))
        else:
            parsed = parse(tuple(regexes)) if len(regexes) == len(cut.uses) else ParsedPattern(None)
        for remark in (*cut.remarks, *parsed.remarks):
            self.report(remark.located(span))
        return Pattern(
            span,
            tokens=tuple(cut.tokens),
            uses=tuple(cut.uses),
            classes=tuple(cut.classes),
            head=parsed.head,
            at_line_start=parsed.at_line_start,
        )

    def define(self, name: Name, span: Span, pattern: Pattern) -> None:
        definition = Definition(name, span, pattern)
        self.spec.all_definitions.append(definition)
        self.spec.definitions[name.text] = definition

    def report_undefined_names(self) -> None:
        spec = self.spec
        first = {definition.name.text: definition for definition in reversed(spec.all_definitions)}
        for name in self._undefined[:MAX_PROBLEMS]:
            later = first.get(name.text)
            if later is None:
                spec.problems.append(undefined_name(spec, name, spec.definitions))
            elif later.span.start < name.span.start:
                message = f"`{name.text}` is not defined until its own definition ends"
                advice = "a pattern cannot nest: repeat with `*` or `+`, or count the depth in actions"
                spec.problems.append(error(name.span, message, advice, "undefined-name"))
            else:
                message = f"`{name.text}` is used above its definition, on line {later.span.line}"
                problem = error(name.span, message, "move the definition above this one", "undefined-name")
                related = (Related(later.name.span, "it is defined here"),)
                spec.problems.append(problem._replace(related=related, fixes=self._move_up(later, name)))

    def _move_up(self, definition: Definition, use: Name) -> tuple[Fix, ...]:
        """A fix, if both definitions have their lines to themselves and the one that moves needs no other."""
        source = self.spec.source
        user = self.spec.definition_around(use.span)
        if user is None or definition.pattern.uses:
            return ()
        lines = []
        for span in (definition.span, user.span):
            whole = self.span(source.line_span(span.line).start, source.after_line(span.last_line))
            if whole.text.strip() != span.text or not whole.text.endswith("\n"):
                return ()
            lines.append(whole)
        edits = (Edit(lines[1].part(0, 0), lines[0].text), Edit(lines[0], ""))
        return (Fix(f"Move `{use.text}` above line {user.span.line}", edits),)

    def _check_encoding(self) -> None:
        source = self.spec.source
        is_wide = source.encoding.startswith(("utf-16", "utf-32"))
        if is_wide or source.bom:
            form = (
                f"is saved as {source.encoding[:6].upper()}" if is_wide else "starts with a byte-order mark"
            )
            message = f"the file {form}, which {self.spec.dialect.title} and its compiler cannot read"
            fix = Fix("Save as UTF-8 with no byte-order mark", (), safe=True)
            self.report(error(source.line_span(1), message, "save it as plain UTF-8")._replace(fixes=(fix,)))


def as_bytes(text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding, "surrogateescape")
    except UnicodeError:
        return text.encode("utf-8", "surrogatepass")
