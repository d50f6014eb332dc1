"""What could be typed at the cursor. The text there is half-written, so this reads it and not the tree."""

import os
import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from ..checks import CODES
from ..dialects import DIALECT_NAMES, front_end_named
from ..spec.dialect import Dialect
from ..spec.pattern import TokenKind
from ..spec.reference import Glossary, Reference, Snippet
from ..spec.source import Span
from ..spec.wording import counted
from .cursor import Cursor
from .markdown import inline

TRIGGERS = ("{", "<", "(", "%", ":", ",", ".")

_NAME = r"[\w-]*"
_PREFIX = re.compile(rf"\s*<(?:\s*[\w-]+\s*,)*\s*({_NAME})")
_RULE_START = re.compile(r"\s*(?:<[^<>]*>\s*)?([a-z]*)")
_OPEN_NAME = re.compile(rf"\s*(?:<[^<>]*>\s*)?\{{{_NAME}")
_LOOK_BACK = 200


class CompletionKind(Enum):
    DEFINITION = auto()
    CONDITION = auto()
    KEYWORD = auto()
    CLASS = auto()
    FUNCTION = auto()
    TOKEN = auto()
    SNIPPET = auto()


class Suggestion(NamedTuple):
    """`text` replaces `span`; for a SNIPPET it is in snippet syntax. `documentation` is Markdown."""

    label: str
    kind: CompletionKind
    documentation: str
    span: Span
    text: str


def complete(cursor: Cursor, parser_tokens: Mapping[str, Span]) -> list[Suggestion]:
    """Everything that fits the place. The editor narrows it to what has been typed."""
    spec, reference = cursor.spec, cursor.spec.dialect.reference
    if len(cursor.source.text) < _LOOK_BACK and re.fullmatch(r"\s*\w*\s*", cursor.source.text):
        return _snippets(cursor.word(), (front_end_named(n).reference.new_spec for n in DIALECT_NAMES))
    if spec.foreign_format is not None:
        return []
    if any(_is_in_comment(cursor, comment) for comment in spec.comments):
        return _in_prose(cursor)
    line, block = cursor.line_before(), _code_at(cursor)
    if block is not None:
        return _in_code(cursor, block, reference, parser_tokens)
    if line.lstrip().startswith("%") and (cursor.directive() or cursor.section() != "rules"):
        return _in_directive(cursor, line.lstrip(), reference)
    pattern = cursor.pattern()
    if cursor.section() == "rules" or cursor.rule() or (spec.is_fragment and not cursor.definition()):
        if _PREFIX.fullmatch(line):
            return _conditions(cursor)
        if _OPEN_NAME.fullmatch(line):
            return _definitions(cursor)
        if re.fullmatch(r"\s*(?:<[^<>]*>\s*)?<<\w*", line):
            meanings = {"EOF": "The end of the input."}
            return _words(cursor, meanings, CompletionKind.KEYWORD, closer=">>")
        if _RULE_START.fullmatch(line) and not _rest_of_line(cursor).strip():
            return _snippets(cursor.word(), reference.rule_snippets)
    elif cursor.section() == "code" or (pattern is None and not re.match(r"\s*[\w-]+[\s=]", line)):
        return []
    before = cursor.source.text[pattern.span.start : cursor.offset] if pattern else line.split()[-1:]
    return _in_pattern(cursor, "".join(before))


def _code_at(cursor: Cursor) -> Span | None:
    line = cursor.line_before()
    # An action's span leaves out the blanks that have just been typed after it.
    blanks = len(line) - len(line.rstrip()) if line.strip() else 0
    block = cursor.code() or cursor._replace(offset=cursor.offset - blanks).code()
    if block is None or block.start >= cursor.offset:
        return None
    # Until its brace is closed, a name that starts a rule reads as code.
    owner = cursor.rule()
    starts_here = (owner.span if owner else block).start >= cursor.offset - len(line)
    return None if starts_here and cursor.section() != "code" and _OPEN_NAME.fullmatch(line) else block


def _is_in_comment(cursor: Cursor, comment: Span) -> bool:
    closer = cursor.spec.dialect.host.block_comment[1]
    has_ended = cursor.offset == comment.end and comment.text.rstrip().endswith(closer)
    return cursor.touches(comment) and comment.start < cursor.offset and not has_ended


def _in_prose(cursor: Cursor) -> list[Suggestion]:
    if re.search(r"lexls: *ignore\[[\w, -]*\Z", cursor.line_before()[-_LOOK_BACK:]):
        return _words(
            cursor, {code: f"Silences {inline(code)} here." for code in CODES}, CompletionKind.KEYWORD
        )
    return []


def _in_code(
    cursor: Cursor, block: Span, reference: Reference, parser_tokens: Mapping[str, Span]
) -> list[Suggestion]:
    if cursor.is_in_prose(block):
        return _in_prose(cursor)
    spec, word = cursor.spec, cursor.word()
    before = cursor.source.text[max(block.start, word.start - _LOOK_BACK) : word.start]
    if re.search(rf"\b(?:{'|'.join(spec.api.begin | spec.api.push)})(?:\s*\(\s*|\s+)\Z", before):
        return _conditions(cursor, r"\w*")
    is_qualified = re.search(rf"{reference.token_qualifier}\Z", before) is not None
    # Braces, parentheses and commas ask for completion in a pattern; in code they would only be in the way.
    if not is_qualified and (before.endswith((".", "->")) or (not word.text and before.endswith(TRIGGERS))):
        return []
    found = [] if is_qualified else _words(cursor, reference.functions, CompletionKind.FUNCTION, r"\w*")
    if before == "{" and not reference.blank_ends_pattern:
        found += _definitions(cursor)
    for name, span in parser_tokens.items():
        origin = f"A token of {inline(os.path.basename(span.source.path))}, line {span.line}."
        found.append(Suggestion(name, CompletionKind.TOKEN, origin, word, name))
    return found


def _in_directive(cursor: Cursor, line: str, reference: Reference) -> list[Suggestion]:
    if re.search(r"(?:^|\s)%[\w-]*\Z", line[-_LOOK_BACK:]):
        return _words(cursor, reference.directives, CompletionKind.KEYWORD, r"%[\w-]*")
    if line.count('"') % 2 or line.endswith("="):
        return []
    return _words(
        cursor, reference.arguments.get(line.split()[0].lower(), {}), CompletionKind.KEYWORD, r"[\w+-]*"
    )


def _in_pattern(cursor: Cursor, before: str) -> list[Suggestion]:
    reference = cursor.spec.dialect.reference
    opening = re.search(r"(\\[pP]\{|\[:\^?|\{ *)[\w-]*\Z", before[-_LOOK_BACK:])
    if opening is None:
        return []
    context = _kind_of_next(cursor.spec.dialect, before[: len(before) - len(opening[0])])
    if context not in (TokenKind.TEXT, TokenKind.CLASS):
        return []
    in_class = context is TokenKind.CLASS
    if opening[1].startswith("\\"):
        return _words(cursor, reference.properties, CompletionKind.CLASS, closer="}")
    if opening[1].startswith("{"):
        is_count = opening[0].lstrip("{ ")[:1].isdigit()
        return [] if is_count or (in_class and not reference.names_in_classes) else _definitions(cursor)
    found = _words(cursor, reference.named_classes, CompletionKind.CLASS, closer=":]")
    if in_class or reference.bare_named_classes:
        return found
    # Outside a class, the name needs a second pair of brackets.
    return [
        s._replace(span=_with_closer(s.span.part(-len(opening[1]), len(s.span.text)), ":]"), text=text)
        for s in found
        for text in [f"[{opening[1]}{s.label}:]]"]
    ]


def _kind_of_next(dialect: Dialect, before: str) -> TokenKind | None:
    """The kind of token that a letter would be part of, after the start of a pattern."""
    if (len(before) - len(before.rstrip("\\"))) % 2:
        return TokenKind.ESCAPE
    # Whatever classes are open must be closed, for the dialect to read them as classes.
    tokens = dialect.pattern_tokens(before + "z" + "]" * before.count("["))
    return next((token.kind for token in tokens if token.start <= len(before) < token.end), None)


def _definitions(cursor: Cursor) -> list[Suggestion]:
    own = cursor.definition()
    meanings = {
        name: inline(definition.pattern.span.text[:_LOOK_BACK] or name)
        for name, definition in cursor.spec.definitions.items()
        if definition is not own
    }
    return _words(cursor, meanings, CompletionKind.DEFINITION, closer="}")


def _conditions(cursor: Cursor, syntax: str = _NAME) -> list[Suggestion]:
    spec = cursor.spec
    meanings = {
        name: f"{'Exclusive' if condition.exclusive else 'Inclusive'} {spec.dialect.condition_word}, "
        f"with {counted(sum(not rule.is_eof for rule in spec.rules_in(name)), 'rule')}."
        for name, condition in spec.conditions.items()
    }
    return _words(cursor, meanings, CompletionKind.CONDITION, syntax)


def _words(
    cursor: Cursor, meanings: Glossary, kind: CompletionKind, syntax: str = _NAME, closer: str = ""
) -> list[Suggestion]:
    """Each replaces the word at the cursor, and adds as much of `closer` as the editor has not."""
    typed = re.search(rf"{syntax}\Z", cursor.line_before()[-_LOOK_BACK:])
    start = cursor.offset - len(typed[0]) if typed else cursor.offset
    span = Span(cursor.source, start, cursor.word().end)
    closed = _with_closer(span, closer)
    if closed.end - span.end == len(closer):
        closer = ""
    else:
        span = closed
    return [Suggestion(name, kind, meaning, span, name + closer) for name, meaning in meanings.items()]


def _with_closer(span: Span, closer: str) -> Span:
    """The span, and the closer or its last bracket if that follows."""
    after = span.source.text[span.end : span.end + len(closer)]
    present = next(closer[skip:] for skip in range(len(closer) + 1) if after.startswith(closer[skip:]))
    return span._replace(end=span.end + len(present))


def _snippets(span: Span, snippets: Iterable[Snippet]) -> list[Suggestion]:
    return [Suggestion(s.label, CompletionKind.SNIPPET, s.summary, span, s.body) for s in snippets]


def without_placeholders(snippet: str) -> str:
    """A snippet as plain text, for an editor that has no snippets."""
    return re.sub(r"\\([\\$}])|\$\{\d+:([^}]*)\}|\$\d+", lambda found: found[1] or found[2] or "", snippet)


def _rest_of_line(cursor: Cursor) -> str:
    source = cursor.source
    return source.text[cursor.word().end : source.line_span(source.line_of(cursor.offset)).end]
