"""Makes one tree of code that reads differently as the build's settings differ."""

from collections.abc import Callable, Iterable

from ...spec.trees import (
    Assign,
    Block,
    Case,
    Declare,
    Identifier,
    If,
    Loop,
    Node,
    Opaque,
    OpaqueKind,
    Operation,
    Switch,
)

_MOST_READINGS = 24

Reader = Callable[[frozenset[str]], tuple[Node, Iterable[str]]]
"""From the settings that are on: the tree, and the settings that were looked at."""


def merged_variants(read: Reader) -> Node:
    """Where readings differ, the tree has an `If` on a setting."""
    return _variants(read, frozenset(), frozenset(), [])


def _variants(read: Reader, defined: frozenset[str], fixed: frozenset[str], readings: list[Node]) -> Node:
    """`fixed` are the settings that may not be turned on. `readings` gathers all that have been made."""
    tree, consulted = read(defined)
    readings.append(tree)
    open_settings = [name for name in consulted if name not in fixed]
    while open_settings:
        setting = open_settings.pop()
        if len(readings) >= _MOST_READINGS:
            unread = Opaque(OpaqueKind.UNREAD, "#if", True, start=tree.start, end=tree.end)
            return Block((unread, tree), tree.start, tree.end)
        other = _variants(read, defined | {setting}, fixed | {setting, *open_settings}, readings)
        tree = _merge(setting, tree, other)
    return tree


def _same(first: object, second: object) -> bool:
    """But for offsets, and for how an operation is spelt."""
    if not isinstance(first, tuple) or not isinstance(second, tuple):
        return first == second
    if type(first) is not type(second) or len(first) != len(second):
        return False
    ignored = ("start", "end", "spelling") if isinstance(first, Operation) else ("start", "end")
    fields = getattr(first, "_fields", ("",) * len(first))
    return all(name in ignored or _same(a, b) for name, a, b in zip(fields, first, second, strict=True))


def _merge(setting: str, off: Node, on: Node) -> Node:
    if off == on or _same(off, on):
        return off
    if isinstance(off, Block) and isinstance(on, Block):
        return _merge_blocks(setting, off, on)
    if isinstance(off, If) and isinstance(on, If) and _same(off.test, on.test):
        otherwise = _merge(setting, off.otherwise or Block(), on.otherwise or Block())
        return off._replace(then=_merge(setting, off.then, on.then), otherwise=otherwise)
    if isinstance(off, Loop) and isinstance(on, Loop) and _same(off._replace(body=on.body), on):
        return off._replace(body=_merge(setting, off.body, on.body))
    if isinstance(off, Switch) and isinstance(on, Switch) and _same(_labels(off), _labels(on)):
        bodies = [_merge_blocks(setting, a.body, b.body) for a, b in zip(off.cases, on.cases, strict=True)]
        cases = (case._replace(body=body) for case, body in zip(off.cases, bodies, strict=True))
        return off._replace(cases=tuple(cases))
    return _choice(setting, off, on)


def _labels(switch: Switch) -> Switch:
    return switch._replace(cases=tuple(Case(case.values, Block()) for case in switch.cases))


def _merge_blocks(setting: str, off: Block, on: Block) -> Block:
    """Statements are paired by where they start."""
    items: list[Node] = []
    starts = sorted({item.start for item in (*off.items, *on.items)})
    for start in starts:
        left, right = ([item for item in block.items if item.start == start] for block in (off, on))
        if _same(tuple(left), tuple(right)):
            items += left
        elif len(left) == len(right) == 1 and not any(isinstance(item, Declare) for item in left + right):
            items.append(_merge(setting, left[0], right[0]))
        else:
            # What either declares must outlast the choice.
            declared = {item.name: item for item in left + right if isinstance(item, Declare)}
            items += [item._replace(value=None) for item in declared.values()]
            without, with_ = (Block(tuple(map(_as_assignment, side)), start, start) for side in (left, right))
            items.append(_choice(setting, without, with_))
    return off._replace(items=tuple(items))


def _as_assignment(node: Node) -> Node:
    if not isinstance(node, Declare):
        return node
    if node.value is None:
        return Block((), node.start, node.end)
    return Assign(Identifier(node.name, node.start, node.end), node.value, start=node.start, end=node.end)


def _choice(setting: str, off: Node, on: Node) -> Node:
    test = Opaque(OpaqueKind.SETTING, f"defined({setting})", start=on.start, end=on.start)
    return If(test, on, off, min(on.start, off.start), max(on.end, off.end))
