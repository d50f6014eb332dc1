"""Finds where code that reads the input by itself tests for an end that it is never given."""

from collections.abc import Iterator

from ..spec.model import Rule
from ..spec.source import Span
from ..spec.trees import (
    Assign,
    Binary,
    Call,
    Cast,
    Constant,
    Declare,
    Function,
    If,
    Leave,
    LeaveKind,
    Loop,
    Node,
    Op,
    Operation,
    Switch,
    Unary,
    last_name,
    walk,
)
from .behaviour import Behaviour
from .evaluator.footprint import function_key

_AWAITED = -1
"""What C's own streams give at their end."""


def reading_code(behaviour: Behaviour, rule: Rule) -> list[Function]:
    """Of the rule's action and the functions that it calls, those that may read the input."""
    action = behaviour.scripter.actions[rule.index]
    keys = sorted(behaviour.footprints.whole(action.body).called)
    functions = [action, *(function for key in keys for function in behaviour.script.functions[key])]
    return [function for function in functions if Op.READ in behaviour.footprints.whole(function.body).ops]


class ReadTests:
    """A function that returns what it reads, with no test for the real end, counts as a read."""

    def __init__(self, behaviour: Behaviour) -> None:
        self._behaviour, self._end = behaviour, behaviour.script.semantics.read_at_end
        self._is_wrapper: dict[str, bool] = {}

    def futile_in(self, rule: Rule) -> list[Span]:
        """The first such test in the action, and in each function that it calls."""
        block_span = self._behaviour.scripter.block_span
        found = ((function, self._futile_test(function)) for function in reading_code(self._behaviour, rule))
        return [block_span(function.block).part(node.start, node.end) for function, node in found if node]

    def reads_in_loop(self, rule: Rule) -> bool:
        whole = self._behaviour.footprints.whole
        for function in reading_code(self._behaviour, rule):
            for node in walk(function.body):
                goes_back = isinstance(node, Leave) and node.kind is LeaveKind.GOTO
                if goes_back or (isinstance(node, Loop) and Op.READ in whole(node).ops):
                    return True
        return False

    def _futile_test(self, function: Function) -> Node | None:
        tests = list(self._tests(function))
        if any(value == self._end for value, _ in tests):
            return None
        return next((node for value, node in tests if value == _AWAITED), None)

    def _tests(self, function: Function) -> Iterator[tuple[int, Node]]:
        """Each constant that the function singles out among the characters that it reads."""
        holders = self._holders(function)
        for node in walk(function.body):
            tested: tuple[Node, ...] = ()
            if isinstance(node, Binary) and node.operator in ("==", "!=", "<", "<=", ">", ">="):
                for read, other in ((node.left, node.right), (node.right, node.left)):
                    if self._is_read(read, holders) and (value := _number(other)) is not None:
                        is_negative = value == 0 and node.operator in (
                            ("<", ">=") if read is node.left else (">", "<=")
                        )
                        is_equality = node.operator in ("==", "!=")
                        if is_negative or is_equality or value <= 1:
                            yield (
                                _AWAITED if is_negative else value if is_equality or value < 0 else self._end,
                                other,
                            )
            elif isinstance(node, Switch) and self._is_read(node.subject, holders):
                labels = ((_number(label), label) for case in node.cases for label in case.values)
                yield from ((value, label) for value, label in labels if value is not None)
            elif isinstance(node, Binary) and node.operator in ("&&", "||"):
                tested = (node.left, node.right)
            elif isinstance(node, If | Loop):
                tested = (node.test,)
            elif isinstance(node, Unary) and node.operator == "!":
                tested = (node.operand,)
            yield from ((0, test) for test in tested if self._is_read(test, holders))

    def _holders(self, function: Function) -> set[str]:
        """The variables that are given a character that was read."""
        found: set[str] = set()
        for node in walk(function.body):
            if isinstance(node, Assign | Declare) and node.value and self._is_read(node.value, found):
                found.add(node.name if isinstance(node, Declare) else last_name(node.target))
        return found - {""}

    def _is_read(self, node: Node, holders: set[str]) -> bool:
        if isinstance(node, Assign | Cast):
            return self._is_read(node.value if isinstance(node, Assign) else node.operand, holders)
        if isinstance(node, Call):
            return self._wraps(function_key(node))
        return node.op is Op.READ if isinstance(node, Operation) else last_name(node) in holders

    def _wraps(self, key: str) -> bool:
        if key not in self._is_wrapper:
            self._is_wrapper[key] = False  # It may call itself.
            self._is_wrapper[key] = any(map(self._returns_read, self._behaviour.script.functions[key]))
        return self._is_wrapper[key]

    def _returns_read(self, function: Function) -> bool:
        if Op.READ not in self._behaviour.footprints.whole(function.body).ops:
            return False
        holders = self._holders(function)
        values = [node.value for node in walk(function.body) if isinstance(node, Leave) and node.value]
        is_tested = any(value == self._end for value, _ in self._tests(function))
        return not is_tested and any(self._is_read(value, holders) for value in values)


def _number(node: Node) -> int | None:
    if isinstance(node, Unary) and node.operator == "-" and (value := _number(node.operand)) is not None:
        return -value
    return int(node.value) if isinstance(node, Constant) and isinstance(node.value, int) else None
