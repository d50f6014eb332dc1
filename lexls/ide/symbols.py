"""The names of definitions and conditions: where each is declared and used, and renaming one."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from ..spec.diagnostic import Edit
from ..spec.model import Definition, Spec
from ..spec.pattern import Pattern
from ..spec.source import Span
from .cursor import Cursor, code_spans


class SymbolKind(Enum):
    DEFINITION = auto()
    CONDITION = auto()


class Symbol(NamedTuple):
    kind: SymbolKind
    name: str
    successors: int = 0
    """Where a name may be defined again for the patterns below: how many later definitions have it."""


class Occurrence(NamedTuple):
    symbol: Symbol
    span: Span
    declares: bool = False


class RenameRefused(Exception):
    """The message says why."""


def occurrence_at(cursor: Cursor) -> Occurrence | None:
    spec, candidates = cursor.spec, list[Occurrence]()
    if pattern := cursor.pattern():
        # A cursor on the bracket before a name means the name.
        opener = spec.dialect.reference.name_brackets[0]
        if cursor.source.text.startswith(opener, cursor.offset):
            cursor = cursor._replace(offset=cursor.offset + len(opener))
        candidates += _uses_in(spec, pattern, _successors(spec))
    elif block := cursor.code():
        candidates += _in_code(spec, [block], cursor.word().text)
    else:
        candidates += named_in_spec(spec)
    return next((occurrence for occurrence in candidates if cursor.touches(occurrence.span)), None)


def occurrences(spec: Spec, symbol: Symbol) -> list[Occurrence]:
    """In order of position, file by file."""
    if symbol.kind is SymbolKind.DEFINITION:
        found: Iterable[Occurrence] = _of_definitions(spec)
    else:
        found = [*_of_conditions(spec), *_in_code(spec, code_spans(spec), symbol.name)]
    own = {(o.span.source.path, o.span.start): o for o in found if o.symbol == symbol}
    return [own[place] for place in sorted(own)]


def named_in_spec(spec: Spec) -> Iterator[Occurrence]:
    """Every occurrence outside host code."""
    yield from _of_definitions(spec)
    yield from _of_conditions(spec)


def declaration(spec: Spec, symbol: Symbol) -> Span | None:
    """The one that counts. For the initial condition, that is the start of the rules."""
    if symbol.kind is SymbolKind.DEFINITION:
        definition = definition_named(spec, symbol)
        return definition and definition.name.span
    return spec.condition_span(symbol.name) if symbol.name in spec.conditions else None


def definition_named(spec: Spec, symbol: Symbol) -> Definition | None:
    if not symbol.successors:
        return spec.definitions.get(symbol.name)
    alike = [definition for definition in spec.all_definitions if definition.name.text == symbol.name]
    return alike[-1 - symbol.successors] if symbol.successors < len(alike) else None


def symbol_of(spec: Spec, definition: Definition) -> Symbol:
    return Symbol(SymbolKind.DEFINITION, definition.name.text, _successors(spec).get(definition.name.span, 0))


def condition_kind(spec: Spec, name: str) -> str:
    """Such as "exclusive". It is empty if the dialect has no kinds."""
    return spec.dialect.reference.condition_kinds[spec.conditions[name].exclusive]


def is_builtin(spec: Spec, symbol: Symbol) -> bool:
    """Whether the generator declares it."""
    condition = spec.conditions.get(symbol.name) if symbol.kind is SymbolKind.CONDITION else None
    return condition is not None and condition.declaration is None


def require_renamable(specs: Sequence[Spec], symbol: Symbol) -> None:
    dialect = specs[0].dialect
    if is_builtin(specs[0], symbol):
        raise RenameRefused(f"`{symbol.name}` is {dialect.title}'s own name, and cannot be changed")
    if all(declaration(spec, symbol) is None for spec in specs):
        raise RenameRefused(f"`{symbol.name}` is not declared in this spec")


def rename(specs: Sequence[Spec], symbol: Symbol, new_name: str) -> list[Edit]:
    """In specs that share the symbol. Raises `RenameRefused` if the new name is illegal, or taken in any."""
    require_renamable(specs, symbol)
    for spec in specs if new_name != symbol.name else ():
        _require_free(spec, Symbol(symbol.kind, new_name))
    return [Edit(occurrence.span, new_name) for spec in specs for occurrence in occurrences(spec, symbol)]


def word_for(spec: Spec, kind: SymbolKind) -> str:
    return spec.dialect.definition_word if kind is SymbolKind.DEFINITION else spec.dialect.condition_word


def _require_free(spec: Spec, symbol: Symbol) -> None:
    dialect, name, word = spec.dialect, symbol.name, word_for(spec, symbol.kind)
    is_condition = symbol.kind is SymbolKind.CONDITION
    if not re.fullmatch(dialect.condition_syntax if is_condition else dialect.name_syntax, name):
        raise RenameRefused(f"`{name}` is not a legal name for a {word}")
    if declaration(spec, symbol) is not None:
        raise RenameRefused(f"there is already a {word} named `{name}`")
    if not is_condition:
        return
    # The generator declares a condition's name in the host language too.
    host = dialect.host
    is_one_word = list(host.located_tokens(name)) == [(name, 0)]
    if not is_one_word or name in host.keywords or name in dialect.reference.functions:
        raise RenameRefused(f"`{name}` cannot name a {word}: the generated {host.title} would not compile")
    clash = next(_words_in_code(spec, code_spans(spec), name), None)
    if clash is not None:
        raise RenameRefused(f"the code on line {clash.line} already uses the name `{name}`")


def _of_definitions(spec: Spec) -> Iterator[Occurrence]:
    successors = _successors(spec)
    for name, _, _ in spec.all_definitions:
        symbol = Symbol(SymbolKind.DEFINITION, name.text, successors.get(name.span, 0))
        yield Occurrence(symbol, name.span, declares=True)
    for pattern in spec.patterns():
        yield from _uses_in(spec, pattern, successors)


def _uses_in(spec: Spec, pattern: Pattern, successors: Mapping[Span, int]) -> Iterator[Occurrence]:
    for use in pattern.uses:
        meant = spec.definition_of(use.name, pattern.span) if successors else None
        later = successors.get(meant.name.span, 0) if meant else 0
        yield Occurrence(Symbol(SymbolKind.DEFINITION, use.name, later), pattern.locate(use))


def _successors(spec: Spec) -> dict[Span, int]:
    """By the place of its name, `Symbol.successors` of each definition that has some."""
    found = {}
    seen: Counter[str] = Counter()
    for name, _, _ in reversed(spec.all_definitions) if spec.dialect.binds_names_in_order else ():
        if seen[name.text]:
            found[name.span] = seen[name.text]
        seen[name.text] += 1
    return found


def _of_conditions(spec: Spec) -> Iterator[Occurrence]:
    declarations = {condition.declaration for condition in spec.conditions.values()}
    declaring = {d.name.text for d in spec.directives if any(a.span in declarations for a in d.arguments)}
    for directive in spec.directives:
        for name in directive.arguments if directive.name.text in declaring else ():
            yield Occurrence(Symbol(SymbolKind.CONDITION, name.text), name.span, True)
    for condition in spec.conditions.values():
        if condition.body is not None and condition.declaration is not None:
            yield Occurrence(Symbol(SymbolKind.CONDITION, condition.name), condition.declaration, True)
    for prefix in (*(scope.prefix for scope in spec.scopes), *(rule.prefix for rule in spec.rules)):
        for name in prefix.names if prefix else ():
            yield Occurrence(Symbol(SymbolKind.CONDITION, name.text), name.span)


def _in_code(spec: Spec, blocks: Iterable[Span], name: str) -> Iterator[Occurrence]:
    if name in spec.conditions:
        if spec.conditions[name].body is not None:  # It is a function, which the code above cannot call.
            blocks = (block for block in blocks if block.start > spec.rules_start.start)
        for span in _words_in_code(spec, blocks, name):
            yield Occurrence(Symbol(SymbolKind.CONDITION, name), span)


def _words_in_code(spec: Spec, blocks: Iterable[Span], name: str) -> Iterator[Span]:
    """`sym.STRING` is another class's member, so it is left out; `this.STRING` is the scanner's."""
    host = spec.dialect.host
    own = {
        host.own_object,
        *(argument.text for directive in spec.directives for argument in directive.arguments),
    }
    for block in blocks:
        text = block.text
        owner = access = ""
        for token, at in host.located_tokens(text) if name in text else ():
            if token == name and (access not in host.member_access or owner in own):
                yield block.part(at, at + len(name))
            owner, access = access, token
