"""A graph as a transition table, as JSON, and a run through it as a list of steps."""

from collections.abc import Iterable, Sequence

from ..automata.alphabet import split_masks
from ..spec.wording import counted, quoted
from ..spec.writing import shortened
from .graph import EMPTY_LABEL, Graph, Step

# A table with a column for each class is the clearest, while it fits a terminal.
_MOST_COLUMNS, _WIDEST = 16, 110
_LONGEST_LABEL = 60


def to_table(graph: Graph) -> str:
    states = range(len(graph))
    before = [["state", *(_marked(graph, state) for state in states)]]
    if len(graph.rules) > 1:
        before.append(["accepts", *(_accepted(graph, state) for state in states)])
    after = [] if graph.subsets is None else [["NFA states", *map(_set, graph.subsets)]]
    moves = _class_columns(graph)
    if moves is None or sum(_width(column) + 2 for column in before + moves) > _WIDEST:
        # The edges go last, unpadded, since they vary most in width.
        before, after = before + after, []
        indent = sum(_width(column) + 2 for column in before)
        moves = [["edges", *(_edge_list(graph, state, indent) for state in states)]]
    legend = "> start, * accepting" + (", ~ start in mid-line" if graph.mid_line_start is not None else "")
    return f"{graph.title}: {counted(len(graph), 'state')} ({legend})\n\n{aligned(before + moves + after)}"


def to_json(graph: Graph, steps: Sequence[Step] | None = None) -> dict[str, object]:
    states = range(len(graph))
    accepting = [state for state in states if graph.is_accepting(state)]
    document: dict[str, object] = {
        "states": len(graph),
        "start": graph.start,
        "accepting": accepting,
        "edges": [
            {"from": state, "to": target, "label": label}
            for state in states
            for label, target in graph.edges(state)
        ],
    }
    if graph.rules:
        document["rules"] = [rule.line for state in accepting if (rule := graph.rule(state))]
    if graph.mid_line_start is not None:
        document["mid_line_start"] = graph.mid_line_start
    if graph.subsets is not None:
        document["subsets"] = graph.subsets
    if steps is not None:
        document["steps"] = [step._asdict() for step in steps]
        document["accepted"] = graph.final_state(steps) is not None
    return document


def trace_table(graph: Graph, steps: Sequence[Step]) -> str:
    read = ["read", "start", *(quoted(step.text) for step in steps[1:])]
    reached = ["then in", *(_targets(step.states) or "no state" for step in steps)]
    final = graph.final_state(steps)
    if final is not None:
        rule = graph.rule(final) if len(graph.rules) > 1 else None
        verdict = "Accepted." if rule is None else f"Accepted by the rule on line {rule.line}."
    elif steps[-1].states:
        verdict = "Rejected: the input ends in no accepting state."
    else:
        verdict = f"Rejected: no edge takes {quoted(steps[-1].text)}."
    accepted = [
        count for count in range(2, len(steps)) if graph.final_state(steps[count - 1 : count]) is not None
    ]
    if final is None and accepted:
        prefix = "".join(step.text for step in steps[: accepted[-1]])
        verdict += f" The longest prefix that is accepted is {quoted(prefix)}."
    return f"{aligned([read, reached])}\n{verdict}\n"


def _class_columns(graph: Graph) -> list[list[str]] | None:
    automaton = graph.automaton
    blocks = [block for block, _ in split_masks(list({mask for row in automaton.edges for mask, _ in row}))]
    if len(blocks) > _MOST_COLUMNS:
        return None
    columns = [
        [
            graph.label(block),
            *(_targets([to for mask, to in row if mask & block]) or "-" for row in automaton.edges),
        ]
        for block in blocks
    ]
    if any(automaton.epsilons):
        columns.append([EMPTY_LABEL, *(_targets(targets) or "-" for targets in automaton.epsilons)])
    return columns


def _edge_list(graph: Graph, state: int, indent: int) -> str:
    lines: list[str] = []
    for label, target in graph.edges(state):
        edge = f"{shortened(label, _LONGEST_LABEL)} -> {target}"
        if lines and len(lines[-1]) + len(edge) < max(_WIDEST - indent, _LONGEST_LABEL):
            lines[-1] += "   " + edge
        else:
            lines.append(edge)
    return ("\n" + " " * indent).join(lines)


def _accepted(graph: Graph, state: int) -> str:
    rule = graph.rule(state)
    return "" if rule is None else f"line {rule.line} {graph.token_name(rule) or ''}".rstrip()


def _marked(graph: Graph, state: int) -> str:
    start = ">" if state == graph.start else "~" if state == graph.mid_line_start else " "
    return f"{start}{'*' if graph.is_accepting(state) else ' '}{state}"


def _set(states: Iterable[int]) -> str:
    return "{" + ",".join(map(str, sorted(set(states)))) + "}"


def _targets(states: Sequence[int]) -> str:
    return _set(states) if len(states) > 1 else "".join(map(str, states))


def _width(column: list[str]) -> int:
    return min(max(map(len, column)), _WIDEST)


def aligned(columns: list[list[str]]) -> str:
    widths = list(map(_width, columns))
    rows = zip(*columns, strict=True)
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
