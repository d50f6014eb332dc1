"""How JLex spells a pattern. It has no counts, and its quotes neither group nor take escapes."""

from ...automata.charset import CharSet
from ...automata.regex import Concat, Regex, Repeat
from ...spec.writing import Binding, Notation, Piece, Writer

NOTATION = Notation(
    special=' "$%()*+.<?[\\]^{|}',
    special_in_class='"-[\\]^{',
    not_in_dot=CharSet.of("\r\n"),
    has_empty_class=True,
    has_open_repeat=False,
    shows_letters=False,
    has_posix_classes=False,
)


class JlexWriter(Writer):
    def character(self, code: int, special: str) -> str:
        # `\^` starts a control character.
        return "\\x5e" if code == ord("^") and "^" in special else super().character(code, special)

    def pieces(self, node: Regex) -> tuple[Binding, list[Piece]]:
        if isinstance(node, Concat):
            if not node.children:
                return Binding.REPEATED, ["[]?"]
            return Binding.SEQUENCE, [(child, Binding.SEQUENCE) for child in node.children]
        if isinstance(node, Repeat) and (node.least > 1 or (node.most or 0) > 1):
            body: Piece = (node.body, Binding.ATOM)
            rest = [body, "*"] if node.most is None else [body, "?"] * (node.most - node.least)
            return Binding.SEQUENCE, [body] * node.least + rest
        return super().pieces(node)
