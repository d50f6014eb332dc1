"""How clangd is to read a spec's code: the language, the flags, and the headers that are not built yet.

This reads many files, so it runs in the worker.
"""

import hashlib
import os
import re
from copy import copy
from typing import NamedTuple

from ...dialects import front_end_named
from ...parser_grammars.header import Header, header_names, header_of
from ...parser_grammars.model import Grammar
from ...parser_grammars.pairing import includes_in
from ...spec.code_view import CodeTraits, ViewOptions
from ...spec.model import Spec
from ...workspace import user_cache
from ...workspace.c_headers import Headers, facts_of, headers_of, likely_folders
from ...workspace.compile_flags import build_flags, harmless_flags, include_folders
from ...workspace.files import file_stamp
from ...workspace.generated import name_likeness, read_generated
from ...workspace.grammars import GrammarSearch
from ..jobs import Analysed

_PARSER_HEADER = "lexls-parser.h"
_HEADER_SUFFIXES = (".h", ".hh", ".hpp", ".hxx", ".h++")
_CPP_SUFFIXES = (".ll", ".lpp", ".lxx", ".l++", ".yy", ".ypp", ".yxx", ".y++", ".cc", ".cpp", ".cxx", ".c++")
_PARSER_WORD = re.compile(r"[._]tab\.|^ytab\.|pars|gram", re.IGNORECASE)
# clang 16 made errors of these. gcc 13 only warns, and much lex code is older than either.
_OLD_C = (
    "implicit-function-declaration",
    "implicit-int",
    "int-conversion",
    "incompatible-pointer-types",
    "incompatible-function-pointer-types",
    "return-type",
    "return-mismatch",
)
_OLD_CPP = ("register", "c++11-narrowing", "reserved-user-defined-literal", "dynamic-exception-spec")


class CodeSettings(NamedTuple):
    """What the user has chosen."""

    language: str | None = None
    flags: tuple[str, ...] = ()


class Compilation(NamedTuple):
    flags: tuple[str, ...]
    private_names: frozenset[str]
    """What the scaffolding declares and an author has no use for."""
    view_options: ViewOptions
    flags_origin: str | None
    """The file of the build that gave the flags."""
    own_folder: str
    """Holds the headers that lexls has written."""
    parser_header: Header | None
    parser_header_paths: frozenset[str]
    stamps: dict[str, tuple[int, int] | None]
    """The files, there or not, that all this rests on."""


def prepare(
    analysed: Analysed, settings: CodeSettings, roots: tuple[str, ...], cache_folder: str
) -> Compilation | str:
    """A job. Gives the reason if it fails."""
    spec = analysed.analysis.spec
    viewer = front_end_named(spec.dialect.name).code_viewer()
    assert viewer is not None
    try:
        return compilation_of(spec, viewer.traits(spec), analysed.grammars, settings, roots, cache_folder)
    except OSError as failure:
        return f"headers for clangd cannot be written to {cache_folder}: {failure.strerror or failure}"


def compilation_of(
    spec: Spec,
    traits: CodeTraits,
    search: GrammarSearch,
    settings: CodeSettings,
    roots: tuple[str, ...],
    cache_folder: str,
) -> Compilation:
    """Raises `OSError` if the headers cannot be written."""
    path, folder = spec.source.path, os.path.dirname(spec.source.path)
    grammar = _grammar_for(spec, search)
    build = build_flags(path, roots, traits.output_name)
    root = next((root for root in roots if path.startswith(os.path.join(root, ""))), folder)
    flags = (*harmless_flags(settings.flags, root), *build.flags)
    homes = list(dict.fromkeys([folder, *([os.path.dirname(grammar.source.path)] if grammar else [])]))
    guessed = [] if build.origin else likely_folders(path, roots)

    parser_header = grammar and header_of(grammar)
    prelude = _code_above_scanner(grammar, spec, traits) if grammar and parser_header else ""
    code = "\n".join([prelude, *(block.text for block in spec.code)])
    parser_code = parser_header.text if parser_header else ""
    search_path = [*include_folders(flags), *homes, *guessed]
    headers = headers_of(f"{code}\n{parser_code}", folder, search_path)

    written, redirects = dict(traits.headers), {}
    if traits.header_name:
        unbuilt = [name for name in headers.missing if os.path.basename(name) == traits.header_name]
        written |= dict.fromkeys(filter(_stays_inside, unbuilt), "")
    parser_names = []
    if grammar and parser_header:
        missing = [name for name in headers.missing if name not in written]
        unbuilt = _parser_includes(missing, grammar)
        if (
            not unbuilt
            and search.grammar
            and not any(f.is_from_parser_generator for f in headers.facts.values())
        ):
            unbuilt = [
                name for name in missing if name.endswith(_HEADER_SUFFIXES) and _PARSER_WORD.search(name)
            ][:1]
        parser_names = [_PARSER_HEADER, *filter(_stays_inside, unbuilt)]
        written |= dict.fromkeys(parser_names, parser_header.text)
        replaced = [*(name for name in unbuilt if name not in written), *_stale_includes(headers, grammar)]
        redirects = dict.fromkeys(replaced, _PARSER_HEADER)
    digest = hashlib.sha256(path.encode("utf-8", "replace")).hexdigest()[:16]
    own_folder = os.path.join(cache_folder, "include", digest)
    user_cache.store_only(own_folder, written)

    is_cpp = settings.language == "c++" if settings.language else traits.needs_cpp or build.is_cpp
    if is_cpp is None:
        is_cpp = _looks_like_cpp(spec, traits, grammar, headers)
    # Last of all, so that a project's `string.h` hides no system header and a built header hides ours.
    for place in dict.fromkeys([*homes, *guessed, own_folder]):
        flags += ("-iquote", place, "-idirafter", place) if place in homes else ("-idirafter", place)
    watched = [*build.looked_at, *headers.found.values(), *headers.missing.values()]
    watched += [os.path.join(own_folder, name) for name in written]
    return Compilation(
        flags=_with_language(flags, is_cpp),
        private_names=traits.private_names,
        view_options=ViewOptions(is_cpp=is_cpp, prelude=prelude, redirects=redirects),
        flags_origin=build.origin,
        own_folder=own_folder,
        parser_header=parser_header or None,
        parser_header_paths=frozenset(os.path.join(own_folder, name) for name in parser_names),
        stamps={path: file_stamp(path) for path in watched},
    )


def _grammar_for(spec: Spec, search: GrammarSearch) -> Grammar | None:
    """A likely grammar's header is of more use than none."""
    words = set(re.findall(r"\w+", spec.source.text))
    sharing = [grammar for grammar in search.candidates if not words.isdisjoint(grammar.constants)]
    grammar = search.grammar or max(
        sharing, key=lambda each: len(words & each.constants.keys()), default=None
    )
    if grammar is None or grammar.settings.keys() & {"api.prefix", "%name-prefix"}:
        return grammar
    # A build may give the prefix on bison's command line, and then only the spec's use of it tells.
    prefixes = {word[:-4] for word in words if word.endswith(("lval", "lloc")) and not word.endswith("alloc")}
    prefix = next(
        (each for each in sorted(prefixes - {"yy"}) if f'prefix="{each}"' in spec.source.text), None
    )
    if prefix:
        grammar = copy(grammar)
        grammar.settings = {**grammar.settings, "%name-prefix": prefix}
    return grammar


def _with_language(flags: tuple[str, ...], is_cpp: bool) -> tuple[str, ...]:
    fitting = [flag for flag in flags if not flag.startswith("-std=") or ("++" in flag) == is_cpp]
    return (
        *(("-x", "c++", "-std=gnu++17") if is_cpp else ("-x", "c", "-std=gnu17")),
        "-ferror-limit=0",
        "-Wno-unknown-warning-option",
        *(f"-Wno-error={warning}" for warning in (_OLD_CPP if is_cpp else _OLD_C)),
        *fitting,
    )


def _looks_like_cpp(spec: Spec, traits: CodeTraits, grammar: Grammar | None, headers: Headers) -> bool:
    names = [spec.source.path, traits.output_name or "", grammar.source.path if grammar else ""]
    blocks = [*spec.code, *(rule.action for rule in spec.rules), *(grammar.code if grammar else ())]
    return (
        any(name.lower().endswith(_CPP_SUFFIXES) for name in names)
        or (grammar is not None and grammar.language == "c++")
        or any(facts.is_cpp for facts in headers.facts.values())
        or facts_of("\n".join(block.text for block in blocks)).is_cpp
    )


def _parser_includes(names: list[str], grammar: Grammar) -> list[str]:
    """Of the headers that are not there, those that a build would make from the grammar."""
    stem, own_names = os.path.basename(grammar.source.path).split(".")[0].lower(), header_names(grammar)
    names = [name for name in names if name.endswith(_HEADER_SUFFIXES)]
    bare = {name: os.path.basename(name) for name in names}
    named = [
        name
        for name in names
        if bare[name] in own_names or bare[name].lower().split(".")[0] in (stem, "y", "ytab", "y_tab")
    ]
    if grammar.language == "c++":
        named += [name for name in names if bare[name] in ("location.hh", "position.hh", "stack.hh")]
    return named or [name for name in names if _PARSER_WORD.search(bare[name]) and stem in bare[name].lower()]


def _stale_includes(headers: Headers, grammar: Grammar) -> list[str]:
    """A header that was built before the grammar last changed lacks the new tokens."""
    built = [name for name, path in headers.found.items() if headers.facts[path].is_from_parser_generator]
    # Only the spec's own `#include` can be led elsewhere, and the two headers would clash.
    by_others = {os.path.basename(name) for facts in headers.facts.values() for name, _ in facts.includes}
    stale = []
    for name in _parser_includes(
        [name for name in built if os.path.basename(name) not in by_others], grammar
    ):
        words = set(re.findall(r"\w+", read_generated(headers.found[name])))
        is_older = (file_stamp(headers.found[name]) or (0,)) < (file_stamp(grammar.source.path) or (0,))
        if is_older or not words.issuperset([*grammar.constants, *grammar.members]):
            stale.append(name)
    return stale


def _code_above_scanner(grammar: Grammar, spec: Spec, traits: CodeTraits) -> str:
    """A grammar may `#include` the whole scanner, whose code then sees all that comes before."""
    for include in includes_in(grammar.code):
        is_code = include.text.endswith((".c", *_CPP_SUFFIXES))
        if is_code and name_likeness(include.text, spec.source.path, traits.output_name) > 1:
            end = include.span.source.line_span(include.span.line).start
            in_header = {block for _, block in grammar.header_code}
            blocks = [block for block in grammar.code if block.start <= end and block not in in_header]
            *before, last = [block._replace(end=min(block.end, end)).text for block in blocks] or [""]
            is_below_rules = any(production.left_span.start < end for production in grammar.productions[:1])
            return "\n".join([*before, f"#include <{_PARSER_HEADER}>" if is_below_rules else "", last])
    return ""


def _stays_inside(name: str) -> bool:
    """Whether a file of this name can be written without leaving its folder."""
    return re.fullmatch(r"(?:\./)?(?:\w[\w.+-]*/)*\w[\w.+-]*", name) is not None
