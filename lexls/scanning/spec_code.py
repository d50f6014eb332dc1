"""The code of one version of a spec, sorted for a comparison: what each action runs, and the rest."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..spec.model import Rule, Spec
from ..spec.pieces import CodePiece, PieceKind
from ..spec.trees import Op
from .differences import Code

_RUN_BY_ACTIONS = (PieceKind.MACRO, PieceKind.FUNCTION)
# With these, code that no action calls can change what the scanner does next.
_CHANGING_OPS = (Op.BEGIN, Op.PUSH, Op.POP, Op.KEEP_FIRST, Op.UNREAD, Op.READ, Op.MORE, Op.SET_LINE_START)


class SpecCode:
    def __init__(self, spec: Spec) -> None:
        self.spec, self.program = spec, spec.program
        pieces = self.program.pieces()
        self.pieces = list(_whole_blocks(spec) if pieces is None else pieces)
        self.by_name: dict[str, list[CodePiece]] = {}
        for piece in self.pieces:
            for name in piece.names:
                self.by_name.setdefault(name, []).append(piece)
        self._tokens: dict[str, Code] = {}

    def tokens(self, rule: Rule) -> Code:
        """Of its action, with the spec's macros written out where there is one way to do that."""
        text = rule.code
        if text not in self._tokens:
            expanded = self.program.expanded_action(rule.index)
            self._tokens[text] = self.spec.dialect.host.normalized(text if expanded is None else expanded)
        return self._tokens[text]

    def definition(self, name: str) -> list[Code]:
        """Of a function or a macro."""
        return [piece.tokens for piece in self.by_name.get(name, ()) if piece.kind in _RUN_BY_ACTIONS]

    def reached(self, tokens: Iterable[str]) -> list[str]:
        """The defined names among the tokens, then those in their definitions, and so on."""
        found = [token for token in dict.fromkeys(tokens) if token in self.by_name]
        seen = set(found)
        for name in found:
            fresh = [other for other in self._mentions[name] if other not in seen]
            seen.update(fresh)
            found += fresh
        return found

    @cached_property
    def bearing_names(self) -> set[str]:
        """The names whose definitions bear on scanning, other than as code that only actions run."""
        in_actions = set(self.reached(token for rule in self.spec.rules for token in self.tokens(rule)))
        variables = {
            name for name in in_actions if any(p.kind is PieceKind.DECLARATION for p in self.by_name[name])
        }
        levers = variables.union(*(self.program.spellings(op) for op in _CHANGING_OPS))
        roots = [name for name in self.by_name if self._is_used_by_generator(name)]
        for piece in self.pieces:
            if piece.kind is PieceKind.OTHER:
                roots += piece.tokens
            elif piece.kind is PieceKind.FUNCTION and in_actions.isdisjoint(piece.names):
                tokens = [*piece.tokens, *self._tokens_of_macros(piece.tokens)]
                if not levers.isdisjoint(tokens):
                    roots += piece.names
        return variables.union(self.reached(roots))

    def _tokens_of_macros(self, tokens: Iterable[str]) -> list[str]:
        pieces = (piece for name in self.reached(tokens) for piece in self.by_name[name])
        return [token for piece in pieces if piece.kind is PieceKind.MACRO for token in piece.tokens]

    def _is_used_by_generator(self, name: str) -> bool:
        api = self.spec.api
        if name in api.callbacks:
            return True
        prefix = (api.internal_prefix or "").rstrip("_")
        is_macro = any(piece.kind is PieceKind.MACRO for piece in self.by_name[name])
        return is_macro and bool(prefix) and name.lower().startswith(prefix)

    @cached_property
    def _mentions(self) -> dict[str, list[str]]:
        """For each defined name, the others in its definitions. A type's many names share one list."""
        of_piece = {
            piece.span: [token for token in dict.fromkeys(piece.tokens) if token in self.by_name]
            for piece in self.pieces
        }
        return {
            name: of_piece[pieces[0].span]
            if len(pieces) == 1
            else list(dict.fromkeys(token for piece in pieces for token in of_piece[piece.span]))
            for name, pieces in self.by_name.items()
        }


def _whole_blocks(spec: Spec) -> Iterator[CodePiece]:
    for block in spec.code:
        if tokens := tuple(token for token, _ in spec.dialect.host.located_tokens(block.text)):
            yield CodePiece(kind=PieceKind.OTHER, names=(), tokens=tokens, span=block)
