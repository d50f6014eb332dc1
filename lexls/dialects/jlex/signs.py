"""How to tell a JLex spec from a JFlex one, which has the same sections and nearly all of its syntax."""

import re
from collections.abc import Callable

from ...spec.model import Spec
from ..signs import Sample, Signs, has
from ..slips import error_count

DIRECTIVES = (
    *("%{", "%init{", "%initthrow{", "%eof{", "%eofval{", "%eofthrow{", "%yylexthrow{"),
    *("%state", "%char", "%line", "%class", "%function", "%type", "%implements", "%public", "%cup"),
    *("%integer", "%intwrap", "%yyeof", "%notunix", "%full", "%unicode", "%ignorecase"),
)

_JFLEX_PATTERN = r"<<EOF>>|\[:[a-z]++:\]|\\[pPu]\{|\\[dswR]|&&[\[\w]|--\["
# Each is refused by JLex, or by javac after it. One or two are a habit; more mean that JFlex is in use.
_JFLEX_HABITS = (
    r"\n%column\b",
    r"\n%(?:xstates?|[sx])\s",
    r"\n%(?:int|standalone|final|extends|include|caseless|byaccj|debug|eofclose|throws|[78]bit|16bit)\s",
    r"<<EOF>>",
    r"\n[ \t]*+<[\w, ]++>[ \t]*+\{[ \t]*+\n",
    r"\n\w++[ \t]*+=[^\n]*(?:\S \|\s|\[:[a-z]++:\]|\\p\{)",
    r"\byy(?:column\b|pushback\(|state\(|charat\()",
)
_MOST_HABITS = 2
# The fields of a scanner that JLex generates. JFlex's start with `zz`.
_JLEX_FIELD = r"yy_(?:lexical_state|buffer|reader|at_bol|eof_done)"


def _is_sure(sample: Sample) -> bool:
    if not sample.path.lower().endswith(".jlex"):
        return False
    return sum(has(habit, sample.second + sample.third) for habit in _JFLEX_HABITS) <= _MOST_HABITS


def _reconsider(as_jflex: Spec, read_as_jlex: Callable[[], Spec]) -> Spec:
    """The file is JLex's if it plainly is, or if that explains what JFlex would refuse."""
    path, errors = as_jflex.source.path.lower(), error_count(as_jflex)
    if not _has_only_what_jlex_has(as_jflex):
        return as_jflex
    is_plain = (
        path.endswith(".jlex")
        or has(_JLEX_FIELD, as_jflex.source.text)
        or any(rule.pattern.span.text in ("!=", "!==") for rule in as_jflex.rules)
    )
    if not is_plain and (not errors or path.endswith((".flex", ".jflex"))):
        return as_jflex
    as_jlex = read_as_jlex()
    return as_jlex if error_count(as_jlex) < errors + is_plain else as_jflex


def _has_only_what_jlex_has(spec: Spec) -> bool:
    return (
        bool(spec.separators)
        and not spec.scopes
        and all(problem.code != "limit-exceeded" for problem in spec.problems)
        and all(directive.name.text in DIRECTIVES for directive in spec.directives)
        and not any(rule.shares_action for rule in spec.rules)
        and not any(re.search(_JFLEX_PATTERN, pattern.span.text) for pattern in spec.patterns())
    )


SIGNS = Signs(is_sure=_is_sure, passes_for="jflex", reconsider=_reconsider)
