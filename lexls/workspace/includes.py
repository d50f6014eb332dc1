"""Finds the other specs that include a file."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from ..spec.model import Spec
from ..spec.source import Source, UnreadableFile
from .files import file_key
from .snapshot import Snapshot


def specs_sharing(
    spec: Spec, shared_files: Callable[[Spec], set[str]], paths: Iterable[str], snapshot: Snapshot
) -> list[Spec]:
    """`spec`, and those at `paths` that include one of its `shared_files`, through any chain of them."""
    unparsed: dict[str, Source] = {}
    for path in paths:
        with suppress(UnreadableFile):
            unparsed.setdefault(file_key(path), snapshot.read(path))
    unparsed.pop(file_key(spec.source.path), None)
    found, parsed = [spec], []
    for member in found:
        shared = shared_files(member)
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
