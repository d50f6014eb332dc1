"""Parses Standard ML into trees."""

from collections.abc import Sequence

from ...spec.trees import (
    Aggregate,
    Block,
    Case,
    Constant,
    Declare,
    Identifier,
    If,
    Leave,
    LeaveKind,
    Loop,
    Node,
    Opaque,
    OpaqueKind,
    Try,
    Unary,
)
from .parser import MlParser, Unparsable
from .patterns import parameter_names, variable_of
from .scope import Meaning, NameKind, summary
from .tokens import SML, MlWord

_LEVELS = ("orelse", "andalso", "before", ":= o", "= <> < <= > >=", ":: @", "+ - ^", "* / div mod")
_OTHER_DECLARATIONS = frozenset(
    {
        "type",
        "datatype",
        "abstype",
        "exception",
        "open",
        "infix",
        "infixr",
        "nonfix",
        "structure",
        "signature",
    }
)
_ENDS_A_DECLARATION = _OTHER_DECLARATIONS | {"val", "fun", "local", "in", "end", ";"}
_ENDS_A_TYPE = _ENDS_A_DECLARATION | {
    ",",
    "|",
    "=",
    "and",
    "then",
    "else",
    "of",
    "do",
    "andalso",
    "orelse",
    "handle",
}


class SmlParser(MlParser):
    language = SML
    operators = {  # noqa: RUF012
        mark: (level, mark in ("::", "@")) for level, marks in enumerate(_LEVELS, 1) for mark in marks.split()
    }
    atom_marks = frozenset({"(", "[", "{", "#", "let", "op"})

    def read_globals(self) -> list[Declare]:
        found: list[Node] = []
        while not self.is_done():
            first = self.at
            try:
                found += self._declaration(is_global=True)
            except Unparsable:
                self.at = first + 1
                # What the declaration holds is indented further than it is.
                while not self.is_done() and not self._starts_line_like(self.words[first]):
                    self.at += 1
        return [node for node in found if isinstance(node, Declare)]

    def _starts_line_like(self, first: MlWord) -> bool:
        def column(word: MlWord) -> int:
            return word.start - self.code.rfind("\n", 0, word.start)

        return self.mark in _ENDS_A_DECLARATION and column(self.word) <= column(first)

    def sequence(self) -> Node:
        items = [self._expression()]
        while self.accept(";"):
            items.append(self._expression())
        return self.block(items)

    def _expression(self) -> Node:
        node = self.infix()
        if self.accept(":"):
            self.skip_to(_ENDS_A_TYPE)
        if self.accept("handle"):
            handlers = tuple(case.body for case in self._cases(Opaque(OpaqueKind.VALUE)))
            return Try(node, handlers, start=node.start, end=self.last_end)
        return node

    def operand(self) -> Node:
        start = self.word.start
        if self.accept("if"):
            test = self.as_written(self.at, self._expression())
            self.expect("then")
            then = self._expression()
            self.expect("else")
            return If(test, then, self._expression(), start, self.last_end)
        if self.accept("case"):
            first, subject = self.at, self._expression()
            written = self.as_written(first, subject)
            self.expect("of")
            return self.switch(written, self._cases(subject), start)
        if self.accept("while"):
            test = self._expression()
            self.expect("do")
            return Loop(test, self._expression(), start=start, end=self.last_end)
        if self.accept("raise"):
            return Leave(LeaveKind.THROW, self._expression(), start=start, end=self.last_end)
        if self.accept("fn"):
            return self.closure(self._cases(Opaque(OpaqueKind.VALUE)), start)
        if self.accept("!"):
            return self.application(self.scope.dereference(self.atom(), start))
        if self.accept("~"):
            return Unary("-", self.scope.use(self.atom()), start, self.last_end)
        return self.application()

    def _cases(self, subject: Node) -> list[Case]:
        cases: list[Case] = []
        while not cases or self.accept("|"):
            with self.nested():
                case, variables = self.case(self.skip_to({"=>"}), subject)
                self.expect("=>")
                body = self._expression()
            cases.append(case._replace(body=Block((*variables, body), body.start, body.end), end=body.end))
        return cases

    def atom(self) -> Node:
        start = self.word.start
        if self.accept("let"):
            return self._let(start)
        if self.accept("{"):
            return self.record(start)
        if self.accept("op") or self.accept("#"):
            return Identifier(f"#{self.take().text}", start, self.last_end)
        if self.mark not in ("(", "["):
            return self.simple_atom()
        closing = ")" if self.take().text == "(" else "]"
        items = [] if self.mark == closing else [self.sequence()]
        while self.accept(","):
            items.append(self._expression())
        self.expect(closing)
        if closing == "]":
            return Block((Aggregate(tuple(items), start, self.last_end),), start, self.last_end)
        if len(items) == 1:
            return items[0]
        return (
            Aggregate(tuple(items), start, self.last_end) if items else Constant(None, start, self.last_end)
        )

    def _let(self, start: int) -> Node:
        with self.nested():
            items: list[Node] = []
            while not self.accept("in"):
                items += self._declaration(is_global=False)
            items.append(self.sequence())
            self.expect("end")
        return Block(tuple(items), start, self.last_end)

    def _declaration(self, is_global: bool) -> list[Node]:
        keyword = self.take().text
        items: list[Node] = []
        if keyword in ("val", "fun"):
            self.accept("rec")
            read = self._value if keyword == "val" else self._function
            items += read(is_global)
            while self.accept("and"):
                items += read(is_global)
        elif keyword in _OTHER_DECLARATIONS:
            self.skip_to(_ENDS_A_DECLARATION | {"struct", "sig"})
            self._skip_module()
        elif keyword != ";" and not (is_global and keyword in ("local", "in", "end")):
            raise Unparsable
        return items

    def _skip_module(self) -> None:
        depth = 0
        while depth or self.mark in ("struct", "sig"):
            mark = self.take().text
            depth += (mark in ("struct", "sig", "let", "local", "abstype")) - (mark == "end")

    def _value(self, is_global: bool) -> list[Node]:
        pattern = self.skip_to({"="})
        self.expect("=")
        if is_global and pattern and variable_of(pattern) and self.accept("fn"):
            return self._clauses(pattern[0], "=>", is_global)
        return self.declare(pattern, self._expression(), is_global)

    def _function(self, is_global: bool) -> list[Node]:
        self.accept("op")
        return self._clauses(self.take(), "=", is_global)

    def _clauses(self, name: MlWord, arrow: str, is_global: bool) -> list[Node]:
        """A function's clauses, from the first one's parameters on."""
        heads: list[Sequence[MlWord]] = []
        bodies: list[Node] = []
        while not heads or self.accept("|"):
            if heads and arrow == "=":
                self.take()
            heads.append(self.skip_to({arrow, ":"}))
            self.skip_to({arrow})
            self.expect(arrow)
            parameters = parameter_names(heads[0])
            if is_global:
                self.scope.names[name.text] = Meaning(NameKind.FUNCTION, len(parameters))
            with self.nested():
                unknown = self.bind_parameters(heads[-1], name.start)
                bodies.append(self.block([*unknown, self._expression()]))
        if not is_global:
            return self.declare([name], self.closure(bodies, name.start), is_global)
        whole = summary(bodies, OpaqueKind.UNREAD, name.text, name.start, self.last_end)
        self.define_function(name, parameters, bodies[0] if len(bodies) == 1 else whole)
        return []
