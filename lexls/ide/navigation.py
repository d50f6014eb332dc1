"""Where a name or a path leads, where a name in code is used, and which files other specs may share."""

from collections.abc import Sequence

from ..parser_grammars.model import Grammar
from ..spec.model import Spec
from ..spec.source import Span
from .code_names import name_at, references
from .cursor import Cursor
from .parser_tokens import token_at, token_references
from .symbols import Symbol, declaration, occurrence_at, occurrences


def target(cursor: Cursor, grammars: Sequence[Grammar]) -> Span | None:
    """The declaration of a name, the start of an included file, or a token in the parser's grammar."""
    spec = cursor.spec
    if occurrence := occurrence_at(cursor):
        return declaration(spec, occurrence.symbol)
    for include in spec.includes:
        if cursor.touches(include.span):
            return next((Span(source, 0, 0) for source in spec.sources if source.path == include.path), None)
    if name := name_at(cursor):
        return name.focus
    token = token_at(cursor, grammars)
    return token and token[1].token.declaration


def references_in_code(cursor: Cursor, grammars: Sequence[Grammar]) -> list[tuple[Span, bool]]:
    """Of one of the code's own names, or of a token. Each comes with whether it is a declaration."""
    if name := name_at(cursor):
        return list(references(cursor.spec, name))
    token = token_at(cursor, grammars)
    return list(token_references(cursor, token[1])) if token else []


def shared_files(spec: Spec, symbol: Symbol) -> set[str]:
    """The paths of the files that name the symbol and that another spec might include."""
    sources = {occurrence.span.source for occurrence in occurrences(spec, symbol)}
    return {source.path for source in sources if spec.is_fragment or source is not spec.source}
