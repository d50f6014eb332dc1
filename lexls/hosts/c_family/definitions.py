"""What a spec's code outside the actions defines. Each part is parsed when it is first asked for."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ...regexes import lazy_regex
from ...spec.semantics import Hooks
from ...spec.trees import (
    Aggregate,
    Assign,
    Block,
    Constant,
    Declare,
    Function,
    Identifier,
    Leave,
    LeaveKind,
    Node,
    Opaque,
    OpaqueKind,
)
from . import standard
from .lexemes import Lexeme, cut, integer_value, is_directive, is_name
from .naming import Naming
from .outline import FunctionText, Masked, Outline, Range, masked, outline
from .preprocessor import MacroTable, Position, Preprocessor, TooLarge
from .statements import StatementParser
from .tokens import words
from .variants import merged_variants
from .vocabulary import Role, Vocabulary

_NAME = lazy_regex(r"[^\W\d][\w$]*")
_DECLARED_NAME = lazy_regex(r"([^\W\d][\w$]*)\s*(?=[=;,\[{])")
_BLOCK_MARK = lazy_regex(r"^%[{}]", re.M)
_HOLDS_DECLARATIONS = (Role.BEFORE_ACTIONS, Role.AFTER_ACTIONS)
_HOOK_ROLES = {Role.ONCE: "once", Role.ON_CALL: "on_call", Role.AT_END: "at_end"}


class HostDefinitions:
    """It depends on the blocks' texts alone, so it serves for as long as only rules are edited."""

    def __init__(
        self, vocabulary: Vocabulary, blocks: tuple[tuple[str, Role], ...], truths_are_tokens: bool = False
    ) -> None:
        """`blocks` are in the order of `Spec.code`."""
        self.vocabulary, self.truths_are_tokens = vocabulary, truths_are_tokens
        # Code among the rules keeps the marks around it.
        self._texts = [_BLOCK_MARK.sub("  ", text) if role is Role.ON_CALL else text for text, role in blocks]
        self._roles = [role for _, role in blocks]
        self._action_position = (len(blocks), 0)
        self._functions: dict[str, list[Function]] = {}
        self._naming: dict[str, list[str]] = {}
        self._declared: dict[tuple[int, Range], list[Declare]] = {}

    def parse_action(self, text: str) -> Node:
        # To flex, `%{` and `%}` around an action are braces.
        if text.startswith("%{"):
            text = " {" + text[2:].replace("%}", " }", 1)
        return self._parse(self._cut(text, (0, len(text))), self._action_position)

    def expand_action(self, text: str) -> str | None:
        lexemes, preprocessor = self._cut(text, (0, len(text))), Preprocessor(self.macros)
        if any(is_directive(word) for word, _, _ in lexemes):
            return None
        try:
            lexemes = preprocessor.run(lexemes, self._action_position)
        except TooLarge:
            return None
        return None if preprocessor.consulted else " ".join(word for word, _, _ in lexemes)

    def action_words(self, text: str) -> set[str]:
        """The names in an action, and those that its macros make with `##`."""
        found = words(text)
        if not found.isdisjoint(self._pasting_macros):
            with suppress(TooLarge):
                lexemes = Preprocessor(self.macros).run(
                    self._cut(text, (0, len(text))), self._action_position
                )
                found.update(word for word, _, _ in lexemes if is_name(word))
        return found

    @cached_property
    def _pasting_macros(self) -> set[str]:
        return self.macros_naming("##")

    @cached_property
    def macros(self) -> MacroTable:
        lines = [
            (line, (self._rank(block), offset))
            for block, code in enumerate(() if self.vocabulary.is_java else self._masked)
            for line, offset in code.directives
        ]
        return MacroTable(sorted(lines, key=lambda line: line[1]), self.vocabulary.predefined)

    def macros_naming(self, name: str) -> set[str]:
        """The macros whose expansion may hold the name, or with "##" may make a name."""
        found: set[str] = set()
        waiting = [name]
        while waiting:
            fresh = self._macro_users.get(waiting.pop(), set()) - found
            found |= fresh
            waiting += fresh
        return found

    def functions_naming(self, name: str) -> list[str]:
        """In alphabetical order."""
        if name not in self._naming:
            names = {name, *self.macros_naming(name)}
            found = {function for word in names for function in self._functions_by_word.get(word, ())}
            self._naming[name] = sorted(found)
        return self._naming[name]

    def has_function(self, name: str) -> bool:
        return name in self._function_texts and any(not text.owner for _, text in self._function_texts[name])

    def has_variable(self, name: str) -> bool:
        return name in self._declarations or name in self._constants

    @cached_property
    def has_own_headers(self) -> bool:
        return not all(map(standard.is_standard_header, self.macros.headers))

    def functions(self, name: str) -> Sequence[Function]:
        """A record's methods go by `.name`, and its constructors by `new name`."""
        if name not in self._functions:
            bare_name = name.removeprefix(".").removeprefix("new ")
            self._functions[name] = [
                self._function(block, text)
                for block, text in self._function_texts.get(bare_name, ())
                if name == ("new " if text.owner == text.name else "." if text.owner else "") + bare_name
            ]
        return self._functions[name]

    def variable(self, name: str) -> Declare | None:
        if name in self._constants:
            return self._constants[name]
        found = [
            declared
            for block, where in self._declarations.get(name, ())
            for declared in self._declares(block, where)
            if declared.name == name.removeprefix(".")
        ]
        found += [declared for declared in self._scanner_locals if declared.name == name]
        return max(found, key=lambda declared: declared.value is not None, default=None)

    def fields(self, type_name: str) -> tuple[str, ...]:
        return tuple(declared.name for declared in self._fields(type_name))

    @cached_property
    def hooks(self) -> Hooks:
        found: dict[str, list[Function]] = {field: [] for field in Hooks._fields}
        for block, parts in self._outlines.items():
            for where in parts.initializers if self.vocabulary.is_java else ():
                found["once"].append(Function("", (), self._parse_part(block, where), block, *where))
        for field, name in self.vocabulary.macro_hooks.items():
            found[field] += self._macro_hook(name)
        for block, body in self._statement_blocks.items():
            if self._roles[block] is Role.ON_CALL and isinstance(body, Block):
                # The actions share these variables, so they count as global.
                body = body._replace(items=tuple(map(_as_assignment, body.items)))
            found[_HOOK_ROLES[self._roles[block]]].append(Function("", (), body, block, body.start, body.end))
        return Hooks(**{field: tuple(functions) for field, functions in found.items()})

    def _macro_hook(self, spelling: str) -> Iterator[Function]:
        name, parentheses, _ = spelling.partition("(")
        for macro in self.macros.by_name.get(name, [])[-1:]:
            block, offset = macro.position[0] % (len(self._texts) + 1), macro.position[1]
            lexemes = [(word, offset, offset) for word in ([name, "(", ")"] if parentheses else [name])]
            if macro.position < self._action_position:
                yield Function(name, (), self._parse(lexemes, self._action_position), block, offset, offset)

    def _rank(self, block: int) -> int:
        return block + (len(self._texts) + 1) * (self._roles[block] is Role.AFTER_ACTIONS)

    def _cut(self, text: str, where: Range) -> list[Lexeme]:
        return cut(text, *where, directives=not self.vocabulary.is_java)

    def _parse_part(self, block: int, where: Range, parameters: Sequence[Declare] = ()) -> Node:
        lexemes = self._cut(self._texts[block], where)
        return self._parse(lexemes, (self._rank(block), where[0]), parameters)

    def _parse(self, lexemes: list[Lexeme], position: Position, parameters: Sequence[Declare] = ()) -> Node:
        def read(defined: frozenset[str]) -> tuple[Node, dict[str, None]]:
            preprocessor = Preprocessor(self.macros, defined)
            parser = StatementParser(preprocessor.run(lexemes, position), Naming(self))
            parser.locals.update(parameter.name for parameter in parameters)
            return parser.statements(), preprocessor.consulted

        try:
            return merged_variants(read)
        except (TooLarge, RecursionError):
            names = tuple(dict.fromkeys(word for word, _, _ in lexemes if is_name(word)))
            return Opaque(OpaqueKind.UNREAD, lexemes[0][0], True, names, lexemes[0][1], lexemes[-1][2])

    def _parser(self, block: int, where: Range) -> StatementParser:
        """For a head or a declaration. It is read with every setting off."""
        lexemes = self._cut(self._texts[block], where)
        try:
            lexemes = Preprocessor(self.macros).run(lexemes, (self._rank(block), where[0]))
        except TooLarge:
            lexemes = []
        return StatementParser(lexemes, Naming(self))

    def _function(self, block: int, text: FunctionText) -> Function:
        parameters = self._parser(block, text.parameters).parameters()
        body = self._parse_part(block, text.body, parameters)
        if text.owner == text.name:
            body = _constructor(body, self._fields(text.owner), parameters)
        return Function(text.name, parameters, body, block, *text.body)

    def _declares(self, block: int, where: Range) -> list[Declare]:
        if (block, where) not in self._declared:
            self._declared[block, where] = []  # A record may hold a pointer to its own kind.
            parser = self._parser(block, where)
            parser.reads_fields = True
            parser.drop_record_body()
            items = parser.statements().items
            self._declared[block, where] = [item for item in items if isinstance(item, Declare)]
        return self._declared[block, where]

    def _fields(self, type_name: str) -> list[Declare]:
        for block, parts in self._outlines.items():
            for record in parts.records:
                if type_name in record.names:
                    return [declared for where in record.fields for declared in self._declares(block, where)]
        return []

    @cached_property
    def _masked(self) -> list[Masked]:
        return list(map(masked, self._texts))

    @cached_property
    def _outlines(self) -> dict[int, Outline]:
        return {
            block: outline(code, self._rank(block), self.macros)
            for block, code in enumerate(self._masked)
            if self._roles[block] in _HOLDS_DECLARATIONS
        }

    @cached_property
    def _statement_blocks(self) -> dict[int, Node]:
        return {
            block: self._parse_part(block, (0, len(text)))
            for block, text in enumerate(self._texts)
            if self._roles[block] in _HOOK_ROLES
        }

    @cached_property
    def _scanner_locals(self) -> list[Declare]:
        bodies = [
            body for block, body in self._statement_blocks.items() if self._roles[block] is Role.ON_CALL
        ]
        items = [item for body in bodies if isinstance(body, Block) for item in body.items]
        return [item._replace(is_static=True) for item in items if isinstance(item, Declare)]

    @cached_property
    def _function_texts(self) -> dict[str, list[tuple[int, FunctionText]]]:
        found: dict[str, list[tuple[int, FunctionText]]] = {}
        for block, parts in self._outlines.items():
            for text in parts.functions:
                found.setdefault(text.name, []).append((block, text))
        return found

    @cached_property
    def _functions_by_word(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for parts in self._outlines.values():
            for text in parts.functions:
                for word in () if text.owner else words(parts.bare[slice(*text.body)]):
                    found.setdefault(word, []).append(text.name)
        return found

    @cached_property
    def _macro_users(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for name, macros in self.macros.by_name.items():
            for macro in macros:
                for word in macro.body:
                    found.setdefault(word, set()).add(name)
        return found

    @cached_property
    def _declarations(self) -> dict[str, list[tuple[int, Range]]]:
        """For each name, the declarations that may be its own."""
        found: dict[str, list[tuple[int, Range]]] = {}
        for block, parts in self._outlines.items():
            fields = [(".", where) for record in parts.records for where in record.fields]
            for prefix, where in [*(("", where) for where in parts.declarations), *fields]:
                text = parts.bare[slice(*where)]
                for name in _declared_names(text):
                    found.setdefault(prefix + name, []).append((block, where))
        return found

    @cached_property
    def _constants(self) -> dict[str, Declare]:
        """Macros that name a number, and the constants of enumerations."""
        values: dict[str, int | None] = {}
        for name, macros in self.macros.by_name.items():
            numbers = {macro.number for macro in macros if macro.text is not None}
            if numbers - {None}:
                values[name] = numbers.pop() if len(numbers) == 1 else None
        for parts in self._outlines.values():
            for start, end in parts.enumerations:
                values |= _enumerators(parts.bare[start + 1 : end - 1], not self.vocabulary.is_java)
        return {
            name: Declare(name, None if value is None else Constant(value), is_constant=True)
            for name, value in values.items()
        }


def _declared_names(text: str) -> list[str]:
    """It passes over what stands in brackets, such as parameters and the items of an initializer."""
    kept, depth = [], 0
    for piece in re.split(r"([(){}])", text):
        depth -= piece in (")", "}")
        if depth <= 0:
            kept.append(piece)
        depth += piece in ("(", "{")
    without_values = re.sub(r"=[^,;]*", "=", "".join(kept))
    return _DECLARED_NAME.findall(without_values)


def _enumerators(text: str, is_numbered: bool) -> dict[str, int | None]:
    found: dict[str, int | None] = {}
    value: int | None = -1 if is_numbered else None
    for item in re.sub(r"\([^()]*\)", "?", text.split(";")[0]).split(","):
        name, equals, written = item.partition("=")
        if equals:
            value = integer_value(written.strip())
        elif value is not None:
            value += 1
        if match := _NAME.match(name.strip()):
            found[match[0]] = value
    return found


def _as_assignment(node: Node) -> Node:
    if not isinstance(node, Declare):
        return node
    if node.is_static or node.is_array or node.is_constant:
        return Block((), node.start, node.end)
    value = node.value or Opaque(OpaqueKind.VALUE, node.name, start=node.start, end=node.end)
    return Assign(Identifier(node.name, node.start, node.end), value, start=node.start, end=node.end)


def _constructor(body: Node, fields: list[Declare], parameters: Sequence[Declare]) -> Node:
    """The body as a function that holds the fields in local variables, and returns them as a record."""
    hidden = {parameter.name for parameter in parameters}
    names = tuple(field.name for field in fields)
    renamed = {f"::{name}": f"this.{name}" for name in names}
    renamed |= {name: f"this.{name}" for name in names if name not in hidden}
    locals_ = [
        Declare(f"this.{field.name}", field.value or Constant(0), start=body.start, end=body.start)
        for field in fields
    ]
    record = Aggregate(tuple(Identifier(local.name) for local in locals_), body.end, body.end, names)
    body = _with_identifiers(body, lambda node: node._replace(name=renamed.get(node.name, node.name)))
    return Block(
        (*locals_, body, Leave(LeaveKind.RETURN, record, "", body.end, body.end)), body.start, body.end
    )


def _with_identifiers(tree: Any, change: Callable[[Identifier], Identifier]) -> Any:
    """`tree` is a node, or a tuple of them."""
    if isinstance(tree, Identifier):
        return change(tree)
    parts = (_with_identifiers(part, change) if isinstance(part, tuple) else part for part in tree)
    return tuple.__new__(type(tree), parts)
