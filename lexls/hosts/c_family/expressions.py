"""Parses expressions of C, C++ and Java, whose macros have been written out."""

from collections.abc import Sequence

from ...spec.trees import (
    Aggregate,
    Assign,
    Binary,
    Block,
    Call,
    Cast,
    Constant,
    Identifier,
    If,
    Index,
    Member,
    Node,
    Opaque,
    OpaqueKind,
    Operation,
    Scalar,
    Unary,
    last_name,
)
from . import standard
from .lexemes import Lexeme, character_value, integer_value, is_name, string_value
from .naming import Naming
from .stream import CLOSERS, KEYWORDS, Stream, Unreadable, scalar_of

_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >= instanceof", "<< >> >>>", "+ -", "* / %")
_PRECEDENCE = {word: level for level, words in enumerate(_LEVELS, 1) for word in words.split()}
_PRECEDENCE |= {"and": _PRECEDENCE["&&"], "or": _PRECEDENCE["||"]}
_SPELT_OUT = {"and": "&&", "or": "||", "not": "!"}
_ASSIGNMENTS = frozenset(["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>="])
_CASTS = frozenset({"static_cast", "const_cast", "reinterpret_cast", "dynamic_cast"})
_NOT_PLAIN_NAMES = KEYWORDS | _CASTS | {"not"}
_POSTFIXES = frozenset({"(", "[", ".", "->", "::", "++", "--", "<", "{"})
_LEAVING = frozenset({"return", "goto", "throw"})


class ExpressionParser(Stream):
    def __init__(self, lexemes: Sequence[Lexeme], naming: Naming) -> None:
        self._vocabulary = naming.declared.vocabulary
        super().__init__(lexemes, self._vocabulary.is_java)
        self.naming = naming
        self.locals: set[str] = set()
        """The names declared so far. They hide those of the generator."""

    def block(self) -> Block:
        raise NotImplementedError

    def expression(self) -> Node:
        first = self.assignment()
        if self.words[self.at] != ",":
            return first
        items = [first]
        while self.accept(","):
            items.append(self.assignment())
        return Block(tuple(items), first.start, self.end)

    def assignment(self) -> Node:
        depth, start = self.depth, self.starts[self.at]
        self.descend()
        node = self.initializer() if self.words[self.at] == "{" else self._binary(1)
        word = self.words[self.at]
        if word == "?":
            self.take()
            then = node if self.word == ":" else self.expression()
            self.expect(":")
            node = If(node, then, self.assignment(), start, self.end)
        elif word in _ASSIGNMENTS:
            self.at += 1
            node = Assign(node, self.assignment(), word[:-1], False, start, self.ends[self.at])
        self.depth = depth
        return node

    def initializer(self) -> Aggregate:
        start, items, names = self.start, [], []
        self.expect("{")
        while not self.accept("}"):
            if self.accept("."):
                names.append(self.name())
                self.expect("=")
            items.append(self.assignment())
            if self.word != "}":
                self.expect(",")
        return Aggregate(tuple(items), start, self.end, tuple(names) if len(names) == len(items) else ())

    def arguments(self) -> tuple[Node, ...]:
        self.expect("(")
        found: list[Node] = []
        while not self.accept(")"):
            if found:
                self.expect(",")
            found.append(self._type_as_argument() or self.assignment())
        return tuple(found)

    def opaque(self, kind: OpaqueKind, first: int) -> Opaque:
        """For the lexemes from `first` to here."""
        here, self.at = self.at, first
        start, words = self.start, self.words[first:here]
        self.at = here
        text = " ".join(words[:6])
        if kind is OpaqueKind.VALUE:
            return Opaque(kind, text, start=start, end=self.end)
        steers = self.naming.steers(words) or (kind is OpaqueKind.UNREAD and not _LEAVING.isdisjoint(words))
        names = tuple(dict.fromkeys(word for word in words if is_name(word) and word not in KEYWORDS))
        return Opaque(kind, text, steers, names, start, self.end)

    def _type_as_argument(self) -> Node | None:
        """A macro from elsewhere may take a type."""
        first = self.at
        found = None if self.is_java or self.is_no_type() else self.type_name()
        if found and (self.pointer_marks() or found.is_sure) and self.word in (",", ")"):
            return self.opaque(OpaqueKind.VALUE, first)
        self.at = first
        return None

    def _binary(self, lowest: int) -> Node:
        depth, start = self.depth, self.starts[self.at]
        left = self._unary()
        while (level := _PRECEDENCE.get(self.words[self.at], 0)) >= lowest:
            first, operator = self.at, self.take()
            operator = _SPELT_OUT.get(operator, operator)
            self.descend()
            if operator == "instanceof":
                self.type_name()
                self.at += is_name(self.word)
                left = Block((left, self.opaque(OpaqueKind.VALUE, first)), start, self.end)
                continue
            right = self._binary(level + 1)
            left = _item_count(left, operator, right) or Binary(operator, left, right, start, self.end)
        self.depth = depth
        return left

    def _unary(self) -> Node:
        depth, at = self.depth, self.at
        self.descend()
        word = self.words[at]
        is_plain = (
            word.isidentifier() and word not in _NOT_PLAIN_NAMES and word not in self._vocabulary.prefixes
        )
        # Most operands start with a name. In Java, so may a lambda.
        if is_plain and not (self.is_java and self.words[at + 1] == "->"):
            self.at += 1
            node = self._postfixed(self._plain_name(word, at), self.starts[at])
        else:
            node = self._prefixed()
        self.depth = depth
        return node

    def _prefixed(self) -> Node:
        word, start, first = self.word, self.start, self.at
        if word in ("!", "-", "~", "*", "&", "+") or (word == "not" and not self.is_java):
            self.take()
            operand = self._unary()
            if word == "-" and isinstance(operand, Constant) and isinstance(operand.value, int):
                return Constant(-operand.value, start, self.end)
            return operand if word == "+" else Unary(_SPELT_OUT.get(word, word), operand, start, self.end)
        if word in ("++", "--"):
            self.take()
            return Assign(self._unary(), Constant(1, start, start), word[0], False, start, self.end)
        if word in self._vocabulary.prefixes:
            self.take()
            return Operation(self._vocabulary.prefixes[word], (self._unary(),), word, start, self.end)
        if word == "sizeof":
            self.take()
            if self.word == "(":
                self.skip_group()
            else:
                self._unary()
            return self.opaque(OpaqueKind.VALUE, first)
        if word == "delete" and not self.is_java and self.words[first + 1] not in ("=", ";", ")"):
            self.take()
            self.at += 2 * (self.word == "[")
            return Call(Identifier(word, start, start), (self._unary(),), "inert", False, start, self.end)
        if word == "(" and (cast := self._cast()):
            return cast
        return self._postfixed(self._primary(), start)

    def _cast(self) -> Node | None:
        start, first = self.start, self.at
        self.take()
        found = self.type_name()
        words = (*found.words, *self.pointer_marks()) if found else ()
        if found and self.accept(")"):
            word = self.word
            is_sure = found.is_sure or words[-1] == "*"
            starts_operand = word[:1].isalnum() or word[:1] in tuple("_\"'(!~{")
            is_operator = word in ("instanceof", "else", "and", "or")
            if (starts_operand and not is_operator) or (is_sure and word in ("-", "+", "*", "&", "++", "--")):
                operand = self.initializer() if word == "{" else self._unary()
                return Cast(" ".join(words), operand, start, self.end, scalar_of(words, self.is_java))
        self.at = first
        return None

    def _postfixed(self, node: Node, start: int) -> Node:
        while (word := self.words[self.at]) in _POSTFIXES:
            if word == "(":
                node = self._call(node, self.arguments(), start)
            elif word == "[" and self.words[self.at + 1] != "]":
                self.take()
                position = self.expression()
                self.expect("]")
                node = Index(node, position, start, self.end)
            elif word in (".", "->", "::"):
                node = self._member(node, start)
            elif word in ("++", "--"):
                self.take()
                node = Assign(node, Constant(1, self.end, self.end), word[0], True, start, self.end)
            elif word == "<" and last_name(node) and (after := self._after_template_name()):
                self.at = after
            elif word == "{" and last_name(node) and self._is_braced_construction():
                node = Call(node, self.initializer().items, "", True, start, self.end)
            else:
                break
            self.descend()
        return node

    def _after_template_name(self) -> int | None:
        after = None if self.is_java else self.after_template(self.at)
        return after if after and self.words[after] in ("(", "::", "{") else None

    def _is_braced_construction(self) -> bool:
        return not self.is_java and ";" not in self.words[self.at : self.after_group(self.at)]

    def _member(self, owner: Node, start: int) -> Node:
        separator = self.take()
        if self.words[self.at] == "<" and (after := self.after_template(self.at)):
            self.at = after
        name = self.name()
        if isinstance(owner, Identifier) and owner.name == "this":
            found = self.naming.value(name, start, self.end) if self.word != "(" else None
            return found if isinstance(found, Operation) else Identifier(f"::{name}", start, self.end)
        if name == "npos":
            return Constant(-1, start, self.end)
        member = Member(owner, name, separator, start, self.ends[self.at])
        if self.is_java and name == "length" and self.word != "(":
            return Call(member, (), "length", False, start, self.end)
        return member

    def _call(self, callee: Node, arguments: tuple[Node, ...], start: int) -> Node:
        if isinstance(callee, Member):
            return self.naming.method(callee, arguments, self.end)
        if not isinstance(callee, Identifier) or (callee.name in self.locals and not self.is_java):
            return Call(callee, arguments, start=start, end=self.end)
        scalar = scalar_of((callee.name,), self.is_java)
        if scalar not in (Scalar.ANY, Scalar.TEXT) and len(arguments) == 1:
            return Cast(callee.name, arguments[0], start, self.end, scalar)
        return self.naming.function(last_name(callee), arguments, start, self.end)

    def _primary(self) -> Node:
        start, first = self.start, self.at
        if self._skip_lambda():
            return self.opaque(OpaqueKind.LAMBDA, first)
        word = self.take()
        if word == "(":
            node = self.block() if self.word == "{" else self.expression()
            self.expect(")")
            return node
        if word[-1] == '"' or word[0] == '"':
            return self._string(first)
        if word[-1] == "'" and len(word) > 2:
            value: int | None = character_value(word, not self.is_java)
        elif word[0].isdigit() or (word[1:2].isdigit() and word[0] == "."):
            value = integer_value(word)
        else:
            return self._named(word, start, first)
        return self.opaque(OpaqueKind.VALUE, first) if value is None else Constant(value, start, self.end)

    def _named(self, word: str, start: int, first: int) -> Node:
        if word == "::":
            return Identifier(f"::{self.name()}", start, self.end)
        if word == "new" and is_name(self.word):
            return self._new(start)
        if word in _CASTS and (after := self.after_template(self.at)):
            words, self.at = self.words[self.at + 1 : after - 1], after
            self.expect("(")
            operand = self.expression()
            self.expect(")")
            return Cast(" ".join(words), operand, start, self.end, scalar_of(tuple(words), False))
        if not is_name(word) or (word in KEYWORDS and word not in ("this", "new", "delete")):
            raise Unreadable
        return self._plain_name(word, first)

    def _plain_name(self, word: str, first: int) -> Node:
        """It has been taken."""
        following, start, end = self.words[self.at], self.starts[first], self.ends[self.at]
        if following[:1] == '"':  # A macro from elsewhere, joined to a string.
            return self._string(first)
        if following == "(" or word in self.locals:
            return Identifier(word, start, end)
        return self.naming.value(word, start, end)

    def _string(self, first: int) -> Node:
        self.at = first
        start = self.start
        while '"' in self.word[:3] or (self.word.isupper() and is_name(self.word)) or self.at == first:
            self.take()
        words = self.words[first : self.at]
        if not all(len(word) > 1 and word[-1] == '"' for word in words):
            return self.opaque(OpaqueKind.VALUE, first)
        return Constant("".join(string_value(word, not self.is_java) for word in words), start, self.end)

    def _new(self, start: int) -> Node:
        found = self.type_name()
        if found is None:
            raise Unreadable
        while self.accept("*"):
            pass
        name = next(word for word in reversed(found.words) if is_name(word))
        callee, is_array = Identifier(name, start, self.end), found.words[-1] == "]"
        sizes = []
        while self.accept("["):
            is_array = True
            sizes += [] if self.word == "]" else [self.expression()]
            self.expect("]")
        if is_array:
            if self.word == "{":
                return self.initializer()
            return Call(callee, tuple(sizes), "new_array", True, start, self.end)
        arguments = self.arguments() if self.word == "(" else ()
        if self.word == "{" and self.is_java:
            first = self.at
            self.skip_group()
            return self.opaque(OpaqueKind.LAMBDA, first)
        if self.word == "{":
            arguments = self.initializer().items
        return Call(callee, arguments, standard.constructor_routine(name), True, start, self.end)

    def _skip_lambda(self) -> bool:
        if not self.is_java:
            if self.word != "[":
                return False
            while self.word != "{":
                if self.word in CLOSERS:
                    self.skip_group()
                else:
                    self.take()
            self.skip_group()
            return True
        after = self.after_group(self.at) if self.word == "(" else self.at + 1
        if self.words[after] != "->":
            return False
        self.at = after + 1
        if self.word == "{":
            self.skip_group()
        else:
            self.assignment()
        return True


def _item_count(left: Node, operator: str, right: Node) -> Node | None:
    """`sizeof a / sizeof a[0]` is the length of `a`."""
    if operator != "/" or not isinstance(left, Opaque) or not isinstance(right, Opaque):
        return None
    words = [word for word in left.text.split() if word not in "()"]
    if len(words) != 2 or words[0] != "sizeof" or not right.text.startswith("sizeof"):
        return None
    array = Identifier(words[1], left.start, left.end)
    return Call(
        Identifier("sizeof", left.start, left.end), (array,), "capacity", False, left.start, right.end
    )
