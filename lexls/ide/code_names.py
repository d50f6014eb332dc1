"""The functions, macros, types and variables of a spec's own code: where each is declared and used."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..spec.declared import DeclaredName, NameKind
from ..spec.host import Host
from ..spec.model import Spec
from ..spec.source import Span
from .cursor import Cursor, code_spans

_LOOK_BACK = 200


class CodeName(NamedTuple):
    declared: DeclaredName
    code: Span
    """What the offsets of `declared` count from."""

    @property
    def name(self) -> str:
        return self.declared.name

    @property
    def focus(self) -> Span:
        return self.code.part(self.declared.offset, self.declared.offset + len(self.name))

    @property
    def head(self) -> Span:
        return self.code.part(self.declared.start, self.declared.head_end)

    @property
    def span(self) -> Span:
        return self.code.part(self.declared.start, self.declared.end)

    @property
    def scope(self) -> Span | None:
        """None unless it is a local variable or a parameter."""
        end = self.declared.scope_end
        return None if end is None else self.code.part(self.declared.offset, end)


class Access(NamedTuple):
    """A name in code, by what stands before it."""

    is_member: bool
    owner: str = ""
    """The name before the operator of a member, if a name stands there."""


def declared_in(spec: Spec) -> list[CodeName]:
    """All but the local variables."""
    declared_names = spec.dialect.host.declared_names
    return [
        CodeName(declared, block)
        for block in spec.code
        for declared in spec.cache.call(declared_names, block.text)
    ]


def visible_at(cursor: Cursor, block: Span) -> list[CodeName]:
    """Those that need no owner there. Of two with one name, the first is the one that is meant."""
    names = declared_in(cursor.spec)
    around = [name for name in names if cursor.touches(name.span)]
    owners = {None, *(name.name for name in around if name.declared.kind is NameKind.TYPE)}
    outer = [name for name in names if name.declared.owner in owners or cursor.touches(name.focus)]
    outer.sort(key=lambda name: (name.declared.is_forward, name not in around, name.declared.owner is None))
    local = [
        name for name in _locals(cursor.spec, block, around) if name.scope and cursor.touches(name.scope)
    ]
    return [*reversed(local), *outer]


def access_at(cursor: Cursor, block: Span) -> Access:
    """Of the word at the cursor."""
    host, start = cursor.spec.dialect.host, cursor.word().start
    line_start = cursor.offset - len(cursor.line_before())
    before = cursor.source.text[max(block.start, line_start, start - _LOOK_BACK) : start]
    *_, owner, operator = ("", "", *(token for token, _ in host.located_tokens(before)))
    return _access(host, owner, operator)


def members_of(cursor: Cursor, block: Span, owner: str) -> list[CodeName]:
    """Those of the owner's type, where the spec declares that."""
    names = declared_in(cursor.spec)
    if owner == cursor.spec.dialect.host.own_object:
        return [name for name in visible_at(cursor, block) if name.scope is None]
    by_name = {name.name: name for name in reversed([*visible_at(cursor, block), *names])}
    types: list[str] = []
    while owner and owner not in types:  # From a variable to its type, and through other names for that.
        types.append(owner)
        owner = by_name[owner].declared.type_name if owner in by_name else ""
    return [name for name in names if name.declared.owner in types]


def name_at(cursor: Cursor) -> CodeName | None:
    """The declaration of the word at the cursor. A definition is preferred to a prototype."""
    block, word = cursor.code(), cursor.word().text
    if block is None or not word or cursor.is_in_prose(block):
        return None
    is_member, owner = access_at(cursor, block)
    if not is_member:
        return next((name for name in visible_at(cursor, block) if name.name == word), None)
    members = [name for name in members_of(cursor, block, owner) if name.name == word]
    if members or owner[:1].isupper():  # That is a type from elsewhere, or else it would have been found.
        return members[0] if members else _declared_here(cursor)
    # The owner's type is not known, so only a name that no two types share is safe.
    members = [name for name in declared_in(cursor.spec) if name.name == word and name.declared.owner]
    return members[0] if len(members) == 1 else _declared_here(cursor)


def references(spec: Spec, meant: CodeName) -> Iterator[tuple[Span, bool]]:
    """Each place that names it, and whether that is a declaration."""
    host, names, word = spec.dialect.host, declared_in(spec), meant.name
    if meant.scope is not None:
        blocks = [meant.code]
    else:
        blocks = sorted(code_spans(spec), key=lambda block: (block.source.path, block.start))
    alike = [name for name in names if name.name == word]
    own = {name.focus for name in alike if name.declared.owner == meant.declared.owner}
    declarations = own if meant.scope is None else {meant.focus}
    for block in blocks:
        for token, at in host.located_tokens(block.text) if word in block.text else ():
            if token == word:
                span = block.part(at, at + len(word))
                found = name_at(Cursor(spec, span.source, span.start))
                if span in declarations or (found is not None and found.focus in declarations):
                    yield span, span in declarations


def words_in_code(spec: Spec, owner: str | None) -> Counter[str]:
    """How often each name is used as a member of `owner`, or with None as no member."""
    host, counts = spec.dialect.host, Counter[str]()
    for block in code_spans(spec):
        for word, count in spec.cache.call(_words, host, block.text).get(owner, {}).items():
            counts[word] += count
    return counts


def _words(host: Host, code: str) -> dict[str | None, Counter[str]]:
    found: dict[str | None, Counter[str]] = {}
    owner = operator = ""
    for token, _ in host.located_tokens(code):
        if token.isidentifier() and token not in host.keywords and operator != "#":
            access = _access(host, owner, operator)
            found.setdefault(access.owner if access.is_member else None, Counter())[token] += 1
        owner, operator = operator, token
    return found


def _access(host: Host, owner: str, operator: str) -> Access:
    is_member = operator in host.member_access
    return Access(is_member=is_member, owner=owner if is_member and owner.isidentifier() else "")


def _declared_here(cursor: Cursor) -> CodeName | None:
    """As for `Class::method`, whose class is in a header."""
    return next((name for name in declared_in(cursor.spec) if cursor.touches(name.focus)), None)


def _locals(spec: Spec, block: Span, around: list[CodeName]) -> list[CodeName]:
    """Those of the action, or of the function among `around`."""
    functions = [name.span for name in around if name.declared.kind is NameKind.FUNCTION]
    if not functions and block in spec.code:
        return []
    code = functions[-1] if functions else block
    found = spec.cache.call(spec.dialect.host.local_names, code.text, spec.api.begin)
    return [CodeName(declared, code) for declared in found]
