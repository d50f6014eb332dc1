"""Decides what a name or a call stands for: the spec's own, the generator's, or a library's."""

import re
from collections.abc import Iterable
from typing import Protocol

from ...regexes import lazy_regex
from ...spec.trees import Call, Constant, Identifier, Member, Node, Op, Operation, last_name
from . import standard
from .vocabulary import Vocabulary

_TAKES_ARGUMENT = frozenset(
    {Op.BEGIN, Op.PUSH, Op.CHARACTER, Op.KEEP_FIRST, Op.GIVE_BACK, Op.UNREAD, Op.SET_LINE_START}
)
_KEEPS_ARGUMENTS = frozenset({Op.FATAL, Op.SWITCH_INPUT})
_ONLY_READS = frozenset(
    {Op.TOP, Op.STACK_DEPTH, Op.CONDITION, Op.TEXT, Op.LENGTH, Op.CHARACTER, Op.ECHO, Op.LINE, Op.POSITION}
    | {Op.AT_LINE_START, Op.TOKEN_VALUE, Op.MATCH_START}
)
_CONDITION_STACK = lazy_regex(r"(?:yy|state)?_?stack|states", re.I)


class Declared(Protocol):
    """What the spec's code defines."""

    vocabulary: Vocabulary
    truths_are_tokens: bool

    @property
    def has_own_headers(self) -> bool: ...
    def has_function(self, name: str) -> bool: ...
    def has_variable(self, name: str) -> bool: ...
    def fields(self, type_name: str) -> tuple[str, ...]: ...


class Naming:
    def __init__(self, declared: Declared) -> None:
        self.declared, self._vocabulary = declared, declared.vocabulary
        self._is_java = self._vocabulary.is_java
        self._constants = standard.JAVA_CONSTANTS if self._is_java else standard.C_CONSTANTS
        self._tokens = standard.TRUTH_MACROS if declared.truths_are_tokens else ()

    def value(self, name: str, start: int, end: int) -> Node:
        vocabulary = self._vocabulary
        if name in vocabulary.values:
            return Operation(vocabulary.values[name], (), name, start, end)
        if name in self._constants and name not in self._tokens:
            return Constant(self._constants[name], start, end)
        if name in vocabulary.constants:
            return Constant(vocabulary.constants[name], start, end)
        if self._is_internal(name) and not self.declared.has_variable(name):
            return Operation(Op.INTERNAL, (), name, start, end)
        return Identifier(name, start, end)

    def function(self, name: str, arguments: tuple[Node, ...], start: int, end: int) -> Node:
        """A call of a name with no owner."""
        vocabulary, callee = self._vocabulary, Identifier(name, start, min(end, start + len(name)))
        if self.declared.has_function(name):
            return Call(callee, arguments, start=start, end=end)
        if name in vocabulary.getters:
            return Identifier(vocabulary.getters[name], start, end)
        op = vocabulary.calls.get(name) or vocabulary.values.get(name)
        if op is None and name in standard.C_EXITS and not self._is_java:
            op = Op.FATAL
        if op is not None and (arguments or op not in _TAKES_ARGUMENT):
            # A reentrant scanner passes itself as a last argument.
            kept = arguments if op in _KEEPS_ARGUMENTS else arguments[: op in _TAKES_ARGUMENT]
            return Operation(op, kept, name, start, end)
        if inherited := self._inherited(name, arguments, start, end):
            return inherited
        if standard.sounds_fatal(name):
            return Operation(Op.FATAL, arguments, name, start, end, presumed=True)
        routine = "" if self._is_java else standard.function_routine(name)
        return Call(callee, arguments, routine, start=start, end=end)

    def method(self, callee: Member, arguments: tuple[Node, ...], end: int) -> Node:
        name, owner, start = callee.name, last_name(callee.owner), callee.start
        if callee.separator == "::" and (owner == "std" or self.declared.has_function(name)):
            return self.function(name, arguments, start, end)
        if owner == "super" and (inherited := self._inherited(name, arguments, start, end)):
            return inherited
        if (owner, name) == ("System", "exit"):
            return Operation(Op.FATAL, arguments, "System.exit", start, end)
        if self._is_java and (routine := standard.static_routine(owner, name)) is not None:
            return Call(
                Identifier(f"{owner}.{name}", start, callee.end), arguments, routine, False, start, end
            )
        if standard.sounds_fatal(name) and "log" not in owner.lower():
            return Operation(Op.FATAL, arguments, name, start, end, presumed=True)
        routine = "" if callee.separator == "::" else standard.method_routine(name, self._is_java)
        if routine in ("top", "length", "is_empty") and self._is_inherited_stack(callee.owner):
            op = Op.TOP if routine == "top" else Op.STACK_DEPTH
            asked = Operation(op, (), f"{owner}.{name}", start, end, presumed=True)
            return (
                Call(callee._replace(owner=asked), (), "is_zero", False, start, end)
                if routine == "is_empty"
                else asked
            )
        return Call(callee, arguments, routine, start=start, end=end)

    def steers(self, words: Iterable[str]) -> bool:
        """Whether any of the words is an operation that moves the scanner."""
        vocabulary = self._vocabulary
        tables = (vocabulary.values, vocabulary.calls, vocabulary.prefixes)
        return any(word in table and table[word] not in _ONLY_READS for word in words for table in tables)

    def may_be_macro(self, statement: Node) -> str | None:
        """The name, if the statement is the use of one that a header may define as any code."""
        callee = statement.function if isinstance(statement, Call) else statement
        if self._is_java or not isinstance(callee, Identifier):
            return None
        name, declared = last_name(callee), self.declared
        if isinstance(statement, Call) and (not name.isupper() or statement.routine):
            return None
        is_outside = not declared.has_function(name) and not declared.has_variable(name)
        return name if is_outside and declared.has_own_headers else None

    def _inherited(self, name: str, arguments: tuple[Node, ...], start: int, end: int) -> Operation | None:
        op = self._vocabulary.inherited.get(name)
        if op is None or (op in _TAKES_ARGUMENT and not arguments):
            return None
        return Operation(op, arguments[: op in _TAKES_ARGUMENT], name, start, end, presumed=True)

    def _is_internal(self, name: str) -> bool:
        return name.startswith(self._vocabulary.internal_prefixes)

    def _is_inherited_stack(self, node: Node) -> bool:
        name = last_name(node)
        return (
            bool(self._vocabulary.inherited)
            and isinstance(node, Identifier)
            and _CONDITION_STACK.fullmatch(name) is not None
            and not self.declared.has_variable(name)
        )
