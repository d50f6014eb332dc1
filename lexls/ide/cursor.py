"""What stands at a place in a spec."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..spec.model import Definition, Directive, Rule, Spec
from ..spec.pattern import Pattern, PatternToken
from ..spec.source import Source, Span

_WORD_BEFORE = re.compile(r"(?<![\w$])[\w$]*\Z")
_WORD_AFTER = re.compile(r"[\w$]*")
_LONGEST_WORD = 200


class Cursor(NamedTuple):
    """`source` is one of `spec.sources`. A cursor at either end of something is on it."""

    spec: Spec
    source: Source
    offset: int

    def touches(self, span: Span) -> bool:
        return span.touches(self.source, self.offset)

    def rule(self) -> Rule | None:
        above = (rule for rule in reversed(self.spec.rules) if rule.span.start <= self.offset)
        return next((rule for rule in above if self.touches(rule.span)), None)

    def definition(self) -> Definition | None:
        return next((found for found in self.spec.all_definitions if self.touches(found.span)), None)

    def directive(self) -> Directive | None:
        return next((found for found in self.spec.directives if self.touches(found.span)), None)

    def pattern(self) -> Pattern | None:
        return next((pattern for pattern in self.spec.patterns() if self.touches(pattern.span)), None)

    def token(self, pattern: Pattern) -> PatternToken | None:
        """The token that holds the character after the cursor."""
        at = self.offset - pattern.span.start
        return next((token for token in pattern.tokens if token.start <= at < token.end), None)

    def code(self) -> Span | None:
        """The action or the block of host code around the cursor."""
        return next(filter(self.touches, code_spans(self.spec)), None)

    def code_being_typed(self) -> Span | None:
        """As `code`, and also past the blanks that have just been typed after an action."""
        line = self.line_before()
        blanks = len(line) - len(line.rstrip()) if line.strip() else 0
        block = self.code() or self._replace(offset=self.offset - blanks).code()
        return None if block is None or block.start >= self.offset else block

    def section(self) -> str | None:
        return next((section.kind for section in self.spec.sections if self.touches(section.span)), None)

    def word(self) -> Span:
        """The identifier around the cursor, which may be empty."""
        text = self.source.text
        before = _WORD_BEFORE.search(text, max(0, self.offset - _LONGEST_WORD), self.offset)
        after = _WORD_AFTER.match(text, self.offset)
        assert after is not None
        return Span(self.source, before.start() if before else self.offset, after.end())

    def is_in_prose(self, block: Span) -> bool:
        """Whether the cursor is inside a comment or a string of a block of host code."""
        return self.spec.dialect.host.ends_in_text(self.source.text[block.start : self.offset])

    def is_on_blank(self) -> bool:
        return not self.source.text[self.offset : self.offset + 1].strip()

    def line_before(self) -> str:
        line_start = self.source.line_starts[self.source.line_of(self.offset) - 1]
        return self.source.text[line_start : self.offset]


def code_spans(spec: Spec) -> Iterator[Span]:
    """All host code, each piece once."""
    yield from (rule.action for rule in spec.rules if not rule.shares_action and _has_text(rule.action))
    yield from spec.code


def _has_text(span: Span) -> bool:
    return span.start < span.end
