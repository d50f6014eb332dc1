"""Writes patterns that ml-lex and ml-ulex both read back as the same language."""

from ...automata.charset import CharSet
from ...automata.regex import EPSILON, Alt, Chars, Concat, Regex, factors
from ...spec.writing import Binding, Notation, Piece, Writer, shortened

NOTATION = Notation(
    special=' "$()*+./;<=>?[\\^{|',
    special_in_class=" \\",
    not_in_dot=CharSet.of("\n"),
    has_empty_class=False,
    has_open_repeat=False,
    shows_letters=False,
    has_posix_classes=False,
)
_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}
# No escape protects these from ml-lex, so they can stand only inside a range or in a safe place.
_CLASS_MARKS = "-]^"


class MllexWriter(Writer):
    def chars(self, charset: CharSet, longest: int | None = None) -> str:
        inside, outside = charset & self.everything, self.everything - charset
        if len(inside) == 1:
            return super().chars(inside)
        if outside == NOTATION.not_in_dot:
            return "."
        if not outside:
            return r"(.|\n)"
        (listed, loose), (excluded, loose_excluded) = self._class(inside), self._class(outside)
        options = ([f"[{listed}]"] if listed else []) + [f'"{mark}"' for mark in loose]
        forms = [options[0] if len(options) == 1 else f"({'|'.join(options)})"] if options else []
        if not loose_excluded:
            forms.append(f"[^{excluded}]")
        return shortened(min(forms, key=len), longest)

    def character(self, code: int, special: str) -> str:
        character = chr(code)
        if " " <= character <= "~":
            return "\\" + character if character in special else character
        return _ESCAPES.get(character, f"\\{code:03}")

    def pieces(self, node: Regex) -> tuple[Binding, list[Piece]]:
        if node is EPSILON:
            return Binding.REPEATED, ["a{0}"]
        if isinstance(node, Alt):
            pieces: list[Piece] = []
            for option in node.children:
                # To ml-lex, a `(` in mid-sequence would take in the later alternatives.
                pieces += ["|", (option, Binding.SEQUENCE if self._is_plain(option) else Binding.ATOM)]
            return Binding.ALTERNATION, pieces[1:]
        binding, pieces = super().pieces(node)
        return Binding.SEQUENCE if isinstance(node, Concat) else binding, pieces

    def _is_plain(self, option: Regex) -> bool:
        """Whether it surely has no group after its start."""
        if not isinstance(option, Concat):
            return getattr(option, "most", 0) is not None or getattr(option, "least", 0) < 2
        bodies = (getattr(item, "body", item) for item in factors(option))
        return all(isinstance(body, Chars) and self.chars(body.charset)[0] != "(" for body in bodies)

    def _class(self, members: CharSet) -> tuple[str, str]:
        """What can stand between the brackets, and the characters that cannot."""
        ranges, marks = [], ""
        for first, last in members.ranges:
            while first <= last and chr(first) in _CLASS_MARKS:
                marks, first = marks + chr(first), first + 1
            while first <= last and chr(last) in _CLASS_MARKS:
                marks, last = marks + chr(last), last - 1
            ranges.append((first, last))
        listed = self.members(CharSet(ranges))
        if not listed:
            return "", marks
        return listed + "".join(mark for mark in "^-" if mark in marks), "]" if "]" in marks else ""
