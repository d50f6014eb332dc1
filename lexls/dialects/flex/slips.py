"""Where a flex spec seems to have lost, or to have misspelt, a `%%`, `%{` or `%}` line."""

import re
from collections.abc import Iterator

from ...regexes import lazy_regex
from ...spec.model import Spec
from ..slips import Slip, damaged_lines, lost_closer, lost_line
from .lines import NAME, line_start, next_line

_MARK = lazy_regex(r"^%(?:[%{}]|top[ \t]*\{|option\b|(?:[sx]|x?start|x?state)[ \t]+\w)", re.M | re.I)
_ONE_PATTERN = r"""(?:\[(?:[^\]\\\n]|\\.)*+\]|"(?:[^"\\\n]|\\.)*+"|\\.|[^\s;"\[])++"""
DEFINITION = rf"""(?P<name>{NAME})[ \t]++(?![*&=])(?=\S*[\[\\"|}}+*?]){_ONE_PATTERN}(?<![,{{])[ \t]*+\r?$"""
"""A line that is a name, a blank and one pattern. No line of C is."""
_DEFINITION = lazy_regex(f"^{DEFINITION}", re.M)
_PATTERN_LINE = r"""(?:["\[\\^(]|\.[\s*+|]|<[\w,*<]++>|\{[\w-]++\})"""
PLAIN_RULE = lazy_regex(rf"^(?!\(|\[\[){_PATTERN_LINE}\S*+[ \t]++[^\s,)]", re.M)
_RULE = lazy_regex(
    rf"^(?:{_PATTERN_LINE}|[^\s%/#]\S*+[ \t]++"
    rf"(?:\{{(?![\w-]++\}})|\|\s|;|return\b|ECHO\b|BEGIN\b|\w++\(.*;))",
    re.M,
)
_C_LINE = lazy_regex(
    r"^(?:#[ \t]*+(?:include[ \t]*+[<\"]|(?:define|ifn?def|undef|if|pragma)[ \t]++[\w!(])"
    r"|(?:static|extern|typedef|using|namespace|struct|class|const|unsigned)[ \t]++"
    r"(?!return\b|BEGIN\b|ECHO\b)[\w\"]"
    r"|(?:[\w:<>]++[\s*&]++){0,4}(?!(?:if|while|for|switch|return|BEGIN)\b)"
    r"[\w:~]++[ \t]*+\([^;{}()\"]*+\)\s*+\{"
    r"|(?:int|char|long|void|float|double|bool|FILE)[ \t*]++(?!return\b|ECHO\b|REJECT\b)\w++[ \t]*+[=;\[,])",
    re.M,
)
_BARE_BRACE = lazy_regex(r"^\{[ \t]*\r?\n", re.M)
_NOT_CODE = lazy_regex(r"(?:\s++|/\*(?s:.*?)\*/)*+")


def likely_slips(spec: Spec) -> Iterator[Slip]:
    text = spec.source.text
    yield from _in_blocks(text)
    if len(spec.separators) < 2:
        yield from _in_first_separator(spec)
    if len(spec.separators) == 1:
        yield from in_second_separator(spec)


def _in_blocks(text: str) -> Iterator[Slip]:
    """Goes by the `%` lines alone. In the first section, `%{` and `%}` take turns, with no other between."""
    opener, done = None, 0
    for mark in _MARK.finditer(text):
        if mark[0].endswith("{") and text.startswith(mark[0], after := next_line(text, mark.start())):
            yield Slip("", mark.start(), after)
        elif opener is not None and mark[0] != "%}" and "%}" not in text[opener:done]:
            definition = _DEFINITION.search(text, opener, mark.start())
            damaged = next(damaged_lines(text, "%}", opener, mark.start()), None)
            end = mark.start() if damaged or not definition else definition.start()
            yield lost_closer(text, "%}", opener, end)
        elif opener is None and mark[0] == "%}":
            yield from _lost_opener(text, done, mark.start())
        elif opener is None:
            yield from damaged_lines(text, "%top{", done, mark.start())
        if mark[0] == "%%":
            return
        opener, done = mark.start() if mark[0] == "%{" else None, next_line(text, mark.start())


def _lost_opener(text: str, start: int, closer: int) -> Iterator[Slip]:
    yield from damaged_lines(text, "%{", start, closer)
    for brace in _BARE_BRACE.finditer(text, start, closer):
        if not _DEFINITION.search(text, brace.end(), closer) and _is_unclosed(text[brace.start() : closer]):
            yield Slip("%{", *brace.span())
            return
    for definition in _DEFINITION.finditer(text, start, closer):
        start = next_line(text, definition.start())
    if text[start:closer].strip():
        # Comments are as good on either side.
        skipped = _NOT_CODE.match(text, start, closer)
        first = max(start, line_start(text, skipped.end() if skipped else start))
        yield Slip("%{", first, first)


def _is_unclosed(code: str) -> bool:
    return code.count("{") > code.count("}")


def _in_first_separator(spec: Spec) -> Iterator[Slip]:
    text, section = spec.source.text, spec.sections[0].span
    # The indented lines of a rule have been taken for code.
    blocks = [*spec.comments, *(code for code in spec.code if "%" in text[code.start - 4 : code.start])]

    def is_outside_code(offset: int) -> bool:
        return not any(span.start <= offset < span.end for span in blocks)

    yield from damaged_lines(text, "%%", 0, section.end)
    # With rules below it, the one `%%` is the first.
    if not PLAIN_RULE.search(text, section.end):
        declared = max((directive.span.end for directive in spec.directives), default=0)
        rules = (rule.start() for rule in _RULE.finditer(text, declared, section.end))
        first = next(filter(is_outside_code, rules), None)
        if first is not None:
            yield Slip("%%", first, first)


def in_second_separator(spec: Spec) -> Iterator[Slip]:
    text, start = spec.source.text, next_line(spec.source.text, spec.rules_start.start)
    starts = {rule.span.start for rule in spec.rules} | {problem.span.start for problem in spec.problems}
    for slip in damaged_lines(text, "%%", start, len(text)):
        line = text[slip.start : slip.end]
        if slip.end - len(line.lstrip()) in starts:
            yield slip
    plain = (r for r in reversed(spec.rules) if r.regex and PLAIN_RULE.match(text, r.span.start))
    start = next((rule.span.end for rule in plain), start)
    comments = (p.span.start for p in spec.problems if p.span.start > start and p.span.text == "/*")
    code = next((line for line in _C_LINE.finditer(text, start) if line.start() in starts), None)
    if code is not None:
        yield lost_line(text, "%%", code.start())
        yield lost_line(text, "%%", line_start(text, min(comments, default=code.start())))
