"""What lexls cannot see of a scanner and its parser: code between the two, and the project's headers."""

import re

from ...analysis.analysis import Analysis
from ...hosts.c_family.standard import is_standard_header
from ...parser_grammars.header import header_names
from ...parser_grammars.model import Grammar
from ...parser_grammars.pairing import includes_in, is_generated_header, is_scanner_code
from ...regexes import lazy_regex
from ..host_code import linkage_of

_FORWARDS = lazy_regex(r"\s*return\s[\w\s.:>()*-]*?(\w+)\s*\([^(){};]*\)\s*;\s*\}")


def has_filter(analysis: Analysis, grammar: Grammar) -> bool:
    """Whether other code may stand between the scanner and the parser, and add, change or drop tokens."""
    linkage = linkage_of(analysis)
    called, own = grammar.lex_function, linkage.scanning_function()
    if grammar.settings.get("api.push-pull", "pull") != "pull":
        return True
    if scan := grammar.settings.get("scan with"):
        return _forwarded_to(f"{scan}}}", 0) != own
    code = "\n".join(block.text for block in (*grammar.code, *analysis.spec.code))
    renamings = list(re.finditer(rf"#\s*define\s+(?:yylex|{called})\b(?:\([^)]*\))?([^(\n]*)", code))
    for renamed in renamings:
        called = re.findall(r"\w+", f"{called} {renamed[1].partition('/')[0]}")[-1]
    # The scanner's class has a method of this name too, which need not be the one that is called.
    for head in re.finditer(rf"(?<![\w:])(?:yylex|{called})\s*\([^(){{}};]*\)[\w\s.]*\{{", code):
        return _forwarded_to(code, head.end()) != own
    return called != own


def unseen_imports(analysis: Analysis) -> list[str]:
    """The headers and base classes that may define names for the actions, but for the grammar's own."""
    grammar, imports = analysis.grammar, linkage_of(analysis).imports()
    if grammar is None or not grammar.is_whole or grammar.format != "bison":
        return imports
    own = header_names(grammar)
    imports = [name for name in imports if not is_generated_header(name) and name not in own]
    includes = [include.text for include in includes_in(grammar.code)]
    if not any(map(is_scanner_code, includes)):
        includes = [include.text for include in includes_in([block for _, block in grammar.header_code])]
    return imports + _of_the_project(includes)


def may_hide_filter(analysis: Analysis, grammar: Grammar) -> bool:
    """A header of either side can rename the scanning function, and so make room for a wrapper."""
    headers = _of_the_project([include.text for include in includes_in(grammar.code)])
    return bool(headers or unseen_imports(analysis))


def _of_the_project(includes: list[str]) -> list[str]:
    return [
        name
        for name in includes
        if not (is_standard_header(f"<{name}>") or is_generated_header(name) or is_scanner_code(name))
    ]


def _forwarded_to(code: str, body_start: int) -> str | None:
    """The function whose result a body only hands on."""
    found = _FORWARDS.match(code, body_start, body_start + 300)
    return found[1] if found else None
