"""Parses OCaml into trees."""

from collections.abc import Sequence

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
    Identifier,
    If,
    Index,
    Leave,
    LeaveKind,
    Loop,
    Member,
    Node,
    Opaque,
    OpaqueKind,
    Try,
    Unary,
    last_name,
)
from .parser import MlParser, Unparsable
from .patterns import parameter_names, variable_of
from .scope import Meaning, NameKind, spelling
from .tokens import OCAML, MlWord, WordKind

# From the loosest. Any other operator binds as its first character does.
_LEVELS = (
    ":= <-",
    ",",
    "|| or",
    "&&",
    "= < > | & $ !=",
    "@ ^",
    "::",
    "+ -",
    "* / % mod land lor lxor",
    "lsl lsr asr",
)
_TO_THE_RIGHT = frozenset({":=", "<-", "||", "&&", "@", "^", "::"})
_NOT_OPERATORS = frozenset({"|", "|]", "->"})
_ENDS_A_SEQUENCE = frozenset({")", "]", "|]", "end", "done", "in", "|", "with", ";;", "and"})
_UNKNOWN = Opaque(OpaqueKind.VALUE)
_LAST_COUNT = "the last count"


class OcamlParser(MlParser):
    language = OCAML
    operators = {  # noqa: RUF012
        mark: (level, mark in _TO_THE_RIGHT)
        for level, marks in enumerate(_LEVELS, 1)
        for mark in marks.split()
    }
    atom_marks = frozenset({"(", "[", "[|", "{", "begin", "!", "~", "?"})

    def read_globals(self) -> list[Declare]:
        found: list[Node] = []
        while not self.is_done():
            first = self.at
            if self.mark in ("struct", "sig", "object"):
                self._skip_module()
            elif self.take().text == "let":
                try:
                    found += self._bindings(is_global=True)
                except Unparsable:
                    self.at = first + 1
                    # What the definition holds is indented further than it is.
                    while not self.is_done() and not self._is_let_like(self.words[first]):
                        self.at += 1
        return [node for node in found if isinstance(node, Declare)]

    def _is_let_like(self, first: MlWord) -> bool:
        def column(word: MlWord) -> int:
            return word.start - self.code.rfind("\n", 0, word.start)

        return self.mark == "let" and column(self.word) <= column(first)

    def _skip_module(self) -> None:
        """One that is left open holds the scanner, and is entered."""
        first, depth = self.at, 0
        while not self.is_done():
            mark = self.take().text
            depth += (mark in ("struct", "sig", "object", "begin")) - (mark == "end")
            if not depth:
                return
        self.at = first + 1

    def sequence(self) -> Node:
        """A chain of `let ... in` and `;` is one flat block."""
        with self.nested():
            items: list[Node] = []
            while True:
                if self.accept("let"):
                    items += self._bindings(is_global=False)
                    self.expect("in")
                    continue
                items.append(self.infix())
                if not self.accept(";") or self.mark in _ENDS_A_SEQUENCE or self.is_done():
                    return self.block(items)

    def operator(self, mark: str) -> tuple[int, bool] | None:
        if mark in _NOT_OPERATORS or mark.isalpha():
            return None if mark in _NOT_OPERATORS else self.operators.get(mark)
        return self.operators.get(mark) or self.operators.get(mark[:1])

    def combine(self, operator: MlWord, left: Node, right: Node) -> Node:
        start, end, mark = left.start, right.end, operator.text
        if mark == ",":
            return Aggregate(
                (*left.items, right) if isinstance(left, Aggregate) else (left, right), start, end
            )
        if mark == "<-":
            own = self.scope.vocabulary.store(left, right, start, end) if isinstance(left, Member) else None
            return own or Assign(left, right, start=start, end=end)
        if mark in ("==", "!=", "/"):
            return Binary(mark, left, right, start, end)
        if mark in ("@@", "|>"):
            function, argument = (left, right) if mark == "@@" else (right, left)
            if isinstance(function, Opaque) and function.names == (function.text,):  # A function's name.
                function = Identifier(function.text, function.start, function.end)
            if isinstance(function, Call):
                return self.scope.apply(function.function, [*function.arguments, argument], end)
            return self.scope.apply(function, [argument], end)
        return super().combine(operator, left, right)

    def operand(self) -> Node:
        start = self.word.start
        if self.mark == "let":
            return self.sequence()
        if self.accept("if"):
            test = self.as_written(self.at, self.sequence())
            self.expect("then")
            then = self.infix()
            return If(test, then, self.infix() if self.accept("else") else None, start, self.last_end)
        if self.mark in ("match", "try"):
            return self._match(start)
        if self.accept("while"):
            test = self.as_written(self.at, self.sequence())
            return Loop(test, self._loop_body(), start=start, end=self.last_end)
        if self.accept("for"):
            return self._for(start)
        if self.mark in ("fun", "function"):
            return self.closure([self._function_body([])[1]], start)
        if self.accept("assert"):
            test = self.scope.use(self.atom())
            failure = Leave(LeaveKind.THROW, Identifier("Assert_failure"), start=start, end=test.end)
            return failure if isinstance(test, Constant) and not test.value else test
        if self.accept("-") or self.accept("-."):
            return Unary("-", self.application(), start, self.last_end)
        node = self.application()
        while self.accept("[@"):
            self.skip_to(())
            self.expect("]")
        return node

    def _match(self, start: int) -> Node:
        is_try = self.take().text == "try"
        first, subject = self.at, self.sequence()
        written = self.as_written(first, subject)
        self.expect("with")
        if is_try:
            return Try(
                subject, tuple(case.body for case in self._cases(_UNKNOWN)), start=start, end=self.last_end
            )
        return self.switch(written, self._cases(subject), start)

    def _for(self, start: int) -> Node:
        with self.nested():
            counter = self.take().text
            self.expect("=")
            first = self.sequence()
            comparison, step = ("<=", "+") if self.take().text == "to" else (">=", "-")
            last = self.sequence()
            self.bind([counter], start)
            body = self._loop_body()
        test = Binary(comparison, Identifier(counter), Identifier(_LAST_COUNT), first.start, last.end)
        loop = Loop(
            test, body, Assign(Identifier(counter), Constant(1), step), start=start, end=self.last_end
        )
        return Block((Declare(_LAST_COUNT, last), Declare(counter, first), loop), start, self.last_end)

    def _loop_body(self) -> Node:
        self.expect("do")
        body = Block() if self.mark == "done" else self.sequence()
        self.expect("done")
        return body

    def _cases(self, subject: Node) -> list[Case]:
        self.accept("|")
        cases: list[Case] = []
        while not cases or self.accept("|"):
            with self.nested():
                pattern = self.skip_to({"->", "when"})
                case, variables = self.case(pattern, subject, guard=self.mark == "when")
                if self.accept("when"):
                    self.sequence()
                self.expect("->")
                body = self.sequence()
            cases.append(case._replace(body=Block((*variables, body), body.start, body.end), end=body.end))
        return cases

    def atom(self) -> Node:
        with self.nested():
            start = self.word.start
            if self.accept("!"):
                return self.scope.dereference(self.atom(), start)
            if self.accept("~") or self.accept("?"):
                label = self.simple_atom()
                return self.atom() if self.accept(":") else label
            node = self._primary()
            for _ in range(MAX_TREE_DEPTH):
                if not (self.accept(".") or self.accept("#")):
                    return node
                node = self._selection(node)
            raise Unparsable

    def _selection(self, owner: Node) -> Node:
        """After a dot: a field, an item, or an expression in a module's scope."""
        if self.word.kind is WordKind.NAME:
            field = self.take()
            return Member(
                self.scope.use(owner), field.text.rpartition(".")[2], start=owner.start, end=field.end
            )
        if last_name(owner)[:1].isupper() or self.mark == "{":
            return self._primary()
        closing = {"(": ")", "[": "]"}.get(self.take().text, "")
        position = self.sequence()
        self.expect(closing)
        return Index(self.scope.use(owner), position, owner.start, self.last_end)

    def _primary(self) -> Node:
        start = self.word.start
        if self.accept("{"):
            return self.record(start)
        closing = {"(": ")", "begin": "end", "[": "]", "[|": "|]"}.get(self.mark)
        if closing is None:
            return self.simple_atom()
        self.take()
        if self.accept(closing):
            return (
                Constant(None, start, self.last_end) if closing in (")", "end") else Block((Aggregate(()),))
            )
        if self.mark and self.words[self.at + 1].text == ")":
            self.at += 2
            return Identifier(self.words[self.at - 2].text, start, self.last_end)
        inner = self.sequence()
        if self.mark in (":", ":>"):
            self.skip_to(())
        self.expect(closing)
        if closing in (")", "end"):
            return inner
        items = inner.items if isinstance(inner, Block) else (inner,)
        return Block((Aggregate(items, start, self.last_end),), start, self.last_end)

    def _bindings(self, is_global: bool) -> list[Node]:
        """After `let`, up to its `in`."""
        if self.mark in ("open", "module", "exception"):
            self.skip_to({"in"})
            return []
        is_recursive = self.accept("rec")
        items = self._binding(is_global, is_recursive)
        while self.accept("and"):
            items += self._binding(is_global, is_recursive)
        return items

    def _binding(self, is_global: bool, is_recursive: bool) -> list[Node]:
        head = self.skip_to({"=", ":"})
        self.skip_to({"="})
        self.expect("=")
        has_parameters = len(head) > 1 and head[1].text not in (",", "::", "as")
        is_function = has_parameters or (len(head) == 1 and self.mark in ("fun", "function"))
        if not is_function or variable_of(head[:1]) is None:
            return self.declare(head, self.sequence(), is_global)
        name = head[0]
        if is_recursive:
            self.scope.names[name.text] = Meaning(NameKind.FUNCTION, len(parameter_names(head[1:])))
        parameters, body = self._function_body(head[1:])
        if not is_global:
            return self.declare([name], self.closure([body], name.start), is_global)
        self.define_function(name, parameters, body)
        # Labels let arguments come in any order, or not at all, so such a function's calls are not followed.
        has_labels = any(word.text in ("~", "?") for word in head)
        self.scope.names[name.text] = Meaning(NameKind.FUNCTION, -1 if has_labels else len(parameters))
        return []

    def _function_body(self, head: Sequence[MlWord]) -> tuple[list[str | None], Node]:
        """The parameters and the body. A `fun` or a `function` at the cursor adds to those in `head`."""
        with self.nested():
            start, words = self.word.start, list(head)
            while self.accept("fun"):
                words += self.skip_to({"->"})
                self.expect("->")
            parameters = parameter_names(words)
            unknown = self.bind_parameters(words, start)
            if self.accept("function"):
                subject = Identifier(f"_{len(parameters)}", start, start)
                parameters.append(spelling(subject))
                return parameters, self.block([*unknown, self.switch(subject, self._cases(subject), start)])
            return parameters, self.block([*unknown, self.sequence()])
