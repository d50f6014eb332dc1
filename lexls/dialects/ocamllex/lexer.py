"""Cuts an ocamllex pattern into terminals."""

import re

from ...automata.charset import END_OF_INPUT, CharSet
from ...automata.regex import char, chars, literal
from ...hosts.ml.extents import STRING, ocaml_end
from ...regexes import lazy_regex
from ...spec.pattern import ClassItem, TokenKind, Use, WrittenClass
from ...spec.wording import excerpt, quoted
from ..ordered.reading import as_bytes
from ..ordered.terminals import CutPattern, Remark

BYTES = CharSet.below(256)
NAME = r"[A-Za-z_À-ÖØ-öø-ÿ][A-Za-z0-9_'À-ÖØ-öø-ÿ]*+"
LINE_DIRECTIVE = r"#[ \t]*+[0-9][^\r\n]*+\r*\n"
# The last form takes in a wrong one, such as `'ab'`, so that it costs one error.
CHARACTER = r"'[^\\]'|'\\[\s\S][^'\s]{0,8}'|'[^'\s]{2,20}'"
_WORD = lazy_regex(rf"[ \t\r\n\f]*+({STRING}|{CHARACTER}|{NAME}|\(\*|{LINE_DIRECTIVE}|[\s\S])")
_ESCAPE = lazy_regex(
    r"\\(?:[0-9]{3}|o[0-3][0-7]{2}|x[0-9A-Fa-f]{2}|u\{[0-9A-Fa-f]+\}|\r*\n[ \t]*|[\s\S])|[^\\]+"
)
_SIMPLE_ESCAPES = dict(zip("\\'\"ntbr ", b"\\'\"\n\t\b\r ", strict=True))
_OTHER_ESCAPES = {"f": r"\012", "v": r"\011", "0": r"\000", "a": r"\007", "e": r"\027"}
_FOREIGN_OPERATORS = {
    ".": ("ocamllex has no `.`", r"write `_` for any byte, or `[^ '\n']`"),
    "^": ("ocamllex has no `^` outside a class", "scan the start of a line in an entry point of its own"),
    "$": ("ocamllex has no `$`", r"match `'\n'` or `eof`"),
    "/": ("ocamllex has no trailing context and no `//` comments", "write a comment as `(* ... *)`"),
    ";": ("no `;` follows a definition or a rule", "remove it"),
    "]": ("this `]` closes nothing", "write `']'` to match the character"),
    '"': ("this string is never closed", None),
    "'": ("this character is never closed", None),
}


class OcamllexLexer(CutPattern):
    def __init__(self, text: str, encoding: str) -> None:
        super().__init__(text)
        self.bound: list[Use] = []
        """The names after `as`."""
        self._encoding, self._at = encoding, 0
        while word := self._next():
            self._read(word, self._at - len(word), self._at)
        self.tokens.sort(key=lambda token: token.start)

    def _next(self) -> str:
        """The next word that is not a comment; empty at the end."""
        while match := _WORD.match(self.text, self._at):
            word, self._at = match[1], match.end()
            if word == "(*":
                self._at = ocaml_end(self.text, match.start(1)) or len(self.text)
            elif word == "#" or word[0] != "#":
                return word
            self.mark(TokenKind.COMMENT, match.start(1), self._at)
        return ""

    def _read(self, word: str, start: int, end: int) -> None:
        if word in ("(", ")", "|", "*", "+", "?"):
            self.add_operator(start)
        elif word == "#":
            self.add("HASH", TokenKind.OPERATOR, start, end)
        elif word == "[":
            self._read_class(start)
        elif word == "_":
            self.add("ATOM", TokenKind.CLASS, start, end, chars(BYTES))
        elif word == "eof":
            self.add("ATOM", TokenKind.ANCHOR, start, end, char(END_OF_INPUT))
        elif word == "as":
            self._read_binding(start, end)
        elif len(word) > 1 and word[0] == "'":
            self.add("ATOM", TokenKind.STRING, start, end, char(chr(self._character(word, start))))
        elif len(word) > 1 and word[0] == '"':
            self.add(
                "ATOM", TokenKind.STRING, start, end, literal(self._string(start, end).decode("latin-1"))
            )
        elif word == "in":
            self.refuse(Remark(start, end, "no `in` follows a definition in ocamllex", "remove it", ""))
        elif re.fullmatch(NAME, word):
            self.uses.append(Use(word, start, end))
            self.add("ATOM", TokenKind.NAME, start, end, word)
        else:
            unquoted = f"{excerpt(word)} cannot stand in a pattern", "put a character to match in quotes"
            self.refuse(
                Remark(start, end, *_FOREIGN_OPERATORS.get(word, unquoted), "" if word == ";" else None)
            )

    def _read_binding(self, start: int, end: int) -> None:
        name = self._next()
        if name in ("_", "as", "eof") or not re.fullmatch(NAME, name):
            self.refuse(Remark(start, end, "`as` needs a name after it"))
            return
        self.bound.append(Use(name, self._at - len(name), self._at))
        self.add("AS", TokenKind.OPERATOR, start, end, name)
        self.terminals[-1].end = self._at

    def _read_class(self, start: int) -> None:
        items: list[ClassItem] = []
        comments_before = len(self.tokens)
        word = self._next()
        negated = word == "^"
        word = self._next() if negated else word
        while len(word) > 1 and word[0] == "'":
            item_start = self._at - len(word)
            first = last = self._character(word, item_start)
            item_end, escaped, word = self._at, "\\" in word, self._next()
            if word == "-":
                dash, word = self._at - 1, self._next()
                if len(word) < 2 or word[0] != "'":
                    self.refuse(Remark(dash, dash + 1, "a range needs a character after `-`"))
                    break
                last = self._character(word, self._at - len(word))
                item_end, word = self._at, self._next()
            items.append(ClassItem(item_start, item_end, min(first, last), max(first, last), escaped))
        if word != "]" or not items:
            self._refuse_member(word, start)
            while word not in ("]", ""):
                word = self._next()
        members = CharSet((item.first, item.last) for item in items)
        del self.tokens[comments_before:]
        self.classes.append(WrittenClass(start, self._at, negated, tuple(items)))
        self.add("ATOM", TokenKind.CLASS, start, self._at, chars(BYTES - members if negated else members))

    def _refuse_member(self, word: str, class_start: int) -> None:
        start, end = self._at - len(word), self._at
        if not word:
            self.refuse(Remark(class_start, class_start + 1, "this class is never closed"))
        elif word == "]":
            self.refuse(Remark(class_start, end, "a class cannot be empty", "write `_` for any byte"))
        elif re.fullmatch(r'"[ -&(-\[\]-~]+"', word):
            members = " ".join(f"'{member}'" for member in word[1:-1])
            self.refuse(Remark(start, end, "a class holds characters, not strings", replacement=members))
        elif word in ("|", ",", ";"):
            self.refuse(Remark(start, end, "a class needs no separators", "remove it", ""))
        else:
            advice = "quote each character, as in `['a'-'z' '_']`; join names with `|`, outside the brackets"
            self.refuse(Remark(start, end, f"{excerpt(word)} cannot stand in a class", advice))

    def _character(self, word: str, start: int) -> int:
        body, end = word[1:-1], start + len(word)
        if body[0] != "\\":
            data = as_bytes(body, self._encoding)
            if len(data) == 1:
                return data[0]
            message = f"{excerpt(word)} is {len(data)} bytes, and single quotes hold one"
            self.refuse(Remark(start, end, message, replacement=None if "\\" in body else f'"{body}"'))
        elif _ESCAPE.fullmatch(body) and (code := _code(body)) is not None and code < 256:
            return code
        else:
            known = _OTHER_ESCAPES.get(body[1:])
            advice = (
                None if known else r"the escapes are `\n \r \t \b \\ \' \"`, and `\000` to `\255` in decimal"
            )
            self.refuse(
                Remark(start, end, f"ocamllex has no escape {excerpt(body)}", advice, known and f"'{known}'")
            )
        return 0

    def _string(self, start: int, end: int) -> bytes:
        pieces = []
        for match in _ESCAPE.finditer(self.text, start + 1, end - 1):
            written = match[0]
            if written[0] != "\\":
                pieces.append(as_bytes(written, self._encoding))
            elif "\n" not in written:
                pieces.append(self._string_escape(written, match.start()))
        return b"".join(pieces)

    def _string_escape(self, written: str, start: int) -> bytes:
        code, end = _code(written), start + len(written)
        if written.startswith("\\u{"):
            code = int(written[3:-1], 16)
            if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF:
                return chr(code).encode()
            self.refuse(Remark(start, end, f"{excerpt(written)} is not a Unicode character"))
        elif code is None:
            message = f"ocamllex has no escape {excerpt(written)}, and so matches the text {quoted(written)}"
            meant = _OTHER_ESCAPES.get(written[1], "\\" + written)
            self.remarks.append(Remark(start, end, message, replacement=meant).misread())
            return as_bytes(written, self._encoding)
        elif code < 256:
            return bytes([code])
        else:
            self.refuse(Remark(start, end, f"`{written}` is not a byte: the digits are decimal, up to 255"))
        return b""


def _code(escape: str) -> int | None:
    if len(escape) == 2:
        return _SIMPLE_ESCAPES.get(escape[1])
    if escape[1] in "ox":
        return int(escape[2:], 8 if escape[1] == "o" else 16)
    return int(escape[1:]) if escape[1].isdigit() else None
