"""How a file starts: with Java, as a spec does, or as a fragment that is meant for `%include`."""

from typing import NamedTuple

from ...regexes import lazy_regex
from ...spec.source import Source
from ..slips import Slip
from .extents import REST_OF_LINE, SPACES, skip
from .notation import BLANK, IDENTIFIER, SPACE, comment_end

INCLUDE = lazy_regex(rf"%include(?={BLANK}|[\r\n]|\Z)")
_SEPARATOR = lazy_regex(r"%%(?<![^\r\n]%%)")
_DECLARATION = lazy_regex(rf"%[a-z0-9{{]|(?>{IDENTIFIER}){SPACE}*+=")
_DIRECTIVE_LINE = lazy_regex(r"%(?<![^\r\n]%)(?:class|unicode|public|type|int|cup|line|x?state|\{)")
_JAVA = lazy_regex(r"(?:package|import|public|final|class)\s|@\w")
_SPEC_SUFFIXES = (".flex", ".jflex", ".lex", ".jlex", ".l")


class Opening(NamedTuple):
    java_end: int
    """Where the first `%%` is, or should be."""
    last_separator: int
    """Where the last is, or -1."""
    is_fragment: bool = False
    is_in_rules: bool = False


def find_opening(source: Source, slip: Slip | None) -> Opening:
    text = source.text
    separators = [found.start() for found in _SEPARATOR.finditer(text)]
    if slip is not None and slip.mark == "%%":
        separators = sorted([*separators, slip.start])
    if len(separators) > 1:
        return Opening(separators[0], separators[-1])
    is_named_as_spec = source.path.lower().endswith(_SPEC_SUFFIXES)
    first = _first_item(text)
    declares = _DECLARATION.match(text, first) is not None
    if not separators:
        if _JAVA.match(text, first) or (is_named_as_spec and first == len(text) and "%include" not in text):
            return Opening(len(text), -1)
        return Opening(0, -1, is_fragment=True, is_in_rules=not declares and first < len(text))
    # A fragment may hold the last declarations, the `%%` and rules.
    (only,) = separators
    if declares and not is_named_as_spec:
        return Opening(0, only, is_fragment=True)
    directive = _DIRECTIVE_LINE.search(text, 0, only)
    return Opening(first if declares else directive.start() if directive else only, only)


def _first_item(text: str) -> int:
    """Past the comments and the includes, which may start either section."""
    at = 0
    while True:
        at = skip(SPACES, text, at)
        if text.startswith("/*", at):
            at = comment_end(text, at) or len(text)
        elif text.startswith(("//", "%include"), at):
            at = skip(REST_OF_LINE, text, at)
        else:
            return at
