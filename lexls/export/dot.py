"""A graph in Graphviz's language. It names no colours, so that a viewer can give it a theme."""

from collections.abc import Collection, Iterator, Sequence

from ..spec.wording import escape, excerpt
from ..spec.writing import shortened
from .graph import Graph

_LONGEST_LABEL, _LONGEST_PATTERN = 32, 14
_LONGEST_SUBSET, _SUBSET_ROW = 20, 7
FONT = 'fontname="Helvetica,Arial,sans-serif"'


def to_dot(graph: Graph, states: Sequence[int], marked: Collection[int] = ()) -> str:
    """Draws only `states`, and `marked` ones in bold. State 3 has the id "s3"; its edge to 4, "e3-4"."""
    caption = graph.title
    if len(states) < len(graph):
        caption += f"\nCut to the {len(states):,} of {len(graph):,} states nearest the start."
        caption += "\nEdges from a dashed state lead out of the picture."
    lines = [
        f"graph [rankdir=LR, label={dot_string(caption)}, labelloc=t, nodesep=0.35, ranksep=0.3, {FONT}]",
        f"node [shape=circle, fontsize=12, width=0.4, margin=0.03, {FONT}]",
        'edge [fontsize=12, arrowsize=0.7, fontname="Courier,monospace"]',
        *_starts(graph),
    ]
    shown = set(states)
    for state in states:
        edges = list(graph.edges(state))
        attributes = _state_attributes(graph, state)
        if any(target not in shown for _, target in edges):
            attributes.append("style=dashed")
        if state in marked:
            attributes.append("penwidth=3")
        lines.append(f"{state} [{', '.join(attributes)}]")
        lines += [
            f'{state} -> {target} [id="e{state}-{target}", '
            f"label={dot_string(shortened(label, _LONGEST_LABEL))}]"
            for label, target in edges
            if target in shown
        ]
    return digraph("automaton", lines)


def digraph(name: str, lines: Sequence[str]) -> str:
    return f"digraph {name} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _starts(graph: Graph) -> Iterator[str]:
    starts = {"start": (graph.start, "")}
    if graph.mid_line_start is not None:
        starts = {"start": (graph.start, "line start"), "mid_line": (graph.mid_line_start, "mid-line")}
    for name, (state, label) in starts.items():
        yield f'{name} [id="{name}", shape=none, label="{label}", width=0, height=0]'
        yield f'{name} -> {state} [id="{name}-arrow"]'


def _state_attributes(graph: Graph, state: int) -> list[str]:
    rows, rule = [str(state)], graph.rule(state)
    if graph.subsets is not None:
        subset = graph.subsets[state]
        members = [*map(str, subset[:_LONGEST_SUBSET]), *(["…"] if len(subset) > _LONGEST_SUBSET else [])]
        chunks = [",".join(members[at : at + _SUBSET_ROW]) for at in range(0, len(members), _SUBSET_ROW)]
        rows.append("{" + ",\n".join(chunks) + "}")
    if rule is not None and len(graph.rules) > 1:
        rows.append(graph.token_name(rule) or excerpt(rule.pattern.span.text, _LONGEST_PATTERN)[1:-1])
    label = "\n".join(rows)
    attributes = [f'id="s{state}"', f"label={dot_string(label)}"]
    if len(rows) > 1:
        attributes.append("shape=ellipse")
    if graph.is_accepting(state):
        attributes.append("peripheries=2")
    return attributes


def dot_string(text: str) -> str:
    """Graphviz reads backslashes and HTML entities in a label, and XML refuses control characters."""
    visible = "".join(c if c.isprintable() or c == "\n" else escape(c) for c in text)
    escaped = visible.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n")
    return f'"{escaped}"'
