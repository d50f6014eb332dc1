"""Finds the variables on which the scanner's course, or a token's name, may depend."""

from collections.abc import Iterable, Iterator

from ...spec.trees import (
    Assign,
    Binary,
    Call,
    Declare,
    ForEach,
    Function,
    If,
    Leave,
    LeaveKind,
    Loop,
    Node,
    Operation,
    Switch,
    walk,
)
from .footprint import STEERING, Footprints, function_key
from .library import MUTATORS
from .script import Script

_COURSE = frozenset({"<course>"})

# What is set, and what it is set from. A function's result goes by its key and "()".
_Flow = tuple[frozenset[str], frozenset[str]]


def steering_variables(script: Script, footprints: Footprints, actions: Iterable[Function]) -> set[str]:
    """As footprints name them, if only these actions run. Locals count as globals of the same name."""
    flows: list[_Flow] = []
    called: set[str] = set()
    written_through: set[str] = set()
    for action in (*actions, *(hook for hooks in script.hooks for hook in hooks)):
        flows += _flows(script, footprints, action, _COURSE)
        called |= footprints.whole(action.body).called
        written_through |= footprints.whole(action.body).written_through
    for key in called:
        for function in script.functions[key]:
            flows += _flows(script, footprints, function, frozenset({f"{key}()"}))
    sources: dict[str, set[str]] = {}
    for targets, origins in flows:
        for target in targets:
            sources.setdefault(target, set()).update(origins)
            if target in written_through:  # It may point at what it was set from.
                for origin in origins:
                    sources.setdefault(origin, set()).add(target)
    found, waiting = set(_COURSE), list(_COURSE)
    while waiting:
        fresh = sources.get(waiting.pop(), set()) - found
        found |= fresh
        waiting += fresh
    return found


def _flows(
    script: Script, footprints: Footprints, function: Function, result: frozenset[str]
) -> Iterator[_Flow]:
    def inputs(node: Node) -> frozenset[str]:
        footprint = footprints.direct(node)
        return footprint.read | {f"{key}()" for key in footprint.called}

    def outputs(node: Node) -> frozenset[str]:
        footprint = footprints.whole(node)
        return footprint.assigned | footprint.written_through | (_COURSE if footprint.steers else frozenset())

    for node in walk(function.body):
        if isinstance(node, Assign) or (isinstance(node, Call) and node.routine in MUTATORS):
            yield outputs(node), inputs(node)
        elif isinstance(node, Declare):
            yield frozenset({node.name}), inputs(node)
        elif isinstance(node, Call):
            for callee in script.functions[function_key(node)]:
                for parameter, argument in zip(callee.parameters, node.arguments, strict=False):
                    yield frozenset({parameter.name}), inputs(argument)
                    if parameter.is_reference:
                        yield inputs(argument), frozenset({parameter.name})
        elif isinstance(node, Operation) and node.op in STEERING:
            yield _COURSE, inputs(node)
        elif isinstance(node, Leave) and node.kind is LeaveKind.RETURN:
            yield result, inputs(node)
        elif (test := _test_of(node)) is not None:
            affected = outputs(function.body) | result if footprints.direct(node).leaves else outputs(node)
            yield affected | ({node.name} if isinstance(node, ForEach) else frozenset()), inputs(test)


def _test_of(node: Node) -> Node | None:
    if isinstance(node, (If, Loop)):
        return node.test
    if isinstance(node, Switch):
        return node.subject
    if isinstance(node, ForEach):
        return node.source
    return node.left if isinstance(node, Binary) and node.operator in ("&&", "||") else None
