"""Tell from a file's content which dialect it is, or which other tool's format.

Both dialects cut a file at `%%` lines, but put different things in each section:

    section   flex           JFlex
    first     declarations   Java
    second    rules          declarations
    third     C              rules

Each sign found in its section scores for a dialect. Only the ends of a long section are searched.
"""

import re
from typing import NamedTuple

from ..spec.source import Source

_SAMPLE = 6_000
_WEAK, _CLEAR, _STRONG = 1, 2, 4
# flex has no includes, so the suffixes of included files speak for JFlex.
_JFLEX_SUFFIX = re.compile(r"\.(?:flex|jflex[\w-]*|jlex|lexh|inc)$", re.IGNORECASE)
_SEPARATOR = re.compile(r"%%(?<![^\r\n]%%)")
_COMMENT = re.compile(r"\n[ \t]*+(?:/\*(?s:.*?)(?:\*/|\Z)|//.*)")


class Detection(NamedTuple):
    """`foreign_format` completes "this is ...", as in "an ML-Lex spec"."""

    dialect: str
    foreign_format: str | None = None


class _Sections(NamedTuple):
    """Samples, without comment lines. Every line has `\\n` before it, which is quick to search for.

    A file with no `%%` is `undivided`, and its three sections are empty.
    """

    first: str = ""
    second: str = ""
    third: str = ""
    undivided: str = ""


_JAVA = r"\n(?:package +[\w.]++;|import +(?:static +)?\w++\.[\w.*]++;)"
_JFLEX_OPTION = (
    r"\n[ \t]*+%(?:class|unicode|public|final|function|type|int|integer|line|column|char|cup|standalone"
    r"|implements|extends|include|ignorecase|caseless|byaccj|full|[78]bit|16bit|eofval|init|eof)\b"
)
_MACRO = r"\n[^\W\d]\w*+[ \t]*+=[ \t]*+[^\s=>](?![^\n]*;[ \t]*\n)"
_JFLEX_CALL = r"yy(?:begin\(|(?:text|length|state)\(\)|pushback\()|System\.(?:out|err)\."
_C = r"\n[ \t]*+#[ \t]*+(?:include[ \t]*[<\"]|define\b|ifn?def\b)"
_FLEX_CALL = (
    r"BEGIN[ (]|ECHO;|REJECT;|yy(?:lval|leng|wrap|in|terminate)\b|yytext *[,)\[]|(?<![.\w])printf *\("
)
_DEFINITION = r"\n[A-Za-z_][\w-]*+[ \t]++[\[(\"\\]"
_RULE = r"\n(?:[\"\[.\\<(^]|\{\w+\})[^\n]*[;}]"
_INDENTED_RULE = r"\n[ \t]*+(?:[\"\[\\<]|\.\s|\{\w+\})[^\n]*?[\s>]\{"

# The pattern, where to look for it, and what it is worth.
_SIGNS = {
    "flex": (
        (r"\n%(?:option\b|top\b|array\b|pointer\b)", ("first", "undivided"), 2 * _STRONG),
        (_C, ("first", "undivided"), _STRONG),
        (r"\n%(?:\{|(?!x?state)[sxSX]\w*[ \t])", ("first",), _STRONG),
        (r"\n%x?state", ("first",), _CLEAR),
        (_DEFINITION, ("first", "undivided"), _CLEAR),
        (_FLEX_CALL, ("second", "undivided"), _CLEAR),
        (_RULE, ("second",), _WEAK),
        (rf"{_C}|yywrap *\(|\n(?:int |void )?main *\(", ("third",), _CLEAR),
    ),
    "jflex": (
        (_JAVA, ("first", "undivided"), _STRONG + _WEAK),
        (_JFLEX_OPTION, ("second", "undivided"), _STRONG + _WEAK),
        (r"\n%(?:x?states?|[sx])[ \t]+\w", ("second",), _CLEAR),
        (r"\n%xstates?[ \t]+\w|\n%state[ \t]+\w", ("undivided",), _WEAK),
        (r"\n%[a-z]{3}", ("second",), _WEAK),
        # A fragment may hold macros, a `%%` and rules.
        (_MACRO, ("first", "second", "undivided"), _CLEAR),
        (r"yybegin\(", ("second", "third"), _WEAK),
        (_JFLEX_CALL, ("second", "third", "undivided"), _STRONG),
        (r"\n[ \t]*+(?:private|public|protected) [\w<]", ("first", "undivided"), _WEAK),
        (_INDENTED_RULE, ("third",), _CLEAR),
    ),
}

# Other generators. Each has a line that neither flex nor JFlex would take among its declarations.
_GENERATORS = (
    ("an ml-ulex spec", r"\n%(?:let +\w+ *=|defs *\(|name +\w+ *;)"),
    ("an ML-Lex spec", r"\n(?:%header *\(|%structure +\w|type +lexresult *=)"),
    ("a jison grammar", r"\n(?:%lex[ \t]*\n|%options +(?:flex|case-insensitive|ranges|easy_keyword))"),
    ("a GPLEX spec", r"\n%(?:namespace|using|scannertype|scanbasetype|tokentype|visibility)[ \t]+\w"),
    ("a spec for a C# scanner generator", r"\nusing +System[\w.]*;"),
)
_ML_RULE = r"\n[ \t]*+\S[^\n]{0,200}?=>\s*+\("
_ML_DECLARATION = r"\n(?:(?:fun|val|datatype|structure|exception) +\w|\w+ *=[^\n]*;[ \t]*\n)"
# One such `return` alone may be a C constant of several characters.
_QUOTED_TOKEN = r"return +'[A-Za-z_]{3,}'"
_JAVASCRIPT_ACTION = rf"(?:{_QUOTED_TOKEN}|\n\\s\+)(?s:.*?){_QUOTED_TOKEN}|this\.(?:begin|pushState)\(['\"]"

# Formats that have no `%%`.
_UNDIVIDED_FORMATS = (
    ("an ocamllex or Moscow ML lexer", r"\n[ \t]*+rule +\w[\w ']*+=\s*+(?:parse|shortest)\b"),
    ("a leex spec, for Erlang", r"\nDefinitions\.\s(?s:.*)\nRules\.\s"),
    ("an Alex spec, for Haskell", r"\n(?:%wrapper +\"|\w+ *:-[ \t]*\n)"),
    ("LLVM IR", r"\n(?:; ModuleID|target (?:triple|datalayout) =|(?:define|declare) [^\n@]*@[\w.\"$]+\()"),
    ("a manual page", r"\n(?:\.(?:TH|SH|Dd|Sh) +[\w\"]|[.']\\\"[ \n])"),
    ("Lisp", r"\n\((?:def[a-z-]*|de|setq|in-package|require|provide|load|declare|eval-when) +[^\s|)]"),
    ("Lisp", r"\A\s*+(?:;[^\n]*+\s*+)++\("),
    ("a lexc lexicon", r"\nLEXICON +Root\b"),
    ("XML or HTML", r"\A\s*+<(?:\?xml|\?php|!DOCTYPE|!doctype|html)\b"),
    ("JSON", r"\A\s*+(?:\[\s*+)?\{\s*+\"[^\"\n]*+\"\s*+:"),
    ("a script", r"\A\n#! ?/"),
)
_SPEC_LINE = re.compile(r"[\[\]{}\\|=;]|^\s*%|\w[*+]")
_SHORTEST_LIST = 3
_SHORTEST_LIST_WHILE_TYPING = 20


def detect(source: Source, previous: str | None = None) -> Detection:
    """`previous`, the answer for the text before an edit, stands unless the signs are clearly against it."""
    sections = _sections(source.text)
    flex, jflex = _score("flex", sections), _score("jflex", sections)
    if abs(flex - jflex) >= (_CLEAR if previous else _WEAK):
        dialect = "flex" if flex > jflex else "jflex"
    else:
        dialect = previous or ("jflex" if _JFLEX_SUFFIX.search(source.path) else "flex")
    foreign = _other_generator(sections)
    if foreign is None and sections.undivided:
        foreign = _other_format(sections.undivided, max(flex, jflex), previous is not None)
    return Detection(dialect, foreign)


def _sections(text: str) -> _Sections:
    first = _SEPARATOR.search(text)
    if first is None:
        return _Sections(undivided=_sample(text, 0, len(text)))
    second = _SEPARATOR.search(text, first.end())
    return _Sections(
        _sample(text, 0, first.start()),
        _sample(text, first.end(), second.start() if second else len(text)),
        _sample(text, second.end(), len(text)) if second else "",
    )


def _sample(text: str, start: int, end: int) -> str:
    pieces = [text[start:end]]
    if end - start > 2 * _SAMPLE:
        pieces = [text[start : start + _SAMPLE], text[end - _SAMPLE : end].partition("\n")[2]]
    lines = (f"\n{piece}\n".replace("\r\n", "\n").replace("\r", "\n") for piece in pieces)
    return "\n".join(_COMMENT.sub("\n", piece) for piece in lines)


def _score(dialect: str, sections: _Sections) -> int:
    return sum(
        worth
        for sign, places, worth in _SIGNS[dialect]
        if any(_has(sign, getattr(sections, place)) for place in places)
    )


def _has(sign: str, sample: str) -> bool:
    # Compiling costs more than searching, so it is left until there is something to search.
    return bool(sample) and not sample.isspace() and re.search(sign, sample) is not None


def _other_generator(sections: _Sections) -> str | None:
    declarations = sections.first + sections.second + sections.undivided
    if _has(_C, declarations) or _has(_JAVA, declarations):
        return None
    for name, sign in _GENERATORS:
        if _has(sign, declarations):
            return name
    if "=>" in sections.third and _has(_ML_RULE, sections.third) and _has(_ML_DECLARATION, declarations):
        return None if _has(_INDENTED_RULE, sections.third) else "an ML-Lex spec"
    if _has(_JAVASCRIPT_ACTION, sections.second) and not _has(rf"\n%option\b|{_C}", "".join(sections)):
        return None if sections.third.strip() else "a jison grammar"
    return None


def _other_format(sample: str, score: int, is_being_typed: bool) -> str | None:
    if _has(r"\n%(?:\{|option\b)", sample):
        return None
    for name, sign in _UNDIVIDED_FORMATS:
        if _has(sign, sample):
            return name
    lines = [line for line in sample.split("\n") if line.strip()]
    if score >= _STRONG or len(lines) < (_SHORTEST_LIST_WHILE_TYPING if is_being_typed else _SHORTEST_LIST):
        return None
    if 10 * sum(_SPEC_LINE.search(line) is not None for line in lines) <= len(lines):
        return "a word list or other plain text"
    return None
