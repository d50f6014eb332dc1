"""`%option` lines, and the way of reading patterns that follows from them."""

import re
from typing import NamedTuple

from ...hosts.c_family.tokens import words
from ...regexes import lazy_regex
from ...spec.diagnostic import Diagnostic, Edit, Fix, Related, error
from ...spec.dialect import Unmatched
from ...spec.model import Name, Option, Spec
from ...spec.source import Span
from ...spec.wording import excerpt, nearest

_SWITCHES = """
    7bit 8bit align always-interactive array backup batch bison-bridge bison-locations c++ caseful
    case-insensitive caseless case-sensitive debug default ecs fast full input interactive lex-compat line
    main meta-ecs never-interactive perf-report pointer posix-compat read reentrant reject stack stdinit
    stdout tables-verify unistd unput verbose warn yylineno yymore yywrap
    yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes yy_scan_string
    yyalloc yyrealloc yyfree yyget_debug yyset_debug yyget_extra yyset_extra yyget_leng yyget_text
    yyget_lineno yyset_lineno yyget_in yyset_in yyget_out yyset_out yyget_lval yyset_lval
    yyget_lloc yyset_lloc yyget_column yyset_column
"""
SWITCHES = frozenset(_SWITCHES.split())
"""Options that are on or off. Each `no` in front flips one."""
VALUED = frozenset({"extra-type", "header", "header-file", "outfile", "prefix", "tables-file", "yyclass"})

# These change what actions see or do, or where the input ends, in ways that a `Spec` does not record.
_BEARING_ON_TOKENS = frozenset(
    {"array", "pointer", "lex-compat", "main", "yywrap", "yylineno", "yymore", "reject", "input", "unput"}
    | {"yyclass", "yy_push_state", "yy_pop_state", "yy_top_state"}
)
INERT_SETTINGS = ((SWITCHES | VALUED) - _BEARING_ON_TOKENS) | frozenset(
    {"%s", "%x", "%start", "%state", "%states", "%top", "%a", "%c", "%e", "%k", "%n", "%o", "%p", "%r"}
)

_UNRELEASED = frozenset(
    {"emit", "rewrite", "bufsize", "yylmax", "yydecl", "yyterminate", "pre-action", "post-action"}
    | {"user-init", "yyinput", "yyunput", "yyread", "yypanic"}
)
"""Options of flex's development version."""
_RELEASED_NAMES = {"yyinput": "input", "yyunput": "unput"}

_OPPOSITES = {
    "8bit": "7bit",
    "caseful": "caseless",
    "case-sensitive": "caseless",
    "batch": "interactive",
    "never-interactive": "interactive",
}
_SYNONYMS = {
    "case-insensitive": "caseless",
    "bison-locations": "bison-bridge",
    "always-interactive": "interactive",
}
_CONFLICTS = {
    "lex-compat": ("c++", "full", "fast", "reentrant", "bison-bridge"),
    "c++": ("fast", "reentrant", "bison-bridge"),
    "full": ("fast", "meta-ecs", "interactive"),
    "fast": ("meta-ecs", "interactive"),
}
_OPTION = lazy_regex(r'([^ \t="]+|[="])(?:[ \t]*(=)[ \t]*("[^"]*"|[^ \t]*))?')


class Mode(NamedTuple):
    """All that changes what a pattern's text means. `(?isx:` changes the first three."""

    caseless: bool = False
    dot_takes_newline: bool = False
    skips_blanks: bool = False
    alphabet_size: int = 256
    posix: bool = False
    lex_compat: bool = False
    encoding: str = "utf-8"


class Options:
    def __init__(self, caseless: bool) -> None:
        self._values = {"caseless": caseless}
        self._places: dict[str, Name] = {}

    def read(self, line: Span, problems: list[Diagnostic]) -> tuple[Name, ...]:
        """Take in what follows `%option`, and give the options as written."""
        names = []
        for match in _OPTION.finditer(line.text):
            name = Name(match[1], line.part(*match.span(1)))
            problem = self._set(name, line.part(*match.span(3)) if match[2] else None)
            if problem is not None:
                problems.append(problem)
                if not name.text[0].isalnum():
                    break
            names.append(name)
        return tuple(names)

    def mode(self, encoding: str) -> Mode:
        on = self._values.get
        small_tables = (on("full") or on("fast")) and not on("ecs")
        return Mode(
            caseless=on("caseless", False),
            alphabet_size=128 if on("7bit", small_tables) else 256,
            posix=on("posix-compat", False) or on("lex-compat", False),
            lex_compat=on("lex-compat", False),
            encoding=encoding,
        )

    def finish(self, spec: Spec) -> None:
        """Record on the spec what the options mean for it, now that its rules are known."""
        on = self._values.get
        spec.options = {key: Option(self._values[key], name.span) for key, name in self._places.items()}
        if not on("default", True):
            spec.unmatched = Unmatched.FAIL
        if on("rewrite"):
            spec.api = spec.api._replace(reject=spec.api.reject | {"yyreject"})
        if on("reject") and re.search(r'#[ \t]*include[ \t]*"', spec.source.text):
            spec.api = spec.api._replace(unknown_calls_may_reject="REJECT" not in words(spec.source.text))
        for first, others in _CONFLICTS.items():
            for second in others:
                if on(first) and on(second):
                    spec.problems.append(self._conflict(self._places[second].span, f"`{second}`", first))
        for tables in ("full", "fast"):
            if on(tables):
                for rule in spec.rules:
                    if rule.variable_split or (on("reject", True) and "REJECT" in words(rule.action.text)):
                        what = "variable trailing context" if rule.variable_split else "REJECT"
                        spec.problems.append(self._conflict(rule.pattern.span, what, tables))
                        break

    def _conflict(self, span: Span, what: str, option: str) -> Diagnostic:
        related = Related(self._places[option].span, "the option is set here")
        return error(span, f"flex refuses {what} together with `%option {option}`")._replace(
            related=(related,)
        )

    def _set(self, name: Name, value: Span | None) -> Diagnostic | None:
        word, sense = name.text.lower(), True
        while word.startswith("no"):
            word, sense = word[2:], not sense
        if word in VALUED:
            if value is None or not re.fullmatch(r'"[^"]*"', value.text):
                return error(value or name.span, f'this option needs a value in quotes: `{word}="..."`')
            return None
        if word in _UNRELEASED:
            self._values[word], self._places[word] = sense, name
            return _unreleased(name, word)
        if word not in SWITCHES:
            return _unknown(name, word)
        if value is not None:
            return error(value, f"the option `{word}` takes no value", f"`no{word}` turns it off")
        if word in ("full", "fast"):
            self._values |= {"ecs": False, "meta-ecs": False}
            sense = True
        key = _OPPOSITES.get(word) or _SYNONYMS.get(word, word)
        self._values[key] = sense != (word in _OPPOSITES)
        self._places[key] = name
        return None


def _unreleased(name: Name, word: str) -> Diagnostic:
    message = f"the option {excerpt(name.text)} is newer than flex 2.6.4, which refuses it"
    if word not in _RELEASED_NAMES:
        return error(name.span, message, "to use a newer flex, put `/* lexls: ignore[syntax-error] */` above")
    spelt = name.text[: -len(word)] + _RELEASED_NAMES[word]
    fix = Fix(f"Change to `{spelt}`", (Edit(name.span, spelt),))
    return error(name.span, message, f"`{spelt}` means the same in every version")._replace(fixes=(fix,))


def _unknown(name: Name, word: str) -> Diagnostic:
    if name.text.startswith(("/*", "//")):
        return error(name.span, "flex allows no comment on an `%option` line", "move it to a line of its own")
    if "," in word:
        return error(name.span, "options are separated by blanks, not commas")
    problem = error(name.span, f"flex 2.6.4 has no option {excerpt(name.text)}")
    guess = nearest(word, sorted(SWITCHES | VALUED))
    if guess is None:
        return problem
    spelt = name.text[: len(name.text) - len(word)] + guess
    fix = Fix(f"Change to `{spelt}`", (Edit(name.span, spelt),))
    return problem._replace(message=f"{problem.message}; did you mean `{spelt}`?", fixes=(fix,))
