"""The front end for JFlex specs, and for those of its forerunner JLex. Private.

`reader` cuts the file into a draft whose patterns are still text. `linking` then has each pattern parsed
(`lexemes`, `patterns`) with the macros that it uses, and gives each rule its states.
"""

from ...spec.model import Spec
from ...spec.source import Source, Span
from .. import ParseOptions
from . import jlex
from .atoms import Mode
from .cursor import Draft, RuleDraft
from .linking import link
from .reader import read_draft
from .traits import DIALECT

__all__ = ["DIALECT", "parse", "parse_pattern"]


def parse(source: Source, options: ParseOptions) -> Spec:
    """The file is read as JLex's only if it plainly is, or if that explains errors that JFlex would see."""
    spec = link(read_draft(source, options.read, is_jlex=False))
    if not jlex.may_be_jlex(spec):
        return spec
    errors, is_plain = jlex.error_count(spec), jlex.is_plainly_jlex(spec)
    if not is_plain and (not errors or source.path.lower().endswith((".flex", ".jflex"))):
        return spec
    as_jlex = link(read_draft(source, options.read, is_jlex=True))
    return as_jlex if jlex.error_count(as_jlex) < errors + is_plain else spec


def parse_pattern(pattern: str, options: ParseOptions) -> Spec:
    source = Source("<pattern>", pattern)
    mode = Mode(caseless=options.caseless)
    draft = Draft(Spec(source, DIALECT, mode.alphabet_size), mode)
    whole = Span(source, 0, len(pattern))
    draft.rules.append(RuleDraft(whole, whole, whole._replace(start=whole.end), None, None))
    return link(draft)
