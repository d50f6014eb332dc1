"""The map of conditions as a table, as JSON and in Graphviz's language."""

from collections.abc import Collection

from ..scanning.transitions import ConditionMap, Transition
from ..spec.model import Rule, Spec
from ..spec.wording import counted, excerpt
from .dot import FONT, digraph, dot_string
from .table import aligned

_MOST_PATTERNS, _LONGEST_PATTERN = 3, 20
_STYLES = {"begin": "solid", "push": "bold", "pop": "dashed", "call": "solid"}


def around(whole: ConditionMap, condition: str) -> ConditionMap:
    """Only the ways into a condition and out of it."""
    transitions = [t for t in whole.transitions if condition in (t.source, t.target)]
    ends = {condition, *(end for t in transitions for end in (t.source, t.target))}
    return ConditionMap(
        conditions=[name for name in whole.conditions if name in ends],
        transitions=transitions,
        unknown=[(name, rule) for name, rule in whole.unknown if name == condition],
    )


def nearest_conditions(found: ConditionMap, start: str, most: int) -> list[str]:
    """Up to `most`, by their distance from `start`. Those that nothing leads to come last."""
    following: dict[str, dict[str, None]] = {name: {} for name in found.conditions}
    for transition in found.transitions:
        following[transition.source][transition.target] = None
    order = [start]
    for name in order:
        order += [target for target in following[name] if target not in order]
    return list(dict.fromkeys([*order, *found.conditions]))[:most]


def map_to_table(spec: Spec, found: ConditionMap) -> str:
    targets: dict[tuple[str, Rule, str], list[str]] = {}
    for source, target, kind, rule in found.transitions:
        targets.setdefault((source, rule, kind), []).append(target)
    for source, rule in found.unknown:
        targets.setdefault((source, rule, "?"), ["not known"])
    rows = [["from", "line", "pattern", "by", "to"]]
    for condition in found.conditions:
        own = [
            [condition, str(rule.line), _pattern(rule, 32), kind, ", ".join(names)]
            for (source, rule, kind), names in targets.items()
            if source == condition
        ]
        rows += own or [[condition, "", "", "", "no rule leads out"]]
    title = counted(len(found.conditions), spec.dialect.condition_word)
    return f"{title}; scanning starts in {spec.initial}\n\n" + aligned(
        [list(c) for c in zip(*rows, strict=True)]
    )


def map_to_json(found: ConditionMap) -> dict[str, object]:
    return {
        "conditions": found.conditions,
        "edges": [
            {"from": source, "to": target, "kind": kind, "rule": rule.line}
            for source, target, kind, rule in found.transitions
        ],
        "unknown": [{"from": source, "rule": rule.line} for source, rule in found.unknown],
    }


def map_to_dot(spec: Spec, found: ConditionMap, drawn: Collection[str] | None = None) -> str:
    """The third of `found.conditions` has the id "c2"; its one arrow to the first, "e2-0"."""
    numbers = {name: i for i, name in enumerate(found.conditions) if drawn is None or name in drawn}
    arrows: dict[tuple[str, str], list[Transition]] = {}
    for transition in found.transitions:
        arrows.setdefault((transition.source, transition.target), []).append(transition)
    leading_off = {source for source, target in arrows if target not in numbers}
    leading_off.update(source for source, _ in found.unknown)

    caption = []
    if any(transition.kind in ("push", "pop") for transition in found.transitions):
        caption.append("A bold arrow pushes, and a dashed one pops.")
    if len(numbers) < len(found.conditions):
        caption.append(
            f"Cut to {len(numbers)} of {counted(len(found.conditions), spec.dialect.condition_word)}."
        )
    if not leading_off.isdisjoint(numbers):
        caption.append("A dashed box has further ways out.")
    lines = [
        f"graph [rankdir=LR, label={dot_string(' '.join(caption))}, labelloc=t, fontsize=11, {FONT}]",
        f'node [shape=box, style=rounded, fontsize=12, height=0.35, margin="0.12,0.04", {FONT}]',
        'edge [fontsize=11, arrowsize=0.7, fontname="Courier,monospace"]',
    ]
    if spec.initial in numbers:
        lines.append('start [id="start", shape=none, label="", width=0, height=0]')
        lines.append(f'start -> {numbers[spec.initial]} [id="start-arrow"]')
    for name, number in numbers.items():
        style = ', style="rounded,dashed"' if name in leading_off else ""
        lines.append(f'{number} [id="c{number}", label={dot_string(name)}{style}]')
    for (source, target), transitions in arrows.items():
        if source in numbers and target in numbers:
            first, second = numbers[source], numbers[target]
            lines.append(f'{first} -> {second} [id="e{first}-{second}", {_arrow_attributes(transitions)}]')
    return digraph("conditions", lines)


def _arrow_attributes(transitions: list[Transition]) -> str:
    kinds = {transition.kind for transition in transitions}
    rows = list(
        dict.fromkeys(
            (f"{kind} " if len(kinds) > 1 and kind != "begin" else "") + _pattern(rule, _LONGEST_PATTERN)
            for _, _, kind, rule in transitions
        )
    )
    if len(rows) > _MOST_PATTERNS:
        rows[_MOST_PATTERNS - 1 :] = [f"and {len(rows) - _MOST_PATTERNS + 1} more"]
    label = dot_string("\n".join(rows))
    return f"label={label}, style={_STYLES[kinds.pop()] if len(kinds) == 1 else 'solid'}"


def _pattern(rule: Rule, longest: int) -> str:
    return excerpt(rule.pattern.span.text, longest)[1:-1]
