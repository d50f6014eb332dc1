"""Finds the runs of definitions and rules that belong in line with each other."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise
from typing import TypeVar

from ..spec.model import Definition, Rule, Spec
from ..spec.source import Span
from .alignment import Row, is_padded
from .page import Page

Item = TypeVar("Item", Rule, Definition)

_BEFORE_TEXT, _BEFORE_MARK = 2, 1


def rule_runs(spec: Spec, page: Page) -> list[list[Rule]]:
    def container(rule: Rule) -> object:
        # In some dialects a condition's rules stand together under its declaration.
        heads = rule.conditions[:1] if rule.conditions and spec.conditions[rule.conditions[0]].body else ()
        return rule.scope, heads

    return _runs(page, spec.rules, container)


def definition_runs(spec: Spec, page: Page) -> list[list[Definition]]:
    return _runs(page, spec.all_definitions, lambda definition: None)


def rule_rows(page: Page, run: list[Rule]) -> list[list[Row]]:
    """A rule of several lines cuts the run in two, unless its author has lined it up."""
    parts: list[list[Row]] = [[]]
    loose_bars = set(_bars_in_their_own_column(page, run))
    for rule in run:
        offset = after_pattern(page, rule)
        if rule.span.line < rule.span.last_line and (offset is None or not is_padded(page, offset)):
            parts.append([])
        elif offset is not None and rule not in loose_bars:
            is_fixed = rule.span.last_line > page.source.line_of(offset)
            has_mark = not rule.shares_action and offset < rule.action.start
            parts[-1].append(Row(offset, _BEFORE_MARK if has_mark else _BEFORE_TEXT, is_fixed))
            if has_mark and not is_fixed:
                page.set_gap(rule.action.start, page.gap(rule.action.start) or " ")
    return parts


def definition_rows(page: Page, run: list[Definition]) -> list[Row]:
    """A mark such as `=` is lined up, unless the author keeps it by the name and lines up the patterns."""
    rows, marks = [], {}
    for definition in run:
        name, pattern = definition.name.span, definition.pattern.span
        between = page.source.text[name.end : pattern.start]
        is_fixed = definition.span.last_line > name.line
        if len(between.strip()) > 1 or (pattern.line > name.line and not between.lstrip(" \t")[0].strip()):
            continue  # A comment or a line end stands in the way.
        if between.strip():
            marks[name.end + between.index(between.strip())] = pattern.start, is_fixed
        else:
            rows.append(Row(pattern.start, _BEFORE_TEXT, is_fixed))
    padded_marks = sum(is_padded(page, mark) for mark in marks)
    stays_by_name = max(1, padded_marks) < sum(
        is_padded(page, start) and not page.starts_line(start) for start, _ in marks.values()
    )
    are_all_in_line = len(marks) > 1 and len({page.column(start) for start, _ in marks.values()}) == 1
    for mark, (start, is_fixed) in marks.items():
        if not stays_by_name:
            rows.append(Row(mark, _BEFORE_MARK, is_fixed))
            if not is_fixed and not (are_all_in_line and page.gap(start)):
                page.set_gap(start, " ")
        elif not page.starts_line(start):
            rows.append(Row(start, _BEFORE_MARK, is_fixed))
    return rows


def after_pattern(page: Page, rule: Rule) -> int | None:
    """The offset of what follows a rule's pattern on its line: its action, or a mark before that."""
    rest = Span(page.source, rule.pattern.span.end, rule.span.end).text
    text = rest.lstrip(" \t")
    return None if text[:1] in "\r\n" else rule.span.end - len(text)


def _bars_in_their_own_column(page: Page, run: list[Rule]) -> Iterator[Rule]:
    """The rules that share an action, if their marks follow the patterns closely, or line up apart."""
    bars = {rule: at for rule in run if rule.shares_action and (at := after_pattern(page, rule)) is not None}
    for _, group in groupby(bars, lambda rule: rule.action):
        chain = list(group)
        columns = {page.column(bars[rule]) for rule in chain}
        action = chain[0].action
        is_by_action = action.source is page.source and columns == {page.column(action.start)}
        is_close = not any(is_padded(page, bars[rule]) for rule in chain)
        if not is_by_action and (is_close or (len(chain) > 1 and len(columns) == 1)):
            yield from chain


def _runs(page: Page, items: Iterable[Item], container: Callable[[Item], object]) -> list[list[Item]]:
    """Items that share a line are in no run: they have no columns to speak of."""
    own = [item for item in items if item.span.source is page.source]
    crowded = {below.span.line for above, below in pairwise(own) if above.span.last_line == below.span.line}
    runs: list[list[Item]] = []
    above = None
    for item in own:
        if item.span.line in crowded or item.span.last_line in crowded:
            above = None
            continue
        if above is None or container(above) != container(item) or _are_apart(page, above.span, item.span):
            runs.append([])
        runs[-1].append(item)
        above = item
    return runs


def _are_apart(page: Page, above: Span, below: Span) -> bool:
    """One line of comment does not end a run."""
    between = range(above.last_line + 1, below.line)
    return len(between) > 1 or any(page.first_text(line) is None for line in between)
