"""A place in one file, and what the readers of its sections have gathered so far."""

import re
from typing import NamedTuple

from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, error
from ...spec.limits import MAX_PROBLEMS, SizeCounter
from ...spec.model import Name, Prefix, Scope, Section, Spec
from ...spec.source import Source, Span
from ..slips import Slip
from .atoms import Mode
from .extents import REST_OF_LINE, SPACES, skip
from .notation import BLANKS, BREAKS, comment_end

_INDENT = lazy_regex(r"[ \t]*")


class StopReading(Exception):
    """A limit has been passed, and reported."""


class MacroDraft(NamedTuple):
    name: Name
    pattern: Span
    caseless: bool
    """That depends on where it stands."""
    is_broken: bool = False
    """A mistake in it has been reported."""


class RuleDraft(NamedTuple):
    span: Span
    pattern: Span
    action: Span | None
    """None if the rule ends in `|`."""
    prefix: Prefix | None
    scope: Scope | None
    fault: Diagnostic | None = None
    """It is reported unless the pattern explains it."""


class SpecDraft:
    """A spec whose patterns are still text, since a macro may be used above its definition."""

    def __init__(self, spec: Spec, mode: Mode, slip: Slip | None = None) -> None:
        self.spec, self.mode = spec, mode
        self.slip = slip
        """The main file is read as if this were mended."""
        self.macros: list[MacroDraft] = []
        self.rules: list[RuleDraft] = []
        self.lacks_names = False
        """Macros and states may be declared in text that could not be read."""
        self.lost_action = False
        """An action did not end as it should."""
        self.unclosed_groups: set[tuple[str, int]] = set()
        """The `{` of each group that did not."""
        self._size = SizeCounter()

    @property
    def is_full(self) -> bool:
        return len(self.spec.problems) > MAX_PROBLEMS

    def report(self, problem: Diagnostic) -> None:
        """While reading, which stops if there are too many."""
        self.report_late(problem)
        if self.is_full:
            self.lose_text()
            raise StopReading

    def report_late(self, problem: Diagnostic) -> None:
        if len(self.spec.problems) == MAX_PROBLEMS:
            message = f"there are more than {MAX_PROBLEMS:,} problems, so no more are reported"
            problem = error(problem.span, message, code="limit-exceeded")
        if not self.is_full:
            self.spec.problems.append(problem)

    def stop(self, span: Span, message: str) -> None:
        self.spec.problems.append(error(span, message, code="limit-exceeded"))
        self.lose_text()
        raise StopReading

    def count(self, pattern: Span, states: int = 0) -> None:
        """Before a macro or a rule is added."""
        if excess := self._size.excess(pattern.end - pattern.start, states):
            self.stop(pattern._replace(end=min(pattern.end, pattern.start + 1)), excess)

    def start_section(self, kind: str, gap: Span) -> None:
        """`gap` lies between the last section and the new one, which runs to the end of the main file."""
        sections = self.spec.sections
        if gap.source is self.spec.source:
            if sections:
                last = sections[-1].span
                sections[-1] = sections[-1]._replace(span=last._replace(end=max(last.start, gap.start)))
            sections.append(Section(kind, Span(gap.source, gap.end, len(gap.source.text))))

    def lose_text(self) -> None:
        self.spec.lacks_rules = self.lacks_names = True


class TextReader:
    def __init__(self, source: Source, draft: SpecDraft) -> None:
        self.source, self.text, self.draft = source, source.text, draft
        self.at = 0
        self.is_adrift = False
        """The last line made no sense. Until one does, more of the same goes unreported."""
        self.is_swallowed = False
        """An unclosed comment or action has taken the rest of the file."""
        # What searches have found, so that none is made twice.
        self.may_close_block = True
        self.next_percent_line = -1
        self._has_mended_comment = False

    def span(self, start: int, end: int) -> Span:
        return Span(self.source, start, end)

    def sees(self, prefix: str | tuple[str, ...]) -> bool:
        return self.text.startswith(prefix, self.at)

    def take(self, pattern: re.Pattern[str]) -> Name | None:
        match = pattern.match(self.text, self.at)
        if match is None:
            return None
        self.at = match.end()
        return Name(match[0], self.span(*match.span()))

    def take_line(self) -> Span:
        """The rest of the line, without the blanks around it."""
        start, self.at = skip(_INDENT, self.text, self.at), skip(REST_OF_LINE, self.text, self.at)
        return self.span(start, start + len(self.text[start : self.at].rstrip(BLANKS)))

    def starts_line(self, at: int) -> bool:
        """Whether only blanks come before `at` on its line."""
        while at and self.text[at - 1] in BLANKS:
            at -= 1
        return self.is_in_first_column(at)

    def is_in_first_column(self, at: int) -> bool:
        return at == 0 or self.text[at - 1] in BREAKS

    def indent(self, at: int) -> int:
        """How far the line that holds `at` is indented."""
        start = self.source.line_starts[self.source.line_of(at) - 1]
        return len(self.text[start : skip(_INDENT, self.text, start)].expandtabs())

    def skip_gap(self) -> bool:
        """Pass space and comments, and say whether any text is left."""
        while True:
            start = self.at = skip(SPACES, self.text, self.at)
            if self.sees("//"):
                self.at = skip(REST_OF_LINE, self.text, start)
            elif self.sees("/*"):
                self.at = comment_end(self.text, start) or self._end_unclosed_comment()
            else:
                return start < len(self.text)
            self.draft.spec.comments.append(self.span(start, self.at))

    def report(self, span: Span, message: str, help: str | None = None, fix: Fix | None = None) -> None:
        self.draft.report(error(span, message, help)._replace(fixes=(fix,) if fix else ()))

    def drift(self, span: Span, message: str, help: str | None = None) -> None:
        if not self.is_adrift:
            self.report(span, message, help)
        self.is_adrift = True

    def edit(self, title: str, start: int, end: int, text: str) -> Fix:
        return Fix(title, (Edit(self.span(start, end), text),))

    def _end_unclosed_comment(self) -> int:
        # Each unclosed comment costs a search to the end of the file, so only the first is mended.
        close = self.text.find("*/", self.at + 2)
        advice = None if close < 0 else "comments nest in JFlex: each `/*` inside one needs its own `*/`"
        self.report(self.span(self.at, self.at + 2), "this comment is never closed", advice)
        if close < 0 or self._has_mended_comment:
            self.is_swallowed = True
            self.draft.lose_text()
            return len(self.text)
        self._has_mended_comment = True
        return close + 2
