"""Whether a spec and a grammar belong together, judged by their names and their text."""

import os
import re
from enum import IntEnum
from functools import cached_property
from itertools import chain

from ..regexes import lazy_regex
from ..spec.model import Name, Spec
from ..spec.source import Span
from .header import header_names
from .model import Grammar

_INCLUDE = lazy_regex(r'\n[ \t]*+#[ \t]*include[ \t]*["<]([^">\r\n]+)')
_HEADER = lazy_regex(r"(.+?)(?:[._-](?:tab|yy?|yacc|gen|generated))*\.(?:h|hh|hpp|hxx|h\+\+)", re.IGNORECASE)
_YACC_HEADER = lazy_regex(r"y[._]?tab\.\w+", re.IGNORECASE)
_SCANNER_CODE = lazy_regex(r"(.+?)(?:[._-]?(?:yy|lex))*\.(?:c|cc|cpp|cxx)", re.IGNORECASE)
_ROLE = lazy_regex(
    r"f?lex(?:er|or|ical|ico|ique)?|scan(?:ner)?|tok(?:ens?|enizer)|pars(?:er|e)|gram(?:mar)?|yacc|bison|syntax|[\W_]"
)
_RETURNED = lazy_regex(r"return\b(?<!\wreturn)[^;\n]{0,80}?\b(?:make_(\w+)|(?=\w*[A-Z])(\w++)(?!\s*[(.:]))")
_DEFINED = lazy_regex(r"#[ \t]*define[ \t]+(\w+)[ \t]+\d|\benum\b[^;{}]*\{([^{}]*)\}")
_MANY_TOKENS = 12


class Evidence(IntEnum):
    """The greater, the surer."""

    NONE = 0
    USUAL_FILES = 1
    """One includes the other's output under the default name: `y.tab.h` or `lex.yy.c`."""
    LIKELY = 2
    """They share their tokens, or have the usual files and are named alike."""
    VERY_LIKELY = 3
    """They share their tokens and are named alike."""
    INCLUDED = 4
    """The spec includes this grammar's header."""


def stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0].lower()


def are_named_alike(spec_path: str, grammar_path: str) -> bool:
    """As `calc.l` and `calc.y` are, or `hex_lexer.l` and `hex_grammar.y`."""
    return _ROLE.sub("", stem(spec_path)) == _ROLE.sub("", stem(grammar_path))


def is_generated_header(include: str) -> bool:
    """Whether only a parser generator would give a header this name."""
    name = os.path.basename(include)
    return ".tab." in name or _YACC_HEADER.fullmatch(name) is not None


def is_scanner_code(include: str) -> bool:
    """Whether it names a file of C, as a grammar does that includes the whole scanner."""
    return _SCANNER_CODE.fullmatch(os.path.basename(include)) is not None


def includes_in(blocks: list[Span]) -> list[Name]:
    """The paths after `#include`."""
    return [
        Name(found[1], block.part(found.start(1) - 1, found.end(1) - 1))
        for block in blocks
        for found in _INCLUDE.finditer("\n" + block.text)
    ]


class Pairing:
    """What one spec says of its parser."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.includes = includes_in(spec.code)

    def header_named_after(self, grammar_path: str) -> Name | None:
        """The include that names `parse.tab.h`, `parse.hpp` or the like, for `parse.y`."""
        for include in self.includes:
            name = os.path.basename(include.text).lower()
            header = _HEADER.fullmatch(name)
            if header and stem(grammar_path) in (header[1], stem(name)):
                return include
        return None

    def header(self, grammar: Grammar) -> Name | None:
        """The include that stands for the header of a grammar that is known to be the spec's."""
        return self._own_header(grammar) or self._yacc_header

    def evidence(self, grammar: Grammar) -> Evidence:
        path = grammar.source.path
        if grammar.format == "cup" and not re.search(r"(?<![a-z])cup", self.spec.source.text):
            return Evidence.NONE
        scanners = {
            found[1].lower()
            for include in includes_in(grammar.code)
            if (found := _SCANNER_CODE.fullmatch(os.path.basename(include.text)))
        }
        header = self._own_header(grammar)
        # `calc.h` beside `calc.y` may as well be written by hand, and be included by other specs too.
        if header and (".tab." in header.text or self._names_many_tokens(grammar)):
            return Evidence.INCLUDED
        is_alike = are_named_alike(self.spec.source.path, path)
        if any(".tab." in include.text for include in self.includes) and not (self._yacc_header or is_alike):
            return Evidence.NONE  # It names another grammar.
        if self._returns_tokens(grammar) and self._names_many_tokens(grammar):
            return Evidence.VERY_LIKELY if is_alike else Evidence.LIKELY
        if (header and is_alike) or self._yacc_header or scanners & {"lex", stem(self.spec.source.path)}:
            return Evidence.LIKELY if is_alike else Evidence.USUAL_FILES
        return Evidence.NONE

    def _own_header(self, grammar: Grammar) -> Name | None:
        names = header_names(grammar)
        named = (include for include in self.includes if os.path.basename(include.text) in names)
        return next(named, None) or self.header_named_after(grammar.source.path)

    @cached_property
    def _yacc_header(self) -> Name | None:
        return next((i for i in self.includes if _YACC_HEADER.fullmatch(os.path.basename(i.text))), None)

    @cached_property
    def _words(self) -> set[str]:
        text = "\n".join(source.text for source in self.spec.sources)
        return set(re.findall(r"\w+", text.replace("make_", "")))

    @cached_property
    def _returned_names(self) -> set[str]:
        found = chain.from_iterable(self.spec.cache.each(_RETURNED.findall, self.spec.action_texts))
        return {made or plain for made, plain in found}

    def _names_many_tokens(self, grammar: Grammar) -> bool:
        # A macro may paste a prefix to the name that the spec spells.
        named = sum(
            not self._words.isdisjoint((constant, token.name, token.name.partition("_")[2]))
            for constant, token in grammar.constants.items()
        )
        # A table of keywords in another file may hold most of a large grammar's tokens.
        return named >= min(len(grammar.constants) / 2, _MANY_TOKENS)

    def _returns_tokens(self, grammar: Grammar) -> bool:
        """Whether the names that the spec returns are mostly the grammar's, and not its own."""
        returned = self._returned_names
        declared = {name for name in returned if name in grammar.constants or name in grammar.tokens}
        if not declared or 2 * len(declared) < len(returned):
            return False
        definitions = (
            found[1] or found[2] for block in self.spec.code for found in _DEFINED.finditer(block.text)
        )
        return declared.isdisjoint(re.findall(r"\w+", " ".join(definitions)))
