"""Reads the part of an ML-Lex spec between the two `%%`: directives and definitions."""

import re

from ...regexes import lazy_regex
from ...spec.model import Condition, Directive, Name
from ...spec.source import Span
from ...spec.wording import excerpt, nearest
from ..ordered.reading import StopReading
from ..ordered.terminals import Remark
from .cursor import MllexCursor
from .lexer import NAME
from .programs import ML_LEX, ML_ULEX

_NAME = lazy_regex(NAME)
_DIRECTIVE = lazy_regex(r"%[A-Za-z]*+")
_DEFINITION = lazy_regex(rf"({NAME})\s*+=(?!>)\s*+")
_RULE = lazy_regex(r"[^\n]{1,200}=>\s*+\(")
_NEXT_DIRECTIVE = lazy_regex(r"\s*\n[ \t]*+(?=%)")
_REST_OF_LINE = lazy_regex(r"[^\n;]*+;?")
_FLAGS = ("%count", "%full", "%reject", "%posarg", "%unicode")
_DIRECTIVES = (*_FLAGS, "%s", "%S", "%header", "%arg", "%structure", "%posint")
_UNKNOWN_TO = {"%S": ML_ULEX, "%posarg": ML_ULEX, "%posint": ML_ULEX, "%unicode": ML_LEX}


class DeclarationReader:
    def __init__(self, cursor: MllexCursor) -> None:
        self._cursor, self._spec, self._text = cursor, cursor.spec, cursor.text
        self._seen: set[str] = set()

    def read(self) -> None:
        """Leaves the cursor at the second `%%`, or at a rule if that is missing."""
        cursor, text = self._cursor, self._text
        while True:
            cursor.skip_layout()
            at = cursor.at
            if text.startswith("%%", at):
                return
            if at == len(text):
                first = self._spec.separators[0]
                cursor.fail(first.start, first.end, "the rules need a second `%%` above them")
                raise StopReading
            if text[at] == "%":
                self._read_directive()
            elif definition := _DEFINITION.match(text, at):
                self._read_definition(definition)
            elif _RULE.match(text, at):
                mend = f"%%{self._spec.source.newline}{text[at]}"
                cursor.fail(at, at + 1, "the rules need a second `%%` above them", "add a `%%` line", mend)
                return
            else:
                self._skip_line(f"expected a definition or a directive, but found {excerpt(text[at])}")

    def _skip_line(self, message: str, advice: str = "a definition is `name = pattern;`") -> None:
        cursor = self._cursor
        cursor.fail(cursor.at, min(cursor.at + 1, len(self._text)), message, advice)
        cursor.at = cursor.end_of(_REST_OF_LINE, cursor.at)

    def _read_definition(self, head: re.Match[str]) -> None:
        cursor = self._cursor
        cursor.at = head.end()
        span = cursor.pattern_span()
        is_ended = self._text.startswith(";", cursor.at)
        if is_ended:
            cursor.at += 1
        elif following := _NEXT_DIRECTIVE.search(self._text, span.start, cursor.at):
            span, cursor.at = span._replace(end=following.start()), following.start()
        pattern = cursor.read_pattern(span, None)
        if not is_ended and pattern.head is not None:
            last = self._text[span.end - 1]
            cursor.fail(span.end - 1, span.end, "expected `;` after the definition", "add `;`", f"{last};")
        cursor.define(
            Name(head[1], cursor.span(*head.span(1))), cursor.span(head.start(), cursor.at), pattern
        )
        if not is_ended and not self._text[cursor.at : cursor.at + 1].isspace():
            cursor.skip_past_semicolon()

    def _read_directive(self) -> None:
        cursor = self._cursor
        start, cursor.at = cursor.at, cursor.end_of(_DIRECTIVE, cursor.at)
        keyword = Name(self._text[start : cursor.at], cursor.span(start, cursor.at))
        word = keyword.text
        if word not in _DIRECTIVES:
            is_states = word in ("%x", "%state", "%states", "%xstate")
            guess = "%s" if is_states else nearest(word, _DIRECTIVES)
            cursor.fail(start, cursor.at, f"ML-Lex has no directive `{word}`", mend=guess)
            if not is_states:
                cursor.at = cursor.end_of(_REST_OF_LINE, cursor.at)
                return
            word = "%s"
        if word in _UNKNOWN_TO:
            cursor.refuse_in(_UNKNOWN_TO[word], Remark(start, cursor.at, f"`{word}` is no directive"))
        arguments: tuple[Name, ...] = ()
        if word in ("%s", "%S"):
            arguments = self._read_states(keyword.span)
        elif word in ("%header", "%arg"):
            self._read_code(keyword)
        else:
            arguments = self._read_plain(keyword)
        self._check_repeats(keyword)
        self._spec.directives.append(Directive(keyword, cursor.span(start, cursor.at), arguments))

    def _name(self) -> Name | None:
        cursor = self._cursor
        before = cursor.at
        cursor.skip_blanks()
        match = _NAME.match(self._text, cursor.at)
        cursor.at = match.end() if match else before
        return Name(match[0], cursor.span(*match.span())) if match else None

    def _read_plain(self, keyword: Name) -> tuple[Name, ...]:
        """A directive that takes no `;`."""
        cursor, name = self._cursor, None
        if keyword.text == "%full":
            cursor.reading = cursor.reading._replace(is_full=True)
        elif keyword.text not in _FLAGS and (name := self._name()) is None:
            cursor.fail(keyword.span.start, keyword.span.end, f"`{keyword.text}` needs a name after it")
        end = cursor.at
        cursor.skip_blanks()
        if self._text.startswith(";", cursor.at):
            end = cursor.at + 1
            cursor.fail(cursor.at, end, f"no `;` follows `{keyword.text}`", "remove it", "")
        cursor.at = end
        return (name,) if name else ()

    def _read_code(self, keyword: Name) -> None:
        cursor = self._cursor
        cursor.skip_blanks()
        if self._text.startswith("(", cursor.at):
            self._spec.code.append(cursor.read_code())
        else:
            self._skip_line(f"`{keyword.text}` needs code in parentheses", f"write `{keyword.text} (...);`")

    def _read_states(self, keyword: Span) -> tuple[Name, ...]:
        cursor, names = self._cursor, []
        while True:
            end = cursor.at
            cursor.skip_blanks()
            if self._text.startswith(";", cursor.at):
                cursor.at += 1
                break
            if self._text.startswith(",", cursor.at):
                cursor.fail(
                    cursor.at, cursor.at + 1, "no commas stand between start states", "use a blank", " "
                )
                cursor.at += 1
            elif not _DEFINITION.match(self._text, cursor.at) and (name := self._name()):
                names.append(name)
            else:
                cursor.fail(
                    end - 1, end, "expected `;` after the states", "add `;`", f"{self._text[end - 1]};"
                )
                cursor.at = end
                break
        if not names:
            cursor.refuse_in(ML_ULEX, Remark(keyword.start, keyword.end, "`%s` needs a start state"))
        if any(condition.declaration for condition in self._spec.conditions.values()):
            message = "ml-ulex keeps only the start states of the last `%s`, and ml-lex those of all"
            cursor.note(keyword, message, "declare them all in one")
        for name in names:
            if name.text == self._spec.dialect.initial:
                message = (
                    "ml-lex makes a second `INITIAL`, so that `<INITIAL>` rules do not apply at the start"
                )
                cursor.note(name.span, message, "remove it: `INITIAL` is always declared")
            self._spec.conditions.setdefault(name.text, Condition(name.text, declaration=name.span))
        return tuple(names)

    def _check_repeats(self, keyword: Name) -> None:
        word, (_, start, end) = keyword.text, keyword.span
        if {"%header", "%structure"} <= {word, *self._seen} and word in ("%header", "%structure"):
            self._cursor.fail(start, end, "a spec cannot have both `%header` and `%structure`")
        elif word in self._seen and word in ("%header", "%structure", "%arg"):
            self._cursor.refuse_in(ML_LEX, Remark(start, end, f"there can be only one `{word}`"))
        self._seen.add(word)
