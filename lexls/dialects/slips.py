"""A slip in a line such as `%%` or `%}` makes all that follows it read wrongly, and yet is one mistake.

So when a spec has errors, its front end looks for such slips, and reads the text again as if each were
mended. If that leaves no more errors, the slip itself included, it is the reading that counts.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..regexes import lazy_regex
from ..spec.diagnostic import Diagnostic, Edit, Fix, Related, Severity, error
from ..spec.model import Spec
from ..spec.source import Source, Span
from ..spec.wording import excerpt

_MOST_TRIES = 3
_SHORT_LINE = lazy_regex(r"^[ \t]*+(?:(%[%{}])[ \t]++/[*/].*|(\S[^\r\n]{0,15}?))[ \t]*+(?:\r?\n|\Z)", re.M)
_SOUND_MARK = lazy_regex(r"%\w*[{}]|%%|%[A-Za-z]+")
_ONLY_COMMENT_LINE = lazy_regex(r"\s*(?://.*|/\*.*|\*(?:[\s*/].*)?)?\s*")


class Slip(NamedTuple):
    mark: str
    """What the line should be. It is empty if the line should not be there."""
    start: int
    end: int
    """Past the line's end. It equals `start` if the line is lost."""
    opener: int | None = None
    """Where the block starts that `mark` should close."""

    def span(self, source: Source) -> Span:
        """The line, without its line end."""
        return Span(source, self.start, self.start + len(source.text[self.start : self.end].rstrip()))

    def problem(self, source: Source) -> Diagnostic:
        text = source.text
        first = len(text) - len(text[self.start :].lstrip())
        line = source.line_span(source.line_of(first))._replace(start=first)
        if not self.mark:
            message = f"this {excerpt(line.text)} is one too many"
            fix = Fix("Remove the line", (Edit(Span(source, self.start, self.end), ""),))
        elif self.start == self.end:
            message = f"a `{self.mark}` line is missing above this"
            place = Span(source, self.start, self.start)
            fix = Fix(f"Add `{self.mark}`", (Edit(place, self.mark + source.newline),))
        elif line.text.startswith(self.mark):
            line = line.part(0, len(self.mark))
            message = f"`{self.mark}` must be at the very start of a line"
            fix = Fix("Remove the indentation", (Edit(Span(source, self.start, first), ""),))
        else:
            message = f"{excerpt(line.text)} should be `{self.mark}`"
            fix = Fix(f"Change to `{self.mark}`", (Edit(line._replace(start=self.start), self.mark),))
        problem = error(line, message)._replace(fixes=(fix,))
        if self.opener is None:
            return problem
        opener = source.line_span(source.line_of(self.opener))._replace(start=self.opener)
        opener = opener.part(0, opener.text.find("{") + 1)
        if self.start < self.end and line.text != self.mark:
            return problem._replace(related=(Related(opener, "the block starts here"),))
        # To the generator, a closer that is lost or indented is a block that never ends.
        advice = f"close it with `{self.mark}` at the very start of a line"
        problem = error(opener, f"this `{opener.text}` is never closed", advice)
        return problem._replace(related=(Related(line, message),), fixes=(fix,))


def best_reading(read: Callable[[Slip | None], Spec], slips: Callable[[Spec], Iterable[Slip]]) -> Spec:
    plain = read(None)
    if not plain.has_errors or any(problem.code == "limit-exceeded" for problem in plain.problems[:1]):
        return plain
    readings = [read(slip) for slip in islice(slips(plain), _MOST_TRIES)]
    return min([*readings, plain], key=error_count)


def error_count(spec: Spec) -> int:
    return sum(problem.severity is Severity.ERROR for problem in spec.problems)


def damaged_lines(text: str, mark: str, start: int, end: int) -> Iterator[Slip]:
    """The lines between the offsets that are `mark` but for blanks or one character. A bare brace is not."""
    for line in _SHORT_LINE.finditer(text, start, end):
        written = "".join((line[1] or line[2]).split())
        is_other_mark = _SOUND_MARK.fullmatch(written) and written not in (mark, mark[:-1])
        if line[0].startswith(mark) or is_other_mark or (len(mark) == 2 and "%" not in written):
            continue
        if written == mark or _differ_by_one(written, mark):
            yield Slip(mark, *line.span())


def lost_closer(text: str, mark: str, opener: int, end: int) -> Slip:
    """The slip of a block that should have ended by `end`, where something other than code starts."""
    damaged = next(damaged_lines(text, mark, opener + 1, end), None)
    if damaged is not None:
        return damaged._replace(opener=opener)
    lost = lost_line(text, mark, end)._replace(opener=opener)
    body = text[opener : max(opener, lost.start)]
    if mark == "%}" and body.endswith(("\n}\n", "\n}\r\n")) and body.count("}") >= body.count("{"):
        return lost._replace(start=opener + body.rindex("}"))
    return lost if body else Slip(mark, end, end, opener)


def lost_line(text: str, mark: str, below: int) -> Slip:
    """A line that is lost somewhere above `below`. The comments there go with what follows them."""
    start = below
    while start > 0:
        above = text.rfind("\n", 0, start - 1) + 1
        if text[above:start].rstrip().endswith("*/"):
            above = text.rfind("\n", 0, max(0, text.rfind("/*", 0, start))) + 1
        if not _ONLY_COMMENT_LINE.fullmatch(text, above, text.find("\n", above)):
            break
        start = above
    return Slip(mark, start, start)


def _differ_by_one(written: str, mark: str) -> bool:
    """Whether one character is missing, extra or wrong, or two are swapped."""
    at = next((at for at, pair in enumerate(zip(written, mark, strict=False)) if pair[0] != pair[1]), None)
    if at is None:
        return abs(len(written) - len(mark)) == 1
    swapped = written[:at] + written[at : at + 2][::-1] + written[at + 2 :]
    rest, wanted = written[at:], mark[at:]
    return swapped == mark or rest[1:] in (wanted, wanted[1:]) or rest == wanted[1:]
