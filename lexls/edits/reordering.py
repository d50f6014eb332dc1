"""The fix that moves a general rule, such as that for names, below all the keywords that it hides."""

from collections.abc import Sequence

from ..analysis.analysis import Analysis
from ..analysis.fuel import Fuel
from ..automata.budget import Budget
from ..automata.lazy import LazyDfa
from ..automata.regex import Chars, postorder
from ..automata.search import walk
from ..spec.diagnostic import Edit, Fix
from ..spec.mentions import named
from ..spec.model import Rule, Scope, Spec
from ..spec.source import Span
from .rules import layout

_CASES_OF_A_LETTER = 4
"""A class of so few characters is taken for one letter in any case."""


def move_below(analysis: Analysis, rule: Rule, hidden: Sequence[Rule], fuel: Fuel) -> Fix | None:
    """`hidden` are the later rules that only `rule` keeps from matching.

    None where the layout leaves it in doubt, or where it would pass a rule that takes its strings by the way.
    """
    spec, lines_of = analysis.spec, layout(analysis).lines_of
    chain = _chain(spec, rule)
    last = _chain(spec, max(hidden, key=lambda other: other.index))[-1]
    anchor = _ancestor_in(rule.scope, last)
    source = rule.span.source
    if anchor is None or any(item.span.source is not source for item in (*chain, anchor)):
        return None
    passed = [other for other in spec.rules[chain[-1].index + 1 :] if _is_above_end(other, anchor)]
    spared = set(hidden)
    if not passed or any(
        _would_take(analysis, other, chain, fuel) for other in passed if other not in spared
    ):
        return None
    moved, target = lines_of(Span(source, chain[0].span.start, chain[-1].span.end)), lines_of(anchor.span)
    if moved is None or target is None or any(other.scope is not rule.scope for other in chain):
        return None
    lead = "" if target.text.endswith(("\n", "\r")) else source.newline
    edits = [
        Edit(moved, ""),
        Edit(target._replace(start=target.end), lead + _as_later_rule(spec, rule, moved)),
    ]
    if chain[0].index == 0 and rule.scope is None and not spec.dialect.rule_separator:
        # In one dialect, an indented first rule would be code.
        first = _ancestor_in(None, passed[0]) or passed[0]
        indent = Span(source, source.line_span(first.span.line).start, first.span.start)
        if indent.text.isspace() and source.line_span(chain[0].span.line).start == chain[0].span.start:
            edits.insert(1, Edit(indent, ""))
    return Fix(f"Move {named(rule)} below the {len(hidden)} rules that it hides", tuple(edits))


def _chain(spec: Spec, rule: Rule) -> list[Rule]:
    """The rules that share one action with it."""
    rules, first, last = spec.rules, rule.index, rule.index
    while first and rules[first - 1].shares_action:
        first -= 1
    while rules[last].shares_action and last + 1 < len(rules):
        last += 1
    return rules[first : last + 1]


def _ancestor_in(scope: Scope | None, rule: Rule) -> Rule | Scope | None:
    """The rule, or the scope around it, that stands directly in `scope`."""
    item: Rule | Scope = rule
    outer = rule.scope
    while outer is not scope:
        if outer is None:
            return None
        item, outer = outer, outer.parent
    return item


def _is_above_end(rule: Rule, anchor: Rule | Scope) -> bool:
    if isinstance(anchor, Rule):
        return rule.index <= anchor.index
    return rule.span.source is anchor.span.source and rule.span.end <= anchor.span.end


def _as_later_rule(spec: Spec, rule: Rule, lines: Span) -> str:
    """Where a mark stands between rules, only the first can do without one."""
    separator, text = spec.dialect.rule_separator, lines.source.text
    if not separator or rule.span.text.startswith(separator):
        return lines.text
    before = text[lines.start : rule.span.start].removesuffix(" " * (len(separator) + 1))
    return f"{before}{separator} {text[rule.span.start : lines.end]}"


def _would_take(analysis: Analysis, other: Rule, chain: list[Rule], fuel: Fuel) -> bool:
    """Whether `other` would win strings from the moved rules. More keywords are welcome to."""
    if other.is_eof or (other.regex is not None and _lists_words(other)):
        return False
    rivals = [rule for rule in chain if set(rule.conditions) & set(other.conditions) and not rule.is_eof]
    patterns = analysis.patterns
    return any(
        other not in patterns
        or rule not in patterns
        or fuel.prove(_overlap, analysis.dfa, patterns[other], patterns[rule]).value_or(True)
        for rule in rivals
    )


def _lists_words(rule: Rule) -> bool:
    assert rule.regex is not None
    sets = (node.charset for node in postorder([rule.regex]) if isinstance(node, Chars))
    return rule.regex.longest is not None and all(len(charset) <= _CASES_OF_A_LETTER for charset in sets)


def _overlap(dfa: LazyDfa, first: int, second: int, budget: Budget) -> bool:
    pairs = walk(
        dfa.alphabet, (first, second), lambda pair: dfa.paired_edges(*pair, budget), budget, nonempty=True
    )
    return any(dfa.accepted(one, budget) and dfa.accepted(other, budget) for (one, other), _ in pairs)
