"""The part of a generated scanner that evaluates actions: lexls's own evaluator, and the spec's trees."""

import ast
import inspect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from functools import cache
from importlib import import_module

from ..scanning.behaviour import Behaviour
from ..scanning.evaluator.performer import Code
from ..spec.trees import Function, Leave, LeaveKind, Node, walk

_EVALUATOR = (
    *("values", "script", "arithmetic", "library", "footprint", "memory", "deciding", "expressions", "calls"),
    *("statements", "spelling", "relevance", "performer", "progress", "following", "tokens"),
)
MODULES = (
    "spec.trees",
    "spec.semantics",
    "scanning.driver",
    *(f"scanning.evaluator.{name}" for name in _EVALUATOR),
)
"""Each needs only those before it."""
_DEEPEST_LITERAL = 40
"""Python's parser takes only so many parentheses."""

_LINE_OF = """
def _line_of(block: int, offset: int) -> int:
    first, starts = _LINES.get(block, (0, ()))
    return first + bisect_right(starts, offset)
"""


def joined_source(modules: Sequence[str], imports: Iterable[str]) -> str:
    """The modules of lexls as one, with their imports from the standard library and `imports` on top."""
    heads, bodies = set(imports), []
    for name in modules:
        head, body = _cut_after_imports(name)
        heads.update(head)
        bodies.append(body)
    return (
        "\n".join(sorted(heads, key=lambda line: (line.startswith("from"), line)))
        + "\n\n"
        + "\n\n\n".join(bodies)
    )


@cache
def _cut_after_imports(module: str) -> tuple[tuple[str, ...], str]:
    """Its imports from the standard library, and all that follows its imports."""
    source = inspect.getsource(import_module(f"..{module}", __package__))
    statements = [node for node in ast.parse(source).body if isinstance(node, ast.Import | ast.ImportFrom)]
    head = tuple(ast.unparse(node) for node in statements if not getattr(node, "level", 0))
    return head, "\n".join(source.split("\n")[statements[-1].end_lineno :]).strip()


def code_lines(
    behaviour: Behaviour, code: Code, keys: Iterable[int], rivals: Mapping[int, Sequence[int]]
) -> Iterator[str]:
    """The lines that define `_CODE`, with the actions of these keys and all that they can reach."""
    script, actions = code.script, {key: code.actions[key] for key in keys}
    roots = [*actions.values(), *(hook for hooks in script.hooks for hook in hooks)]
    roots += [script.starter] if script.starter else []
    names, labels = _reachable(behaviour, roots)
    functions = {name: tuple(script.functions[name]) for name in names if script.functions[name]}
    blocks = {
        f.block for f in (*roots, *labels.values(), *(f for found in functions.values() for f in found))
    }
    writer = _LiteralWriter()
    tables: dict[str, tuple[str, Mapping[str, object]]] = {
        "functions": ("tuple", functions),
        "declarations": ("lambda: None", {name: script.declarations[name] for name in names}),
        "starts": ("lambda: None", {name: script.starts[name] for name in names}),
        "labels": ("lambda: None", labels),
        "parameters": ("tuple", {name: tuple(script.parameters[name]) for name in script.conditions}),
    }
    lines = ["_SCRIPT = Script("]
    lines += [
        f"    {field}={writer.literal(getattr(script, field))},"
        for field in ("semantics", "conditions", "hooks", "starter")
    ]
    for field, (default, table) in tables.items():
        rows = [f"        {name!a}: {writer.literal(value)}," for name, value in table.items() if value]
        lines += [f"    {field}=defaultdict({default}, {{", *rows, "    }),"]
    lines += [
        ")",
        "_TREES = {",
        *(f"    {key}: {writer.literal(tree)}," for key, tree in actions.items()),
        "}",
    ]
    yield "# The code of the spec, as trees."
    yield from writer.shared
    yield from lines
    yield "# For each block of code, its first line and the offsets at which the later ones start."
    yield "_LINES: dict[int, tuple[int, tuple[int, ...]]] = {"
    for block in sorted(blocks):
        span = behaviour.scripter.block_span(block)
        starts = span.source.line_starts[span.line : span.source.line_of(span.end)]
        yield f"    {block}: ({span.line}, {tuple(start - span.start for start in starts)}),"
    yield "}\n"
    yield _LINE_OF
    yield "\n# For a state whose rule may reject its match, the rules that come next."
    yield f"_RIVALS: dict[int, tuple[int, ...]] = {dict(rivals)}"
    settings = ", ".join(
        f"{field}={getattr(code, field)!a}" for field in ("initial", "end_symbol", "fails_unmatched")
    )
    yield f"_CODE = Code(_SCRIPT, _TREES, _line_of, lambda state: _RIVALS.get(state, ()), {settings})"


def _reachable(behaviour: Behaviour, roots: Iterable[Function]) -> tuple[list[str], dict[str, Function]]:
    """The names that the evaluator may look up, and the actions that a `goto` leads into."""
    script = behaviour.script
    names: dict[str, None] = {}
    labels: dict[str, Function] = {}
    waiting: list[Node] = [root.body for root in roots]
    while waiting:
        tree = waiting.pop()
        footprint = behaviour.footprints.direct(tree)
        for name in sorted((footprint.read | footprint.assigned | footprint.called).difference(names)):
            if name and name[0] != "<":
                names[name] = None
                waiting += [
                    part
                    for function in script.functions[name]
                    for part in (function.body, *function.parameters)
                ]
                waiting += [
                    known.value
                    for known in (script.declarations[name], script.starts[name])
                    if known and known.value
                ]
        for node in walk(tree):
            is_goto = (
                isinstance(node, Leave) and node.kind is LeaveKind.GOTO and node.label not in footprint.labels
            )
            if (
                is_goto
                and isinstance(node, Leave)
                and node.label not in labels
                and (other := script.labels[node.label])
            ):
                labels[node.label] = other
                waiting.append(other.body)
    return list(names), labels


class _LiteralWriter:
    """Writes records as calls. The spec's names and strings only ever appear inside string literals."""

    def __init__(self) -> None:
        self.shared: list[str] = []
        """Assignments of the parts that are nested too deeply to be written in place."""

    def literal(self, value: object, depth: int = 0) -> str:
        if isinstance(value, Enum):
            return f"{type(value).__name__}.{value.name}"
        if not isinstance(value, tuple):
            return ascii(value)
        if depth > _DEEPEST_LITERAL and hasattr(value, "_fields"):
            text = self.literal(value)
            self.shared.append(f"_PART_{len(self.shared)} = {text}")
            return f"_PART_{len(self.shared) - 1}"
        fields, defaults = list(getattr(value, "_fields", ())), getattr(value, "_field_defaults", {})
        items = list(value)
        while fields and fields[-1] in defaults and repr(items[-1]) == repr(defaults[fields.pop()]):
            items.pop()
        written = ", ".join([self.literal(item, depth + 1) for item in items])
        return (
            f"{type(value).__name__}({written})"
            if hasattr(value, "_fields")
            else f"({written}{',' * (len(items) == 1)})"
        )
