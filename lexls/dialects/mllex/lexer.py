"""Cuts an ML-Lex pattern into terminals, as one of the two programs does."""

import re
from typing import NamedTuple

from ...automata.charset import CharSet
from ...automata.regex import chars
from ...hosts.ml.extents import sml_comment_end
from ...regexes import compile_regex, lazy_regex
from ...spec.diagnostic import Severity
from ...spec.pattern import ClassItem, TokenKind, Use, WrittenClass
from ...spec.wording import excerpt
from ..ordered.reading import as_bytes
from ..ordered.terminals import CutPattern, Remark, Terminal
from .programs import ML_LEX, ML_ULEX, Reading

NAME = r"[A-Za-z][A-Za-z0-9_']*"
BLANKS = {ML_LEX: " \t\r\n\f\v", ML_ULEX: " \t\r\n"}
STRING = r'"(?:[^"\\\n]|\\[\s\S])*+"'
CLASS = {
    # The first member may be `]`. After it, an escape does not keep `]` from closing the class.
    ML_LEX: r"\[[ \t-\r]*+(?:\\[0-9]{3}|\\[\s\S]|[^\\])(?:[^\]\\]|\\(?!\]|093)[\s\S])*+(?:\]|\\\]|\\093)",
    ML_ULEX: r"\[(?:[^\]\\\n]|\\.)*+\]",
}
NO_COMMENTS = "ML-Lex has no comments after the first `%%`, except inside actions"

_BYTES, _HIGH_BYTES = CharSet.below(256), CharSet([(128, 255)])
_STRING = lazy_regex(STRING)
_CLASS = {program: compile_regex(syntax) for program, syntax in CLASS.items()}
_ESCAPE = {
    ML_LEX: re.compile(r"\\(?:[0-9]{1,3}|[\s\S])?"),
    ML_ULEX: re.compile(r"\\(?:[0-9]{3}|u[0-9A-Fa-f]{4}|.)?"),
}
_BRACES = lazy_regex(rf"\{{\s*+(?:({NAME})|([0-9]++)\s*+(,\s*+([0-9]*+))?)\s*+\}}")
_LETTER_ESCAPES = {"b": 8, "n": 10, "r": 13, "t": 9}
_MOST_DIGITS = 9
_SPECIAL_TO = {ML_LEX: "$/;<=", ML_ULEX: "$/;<>"}


class _Byte(NamedTuple):
    """One symbol as written. The bytes of one character share its place."""

    code: int
    start: int
    end: int
    is_escaped: bool = False


class MllexLexer(CutPattern):
    def __init__(self, text: str, reading: Reading) -> None:
        super().__init__(text)
        self.reading = reading
        self.escapes: list[tuple[int, int]] = []
        """Where each escape stands, in strings and classes too."""
        self._is_ml_lex = reading.program == ML_LEX
        at = 0
        while at < len(text):
            at = self._read(at)

    def _read(self, at: int) -> int:
        """Read what starts here, and give the offset after it."""
        character = self.text[at]
        if character == '"':
            return self._read_string(at)
        if character == "[":
            return self._read_class(at)
        if character == "{":
            return self._read_braces(at)
        if self.text.startswith("(*", at):
            end = sml_comment_end(self.text, at) or len(self.text)
            self.refuse(
                Remark(at, end, NO_COMMENTS, 'move it into an action, or write `"(*"` to match the text')
            )
            self.mark(TokenKind.COMMENT, at, end)
            return end
        if character in "()|*+?":
            self.add_operator(at)
        elif character == "^":
            self.add("HAT", TokenKind.ANCHOR, at, at + 1)
        elif character == ".":
            self.add("ATOM", TokenKind.CLASS, at, at + 1, chars(_BYTES - CharSet.of("\n")))
        elif character in _SPECIAL_TO[self.reading.program]:
            no_context = "ML-Lex has no trailing context, so " * (character in "$/")
            message = f"{no_context}`{character}` cannot stand bare in a pattern"
            self.refuse(Remark(at, at + 1, message, replacement=f'"{character}"'))
        elif character not in BLANKS[self.reading.program]:
            found = self._bytes_at(at)
            self._add_atoms(found)
            self.mark(TokenKind.ESCAPE if character == "\\" else TokenKind.TEXT, at, found[0].end)
            return found[0].end
        return at + 1

    def _add_atoms(self, found: list[_Byte]) -> None:
        for byte in found:
            members = self._members([(byte.code, byte.code)], self._is_high(byte))
            self.terminals.append(Terminal("ATOM", byte.start, byte.end, chars(members)))

    def _is_high(self, byte: _Byte) -> bool:
        return self.reading.is_recent and not self._is_ml_lex and self.text[byte.start : byte.end] == r"\h"

    def _members(self, ranges: list[tuple[int, int]], has_high: bool) -> CharSet:
        members = CharSet(ranges)
        # Without `%full`, ml-lex reads every byte over 127 as the one symbol 128.
        if has_high or (self._is_ml_lex and not self.reading.is_full and 128 in members):
            return members | _HIGH_BYTES
        return members

    def _bytes_at(self, at: int) -> list[_Byte]:
        """Those of one character or escape."""
        written, is_escaped = self.text[at], self.text[at] == "\\"
        if is_escaped:
            match = _ESCAPE[self.reading.program].match(self.text, at)
            assert match is not None
            written = match[0]
            self.escapes.append(match.span())
        end = at + len(written)
        code = self._escape_code(written, at) if is_escaped else None
        codes = [code] if code is not None else list(as_bytes(written[-1], self.reading.encoding))
        if max(codes) > 255:
            self.refuse(
                Remark(at, end, f"`{written}` is not a byte", "write three decimal digits, up to 255")
            )
        elif max(codes) > 128 and self._is_ml_lex and not self.reading.is_full:
            self.refuse(
                Remark(at, end, f"{excerpt(written)} is beyond ASCII", "put `%full` above the definitions")
            )
        return [_Byte(min(code, 255), at, end, is_escaped) for code in codes]

    def _escape_code(self, written: str, at: int) -> int | None:
        """None if the escape stands for its last character."""
        body = written[1:]
        if body == "h":
            return 128 if self._is_ml_lex or self.reading.is_recent else None
        if len(body) == 5:
            return int(body[:0:-1], 16)  # ml-ulex reads the four digits backwards.
        if len(body) == 3:
            return int(body)
        if self._is_ml_lex and "0" <= body[:1] <= "9":
            message = f"`{written}` needs three decimal digits"
            self.refuse(Remark(at, at + len(written), message, replacement=f"\\{body:0>3}"))
        return _LETTER_ESCAPES.get(body)

    def _read_string(self, start: int) -> int:
        match = _STRING.match(self.text, start)
        if match is None or ("\n" in match[0] and not self._is_ml_lex):
            self.refuse(Remark(start, start + 1, "this string is not closed on its line"))
            self.mark(TokenKind.STRING, start, len(self.text))
            return len(self.text)
        found, at = [], start + 1
        while at < match.end() - 1:
            found += self._bytes_at(at)
            at = found[-1].end
        self._add_atoms(found)
        if found:
            self.terminals[-len(found)].start = start
            self.terminals[-1].end = match.end()
        self.mark(TokenKind.STRING, start, match.end())
        return match.end()

    def _read_braces(self, start: int) -> int:
        match = _BRACES.match(self.text, start)
        if match is None:
            advice = 'write `{name}`, `{2}` or `{1,3}`, or `"{"` to match the character'
            self.refuse(Remark(start, start + 1, "this `{` opens neither a name nor a count", advice))
            return start + 1
        name, least, comma, most = match.groups()
        end, packed = match.end(), "".join(match[0].split())
        if self._is_ml_lex and packed != match[0]:
            self.refuse(Remark(start, end, "no blank can stand between the braces", replacement=packed))
        if name is not None:
            self.uses.append(Use(name, *match.span(1)))
            self.add("ATOM", TokenKind.NAME, start, end, name)
        elif comma and not most:
            self.refuse(Remark(start, end, "a count needs an upper bound", "write `x{2}x*` for two or more"))
        elif max(len(least), len(most or "")) > _MOST_DIGITS:
            self.refuse(Remark(start, end, "the count is too large", code="limit-exceeded"))
        elif int(most or least) < int(least):
            self.refuse(Remark(start, end, "the bounds are in the wrong order", None, f"{{{most},{least}}}"))
        else:
            self.add("QUANTIFIER", TokenKind.QUANTIFIER, start, end, (int(least), int(most or least)))
        return end

    def _read_class(self, start: int) -> int:
        match = _CLASS[self.reading.program].match(self.text, start)
        if match is None:
            where = "never closed" if self._is_ml_lex else "not closed on its line"
            self.refuse(Remark(start, start + 1, f"this class is {where}"))
            self.mark(TokenKind.CLASS, start, len(self.text))
            return len(self.text)
        found, at, end = [], start + 1, match.end()
        while at < end:
            if self._is_ml_lex and self.text[at] in BLANKS[ML_LEX]:
                at += 1
            else:
                found += self._bytes_at(at)
                at = found[-1].end
        found.pop()  # The closing bracket.
        negated = bool(found) and self._is_mark(found[0], "^")
        items = self._class_items(found[negated:])
        if not found[negated:] and not self._is_ml_lex:
            self.refuse(Remark(start, end, "a class cannot be empty", r"write `\]` for the bracket"))
        if "\n" in match[0] and "=>" in match[0]:
            message = "this class is not closed on its line, so ml-lex takes the rules after it for members"
            self.remarks.append(Remark(start, start + 1, message, "close it").misread(Severity.WARNING))
        members = self._members([(item.first, item.last) for item in items], any(map(self._is_high, found)))
        self.classes.append(WrittenClass(start, end, negated, tuple(items)))
        self.add("ATOM", TokenKind.CLASS, start, end, chars(_BYTES - members if negated else members))
        return end

    def _is_mark(self, byte: _Byte, mark: str) -> bool:
        return byte.code == ord(mark) and (self._is_ml_lex or not byte.is_escaped)

    def _class_items(self, found: list[_Byte]) -> list[ClassItem]:
        items: list[ClassItem] = []
        index = 0
        while index < len(found):
            first = last = found[index]
            is_range = index + 2 < len(found) and self._is_mark(found[index + 1], "-")
            if is_range:
                last = found[index + 2]
            if not self._is_ml_lex:
                self._check_marks(found, index, is_range)
            if first.code > last.code:
                self.refuse(Remark(first.start, last.end, "the ends of this range are in the wrong order"))
            items.append(ClassItem(first.start, last.end, first.code, last.code, first.is_escaped))
            index += 3 if is_range else 1
        return items

    def _check_marks(self, found: list[_Byte], index: int, is_range: bool) -> None:
        """ml-ulex takes a bare `-` only at either end, and no bare `^` as the first member after that."""
        leads = self._is_mark(found[0], "-")
        for at in (index, index + 2) if is_range else (index,):
            byte = found[at]
            is_at_end = not is_range and (at == 0 or (at == len(found) - 1 and not leads))
            if (self._is_mark(byte, "-") and not is_at_end) or (self._is_mark(byte, "^") and at == leads):
                message = f"a bare `{chr(byte.code)}` cannot stand here in a class"
                self.refuse(Remark(byte.start, byte.end, message, "put it last"))
