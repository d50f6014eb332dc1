"""What may stand at a cursor, in the dialects that have lex's syntax: `%` lines, `<...>` and `{NAME}`."""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from ..regexes import lazy_regex
from ..spec.pattern import TokenKind
from ..spec.reference import Expected, Glossary, Slot, Typed

_PREFIX = r"\s*(?:<[^<>]*>\s*)?"
_OPEN_PREFIX = lazy_regex(r"\s*<(?:\s*[\w'-]+\s*,)*\s*[\w'-]*")
_RULE_START = lazy_regex(rf"{_PREFIX}[a-z]*")
_RULE_THAT_OPENS_A_NAME = lazy_regex(rf"{_PREFIX}\{{[\w-]*")
_OPEN_END_OF_INPUT = lazy_regex(rf"{_PREFIX}<<\w*")
_OPEN_DIRECTIVE = lazy_regex(r"(?:^|\s)%[\w-]*\Z")
_OPENING_IN_PATTERN = lazy_regex(r"(\\[pP]\{|\[:\^?|\{ *)[\w-]*\Z")
_LOOK_BACK = 200
_DEFINITION = Slot(Expected.DEFINITION, closer="}")
_NONE: Mapping[str, Any] = MappingProxyType({})


class LexSlots(NamedTuple):
    """Its `at` serves as `Reference.slots`."""

    directives: Glossary
    arguments: Mapping[str, Glossary] = _NONE
    named_classes: Glossary = _NONE
    bare_named_classes: bool = False
    properties: Glossary = _NONE
    has_eof_rules: bool = False
    names_in_classes: bool = False
    """A definition may be used between brackets."""
    blank_ends_pattern: bool = False
    """If not, a `{` after a blank may open a name as well as an action."""

    def at(self, typed: Typed) -> list[Slot]:
        line = typed.before
        # Until its brace is closed, a name that starts a rule reads as code.
        opens_name = typed.section != "code" and _RULE_THAT_OPENS_A_NAME.fullmatch(line) is not None
        if typed.code is not None and not (opens_name and typed.starts_on_line):
            may_be_name = not self.blank_ends_pattern and re.fullmatch(r"\{\w+", typed.code)
            return [Slot(Expected.CODE), *([_DEFINITION] if may_be_name else [])]
        if line.lstrip().startswith("%") and (typed.in_directive or typed.section != "rules"):
            return self._in_directive(line.lstrip())
        if typed.section == "rules":
            if _OPEN_PREFIX.fullmatch(line):
                return [Slot(Expected.CONDITION)]
            if opens_name:
                return [_DEFINITION]
            if self.has_eof_rules and _OPEN_END_OF_INPUT.fullmatch(line):
                return [Slot(Expected.KEYWORD, {"EOF": "The end of the input."}, closer=">>")]
            if _RULE_START.fullmatch(line) and not typed.after.strip():
                return [Slot(Expected.RULE)]
        elif typed.section == "code" or (typed.pattern is None and not re.match(r"\s*[\w'-]+[\s=]", line)):
            return []
        return self._in_pattern(typed)

    def _in_directive(self, line: str) -> list[Slot]:
        if _OPEN_DIRECTIVE.search(line[-_LOOK_BACK:]):
            return [Slot(Expected.KEYWORD, self.directives, syntax=r"%[\w-]*")]
        if line.count('"') % 2 or line.endswith("="):
            return []
        return [Slot(Expected.KEYWORD, self.arguments.get(line.split()[0].lower(), {}), syntax=r"[\w+-]*")]

    def _in_pattern(self, typed: Typed) -> list[Slot]:
        before = "".join(typed.before.split()[-1:]) if typed.pattern is None else typed.pattern
        opening = _OPENING_IN_PATTERN.search(before[-_LOOK_BACK:])
        if opening is None:
            return []
        context = _kind_of_next(typed, before[: len(before) - len(opening[0])])
        if context not in (TokenKind.TEXT, TokenKind.CLASS):
            return []
        in_class, mark = context is TokenKind.CLASS, opening[1]
        if mark.startswith("\\"):
            return [Slot(Expected.CLASS, self.properties, closer="}")]
        if mark.startswith("{"):
            is_count = opening[0].lstrip("{ ")[:1].isdigit()
            return [] if is_count or (in_class and not self.names_in_classes) else [_DEFINITION]
        if in_class or self.bare_named_classes:
            return [Slot(Expected.CLASS, self.named_classes, closer=":]")]
        # Outside a class, the name needs a second pair of brackets.
        syntax = rf"{re.escape(mark)}[\w-]*"
        return [
            Slot(Expected.CLASS, self.named_classes, syntax, f"[{mark}", closer=":]]", replaces_closer=":]")
        ]


def _kind_of_next(typed: Typed, before: str) -> TokenKind | None:
    """The kind of token that a letter would be part of, after the start of a pattern."""
    if (len(before) - len(before.rstrip("\\"))) % 2:
        return TokenKind.ESCAPE
    # Whatever classes are open must be closed, for the dialect to read them as classes.
    tokens = typed.pattern_tokens(before + "z" + "]" * before.count("["))
    return next((token.kind for token in tokens if token.start <= len(before) < token.end), None)
