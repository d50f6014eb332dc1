"""From a regex or a set of characters back to a pattern. Each dialect's `Notation` holds its spelling."""

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import groupby
from typing import NamedTuple

from ..automata.charset import CharSet
from ..automata.regex import Alt, Chars, Complement, Concat, Regex, Repeat, up_to

_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t", "\f": "\\f"}
_QUANTIFIERS = {(0, None): "*", (1, None): "+", (0, 1): "?"}
_SURROGATES = range(0xD800, 0xE000)


class Binding(IntEnum):
    """How tightly a piece of pattern binds."""

    ALTERNATION = auto()
    SEQUENCE = auto()
    PREFIXED = auto()
    REPEATED = auto()
    ATOM = auto()


Piece = str | tuple[Regex, Binding]
"""Text, or a node with how tightly it must bind to go without parentheses."""


class Notation(NamedTuple):
    """How a pattern is spelt."""

    special: str
    """The characters that need a backslash."""
    special_in_class: str
    not_in_dot: CharSet
    has_empty_class: bool
    """`[]` and `[^]` are legal."""
    has_open_repeat: bool
    """`{2,}` is legal."""
    shows_letters: bool
    """A letter beyond ASCII may stand for itself."""
    has_posix_classes: bool
    """`[[:alpha:]]` means the letters."""


class Writer:
    """Writes patterns that the dialect reads back as the same language.

    Text that would pass `longest` is cut there and ends with an ellipsis. A dialect whose syntax is not
    lex's overrides the methods that have no underscore.
    """

    def __init__(self, notation: Notation, alphabet_size: int) -> None:
        self._notation = notation
        self._size, self.everything = alphabet_size, CharSet.below(alphabet_size)

    def pattern(self, regex: Regex, longest: int | None = None) -> str:
        written, length = [], 0
        stack: list[Piece] = [(regex, Binding.ALTERNATION)]
        while stack and (longest is None or length <= longest):
            piece = stack.pop()
            if isinstance(piece, str):
                written.append(piece)
                length += len(piece)
            else:
                binds, pieces = self.pieces(piece[0])
                stack += reversed(pieces if binds >= piece[1] else ["(", *pieces, ")"])
        return shortened("".join(written), longest)

    def chars(self, charset: CharSet, longest: int | None = None) -> str:
        inside, outside = charset & self.everything, self.everything - charset
        if len(inside) == 1:
            code = inside.ranges[0][0]
            return '" "' if code == ord(" ") else self.character(code, self._notation.special)
        if outside == self._notation.not_in_dot & self.everything:
            return "."
        forms = [
            f"[{mark}{self.members(members)}]"
            for mark, members in (("", inside), ("^", outside))
            if members or self._notation.has_empty_class
        ]
        return shortened(min(forms, key=len), longest)

    def pieces(self, node: Regex) -> tuple[Binding, list[Piece]]:
        if isinstance(node, Chars):
            return Binding.ATOM, [self.chars(node.charset)]
        if isinstance(node, Alt):
            pieces: list[Piece] = []
            for option in node.children:
                pieces += ["|", (option, Binding.ALTERNATION)]
            return Binding.ALTERNATION, pieces[1:]
        if isinstance(node, Repeat):
            return self._repeat(node)
        if isinstance(node, Complement):
            return Binding.PREFIXED, ["!", (node.body, Binding.ATOM)]
        assert isinstance(node, Concat)
        if not node.children:
            return Binding.ATOM, ['""']
        if node.has_complement and node is up_to(node.children[-1], self._size):
            return Binding.PREFIXED, ["~", (node.children[-1], Binding.ATOM)]
        pieces = list(self._sequence(node.children))
        is_string = len(pieces) == 1 and isinstance(pieces[0], str) and pieces[0].startswith('"')
        return Binding.ATOM if is_string else Binding.SEQUENCE, pieces

    def _repeat(self, node: Repeat) -> tuple[Binding, list[Piece]]:
        body, least, most = (node.body, Binding.ATOM), node.least, node.most
        if (least, most) in _QUANTIFIERS:
            return Binding.REPEATED, [body, _QUANTIFIERS[least, most]]
        if most is None and not self._notation.has_open_repeat:
            return Binding.SEQUENCE, [body, f"{{{least}}}", body, "*"]
        return Binding.REPEATED, [body, f"{{{least}}}" if least == most else f"{{{least},{most or ''}}}"]

    def _sequence(self, items: tuple[Regex, ...]) -> Iterator[Piece]:
        """A run of plain characters goes in quotes if that spares it backslashes."""
        for is_plain, group in groupby(items, lambda item: _only_code(item) is not None):
            run = list(group)
            codes = [code for item in run if (code := _only_code(item)) is not None]
            if not is_plain or len(run) == 1:
                yield from ((item, Binding.SEQUENCE) for item in run)
            elif any(chr(code) in self._notation.special for code in codes):
                yield '"' + "".join(self.character(code, '"\\') for code in codes) + '"'
            else:
                yield "".join(self.character(code, "") for code in codes)

    def members(self, charset: CharSet) -> str:
        special, members = self._notation.special_in_class, []
        for first, last in charset.ranges:
            members.append(self.character(first, special))
            if last > first:
                members.append(("-" if last > first + 1 else "") + self.character(last, special))
        return "".join(members)

    def character(self, code: int, special: str) -> str:
        character = chr(code)
        if character in special:
            return "\\" + character
        if character in _ESCAPES:
            return _ESCAPES[character]
        if " " <= character <= "~" or (
            self._notation.shows_letters and code <= 0xFFFF and character.isalpha()
        ):
            return character
        return f"\\x{code:02x}" if code <= 0xFF else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:06x}"


def _only_code(node: Regex) -> int | None:
    """The one character that a node matches. Not a surrogate: two in quotes would fuse."""
    if isinstance(node, Chars) and len(node.charset.ranges) == 1:
        first, last = node.charset.ranges[0]
        if first == last and first not in _SURROGATES:
            return first
    return None


def shortened(text: str, longest: int | None) -> str:
    return text if longest is None or len(text) <= longest else text[: longest - 1] + "…"
