"""The names that could be typed in host code, likeliest first."""

import re
from collections.abc import Iterator, Sequence

from ..parser_grammars.model import Grammar
from ..spec.declared import NameKind
from ..spec.model import Spec
from ..spec.source import Span
from ..spec.wording import counted
from ..spec.writing import shortened
from .code_hover import describe_member
from .code_names import CodeName, access_at, members_of, visible_at, words_in_code
from .cursor import Cursor
from .parser_tokens import describe_value, tokens_by_constant
from .signatures import builtin_declaration, one_line
from .suggestions import TRIGGERS, CompletionKind, Suggestion

_LONGEST_DETAIL = 100
_COMMONEST_BUILTINS = 8


def complete_code(cursor: Cursor, block: Span, grammars: Sequence[Grammar]) -> list[Suggestion]:
    is_member, owner = access_at(cursor, block)
    word, before = cursor.word(), cursor._replace(offset=cursor.word().start).line_before()
    if is_member:
        found = _members(cursor, block, grammars, owner)
    elif word.text[:1].isdigit() or (not word.text and before.endswith(TRIGGERS)):
        # Braces, parentheses and commas ask for completion in a pattern; in code they would be in the way.
        return []
    else:
        found = _plain_names(
            cursor, block, grammars, is_returned=bool(re.search(r"\breturn[\s(]*\Z", before))
        )
    by_label: dict[str, Suggestion] = {}
    for suggestion in found:
        by_label.setdefault(suggestion.label, suggestion)
    return list(by_label.values())


def _plain_names(
    cursor: Cursor, block: Span, grammars: Sequence[Grammar], is_returned: bool
) -> Iterator[Suggestion]:
    spec, word = cursor.spec, cursor.word()
    uses = words_in_code(spec, None)
    names = [name for name in visible_at(cursor, block) if not cursor.touches(name.focus)]
    local = [name for name in names if name.scope]
    outer = sorted((name for name in names if not name.scope), key=lambda name: -uses[name.name])
    builtins = [_builtin(cursor, name, name) for name in spec.dialect.reference.functions]
    likely = [each for each in builtins if uses[each.label] or _is_provided(spec, each.label, grammars)]
    if is_returned:
        yield from _tokens(word, grammars)
        yield from _own(cursor, [name for name in outer if name.declared.kind is NameKind.CONSTANT])
    yield from _own(cursor, local)
    yield from likely[:_COMMONEST_BUILTINS]
    yield from _own(cursor, outer)
    yield from _tokens(word, grammars)
    yield from likely
    for name in spec.conditions:
        yield _suggestion(word, name, CompletionKind.CONDITION, f"A {spec.dialect.condition_word}.")
    yield from builtins
    yield from _words(cursor, None)
    for keyword in sorted(spec.dialect.host.keywords):
        yield _suggestion(word, keyword, CompletionKind.KEYWORD, "")


def _members(cursor: Cursor, block: Span, grammars: Sequence[Grammar], owner: str) -> Iterator[Suggestion]:
    spec, word, reference = cursor.spec, cursor.word(), cursor.spec.dialect.reference
    if owner in reference.token_values:
        for grammar in grammars:
            for name, member in grammar.members.items():
                documentation = describe_member(spec, grammar, name) or ""
                yield _suggestion(word, name, CompletionKind.MEMBER, documentation, member.type)
    for name in reference.functions:
        if owner and name.startswith(f"{owner}."):
            yield _builtin(cursor, name, name[len(owner) + 1 :])
    yield from _own(cursor, members_of(cursor, block, owner))
    if re.search(rf"{reference.token_qualifier}\Z", cursor._replace(offset=word.start).line_before()):
        yield from _tokens(word, grammars)
    if owner:
        yield from _words(cursor, owner)


def _builtin(cursor: Cursor, name: str, label: str) -> Suggestion:
    meaning, declaration = (
        cursor.spec.dialect.reference.functions[name],
        builtin_declaration(cursor.spec, name),
    )
    if meaning.startswith((f"`{name}(", f"`{name} ")) or "(" in (declaration or ""):
        kind = CompletionKind.FUNCTION
    else:
        kind = CompletionKind.MACRO if name.isupper() else CompletionKind.VARIABLE
    return _suggestion(cursor.word(), label, kind, meaning, declaration or "")


def _is_provided(spec: Spec, name: str, grammars: Sequence[Grammar]) -> bool:
    """As far as the spec shows. A flag of the build or a header may bring any of them."""
    reference = spec.dialect.reference
    if name in reference.needed_options:
        option = spec.options.get(reference.needed_options[name])
        return option is not None and option.is_on
    return bool(grammars) or name not in reference.token_values


def _own(cursor: Cursor, names: list[CodeName]) -> Iterator[Suggestion]:
    host, word = cursor.spec.dialect.host, cursor.word()
    for name in names:
        kind = CompletionKind[name.declared.kind.name]
        if name.declared.owner is not None and kind is CompletionKind.VARIABLE:
            kind = CompletionKind.MEMBER
        detail = shortened(one_line(host, name.head.text[: 4 * _LONGEST_DETAIL]), _LONGEST_DETAIL)
        yield _suggestion(word, name.name, kind, f"Declared on line {name.focus.line}.", detail)


def _tokens(word: Span, grammars: Sequence[Grammar]) -> Iterator[Suggestion]:
    for name, token in tokens_by_constant(grammars).items():
        value = f" Its value: {described}." if (described := describe_value(token)) else ""
        yield _suggestion(word, name, CompletionKind.TOKEN, f"A token, {token.place}.{value}")


def _words(cursor: Cursor, owner: str | None) -> Iterator[Suggestion]:
    """An editor stops offering the words of a file once a server answers, so these take their place."""
    word, uses = cursor.word(), words_in_code(cursor.spec, owner)
    uses[word.text] -= 1
    for name, count in uses.most_common():
        if count > 0 and len(name) > 1:
            yield _suggestion(word, name, CompletionKind.WORD, f"Used {counted(count, 'time')} in this spec.")


def _suggestion(
    word: Span, name: str, kind: CompletionKind, documentation: str, detail: str = ""
) -> Suggestion:
    return Suggestion(label=name, kind=kind, documentation=documentation, span=word, text=name, detail=detail)
