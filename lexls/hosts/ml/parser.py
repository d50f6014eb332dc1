"""What the parsers of Standard ML and OCaml share: operators, application, and the patterns of a match."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import ClassVar

from ...spec.trees import (
    MAX_TREE_DEPTH,
    Aggregate,
    Assign,
    Binary,
    Block,
    Call,
    Case,
    Constant,
    Declare,
    Function,
    Identifier,
    Index,
    Member,
    Node,
    Opaque,
    OpaqueKind,
    Operation,
    Switch,
    Unary,
    children,
    returning,
    walk,
)
from .patterns import (
    CLOSERS,
    OPENERS,
    bound_names,
    case_values,
    dereferenced,
    is_unsure,
    literal,
    parameter_names,
    variable_of,
)
from .scope import READ_ONLY, Meaning, NameKind, NameScope, Vocabulary, spelling, summary
from .tokens import MlLanguage, MlWord, WordKind, ml_words

_C_OPERATORS = {
    **{same: same for same in ("+", "-", "*", "<", "<=", ">", ">=", "&&", "||")},
    "=": "==",
    "<>": "!=",
    "^": "+",
    "andalso": "&&",
    "orelse": "||",
    "div": "/",
    "mod": "%",
}


class Unparsable(Exception):
    """The code is wrong, or is beyond this parser."""


class MlParser:
    language: ClassVar[MlLanguage]
    operators: ClassVar[Mapping[str, tuple[int, bool]]]
    """For each infix operator, how tightly it binds, from 1, and whether it groups to the right."""
    atom_marks: ClassVar[frozenset[str]]
    """Those that can start an argument."""

    def __init__(self, code: str, vocabulary: Vocabulary, outer: dict[str, Meaning]) -> None:
        self.code, self.scope = code, NameScope(vocabulary, outer)
        self.words = [word for word in ml_words(code, self.language) if word.kind is not WordKind.COMMENT]
        self.words.append(MlWord(WordKind.END, "", len(code), len(code)))
        self.at = 0
        self.functions: list[Function] = []
        """The top-level ones, after `read_globals`."""
        self._depth = 0

    def sequence(self) -> Node:
        """Expressions with `;` between them."""
        raise NotImplementedError

    def operand(self) -> Node:
        """What may stand beside an infix operator."""
        raise NotImplementedError

    def atom(self) -> Node:
        """What may be a function or its argument. A name is left as written."""
        raise NotImplementedError

    def read_globals(self) -> list[Declare]:
        """Read the code as top-level declarations, passing over those that cannot be read."""
        raise NotImplementedError

    def read_action(self, bound: Sequence[tuple[str, Node | None]]) -> Node:
        """Read the code, less its first and last mark, as statements that return its value."""
        self.scope.names.update({name: Meaning() for name, _ in bound})
        declared = [Declare(name, value) for name, value in bound if value is not None]
        self.words = [*self.words[1:-2], self.words[-1]]
        try:
            body = Constant(None) if self.is_done() else self.sequence()
            if not self.is_done() or too_deep(body):
                raise Unparsable
        except Unparsable:
            body = self.unread(0, len(self.words) - 1)
        return returning(Block((*declared, body), 0, len(self.code)))

    @property
    def word(self) -> MlWord:
        return self.words[self.at]

    @property
    def mark(self) -> str:
        """The current word, if it is a keyword, an operator or punctuation."""
        word = self.words[self.at]
        return word.text if word.kind is WordKind.MARK else ""

    @property
    def last_end(self) -> int:
        return self.words[self.at - 1].end

    def is_done(self) -> bool:
        return self.word.kind is WordKind.END

    def take(self) -> MlWord:
        if self.is_done():
            raise Unparsable
        self.at += 1
        return self.words[self.at - 1]

    def accept(self, mark: str) -> bool:
        found = self.mark == mark
        self.at += found
        return found

    def expect(self, mark: str) -> None:
        if not self.accept(mark):
            raise Unparsable

    def skip_to(self, marks: Collection[str]) -> list[MlWord]:
        """Pass over words up to one of the marks outside brackets, or to a bracket that closes nothing."""
        first, depth = self.at, 0
        while not self.is_done() and (depth or not (self.mark in marks or self.mark in CLOSERS)):
            depth += (self.mark in OPENERS) - (self.mark in CLOSERS)
            self.at += 1
        return self.words[first : self.at]

    @contextmanager
    def nested(self) -> Iterator[None]:
        """One level deeper, with names of its own."""
        if self._depth >= MAX_TREE_DEPTH:
            raise Unparsable
        outer = self.scope.names
        self._depth, self.scope.names = self._depth + 1, outer.new_child()
        try:
            yield
        finally:
            self._depth, self.scope.names = self._depth - 1, outer

    def unread(self, first: int, last: int) -> Opaque:
        """For the words from `first` up to `last`."""
        words = self.words[first:last] or [self.words[first]]
        names = tuple(dict.fromkeys(word.text for word in words if word.kind is WordKind.NAME))
        steers = any(
            word.text in ("raise", "failwith") or self.scope.vocabulary.steers(word.text) for word in words
        )
        return Opaque(OpaqueKind.UNREAD, words[0].text, steers, names, words[0].start, words[-1].end)

    def operator(self, mark: str) -> tuple[int, bool] | None:
        return self.operators.get(mark)

    def infix(self, loosest: int = 1) -> Node:
        with self.nested():
            left = self.operand()
            for _ in range(MAX_TREE_DEPTH):
                binding = self.operator(self.mark)
                if binding is None or binding[0] < loosest:
                    return left
                operator = self.take()
                left = self.combine(operator, left, self.infix(binding[0] + (not binding[1])))
            raise Unparsable

    def combine(self, operator: MlWord, left: Node, right: Node) -> Node:
        start, end = left.start, right.end
        if operator.text == ":=":
            return Assign(self.scope.contents(left, start), right, start=start, end=end)
        if operator.text in _C_OPERATORS:
            return Binary(_C_OPERATORS[operator.text], left, right, start, end)
        function = Identifier(operator.text, operator.start, operator.end)
        return Call(function, (left, right), constructs=operator.text == "::", start=start, end=end)

    def starts_atom(self) -> bool:
        return self.mark in self.atom_marks if self.mark else not self.is_done()

    def application(self, first: Node | None = None) -> Node:
        function, arguments = self.atom() if first is None else first, []
        while self.starts_atom():
            arguments.append(self.scope.use(self.atom()))
        return self.scope.apply(function, arguments, self.last_end) if arguments else self.scope.use(function)

    def simple_atom(self) -> Node:
        """A name or a literal."""
        word = self.take()
        if word.kind is WordKind.MARK:
            raise Unparsable
        if word.kind is not WordKind.NAME:
            return literal(word)
        first, *others = word.text.removeprefix("`").split(".")
        if len(others) > MAX_TREE_DEPTH:
            raise Unparsable
        node: Node = Identifier(first, word.start, word.start + len(first))
        for name in others:
            node = Member(node, name, start=word.start, end=node.end + 1 + len(name))
        return node

    def as_written(self, first: int, test: Node) -> Node:
        """A test that was read from the word at `first` on, with its text for messages."""
        start, end = self.words[first].start, self.last_end
        return Block((test,), start, end, text=" ".join(self.code[start:end].split()))

    def block(self, items: Sequence[Node]) -> Node:
        return items[0] if len(items) == 1 else Block(tuple(items), items[0].start, items[-1].end)

    def record(self, start: int) -> Node:
        """After the `{`. Its fields are not followed, but what their code may do is kept."""
        first = self.at
        self.skip_to(())
        self.expect("}")
        fields = self.unread(first, self.at - 1)
        is_plain = not fields.steers and all(
            self.scope.names.get(name, Meaning()).kind in (NameKind.VALUE, NameKind.ALIAS, NameKind.REF)
            for name in fields.names
        )
        text = self.code[start : self.last_end]
        if is_plain and ":=" not in text:
            return Opaque(OpaqueKind.VALUE, text, start=start, end=self.last_end)
        return fields._replace(text=text, start=start, end=self.last_end)

    def bind(self, names: Sequence[str], start: int) -> list[Declare]:
        """Bring variables into scope, with values that are not known."""
        self.scope.names.update(dict.fromkeys(names, Meaning()))
        unknown = Opaque(OpaqueKind.VALUE, start=start, end=start)
        return [Declare(name, unknown._replace(text=name), start=start, end=start) for name in names]

    def bind_parameters(self, head: Sequence[MlWord], start: int) -> list[Declare]:
        """Bring a function's variables into scope, and declare those that are not arguments themselves."""
        parameters, cells = parameter_names(head), dereferenced(head)
        declared = [each for each in self.bind(bound_names(head), start) if each.name not in parameters]
        return [
            each._replace(value=Unary("*", Identifier(cells[each.name]))) if each.name in cells else each
            for each in declared
        ]

    def declare(self, pattern: Sequence[MlWord], value: Node, is_global: bool) -> list[Node]:
        """The statements for `pattern = value`."""
        if not pattern:
            raise Unparsable
        start, name = pattern[0].start, variable_of(pattern)
        if name is None:
            return [value, *self.bind(bound_names(pattern), start)]
        meaning = Meaning()
        if isinstance(value, Call) and spelling(value.function) == "ref":
            meaning, arguments = Meaning(NameKind.REF), value.arguments
            value = arguments[0] if len(arguments) == 1 else Aggregate(arguments, value.start, value.end)
        elif isinstance(value, Opaque) and value.kind is OpaqueKind.LAMBDA:
            meaning = Meaning(NameKind.CLOSURE, effects=value)
        elif is_global and isinstance(value, Member):
            self.scope.names[name] = Meaning(NameKind.ALIAS, original=value)
            return [Declare(name, start=start, end=value.end)]
        self.scope.names[name] = meaning
        is_constant = is_global and meaning.kind is not NameKind.REF
        return [
            Declare(name, value, is_static=is_global, is_constant=is_constant, start=start, end=value.end)
        ]

    def define_function(self, name: MlWord, parameters: Sequence[str | None], body: Node) -> None:
        if too_deep(body):
            raise Unparsable
        declared = tuple(Declare(given or f"_{place}") for place, given in enumerate(parameters))
        self.functions.append(Function(name.text, declared, returning(body), 0, name.start, body.end))

    def closure(self, bodies: Sequence[Node], start: int) -> Opaque:
        return summary(bodies, OpaqueKind.LAMBDA, "a function", start, self.last_end)

    def case(
        self, pattern: Sequence[MlWord], subject: Node, guard: bool = False
    ) -> tuple[Case, list[Declare]]:
        """A case that lacks its body, and its variables, which are brought into scope."""
        if not pattern:
            raise Unparsable
        start, name = pattern[0].start, variable_of(pattern)
        declared = self.bind(bound_names(pattern), start)
        if name and is_repeatable(subject):
            declared = [declared[0]._replace(value=subject)]
        values = None if guard else case_values(pattern)
        if values is None:
            values = (
                Opaque(
                    OpaqueKind.VALUE, self.code[start : pattern[-1].end], start=start, end=pattern[-1].end
                ),
            )
        return Case(values, Block(), start, pattern[-1].end), declared

    def switch(self, subject: Node, cases: Sequence[Case], start: int) -> Switch:
        # One of a match's cases must fit, or it raises an exception.
        last = cases[-1]._replace(values=()) if is_unsure(cases[-1]) else cases[-1]
        return Switch(subject, (*cases[:-1], last), falls_through=False, start=start, end=self.last_end)


def is_repeatable(root: Node) -> bool:
    """Whether to evaluate it a second time changes nothing."""
    return all(
        isinstance(node, Identifier | Constant | Block | Binary | Index)
        or (isinstance(node, Operation) and node.op in READ_ONLY)
        for node in walk(root)
    )


def too_deep(root: Node) -> bool:
    level = [root]
    for _ in range(MAX_TREE_DEPTH - 4):  # `returning` and the block around an action add a few levels.
        level = [child for node in level for child in children(node)]
    return bool(level)
