"""What could be typed at the cursor. The text there is half-written, so this reads it and not the tree."""

import re
from collections.abc import Iterable, Sequence

from ..checks import CODES
from ..dialects import front_ends
from ..parser_grammars.model import Grammar
from ..spec.model import Spec
from ..spec.reference import Expected, Glossary, Slot, Snippet, Typed
from ..spec.source import Span
from ..spec.wording import counted
from .code_completion import complete_code
from .cursor import Cursor
from .markdown import inline, to_plain
from .suggestions import CompletionKind, Suggestion
from .symbols import condition_kind

_LOOK_BACK = 200

_KINDS = {
    Expected.DEFINITION: CompletionKind.DEFINITION,
    Expected.CONDITION: CompletionKind.CONDITION,
    Expected.KEYWORD: CompletionKind.KEYWORD,
    Expected.CLASS: CompletionKind.CLASS,
}


def complete(cursor: Cursor, grammars: Sequence[Grammar]) -> list[Suggestion]:
    """Everything that fits the place, likeliest first. The editor narrows it to what has been typed."""
    spec = cursor.spec
    if len(cursor.source.text) < _LOOK_BACK and re.fullmatch(r"\s*\w*\s*", cursor.source.text):
        return _snippets(cursor.word(), _new_specs(cursor))
    if spec.foreign_format is not None:
        return []
    block = cursor.code_being_typed()
    if any(_is_in_comment(cursor, comment) for comment in spec.comments) or (
        block is not None and cursor.is_in_prose(block)
    ):
        return _in_prose(cursor)
    found: list[Suggestion] = []
    for slot in spec.dialect.reference.slots(_typed(cursor, block)):
        if slot.expected is Expected.CODE:
            found += _in_code(cursor, block or cursor.word(), grammars)
        elif slot.expected is Expected.RULE:
            found += _snippets(cursor.word(), spec.dialect.reference.rule_snippets)
        elif slot.expected is Expected.DEFINITION:
            named = _words(cursor, slot._replace(words=_definitions(cursor)))
            found += [each._replace(detail=to_plain(each.documentation)) for each in named]
        elif slot.expected is Expected.CONDITION:
            found += _words(cursor, slot._replace(words=_conditions(spec)))
        else:
            found += _words(cursor, slot)
    return found


def _new_specs(cursor: Cursor) -> list[Snippet]:
    """Those of the dialects that have the file's suffix come first."""
    dialects = sorted(front_ends(), key=lambda dialect: not cursor.source.path.endswith(dialect.suffixes))
    return [dialect.reference.new_spec for dialect in dialects]


def _typed(cursor: Cursor, block: Span | None) -> Typed:
    source, line = cursor.source, cursor.line_before()
    rule, pattern, section = cursor.rule(), cursor.pattern(), cursor.section()
    if rule is not None or (cursor.spec.is_fragment and not cursor.definition() and not line.startswith("%")):
        section = "rules"
    holder = rule.span if rule else block
    return Typed(
        section=section,
        before=line,
        after=source.text[cursor.word().end : source.line_span(source.line_of(cursor.offset)).end],
        pattern_tokens=cursor.spec.dialect.pattern_tokens,
        pattern=source.text[pattern.span.start : cursor.offset] if pattern else None,
        code=source.text[block.start : cursor.offset] if block else None,
        starts_on_line=holder is not None and holder.start >= cursor.offset - len(line),
        in_directive=cursor.directive() is not None,
    )


def _is_in_comment(cursor: Cursor, comment: Span) -> bool:
    closer = cursor.spec.dialect.host.block_comment[1]
    has_ended = cursor.offset == comment.end and comment.text.rstrip().endswith(closer)
    return cursor.touches(comment) and comment.start < cursor.offset and not has_ended


def _in_prose(cursor: Cursor) -> list[Suggestion]:
    if re.search(r"lexls: *ignore\[[\w, -]*\Z", cursor.line_before()[-_LOOK_BACK:]):
        meanings = {code: f"Silences {inline(code)} here." for code in CODES}
        return _words(cursor, Slot(Expected.KEYWORD, meanings))
    return []


def _in_code(cursor: Cursor, block: Span, grammars: Sequence[Grammar]) -> list[Suggestion]:
    spec, word = cursor.spec, cursor.word()
    before = cursor.source.text[max(block.start, word.start - _LOOK_BACK) : word.start]
    jumps = spec.api.begin | spec.api.push
    if jumps and re.search(rf"\b(?:{'|'.join(jumps)})(?:\s*\(\s*|\s+)\Z", before):
        return _words(cursor, Slot(Expected.CONDITION, _conditions(spec), syntax=r"\w*"))
    return complete_code(cursor, block, grammars)


def _definitions(cursor: Cursor) -> Glossary:
    """Those that a pattern may use here."""
    spec, own = cursor.spec, cursor.definition()
    place = own.name.span if own else Span(cursor.source, cursor.offset, cursor.offset)
    return {
        name: inline(definition.pattern.span.text[:_LOOK_BACK] or name)
        for name in spec.definitions
        if (definition := spec.definition_of(name, place)) and definition is not own
    }


def _conditions(spec: Spec) -> Glossary:
    meanings = {}
    for name in spec.conditions:
        kind = f"{condition_kind(spec, name)} {spec.dialect.condition_word}".strip().capitalize()
        meanings[name] = (
            f"{kind}, with {counted(sum(not rule.is_eof for rule in spec.rules_in(name)), 'rule')}."
        )
    return meanings


def _words(cursor: Cursor, slot: Slot) -> list[Suggestion]:
    """Each replaces the word at the cursor, and adds as much of the closer as the editor has not."""
    typed = re.search(rf"{slot.syntax}\Z", cursor.line_before()[-_LOOK_BACK:])
    start = cursor.offset - len(typed[0]) if typed else cursor.offset
    span, closer = Span(cursor.source, start, cursor.word().end), slot.closer
    closed = _with_closer(span, slot.replaces_closer or closer)
    if closed.end - span.end == len(closer):
        closer = ""
    else:
        span = closed
    kind = _KINDS[slot.expected]
    return [
        Suggestion(word, kind, meaning, span, slot.opener + word + closer)
        for word, meaning in slot.words.items()
    ]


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
