"""The first section: definitions, start conditions, options and C code."""

import re

from ...regexes import lazy_regex
from ...spec.diagnostic import Severity, error
from ...spec.limits import MAX_PROBLEMS
from ...spec.model import Condition, Directive, Name, Section, Spec
from ...spec.source import Span
from ...spec.wording import excerpt
from ..names import duplicate_name
from ..slips import Slip
from .definitions import Body
from .lines import NAME, SEPARATOR, after_blanks, content_end, line_start, next_line
from .options import Options
from .slips import DEFINITION

_LINE = lazy_regex(
    rf"""(?P<blank>(?:[ \t]*+(?:\r?\n|\Z))++)|(?P<indented>[ \t])|(?P<comment>/\*)|(?P<separator>%%)
    |(?P<block>%\{{)|(?P<top>%top)|(?P<conditions>%[sx](?:{NAME})?)|(?P<options>%option)
    |(?P<setting>%pointer|%array|%[aceknopr](?=[ \t]|[0-9]*[ \t]*\r?\n))|(?P<line_number>\#[ \t]*line[ \t])
    |(?P<definition>{NAME})|(?P<stray>)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_BLOCK_END = lazy_regex(r"^%\}", re.MULTILINE)
_LIKELY_BLOCK_END = lazy_regex(r"^[ \t]*+(?:%\}|\}%)|^(?=%%)", re.MULTILINE)
_TOP_OPENING = lazy_regex(r"[ \t]*\{[ \t]*\r?\n")
_PERCENT_LINE = lazy_regex(r"^%(?!top)", re.MULTILINE)
_DEFINITION = lazy_regex(rf"{DEFINITION}|{NAME}[ \t]++\w++[ \t]*+\r?$", re.MULTILINE)
_BRACE = lazy_regex(r"[{}]")
_NAME = lazy_regex(NAME)
_WORD = lazy_regex(r"[^ \t]+")


def read_declarations(
    spec: Spec, text: str, options: Options, slip: Slip | None
) -> tuple[list[Body], int | None]:
    """The definitions, and the offset at which the rules start if there are any."""
    reader = _Reader(spec, text, options, slip)
    return reader.bodies, reader.read()


class _Reader:
    """Each `_kind` method reads one construct from its first line's start, and gives the offset after it."""

    def __init__(self, spec: Spec, text: str, options: Options, slip: Slip | None) -> None:
        self._slip = slip
        self.bodies: list[Body] = []
        self._spec, self._text, self._settings = spec, text, options
        self._is_adrift = False
        """The last line of any weight was neither a definition nor a directive."""

    def read(self) -> int | None:
        spec, text, offset = self._spec, self._text, 0
        while offset < len(text) and len(spec.problems) <= MAX_PROBLEMS:
            slip = self._slip
            if slip is not None and slip.opener is None and offset >= slip.start:
                self._slip = None
                if slip.mark == "%%":
                    return self._end_section(slip.span(spec.source), slip.end)
                if slip.mark == "%top{":
                    offset = self._top_body(slip.end, slip.start)
                else:
                    offset = self._block_body(slip.end) if slip.mark else slip.end
                continue
            match = _LINE.match(text, offset)
            assert match is not None
            if match.lastgroup == "separator":
                if (ignored := self._rest(offset + 2)).text:
                    spec.comments.append(ignored)
                return self._end_section(self._span(offset, offset + 2), next_line(text, offset))
            self._is_adrift &= match.lastgroup in ("blank", "indented", "comment", "definition", "stray")
            offset = getattr(self, f"_{match.lastgroup}")(match)
        spec.sections.append(Section("declarations", self._span(0, len(text))))
        spec.lacks_rules = True
        if not text.strip():
            self._error(0, 0, "the file is empty", "a spec needs at least a `%%` line, with its rules below")
        elif not SEPARATOR.search(text) or not spec.problems:
            self._missing_separator()
        return None

    def _end_section(self, separator: Span, after: int) -> int:
        self._spec.rules_start = separator
        self._spec.separators.append(separator)
        self._spec.sections.append(Section("declarations", self._span(0, separator.start)))
        return after

    def _missing_separator(self) -> None:
        start = line_start(self._text, len(self._text.rstrip()))
        end = content_end(self._text, start)
        self._error(start, end, "the spec ends with no `%%`", "put `%%` above the rules")

    def _span(self, start: int, end: int) -> Span:
        return Span(self._spec.source, start, end)

    def _error(self, start: int, end: int, message: str, advice: str | None = None) -> None:
        self._spec.problems.append(error(self._span(start, end), message, advice))

    def _rest(self, offset: int) -> Span:
        start = after_blanks(self._text, offset)
        return self._span(start, content_end(self._text, start))

    def _directive(self, match: re.Match[str], end: int, arguments: tuple[Name, ...] = ()) -> int:
        name = Name(match[0], self._span(*match.span()))
        self._spec.directives.append(Directive(name, self._span(match.start(), end), arguments))
        return next_line(self._text, end)

    def _blank(self, match: re.Match[str]) -> int:
        return match.end()

    def _indented(self, match: re.Match[str]) -> int:
        code, start, end = self._spec.code, match.start(), next_line(self._text, match.start())
        if code and code[-1].end == start:
            start = code.pop().start
        code.append(self._span(start, end))
        return end

    def _line_number(self, match: re.Match[str]) -> int:
        return next_line(self._text, match.end())

    def _setting(self, match: re.Match[str]) -> int:
        return self._directive(match, content_end(self._text, match.end()))

    def _comment(self, match: re.Match[str]) -> int:
        end = self._text.find("*/", match.end())
        separator = SEPARATOR.search(self._text, match.end(), len(self._text) if end < 0 else end)
        # A `*/` past the `%%`, where the comment cannot end, is some pattern's or action's.
        if end < 0 or (separator and (self._rest(end + 2).text or not SEPARATOR.search(self._text, end))):
            self._error(*match.span(), "this comment is never closed", "add `*/`")
            return separator.start() if separator else len(self._text)
        self._spec.comments.append(self._span(match.start(), end + 2))
        return self._expect_line_end(end + 2, "a comment")

    def _expect_line_end(self, offset: int, what: str) -> int:
        rest = self._rest(offset)
        if rest.text:
            self._error(rest.start, rest.end, f"nothing may follow {what} on its line in this section")
        return next_line(self._text, offset)

    def _block(self, match: re.Match[str]) -> int:
        text, start, slip = self._text, next_line(self._text, match.end()), self._slip
        if slip is not None and slip.opener == match.start():
            self._spec.code.append(self._span(start, slip.start))
            return slip.end
        end = _BLOCK_END.search(text, start)
        if end and not (SEPARATOR.search(text, start, end.start()) and not SEPARATOR.search(text, end.end())):
            return self._block_body(start)
        self._error(*match.span(), "this `%{` is never closed", "`%}` must stand at the very start of a line")
        return start if "%}" in text[match.end() : start] else self._block_body(start, _LIKELY_BLOCK_END)

    def _block_body(self, start: int, closer: re.Pattern[str] = _BLOCK_END) -> int:
        end = closer.search(self._text, start)
        self._spec.code.append(self._span(start, end.start() if end else len(self._text)))
        if end is None:
            return len(self._text)
        return next_line(self._text, end.end()) if end[0] else end.start()

    def _top(self, match: re.Match[str]) -> int:
        if not _TOP_OPENING.match(self._text, match.end()):
            self._error(*match.span(), "`%top` must be followed by `{` and the end of the line")
            if "{" not in self._rest(match.end()).text:
                return next_line(self._text, match.end())
        return self._top_body(self._text.index("{", match.end()) + 1, match.start())

    def _top_body(self, start: int, opener: int) -> int:
        depth = 1
        for brace in _BRACE.finditer(self._text, start):
            depth += 1 if brace[0] == "{" else -1
            if depth == 0:
                self._spec.code.append(self._span(start, brace.start()))
                name = self._span(opener, opener + len("%top"))
                self._spec.directives.append(
                    Directive(Name(name.text, name), self._span(opener, brace.end()))
                )
                return self._expect_line_end(brace.end(), "the end of `%top`")
        self._error(opener, start, "this `%top{` is never closed", "braces in its comments count too")
        following = _PERCENT_LINE.search(self._text, start)
        return following.start() if following else len(self._text)

    def _conditions(self, match: re.Match[str]) -> int:
        rest = self._rest(match.end())
        listed, odd = self._spec.cache.call(_names_on_line, rest.text)
        if odd is not None:
            message = "only names, with blanks between them, may stand on this line"
            self._error(rest.start + odd[0], rest.start + odd[1], message, "no commas and no comments")
        elif not listed:
            self._error(*match.span(), f"`{match[0]}` needs the name of a start condition")
        names = tuple([Name(name, rest.part(start, start + len(name))) for name, start in listed])
        for name in names:
            self._declare(name, exclusive=match[0][1] in "xX")
        return self._directive(match, rest.end, names)

    def _declare(self, name: Name, exclusive: bool) -> None:
        new = Condition(name.text, exclusive, name.span)
        first = self._spec.conditions.setdefault(name.text, new)
        if first is not new:
            earlier = None if first.declaration is None else Name(first.name, first.declaration)
            outcome = "flex complains, and goes on"
            self._spec.problems.append(
                duplicate_name("start condition", name, earlier, Severity.WARNING, outcome)
            )

    def _options(self, match: re.Match[str]) -> int:
        rest = self._rest(match.end())
        if self._text.startswith(("s ", "s\t"), match.end()):
            self._error(match.start(), match.end() + 1, "the directive is `%option`, with no `s`")
            rest = self._rest(match.end() + 1)
        return self._directive(match, rest.end, self._settings.read(rest, self._spec.problems))

    def _definition(self, match: re.Match[str]) -> int:
        body = self._rest(match.end())
        if self._is_adrift and not _DEFINITION.match(self._text, match.start()):
            return next_line(self._text, match.end())
        self._is_adrift = False
        if not body.text:
            self._error(*match.span(), f"the definition `{match[0]}` has no pattern")
        self.bodies.append(Body(Name(match[0], self._span(*match.span())), body))
        return next_line(self._text, match.end())

    def _stray(self, match: re.Match[str]) -> int:
        start = match.start()
        line = self._span(start, content_end(self._text, start))
        if not self._is_adrift or re.match(r"%\w", line.text):  # A run of such lines is one mistake.
            if line.text.startswith("//"):
                self._error(start, start + 2, "`//` is not a comment in flex", "write `/* ... */`")
            elif line.text.startswith("%}"):
                self._error(
                    start, start + 2, "this `%}` closes nothing", "`%{` must stand at the start of a line"
                )
            elif line.text.startswith("%"):
                word = line.text.split()[0]
                self._error(start, start + len(word), f"flex has no directive {excerpt(word)}")
            else:
                advice = "C code goes between `%{` and `%}`, and rules below `%%`"
                self._error(start, line.end, "this line is neither a definition nor a directive", advice)
        self._is_adrift = True
        return next_line(self._text, start)


def _names_on_line(text: str) -> tuple[list[tuple[str, int]], tuple[int, int] | None]:
    """Each with its offset, and where the first word stands that is no name."""
    listed = _NAME.finditer(text.partition("/*")[0].partition("//")[0])
    odd = next((word.span() for word in _WORD.finditer(text) if not _NAME.fullmatch(word[0])), None)
    return [(name[0], name.start()) for name in listed], odd
