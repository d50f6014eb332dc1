"""Recognises the files of other tools that share a suffix with specs. A name completes "this is ..."."""

from ..regexes import lazy_regex
from .signs import C_LINE, JAVA_LINE, STRONG, Sample, has, has_c_or_java

# Other generators. Each has a line that no dialect would take among its declarations.
_GENERATORS = (
    ("an ml-ulex spec", r"\n%(?:let +\w+ *=|defs *\(|name +\w+ *;)"),
    ("a jison grammar", r"\n(?:%lex[ \t]*\n|%options +(?:flex|case-insensitive|ranges|easy_keyword))"),
    ("a GPLEX spec", r"\n%(?:namespace|using|scannertype|scanbasetype|tokentype|visibility)[ \t]+\w"),
    ("a spec for a C# scanner generator", r"\nusing +System[\w.]*;"),
)
# One such `return` alone may be a C constant of several characters.
_QUOTED_TOKEN = r"return +'[A-Za-z_]{3,}'"
_JAVASCRIPT_ACTION = rf"(?:{_QUOTED_TOKEN}|\n\\s\+)(?s:.*?){_QUOTED_TOKEN}|this\.(?:begin|pushState)\(['\"]"

# Formats that have no `%%`.
_UNDIVIDED_FORMATS = (
    ("a Moscow ML lexer", r"\n[ \t]*+rule +\w[\w ']*+=\s*+(?:parse|shortest)\b"),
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
# Lisp that defines nothing near its start is still little but lists and comments.
_LISP_LINE = lazy_regex(r"\(+[\w*+<>=/!?:&%$.-]+(?:\s|\)|$)|;|#\||#!|[ \t]+\S|\)")
_C_LINE = (
    r"\n(?:[\w:<>]++[ \t*&]++){0,5}[\w:~]++[ \t]*+\([^;{}]{0,300}\)\s*+\{"
    r"|\n(?:static|extern|typedef|struct|const|int|char|void|unsigned)\b[^\n]*;"
    r"|\n#[ \t]*+(?:define|ifndef)[ \t]+\w"
)
_SPEC_START = r"\n(?:%\w|[\"\[<][^\n]*\s\{|\{\w+\}|[A-Za-z_][\w-]*+[ \t]++\[[^\n;]*\n)"
_SPEC_LINE = lazy_regex(r"[\[\]{}\\|=;]|^\s*%|\w[*+]")
_SHORTEST_LIST = 3
_SHORTEST_LIST_WHILE_TYPING = 20


def other_generator(sample: Sample) -> str | None:
    if has_c_or_java(sample):
        return None
    for name, sign in _GENERATORS:
        if has(sign, sample.declarations):
            return name
    if has(_JAVASCRIPT_ACTION, sample.second) and not has(rf"\n%option\b|{C_LINE}", sample.declarations):
        return None if sample.third.strip() else "a jison grammar"
    return None


def other_format(sample: Sample, score: int, is_being_typed: bool) -> str | None:
    """For a file of which no dialect is sure. `score` is the best that one has."""
    text = sample.undivided
    if not text or has(r"\n%(?:\{|option\b)", text):
        return None
    for name, sign in _UNDIVIDED_FORMATS:
        if has(sign, text):
            return name
    lines = [line for line in text.split("\n") if line.strip()]
    if has(_C_LINE, text) and not has(JAVA_LINE, text) and not has(_SPEC_START, text):
        return "C code with no rules"
    if has(r"\n\([\w*-]+\s", text) and all(map(_LISP_LINE.match, lines)) and not has(_SPEC_START, text):
        return "Lisp"
    if score >= STRONG or len(lines) < (_SHORTEST_LIST_WHILE_TYPING if is_being_typed else _SHORTEST_LIST):
        return None
    if 10 * sum(_SPEC_LINE.search(line) is not None for line in lines) <= len(lines):
        return "a word list or other plain text"
    return None
