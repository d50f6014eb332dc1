"""Finds the grammar of the parser that a spec's scanner feeds."""

import os
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from ..parser_grammars import read_grammar
from ..parser_grammars.model import Grammar
from ..parser_grammars.pairing import Evidence, Pairing, are_named_alike, stem
from ..spec.model import Name, Spec
from ..spec.source import Source, UnreadableFile
from .files import read_source

_MOST_GRAMMARS = 20
_PARSER_FOLDERS = ("cup", "parser", "Parser", "parse", "grammar", "syntax", "bison", "yacc")
_SCANNER_FOLDERS = ("jflex", "jlex", "flex", "lex", "lexer", "lexical", "scanner")


class GrammarSearch(NamedTuple):
    grammar: Grammar | None = None
    """The one that fits. It need not be whole."""
    header: Name | None = None
    """The path in the spec's `#include` of that grammar's header."""
    candidates: tuple[Grammar, ...] = ()
    """Those that fit best, or all nearby if none does. Good enough for suggestions, but not for claims."""
    files: tuple[str, ...] = ()
    """A change to one of these may change the result."""
    folders: tuple[str, ...] = ()
    """So may a new file in one of these."""


class GrammarFinder:
    """Get it by `spec.cache.call(GrammarFinder)`. It reads a grammar again only if its text has changed.

    It holds only the latest text of each, where the cache would hold many versions of a large one.
    """

    def __init__(self) -> None:
        self._known: dict[str, Grammar] = {}

    def find(
        self,
        spec: Spec,
        setting: str | Literal[False] | None = None,
        read: Callable[[str], Source] = read_source,
    ) -> GrammarSearch:
        """`setting` is the grammar's path, False for no grammar, or None to look for one."""
        suffixes = spec.dialect.reference.parser_suffixes
        if setting is False or not suffixes or spec.foreign_format is not None:
            return GrammarSearch()
        pairing = Pairing(spec)
        if setting is not None:
            grammars = self._read([setting], read)
            if not grammars:
                return GrammarSearch(files=(setting,))
            return GrammarSearch(grammars[0], pairing.header(grammars[0]), tuple(grammars), files=(setting,))

        folders = tuple(dict.fromkeys(_folders_near(spec.source.path, pairing.includes)))
        beside, *elsewhere = (_files_in(folder, suffixes) for folder in folders)
        nearby = [path for paths in elsewhere for path in paths]
        named = [path for path in beside if pairing.header_named_after(path)]
        named = named or [path for path in nearby if pairing.header_named_after(path)]
        paths = named or beside or nearby
        if len(paths) > _MOST_GRAMMARS:
            paths = [path for path in paths if are_named_alike(spec.source.path, path)][:_MOST_GRAMMARS]
        grammars = self._read(paths, read)
        evidence = {grammar: pairing.evidence(grammar) for grammar in grammars}
        best = max(evidence.values(), default=Evidence.NONE)
        candidates = [grammar for grammar in grammars if evidence[grammar] is best]
        alike = [g for g in candidates if are_named_alike(spec.source.path, g.source.path)]
        search = GrammarSearch(candidates=tuple(alike or candidates), files=tuple(paths), folders=folders)
        if best is Evidence.VERY_LIKELY:
            candidates = [
                g for g in candidates if stem(g.source.path) == stem(spec.source.path)
            ] or candidates
        if best is Evidence.NONE or len(candidates) > 1:
            return search
        grammar = candidates[0]
        if best < Evidence.VERY_LIKELY and not are_named_alike(spec.source.path, grammar.source.path):
            # A grammar that cannot be read might have fitted too, and another spec may fit this one better.
            others_are_known = (
                sum(other.is_whole for other in grammars if other is not grammar) == len(paths) - 1
            )
            rivals = _specs_beside(spec)
            if best is Evidence.LIKELY:
                rivals = [path for path in rivals if are_named_alike(path, grammar.source.path)]
            if rivals or not others_are_known:
                return search
        return search._replace(grammar=grammar, header=pairing.header(grammar))

    def _read(self, paths: list[str], read: Callable[[str], Source]) -> list[Grammar]:
        previous, self._known = self._known, {}
        for path in paths:
            try:
                source = read(path)
            except UnreadableFile:
                continue
            is_same = path in previous and previous[path].source.text == source.text
            self._known[path] = previous[path] if is_same else read_grammar(source)
        return list(self._known.values())


def _folders_near(spec_path: str, includes: list[Name]) -> Iterator[str]:
    """The spec's own folder comes first."""
    folder = os.path.dirname(os.path.abspath(spec_path))
    yield folder
    for include in includes:
        if "/" in include.text and include.text.startswith("."):
            yield os.path.normpath(os.path.join(folder, os.path.dirname(include.text)))
    # `src/lexer` goes with `src/parser` or `src`, and Maven's `main/jflex/a/b` with `main/cup/a/b`.
    steps = folder.split(os.sep)
    for index in reversed(range(1, len(steps))):
        if steps[index].lower() in _SCANNER_FOLDERS:
            above, below = os.sep.join(steps[:index]) + os.sep, steps[index + 1 :]
            for name in _PARSER_FOLDERS if not below else ("cup",):
                yield os.path.join(above, name, *below)
            yield os.path.join(above, "cup") if below else os.path.dirname(folder)
            return
    yield os.path.join(os.path.dirname(folder), "cup")


def _files_in(folder: str, suffixes: tuple[str, ...]) -> list[str]:
    try:
        names = os.listdir(folder)
    except (OSError, ValueError):
        return []
    return [os.path.join(folder, name) for name in sorted(names) if name.lower().endswith(suffixes)]


def _specs_beside(spec: Spec) -> list[str]:
    path = os.path.abspath(spec.source.path)
    found = _files_in(os.path.dirname(path), (os.path.splitext(path)[1].lower() or ".l",))
    return [other for other in found if other != path]
