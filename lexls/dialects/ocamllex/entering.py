"""Rewrites an action so that each call of an entry point is a statement of its own.

The evaluator can suspend an action only between statements. So `if comment lexbuf then a else b` becomes
`comment lexbuf; if <its result> then a else b`.
"""

from ...spec.trees import (
    Aggregate,
    Assign,
    Binary,
    Block,
    Call,
    Declare,
    Identifier,
    If,
    Leave,
    LeaveKind,
    Loop,
    Node,
    Op,
    Opaque,
    OpaqueKind,
    Operation,
    Switch,
    Try,
    Unary,
    walk,
    with_ends,
)

_OPERANDS = {
    Aggregate: ("items",),
    Assign: ("value",),
    Binary: ("left", "right"),
    Call: ("arguments",),
    Declare: ("value",),
    If: ("test",),
    Leave: ("value",),
    Operation: ("arguments",),
    Switch: ("subject",),
    Unary: ("operand",),
}
"""By the type of a node, the fields that are evaluated before it does anything."""


def with_calls_first(statement: Node) -> Node:
    if len(steps := _steps(statement)) == 1:
        return steps[0]
    return Block(tuple(steps), statement.start, statement.end)


def _steps(node: Node) -> list[Node]:
    """Statements that do the same as one. The last has its value."""
    calls = _calls_in(node)
    if not calls:
        return [node]
    if isinstance(node, Block):
        return [node._replace(items=tuple(step for item in node.items for step in _steps(item)))]
    if isinstance(node, Loop):
        return [_unfollowed(calls[0], "in a loop")]
    if isinstance(node, Try):
        # The scan does not come back to a handler when the entry point raises an exception.
        caught = [_unfollowed(call, "under `try`") for call in _calls_in(node.body)[:1]]
        handlers = tuple(map(with_calls_first, node.handlers))
        return [*caught, node._replace(body=with_calls_first(node.body), handlers=handlers)]
    if isinstance(node, If):
        otherwise = node.otherwise and with_calls_first(node.otherwise)
        node = node._replace(then=with_calls_first(node.then), otherwise=otherwise)
    elif isinstance(node, Switch):
        cases = (case._replace(body=Block(tuple(_steps(case.body)))) for case in node.cases)
        node = node._replace(cases=tuple(cases))
    return _hoisted(node)


def _hoisted(node: Node) -> list[Node]:
    """A statement, after the steps that work out those of its operands which call an entry point."""
    before: list[Node] = []

    def operand(part: Node) -> Node:
        if not _calls_in(part):
            return part
        name = f"the value at {part.start}-{part.end}"
        before.extend([Declare(name), *_steps(_stored(part, name))])
        return Identifier(name, part.start, part.end)

    def with_operands(whole: Node) -> Node:
        is_lazy = isinstance(whole, Binary) and whole.operator in ("&&", "||")
        for field in ("left",) if is_lazy else _OPERANDS.get(type(whole), ()):
            part = getattr(whole, field)
            if type(part) is tuple:
                # OCaml's compilers work from the last argument to the first.
                part = tuple([operand(item) for item in reversed(part)][::-1])
            elif part is not None:
                part = operand(part)
            whole = whole._replace(**{field: part})
        return whole

    if isinstance(node, Leave) and node.kind is LeaveKind.RETURN and node.value and _is_call(node.value):
        node = node._replace(value=with_operands(node.value))  # A tail call stays one.
    elif isinstance(node, Assign) and _is_call(node.value):
        before.append(with_operands(node.value))
        node = node._replace(value=Operation(Op.RESULT, start=node.value.start, end=node.value.end))
    elif isinstance(node, Assign) and not isinstance(node.value, Block | If | Switch | Try):
        node = node._replace(value=with_operands(node.value))
    else:
        node = with_operands(node)
    return [*before, node]


def _stored(node: Node, name: str) -> Node:
    """Statements that put an expression's value into a variable."""
    return with_ends(node, lambda end: Assign(Identifier(name), end, start=end.start, end=end.end))


def _is_call(node: Node | None) -> bool:
    return isinstance(node, Operation) and node.op is Op.ENTER


def _calls_in(node: Node) -> list[Operation]:
    return [part for part in walk(node) if isinstance(part, Operation) and part.op is Op.ENTER]


def _unfollowed(call: Operation, where: str) -> Opaque:
    return Opaque(OpaqueKind.UNREAD, f"{call.spelling} {where}", True, (call.spelling,), call.start, call.end)
