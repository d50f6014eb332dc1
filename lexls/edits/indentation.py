"""Gives the rules of a scope one margin, deeper than the scope's own, and each other run one margin.

The inside of an action is never touched, so a rule whose later lines are indented from its margin cannot
move. A scope that has such a rule at its own margin stays flat.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..spec.model import Definition, Rule, Scope, Spec
from .alignment import is_padded
from .page import Page
from .runs import after_pattern

_DEFAULT_STEP = "  "

_Item = Rule | Scope | Definition


class Indenter:
    def __init__(self, spec: Spec, page: Page) -> None:
        self._spec, self._page = spec, page
        self._members: dict[Scope, list[Rule | Scope]] = {
            scope: [] for scope in spec.scopes if scope.span.source is page.source
        }
        """The outer scopes come first."""
        owned: list[tuple[Rule | Scope, Scope | None]] = [(rule, rule.scope) for rule in spec.rules]
        owned += [(scope, scope.parent) for scope in spec.scopes]
        for item, owner in owned:
            if owner in self._members and self._starts_line(item):
                self._members[owner].append(item)
        self._lone_comments = {
            comment.line: comment.start
            for comment in spec.comments
            if comment.source is page.source
            and comment.line == comment.last_line
            and page.starts_line(comment.start)
        }
        self._fixed_scopes: set[Scope] = set()
        for scope in reversed(self._members):
            if any(self._is_fixed(member) for member in self._members[scope]):
                self._fixed_scopes.add(scope)

    def indent(self, runs: Iterable[Sequence[Rule] | Sequence[Definition]]) -> None:
        for run in runs:
            if isinstance(run[0], Definition) or run[0].scope is None:
                self._level(run)
        step = self._usual_step()
        for scope, members in self._members.items():
            if members and self._starts_line(scope):
                self._indent_scope(scope, members, step)

    def _level(self, run: Sequence[_Item]) -> None:
        """Most dialects let a rule start anywhere, but one takes an indented first rule for code."""
        items = [item for item in run if self._starts_line(item)]
        if len({self._lead(item) for item in items}) > 1:
            # An item with no mark in front, such as a bar, is indented to make up for it.
            items = [item for item in items if self._lead(item)]
        if items:
            starts_rules = items[:1] == self._spec.rules[:1]
            self._move_all(items, self._commonest_margin(items[:1] if starts_rules else items))

    def _indent_scope(self, scope: Scope, members: list[Rule | Scope], step: str) -> None:
        page, own = self._page, self._margin(scope)
        fixed = [member for member in members if self._is_fixed(member)]
        margin = self._commonest_margin(members)
        if page.width(margin) <= page.width(own):
            margin = self._commonest_margin(fixed) if fixed else own + step
            if not fixed and not all(self._has_room(member, margin) for member in members):
                return
        if page.width(margin) > page.width(own):
            self._move_all(members, margin)

    def _move_all(self, items: Sequence[_Item], margin: str) -> None:
        page = self._page
        for item in items:
            is_there = page.width(self._margin(item)) == page.width(margin)
            if is_there or self._is_fixed(item) or not self._has_room(item, margin):
                continue
            if isinstance(item, Rule) and (at := after_pattern(page, item)) is not None:
                self._move_rule(item, at, margin)
            else:
                self._move(item, margin)

    def _move_rule(self, rule: Rule, action: int, margin: str) -> None:
        """Its action stays in its column if there is room."""
        page = self._page
        column, gap = page.column(action), page.gap(action)
        is_one_line = rule.span.line == rule.span.last_line
        self._move(rule, margin)
        if (is_padded(page, action) or not is_one_line) and page.gap_column(action) < column:
            page.pad(action, column, with_tabs="\t" in gap)

    def _has_room(self, item: _Item, margin: str) -> bool:
        """Whether the start of an action that must stay in its column could do so."""
        page = self._page
        if not isinstance(item, Rule) or item.span.line == item.span.last_line:
            return True
        action, growth = after_pattern(page, item), page.width(margin) - page.width(self._margin(item))
        return action is not None and page.gap_column(action) + growth < page.column(action)

    def _move(self, item: _Item, margin: str) -> None:
        page, old, line = self._page, self._margin(item), item.span.line - 1
        page.set_gap(item.span.start, margin)
        if isinstance(item, Scope) and page.starts_line(item.span.end - 1):
            page.set_gap(item.span.end - 1, margin)
        # In one dialect, a comment among the rules must stay indented.
        while margin and line in self._lone_comments and page.gap(self._lone_comments[line]) == old:
            page.set_gap(self._lone_comments[line], margin)
            line -= 1

    def _usual_step(self) -> str:
        steps: Counter[str] = Counter()
        for scope, members in self._members.items():
            if members and self._starts_line(scope):
                outer, inner = self._margin(scope), self._commonest_margin(members)
                if inner.startswith(outer) and inner != outer:
                    steps[inner[len(outer) :]] += 1
        return steps.most_common(1)[0][0] if steps else _DEFAULT_STEP

    def _commonest_margin(self, items: Sequence[_Item]) -> str:
        counts = Counter(self._margin(item) for item in items)
        return min(counts, key=lambda margin: (-counts[margin], self._page.width(margin)))

    def _is_fixed(self, item: _Item) -> bool:
        page, span = self._page, item.span
        if isinstance(item, Scope):
            opens_on_its_line = page.source.line_span(span.line).text.count("{") > 0
            return item in self._fixed_scopes or not opens_on_its_line
        if span.line == span.last_line:
            return False
        action = after_pattern(page, item) if isinstance(item, Rule) else None
        if action is None or page.source.line_of(action) != span.line:
            return True
        # Where the later lines hang from the action's start, only that start must stay.
        later = (page.first_text(line) for line in (span.line + 1, span.last_line))
        return any(at is not None and page.column(at) < page.column(action) for at in later)

    def _lead(self, item: _Item) -> bool:
        """Whether a mark that is no list of conditions stands before a rule's pattern."""
        return isinstance(item, Rule) and item.prefix is None and item.span.start < item.pattern.span.start

    def _starts_line(self, item: _Item) -> bool:
        return item.span.source is self._page.source and self._page.starts_line(item.span.start)

    def _margin(self, item: _Item) -> str:
        return self._page.gap(item.span.start)
