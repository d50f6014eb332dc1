"""Cuts one pattern into the terminals of grammars/flex.lark."""

import re
from functools import lru_cache
from typing import Any

from ...automata.charset import CharSet
from ...automata.regex import EPSILON, Regex, chars, concat
from ...regexes import lazy_regex
from ...spec.limits import MAX_EXPANSION, MAX_NESTING
from ...spec.pattern import ClassItem, Part, PartKind, PatternToken, TokenKind, Use, WrittenClass
from .characters import CLASS, ESCAPE, Mistake, bracket, literal_bytes
from .lines import NAME
from .options import Mode

_LONGEST_SPREAD_PATTERN = 100_000
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_PIECE = lazy_regex(
    rf"""(?P<text>(?:[^ \t\r\n"\[\\(){{}}|*+?./^$<]|<(?!<(?i:EOF)>>)|\r(?!\n))++)
    |(?P<string>{_STRING})|(?P<bracket>{CLASS})|(?P<name>\{{{NAME}\}})|(?P<escape>{ESCAPE})
    |(?P<quantifier>[*+?])|(?P<bar>\|)|(?P<open>\((?!\?))|(?P<close>\))|(?P<dot>\.)
    |(?P<blank>[ \t]+|\r?\n)|(?P<count>\{{[0-9][0-9,]*\}})|(?P<class_operator>\{{[-+]\}})
    |(?P<slash>/)|(?P<anchor>[$^])|(?P<extension>\(\?)|(?P<stray>.)""",
    re.VERBOSE,
)
_SIMPLE_PATTERN = lazy_regex(rf'(?:[^ \t\r\n"\[\\(]++|{_STRING}|{CLASS}|\\[^\r\n]?|\((?!\?)|\r(?!\n))*+')
# After a quote or a bracket that is never closed, where the pattern ends is a guess.
_BROKEN_REST = lazy_regex(r"\[[ \t]|[^ \t\r\n]*+")
_FLAGS = lazy_regex(r"\(?\?([isx]*)(?:-([isx]*))?:", re.IGNORECASE)
_COUNT = lazy_regex(r"\{([0-9]+)(?:(,)([0-9]*))?\}")
_REST_OF_LINE = lazy_regex(r"[^\r\n]*")
_BOUNDS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_STRAYS = {
    '"': ("this string is never closed", 'add a `"`, or write `\\"` to match a quote'),
    "[": ("this class is never closed", "add a `]`; one straight after `[` or `[^` is a member"),
    "{": (
        "this `{` starts neither a name, as in `{NAME}`, nor a count, as in `{2,5}`",
        'write `"{"` to match it',
    ),
    "}": ("this `}` closes nothing", 'write `"}"` to match it'),
    "<": ("`<<EOF>>` cannot be part of a pattern", "give it a rule of its own"),
}


class Lexeme:
    """A terminal. `value` depends on the type: a Part, a Bracket, bounds, or a name and a Mode."""

    __slots__ = ("end", "start", "type", "value")

    def __init__(self, type: str, start: int, end: int, value: Any = None) -> None:
        self.type, self.start, self.end, self.value = type, start, end, value


class Lexed:
    """What one pattern's text holds. Reading goes on after a mistake, and only the first is kept."""

    def __init__(self, text: str, mode: Mode, is_definition: bool = False) -> None:
        self.text, self.mode = text, mode
        self.lexemes: list[Lexeme] = []
        self.tokens: list[PatternToken] = []
        self.uses: list[Use] = []
        self.names: list[tuple[str, Mode]] = []
        self.classes: list[WrittenClass] = []
        self.mistake: Mistake | None = None
        self.end = 0
        self._is_definition = is_definition
        self._modes = [mode]
        if is_definition:
            self._flags_of_definition()
        self._read()

    def _read(self) -> None:
        text = self.text
        while self.end < len(text):
            match = _PIECE.match(text, self.end)
            assert match is not None and match.lastgroup is not None
            if match.lastgroup == "blank" and not self._modes[-1].skips_blanks:
                if self._is_definition:
                    self._blank_in_definition(match)
                return
            self.end = match.end()
            try:
                getattr(self, "_" + match.lastgroup)(match)
            except Mistake as mistake:
                self.mistake = self.mistake or mistake
                # Each further `[` would be searched to the end of the line as well.
                if mistake.code == "limit-exceeded" or match[0] in '["':
                    return

    def _emit(self, type: str, kind: TokenKind, match: re.Match[str], value: object = None) -> None:
        self.tokens.append(PatternToken(kind, *match.span()))
        self.lexemes.append(Lexeme(type, *match.span(), value))

    def _atom(self, start: int, end: int, regex: Regex) -> None:
        self.lexemes.append(Lexeme("ATOM", start, end, Part(PartKind.ATOM, start, end, regex)))

    def _bytes(self, start: int, end: int) -> list[Regex]:
        if end - start > MAX_EXPANSION:
            raise too_large(start, end)
        try:
            return literal_bytes(self.text[start:end], self._modes[-1])
        except Mistake as mistake:
            raise mistake.shifted(start) from None

    def _text(self, match: re.Match[str], kind: TokenKind = TokenKind.TEXT) -> None:
        start, end = match.span()
        self.tokens.append(PatternToken(kind, start, end))
        items = self._bytes(start, end)
        # A quantifier after the run takes its last byte alone, even from the middle of a character.
        following = self.text[end : end + 1]
        pasted_bare = self._is_definition and (self.mode.lex_compat or self.text.startswith("^"))
        may_repeat = following in "*+?{(" if following else pasted_bare
        if len(items) > 1 and (may_repeat or self._modes[-1].skips_blanks):
            self._atom(start, max(end - 1, start + 1), concat(items[:-1]))
            start, items = end - 1, items[-1:]
        self._atom(start, end, concat(items))

    def _escape(self, match: re.Match[str]) -> None:
        self._text(match, TokenKind.ESCAPE)

    def _string(self, match: re.Match[str]) -> None:
        start, end = match.span()
        self.tokens.append(PatternToken(TokenKind.STRING, start, end))
        self._atom(start, end, concat(self._bytes(start + 1, end - 1)) if end - start > 2 else EPSILON)

    def _bracket(self, match: re.Match[str]) -> None:
        start = match.start()
        try:
            value = bracket(match[0], self._modes[-1])
        except Mistake as mistake:
            self.tokens.append(PatternToken(TokenKind.CLASS, *match.span()))
            raise mistake.shifted(start) from None
        self._emit("CLASS", TokenKind.CLASS, match, value)
        items = tuple(ClassItem(start + item.start, start + item.end, *item[2:]) for item in value.items)
        self.classes.append(WrittenClass(*match.span(), value.negated, items))

    def _dot(self, match: re.Match[str]) -> None:
        self.tokens.append(PatternToken(TokenKind.CLASS, *match.span()))
        self._atom(*match.span(), _dot(self._modes[-1]))

    def _name(self, match: re.Match[str]) -> None:
        self.uses.append(Use(match[0][1:-1], match.start() + 1, match.end() - 1))
        self.names.append((match[0][1:-1], self._modes[-1]))
        self._emit("NAME", TokenKind.NAME, match)

    def _quantifier(self, match: re.Match[str]) -> None:
        self._emit("REPEAT", TokenKind.QUANTIFIER, match, _BOUNDS[match[0]])

    def _count(self, match: re.Match[str]) -> None:
        count = _COUNT.fullmatch(match[0])
        if count is None:
            raise Mistake(*match.span(), "a count is `{n}`, `{n,}` or `{n,m}`")
        if len(match[0]) > 30:
            raise too_large(*match.span())
        least = int(count[1])
        most = int(count[3]) if count[3] else None if count[2] else least
        self._emit(
            "POSIX_REPEAT" if self.mode.posix else "REPEAT", TokenKind.QUANTIFIER, match, (least, most)
        )
        if most is not None and most < least:
            raise Mistake(
                *match.span(), f"the count `{match[0]}` runs backwards", "put the smaller number first"
            )
        if not least and not most:
            raise Mistake(
                *match.span(), f"flex refuses the count `{match[0]}`", "`*` repeats from zero times up"
            )

    def _bar(self, match: re.Match[str]) -> None:
        self._emit("BAR", TokenKind.OPERATOR, match)

    def _class_operator(self, match: re.Match[str]) -> None:
        self._emit("CLASS_OPERATOR", TokenKind.OPERATOR, match, match[0][1])

    def _open(self, match: re.Match[str], mode: Mode | None = None) -> None:
        self._emit("OPEN", TokenKind.GROUP, match)
        self._modes.append(mode or self._modes[-1])
        if len(self._modes) > MAX_NESTING + 1:
            message = f"parentheses nest deeper than the limit of {MAX_NESTING:,}"
            raise Mistake(*match.span(), message, code="limit-exceeded")

    def _close(self, match: re.Match[str]) -> None:
        self._emit("CLOSE", TokenKind.GROUP, match)
        if len(self._modes) > 1:
            self._modes.pop()

    def _extension(self, match: re.Match[str]) -> None:
        if not self.mode.posix and self.text.startswith("#", self.end):
            self._comment(match.start(), ")")
            return
        flags = _FLAGS.match(self.text, match.start())
        if flags is None or self.mode.posix:
            self._open(match)
            if self.mode.posix:
                raise Mistake(*match.span(), "`(?` is not available in POSIX or lex mode")
            raise Mistake(
                *match.span(), "`(?` takes flags from `i`, `s` and `x`, and then `:`, as in `(?i:text)`"
            )
        self.end = flags.end()
        self._open(flags, _with_flags(self._modes[-1], flags))

    def _flags_of_definition(self) -> None:
        """flex puts parentheses around a definition, so `?i:text` is `(?i:text)`."""
        is_wrapped = not (self.mode.posix or self.mode.lex_compat or self.text.endswith("$"))
        if is_wrapped and self.text.startswith("?") and (flags := _FLAGS.match(self.text)):
            self.tokens.append(PatternToken(TokenKind.GROUP, *flags.span()))
            self.end, self._modes = flags.end(), [_with_flags(self.mode, flags)]

    def _slash(self, match: re.Match[str]) -> None:
        if self._modes[-1].skips_blanks and self.text.startswith("*", self.end):
            self._comment(match.start(), "*/")
        else:
            self._emit("SLASH", TokenKind.ANCHOR, match)

    def _comment(self, start: int, closer: str) -> None:
        end = self.text.find(closer, start + 2)
        if end < 0:
            raise Mistake(start, start + 2, "this comment is never closed", f"add `{closer}`")
        self.end = end + len(closer)
        self.tokens.append(PatternToken(TokenKind.COMMENT, start, self.end))

    def _anchor(self, match: re.Match[str]) -> None:
        if match[0] == "^" and match.start() == 0:
            self._emit("LINE_START", TokenKind.ANCHOR, match)
        elif match[0] == "$" and self.end == len(self.text):
            self._emit("LINE_END", TokenKind.ANCHOR, match)
        else:
            self._text(match)

    def _blank(self, match: re.Match[str]) -> None:
        """Inside `(?x:`, blanks are layout."""

    def _blank_in_definition(self, match: re.Match[str]) -> None:
        is_comment = self.text.startswith(("/*", "//"), match.end())
        if is_comment and self.mode.lex_compat:
            return  # With no parentheses added, the comment becomes the start of the action.
        if is_comment:
            message, advice = "a comment here becomes part of the pattern", "move it to a line of its own"
        elif self.text[: match.start()] == "=":
            message, advice = "a flex definition has no `=`", "write the name, a blank and the pattern"
        else:
            message, advice = (
                "a blank ends a pattern, so the definition is cut short here",
                'write `" "` to match one',
            )
        self.mistake = self.mistake or Mistake(match.end(), len(self.text), message, advice)

    def _stray(self, match: re.Match[str]) -> None:
        if match[0] == "[" and self.text[self.end :] in ("", "\\") and not self._is_definition:
            self._text(match)  # With nothing after it on the line, it opens no class.
            return
        if match[0] != "\\":
            raise Mistake(*match.span(), *_STRAYS[match[0]])
        if self._is_definition:
            raise Mistake(
                *match.span(), "the definition ends in a backslash", 'write `" "` for a final blank'
            )
        self._text(match)


def pattern_end(text: str, start: int, mode: Mode) -> int:
    """Where the rule's pattern that begins at `start` ends."""
    end = _end_of(_SIMPLE_PATTERN, text, start)
    if text.startswith(("[", '"'), end):
        return _end_of(_BROKEN_REST, text, end)
    if not text.startswith("(?", end):
        return end
    lexed = Lexed(text[start : start + _LONGEST_SPREAD_PATTERN], mode)
    if lexed.end == len(lexed.text) and "\n" in lexed.text:
        return _end_of(_REST_OF_LINE, text, start)  # An unclosed `(?x:` must not swallow the other rules.
    return _end_of(_BROKEN_REST, text, start + lexed.end) if lexed.mistake else start + lexed.end


def too_large(start: int, end: int) -> Mistake:
    message = f"written out, this is longer than the limit of {MAX_EXPANSION:,} characters"
    return Mistake(
        start, end, message, "match with `*` or `+`, and check the length in the action", "limit-exceeded"
    )


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


@lru_cache(maxsize=8)
def _dot(mode: Mode) -> Regex:
    return chars(CharSet.below(mode.alphabet_size) - CharSet.of("" if mode.dot_takes_newline else "\n"))


def _with_flags(mode: Mode, flags: re.Match[str]) -> Mode:
    on, off = flags[1].lower(), (flags[2] or "").lower()
    i, s, x = ((now or flag in on) and flag not in off for flag, now in zip("isx", mode[:3], strict=True))
    return mode._replace(caseless=i, dot_takes_newline=s, skips_blanks=x)
