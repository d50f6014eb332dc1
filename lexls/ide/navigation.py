"""Beyond one spec: where a name or a path leads, and which files other specs may share."""

from collections.abc import Mapping

from ..spec.model import Spec
from ..spec.source import Span
from .cursor import Cursor
from .symbols import Symbol, declaration, occurrence_at, occurrences


def target(cursor: Cursor, parser_tokens: Mapping[str, Span]) -> Span | None:
    """The declaration of a name, the start of an included file, or a token in the parser's grammar."""
    spec = cursor.spec
    if occurrence := occurrence_at(cursor):
        return declaration(spec, occurrence.symbol)
    for include in spec.includes:
        if cursor.touches(include.span):
            return next((Span(source, 0, 0) for source in spec.sources if source.path == include.path), None)
    block = cursor.code()
    if block is None or cursor.is_in_prose(block):
        return None
    return parser_tokens.get(cursor.word().text)


def shared_files(spec: Spec, symbol: Symbol) -> set[str]:
    """The paths of the files that name the symbol and that another spec might include."""
    sources = {occurrence.span.source for occurrence in occurrences(spec, symbol)}
    return {source.path for source in sources if spec.is_fragment or source is not spec.source}
