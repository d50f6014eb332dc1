"""Beyond one spec: where a name or a path leads, and which other specs share an included file."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from ..dialects.decoding import UnreadableFile
from ..spec.model import Spec
from ..spec.source import Source, Span
from .cursor import Cursor
from .parser_tokens import parser_tokens
from .snapshot import Snapshot, file_key
from .symbols import Symbol, declaration, occurrence_at, occurrences

_SUFFIXES = (
    *(".l", ".ll", ".lex", ".lpp", ".lxx", ".l++", ".flex", ".jflex", ".jlex"),
    *(".lexh", ".inc", ".jflex-macro"),
)
_SKIPPED_FOLDERS = ("node_modules", "__pycache__")
_MOST_FOLDERS = 20_000


def target(cursor: Cursor, read: Callable[[str], Source]) -> Span | None:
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
    return parser_tokens(spec, read).get(cursor.word().text)


def spec_paths(folders: Iterable[str]) -> list[str]:
    """The files that may be specs or their includes. Hidden folders and links to folders are passed over."""
    found = []
    for root in folders:
        for _, (folder, subfolders, files) in zip(range(_MOST_FOLDERS), os.walk(root), strict=False):
            subfolders[:] = sorted(s for s in subfolders if s[0] != "." and s not in _SKIPPED_FOLDERS)
            found += [
                os.path.join(folder, name) for name in sorted(files) if name.lower().endswith(_SUFFIXES)
            ]
    return list(dict.fromkeys(found))


def shared_files(spec: Spec, symbol: Symbol) -> set[str]:
    """The paths of the files that name the symbol and that another spec might include."""
    sources = {occurrence.span.source for occurrence in occurrences(spec, symbol)}
    return {source.path for source in sources if spec.is_fragment or source is not spec.source}


def specs_sharing(spec: Spec, symbol: Symbol, paths: Iterable[str], snapshot: Snapshot) -> list[Spec]:
    """`spec`, and those at `paths` in which a change to the symbol would show, through any chain of them."""
    unparsed: dict[str, Source] = {}
    for path in paths:
        with suppress(UnreadableFile):
            if "%include" in (source := snapshot.read(path)).text:
                unparsed.setdefault(file_key(path), source)
    unparsed.pop(file_key(spec.source.path), None)
    found, parsed = [spec], []
    for member in found:
        shared = shared_files(member, symbol)
        for source in _take_those_naming(shared, unparsed):
            parsed.append(snapshot._replace(source=source, previous_dialect=spec.dialect.name).parse())
        keys = set(map(file_key, shared))
        found += [p for p in parsed if p not in found and any(file_key(s.path) in keys for s in p.sources)]
    return found


def _take_those_naming(paths: Iterable[str], sources: dict[str, Source]) -> list[Source]:
    """Remove and give the sources that name one of the files, or name such a source in turn."""
    taken: list[Source] = []
    names = set(map(os.path.basename, paths))
    while keys := [key for key, source in sources.items() if any(name in source.text for name in names)]:
        names = {os.path.basename(sources[key].path) for key in keys}
        taken += map(sources.pop, keys)
    return taken
