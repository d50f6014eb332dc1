"""Writes patterns that ocamllex reads back as the same language."""

from collections.abc import Iterator
from itertools import groupby

from ...automata.charset import END_OF_INPUT, CharSet
from ...automata.regex import Alt, Chars, Concat, Regex, Repeat, concat, repeat
from ...spec.writing import Binding, Notation, Piece, Writer, shortened
from .lexer import BYTES

NOTATION = Notation(
    special="'\\",
    special_in_class="'\\",
    not_in_dot=CharSet(),
    has_empty_class=False,
    has_open_repeat=False,
    shows_letters=False,
    has_posix_classes=False,
)
_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}


class OcamllexWriter(Writer):
    def chars(self, charset: CharSet, longest: int | None = None) -> str:
        inside, outside = charset & BYTES, BYTES - charset
        if ord(END_OF_INPUT) in charset:
            return f"({self.chars(inside, longest)} | eof)" if inside else "eof"
        if not outside:
            return "_"
        if len(inside) == 1:
            return self.members(inside)
        forms = [f"[{self.members(inside)}]"] if inside else []
        return shortened(min([*forms, f"[^ {self.members(outside)}]"], key=len), longest)

    def members(self, charset: CharSet) -> str:
        written = []
        for first, last in charset.ranges:
            ends = [f"'{self.character(code, NOTATION.special)}'" for code in dict.fromkeys((first, last))]
            written.append(("-" if last > first + 1 else " ").join(ends))
        return " ".join(written)

    def character(self, code: int, special: str) -> str:
        character = chr(code)
        if " " <= character <= "~":
            return "\\" + character if character in special else character
        return _ESCAPES.get(character, f"\\{code:03}")

    def pieces(self, node: Regex) -> tuple[Binding, list[Piece]]:
        if isinstance(node, Alt):
            return Binding.ALTERNATION, _joined(
                [(option, Binding.ALTERNATION) for option in node.children], " | "
            )
        if isinstance(node, Concat) and node.children:
            items = list(self._items(node.children))
            is_string = len(items) == 1 and isinstance(items[0], str)
            return Binding.ATOM if is_string else Binding.SEQUENCE, _joined(items, " ")
        if isinstance(node, Repeat) and (node.least, node.most) not in ((0, None), (1, None), (0, 1)):
            rest = (
                [repeat(node.body)]
                if node.most is None
                else [repeat(node.body, 0, 1)] * (node.most - node.least)
            )
            return self.pieces(concat([node.body] * node.least + rest))
        return super().pieces(node)

    def _items(self, children: tuple[Regex, ...]) -> Iterator[Piece]:
        for is_byte, group in groupby(children, lambda item: _only_byte(item) is not None):
            run = list(group)
            if is_byte and len(run) > 1:
                yield '"' + "".join(self.character(_only_byte(item) or 0, '"\\') for item in run) + '"'
            else:
                yield from ((item, Binding.SEQUENCE) for item in run)


def _only_byte(node: Regex) -> int | None:
    is_one = isinstance(node, Chars) and len(node.charset) == 1 and node.charset.ranges[0][0] in BYTES
    return node.charset.ranges[0][0] if is_one and isinstance(node, Chars) else None


def _joined(pieces: list[Piece], separator: str) -> list[Piece]:
    return [each for piece in pieces for each in (separator, piece)][1:]
