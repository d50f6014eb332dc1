"""Parses statements and declarations. One that cannot be read becomes an `Opaque`; the rest count."""

from collections.abc import Callable

from ...spec.trees import (
    Aggregate,
    Block,
    Call,
    Case,
    Constant,
    Declare,
    ForEach,
    Identifier,
    If,
    Leave,
    LeaveKind,
    Loop,
    Node,
    Opaque,
    OpaqueKind,
    Operation,
    Switch,
    Target,
    Try,
)
from . import standard
from .expressions import ExpressionParser
from .lexemes import is_name
from .stream import CLOSERS, KEYWORDS, TypeName, Unreadable, scalar_of

_LEAVES = {kind.name.lower(): kind for kind in LeaveKind}
_IMMUTABLE = frozenset({"String", "Integer", "Character", "Boolean", "CharSequence"})
_AFTER_DECLARED_NAME = frozenset({"=", ";", ",", "[", "(", "{", ":", ")", ""})


class StatementParser(ExpressionParser):
    reads_fields = False
    """The declarations stand outside any function."""

    def statements(self) -> Block:
        """All that is left. A stray closing brace is passed over."""
        start, items = self.start, []
        while self.at < self.size:
            if not self.accept("}"):
                items += self._item()
        if len(items) == 1 and isinstance(items[0], Block):
            return items[0]
        return Block(tuple(items), start, self.end)

    def block(self) -> Block:
        start = self.start
        self.expect("{")
        items = self._items_until("}")
        self.accept("}")
        return Block(items, start, self.end)

    def parameters(self) -> tuple[Declare, ...]:
        """A list of them, without its parentheses."""
        found = []
        while self.at < self.size and self.words[self.at : self.size] != ["void"]:
            first, start = self.at, self.start
            declared = Declare(
                self.word if self.words[first + 1] in (",", "") else "", start=start, end=start
            )
            try:
                if (kind := self.type_name()) and self._is_declarator():
                    declared = self._declarator(kind, is_parameter=True)
            except Unreadable:
                self.at = first
            self._skip_to(",")
            self.accept(",")
            self.locals.add(declared.name)
            found.append(declared)
        return tuple(found)

    def declaration(self) -> list[Node] | None:
        """Without its `;`. None, with nothing taken, if this is no declaration."""
        first = self.at
        kind = None if self.is_no_type() or self.word in self._vocabulary.prefixes else self.type_name()
        if kind is None or not self._is_declarator():
            self.at = first
            return None
        found: list[Node] = [self._declarator(kind)]
        while self.accept(","):
            found.append(self._declarator(kind))
        return found

    def drop_record_body(self) -> None:
        """Turns `struct {...} a[] = ...` into `struct a a[] = ...`, since the record then goes by `a`."""
        words = self.words
        brace = words.index("{") if "{" in words else 0
        if {"struct", "union", "enum", "class"}.isdisjoint(words[max(brace - 2, 0) : brace]):
            return
        after = self.after_group(brace)
        first = brace if words[brace - 1] in ("struct", "union", "enum", "class") else brace - 1
        name = next((word for word in words[after:] if is_name(word)), ";")
        self.replace(first, after, name)

    def _is_declarator(self) -> bool:
        first = self.at
        self.pointer_marks()
        word, after = self.word, self.words[self.at + 1]
        self.at = first
        is_free = word not in KEYWORDS or word in ("new", "delete")
        return is_name(word) and is_free and after in _AFTER_DECLARED_NAME

    def _declarator(self, kind: TypeName, is_parameter: bool = False) -> Declare:
        start, marks = self.start, self.pointer_marks()
        name, words = self.name(), [*kind.words, *marks]
        while self.word == "[":
            self.skip_group()
            words += ["[", "]"]
        is_array = "[" in words
        type_name = next((word for word in reversed(kind.words) if is_name(word) and word != "const"), "")
        self.locals.add(name)
        value = self._initial_value(type_name, start, is_object=not (marks or is_array or is_parameter))
        if isinstance(value, Aggregate) and "*" not in marks:
            value = _with_names(value, self.naming.declared.fields(type_name), is_array)
        scalar = scalar_of(tuple(words), self.is_java)
        is_hidden = "private" in words or "final" in words
        if self.is_java:
            is_constant = (
                "final" in words and not is_array and (type_name in _IMMUTABLE or type_name.islower())
            )
            is_reference = is_parameter and (is_array or not (type_name.islower() or type_name in _IMMUTABLE))
        else:
            is_constant = "constexpr" in words or "const" in (marks if "*" in marks else words)
            is_reference = "&" in marks
        return Declare(
            name=name,
            value=value,
            type=" ".join(words),
            is_static=(is_hidden and self.reads_fields) if self.is_java else "static" in words,
            start=start,
            end=self.end,
            is_constant=is_constant and value is not None,
            is_array=is_array and not is_parameter,
            is_reference=is_reference,
            scalar=scalar,
        )

    def _initial_value(self, type_name: str, start: int, is_object: bool) -> Node | None:
        routine = standard.constructor_routine(type_name) if is_object and not self.is_java else ""
        if self.accept("="):
            value = self.assignment()
            arguments = value.items if isinstance(value, Aggregate) else (value,)
            if routine != "new_text":
                return value
        elif self.word == "{" and routine != "new_text":
            value = self.initializer()
            is_record = not is_object or routine or self.naming.declared.fields(type_name)
            return value if is_record or len(value.items) > 1 else (*value.items, Constant(0))[0]
        elif self.word in ("(", "{"):
            arguments = self.arguments() if self.word == "(" else self.initializer().items
            if not routine and len(arguments) == 1 and type_name.islower():
                return arguments[0]
        elif routine:
            arguments = ()
        else:
            return None
        return Call(Identifier(type_name, start, start), arguments, routine, True, start, self.end)

    def _items_until(self, *stops: str) -> tuple[Node, ...]:
        items: list[Node] = []
        while self.words[self.at] not in stops and self.at < self.size:
            items += self._item()
        return tuple(items)

    def _item(self) -> list[Node]:
        first, depth = self.at, self.depth
        try:
            self.descend()
            return self._statement()
        except Unreadable:
            self.at = first
            self._skip_statement()
            return [self.opaque(OpaqueKind.UNREAD, first)]
        finally:
            self.depth = depth

    def _skip_to(self, *stops: str) -> None:
        while self.word not in stops and self.at < self.size:
            if self.word in CLOSERS:
                self.skip_group()
            else:
                self.take()

    def _skip_statement(self) -> None:
        first = self.at
        while True:
            self._skip_to(";", "{", "}")
            if self.word == "{":
                self.skip_group()
            else:
                self.accept(";")
            if not self.accept("else"):
                break
        self.at = min(max(self.at, first + 1), self.size)

    def _single(self) -> Node:
        start = self.start
        if self.word in ("}", ""):
            raise Unreadable
        items = self._item()
        while items and isinstance(items[-1], Target) and self.word not in ("}", ""):
            items += self._item()
        return items[0] if len(items) == 1 else Block(tuple(items), start, self.end)

    def _statement(self) -> list[Node]:
        word, start = self.words[self.at], self.starts[self.at]
        if word == ";":
            self.at += 1
            return []
        if word == "{":
            return [self.block()]
        if word in _COMPOUND:
            self.take()
            return [_COMPOUND[word](self, start)]
        if word in _LEAVES:
            return [self._leave(_LEAVES[self.take()], start)]
        if self._is_passed_over(word):
            self._skip_to(";", "}")
            return []
        if word == "synchronized" and self.words[self.at + 1] == "(":
            self.at = self.after_group(self.at + 1)
            return [self.block()]
        if self.words[self.at + 1] == ":" and is_name(word) and word not in KEYWORDS:
            self.at += 2
            return [Target(word, start, self.end)]
        if (declared := self.declaration()) is not None:
            self.expect(";")
            return declared
        return self._expression_statement()

    def _is_passed_over(self, word: str) -> bool:
        """Whether the statement only defines a name, or is one that runs only in debugging."""
        if self.is_java:
            return word == "assert"
        if word in ("struct", "union", "enum"):
            return "{" in self.words[self.at + 1 : self.at + 3]
        is_attribute = word == "[" and self.words[self.at + 1] == "["
        return is_attribute or word in ("typedef", "using", "extern", "static_assert")

    def _expression_statement(self) -> list[Node]:
        start = self.start
        # Only a macro can stand right before a statement.
        is_bare_macro = self.words[self.at + 1] in KEYWORDS and self.word.isupper()
        node = self.naming.value(self.take(), start, self.end) if is_bare_macro else self.expression()
        # A macro may bring its own `;`, and the generator ends an action with one.
        may_be_macro = isinstance(node, (Call, Identifier, Operation)) and not self.is_java
        if not self.accept(";") and not may_be_macro and self.at < self.size:
            raise Unreadable
        found = [node]
        is_local = isinstance(node, Identifier) and node.name in self.locals
        if not is_local and (name := self.naming.may_be_macro(node)):
            found.append(Opaque(OpaqueKind.MACRO, name, True, (), node.start, node.end))
        if self.word == "{" and self.words[self.at - 1] != ";":  # A macro that heads a loop.
            unknown = Opaque(OpaqueKind.VALUE, "the macro's test", start=start, end=self.end)
            found.append(Loop(unknown, self.block(), start=start, end=self.end))
        return found

    def _leave(self, kind: LeaveKind, start: int) -> Node:
        value, label = None, ""
        if self.word not in (";", "}", ""):
            if kind in (LeaveKind.RETURN, LeaveKind.THROW):
                value = self.expression()
            else:
                label = self.name()
        end = self.end
        if not self.accept(";") and self.word not in ("}", ""):
            raise Unreadable
        return Leave(kind, value, label, start, end)

    def _test(self) -> tuple[list[Node], Node]:
        """`(test)`, and what C++ lets it declare first."""
        self.expect("(")
        before: list[Node] = []
        if self._declares_in_test():
            before = self.declaration() or []
        if before and isinstance(last := before[-1], Declare) and not self.accept(";"):
            test: Node = Identifier(last.name, last.start, last.end)
        else:
            test = self.expression()
        self.expect(")")
        return before, test

    def _declares_in_test(self) -> bool:
        first = self.at
        found = not self.is_no_type() and self.type_name() is not None and "&&" not in self.pointer_marks()
        found = found and is_name(self.word) and self.words[self.at + 1] == "="
        self.at = first
        return found

    def _scoped(self, before: list[Node], node: Node) -> Node:
        return Block((*before, node), node.start, node.end) if before else node

    def _if(self, start: int) -> Node:
        self.accept("constexpr")
        before, test = self._test()
        then = self._single()
        otherwise = self._single() if self.accept("else") else None
        return self._scoped(before, If(test, then, otherwise, start, self.end))

    def _while(self, start: int) -> Node:
        before, test = self._test()
        return Loop(self._scoped(before, test), self._single(), start=start, end=self.end)

    def _do(self, start: int) -> Node:
        body = self._single()
        self.expect("while")
        before, test = self._test()
        self.accept(";")
        return Loop(self._scoped(before, test), body, None, False, start, self.end)

    def _for(self, start: int) -> Node:
        self.expect("(")
        before = self.declaration() or ([] if self.word == ";" else [self.expression()])
        if before and isinstance(before[0], Declare) and self.accept(":"):
            source = self.assignment()
            self.expect(")")
            return ForEach(before[0].name, source, self._single(), start, self.end)
        self.expect(";")
        test = Constant(1, start, start) if self.word == ";" else self.expression()
        self.expect(";")
        step = None if self.word == ")" else self.expression()
        self.expect(")")
        return self._scoped(before, Loop(test, self._single(), step, True, start, self.end))

    def _switch(self, start: int) -> Node:
        before, subject = self._test()
        self.expect("{")
        before += [item for item in self._items_until("case", "default", "}") if isinstance(item, Declare)]
        cases = []
        while not self.accept("}"):
            case_start = self.start
            values = () if self.take() == "default" else self._case_values()
            if self.accept("->"):
                items: tuple[Node, ...] = (
                    self._single(),
                    Leave(LeaveKind.BREAK, None, "", self.end, self.end),
                )
            else:
                self.expect(":")
                items = self._items_until("case", "default", "}")
            cases.append(Case(values, Block(items, case_start, self.end), case_start, self.end))
        return self._scoped(before, Switch(subject, tuple(cases), True, start, self.end))

    def _case_values(self) -> tuple[Node, ...]:
        # The arrow of a Java case must not be read as a lambda's.
        first = self.at
        self._skip_to(":", "->" if self.is_java else ":")
        stop, mark, self.at = self.at, self.word, first
        self.words[stop] = ":"
        try:
            values = [self.assignment()]
            while self.word in (",", "..."):
                if self.take() == ",":
                    values.append(self.assignment())
                else:
                    values[-1] = Aggregate((values[-1], self.assignment()), values[-1].start, self.end)
        finally:
            self.words[stop] = mark
        return tuple(values)

    def _try(self, start: int) -> Node:
        before: list[Node] = []
        if self.word == "(":
            first = self.at
            self.skip_group()
            before.append(self.opaque(OpaqueKind.UNREAD, first))
        body, handlers = self.block(), []
        while self.accept("catch"):
            if self.word != "(":
                raise Unreadable
            self.skip_group()
            handlers.append(self.block())
        cleanup = self.block() if self.accept("finally") else None
        return self._scoped(before, Try(body, tuple(handlers), cleanup, start, self.end))


_COMPOUND: dict[str, Callable[[StatementParser, int], Node]] = {
    "if": StatementParser._if,
    "while": StatementParser._while,
    "do": StatementParser._do,
    "for": StatementParser._for,
    "switch": StatementParser._switch,
    "try": StatementParser._try,
}


def _with_names(value: Aggregate, fields: tuple[str, ...], is_array: bool) -> Aggregate:
    """A record's items, or those of each record in an array, get the names of its fields."""
    if not is_array:
        return value._replace(names=value.names or fields[: len(value.items)])
    items = (
        _with_names(item, fields, False) if isinstance(item, Aggregate) else item for item in value.items
    )
    return value._replace(items=tuple(items))
