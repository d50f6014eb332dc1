"""What may stand at a cursor in an ocamllex spec."""

import re

from ...regexes import lazy_regex
from ...spec.reference import Expected, Glossary, Slot, Typed

_NAME = r"[\w']*"
_LITERAL = lazy_regex(r""""(?:[^"\\]|\\.)*+"|(?<![\w'])'(?:[^\\]|\\[^'][0-9A-Fa-f]*+|\\')'""")
_IN_LITERAL_OR_CLASS = lazy_regex(r""""|(?<![\w'])'|\[[^\]]*+\Z""")
_NAMES_SOMETHING = lazy_regex(rf"\b(?:(?:let|as)\s+{_NAME}|(?:rule|and)\s[^=]*)\Z")
_BEFORE_POLICY = lazy_regex(r"\b(?:rule|and)\s[^=]*=\s*\w*\Z")
_LOOK_BACK = 1_000


def slots(keywords: Glossary, pattern_words: Glossary, typed: Typed) -> list[Slot]:
    def only(*words: str) -> Slot:
        return Slot(Expected.KEYWORD, {word: keywords[word] for word in words}, syntax=_NAME)

    if typed.code is not None:
        return [Slot(Expected.CODE)]
    line = _LITERAL.sub("()", typed.before[-_LOOK_BACK:])
    if _IN_LITERAL_OR_CLASS.search(line) or _NAMES_SOMETHING.search(line):
        return []
    if _BEFORE_POLICY.search(line):
        return [only("parse", "shortest")]
    in_pattern = [
        Slot(Expected.DEFINITION, syntax=_NAME),
        Slot(Expected.KEYWORD, pattern_words, syntax=_NAME),
    ]
    if not re.fullmatch(r"\s*\w*", line):
        # A bracket or a comma asks for completion elsewhere. Here only a word does.
        return [] if line.endswith(("(", ".", ",", ":", "<", "%", "{")) else in_pattern
    if typed.section == "rules":
        return [only("and"), *([] if typed.after.strip() else [Slot(Expected.RULE)]), *in_pattern]
    return [only("let", "rule", "and", "refill"), *in_pattern]
