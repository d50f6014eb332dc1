"""Lines up what follows the names of definitions and the patterns of rules.

A *run* is a stretch of such lines with no blank line in it. Where its author has plainly chosen a column, the
strays go there, so that one new rule does not move all the others.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from .page import Page

_SETTLED_ROWS = 3
"""So many rows in a row in one column are no accident."""
_FIRM_ROWS = 8
"""A column that so many rows keep to does not give way to a few that are too long for it."""
_MOST_PADDING = 24
"""A row that is this much longer than the middle one of its run does not widen the run."""


class Row(NamedTuple):
    offset: int
    """Of what is to be lined up."""
    spacing: int
    """The blanks before it, after the longest row of a run."""
    is_fixed: bool = False
    """It goes on over further lines, which would no longer line up with it if it moved."""


def align(page: Page, runs: Sequence[Sequence[Row]]) -> None:
    everywhere = _by_column(page, [row for run in runs for row in run])
    largest = max(everywhere, key=lambda column: len(everywhere[column]), default=0)
    there = everywhere.get(largest, [])
    is_usual = len(there) >= max(_FIRM_ROWS, sum(map(len, runs)) / 3) and _is_no_accident(page, there)
    usual = largest if is_usual else None
    for run in runs:
        for rows in _by_settled_column(page, run):
            _align_rows(page, rows, usual)


def is_padded(page: Page, offset: int) -> bool:
    return page.gap(offset) not in ("", " ")


def aligned_neighbours(page: Page, runs: Sequence[Sequence[Row]]) -> int:
    """How many rows stand in the same column as the one above."""
    count = 0
    for run in runs:
        columns = [page.column(row.offset) for row in run]
        count += sum(above == below for above, below in pairwise(columns))
    return count


def _by_settled_column(page: Page, run: Sequence[Row]) -> list[list[Row]]:
    """The run, cut wherever its author has moved on to another column."""
    parts: list[list[Row]] = [[]]
    settled = None
    for column, group in groupby(run, lambda row: page.column(row.offset)):
        rows = list(group)
        if len(rows) >= _SETTLED_ROWS and _is_no_accident(page, rows):
            if settled not in (None, column):
                parts.append([])
            settled = column
        parts[-1] += rows
    return parts


def _align_rows(page: Page, rows: list[Row], usual: int | None) -> None:
    movable = [row for row in rows if not row.is_fixed]
    padded = {page.column(row.offset) for row in rows if is_padded(page, row.offset)}
    for row in movable:
        if not page.gap(row.offset) and page.column(row.offset) not in padded:
            page.set_gap(row.offset, " ")
    if len(_by_column(page, rows)) <= 1 or not movable:
        return
    column = _chosen_column(page, rows, usual)
    models = [row for row in rows if column in (None, page.column(row.offset))]
    with_tabs = 2 * sum("\t" in page.gap(row.offset) for row in models) > len(models)
    if column is None:
        column = _narrowest_column(page, movable, with_tabs)
    for row in movable:
        if page.gap_column(row.offset) < column != page.column(row.offset):
            page.pad(row.offset, column, with_tabs)


def _chosen_column(page: Page, rows: list[Row], usual: int | None) -> int | None:
    """The column that the author meant, if there is one and the rows fit before it."""
    ends = [page.gap_column(row.offset) for row in _of_ordinary_length(page, rows) if not row.is_fixed]
    for column, there in sorted(_by_column(page, rows).items(), key=lambda item: (-len(item[1]), item[0])):
        too_long = sum(end >= column for end in ends)
        # Fixed rows could not follow the others to a new column.
        is_held = any(row.is_fixed and is_padded(page, row.offset) for row in there)
        is_shared = _is_no_accident(page, there) and 3 * len(there) >= len(ends) - too_long
        is_firm = column == usual or (is_shared and (is_held or len(there) >= _FIRM_ROWS))
        if (is_firm and 3 * too_long <= len(rows)) or (not too_long and (is_shared or is_held)):
            return column
    return None


def _by_column(page: Page, rows: list[Row]) -> dict[int, list[Row]]:
    found: dict[int, list[Row]] = {}
    for row in rows:
        found.setdefault(page.column(row.offset), []).append(row)
    return found


def _is_no_accident(page: Page, rows: list[Row]) -> bool:
    """Rows of one length are in line whatever their author meant, unless they have room to spare."""
    gaps = {page.column(row.offset) - page.gap_column(row.offset) for row in rows}
    return len(rows) > 1 and (len(gaps) > 1 or min(gaps) > rows[0].spacing)


def _narrowest_column(page: Page, rows: list[Row], with_tabs: bool) -> int:
    ordinary = _of_ordinary_length(page, rows)
    if with_tabs:
        return (max(page.gap_column(row.offset) for row in ordinary) // page.tab_width + 1) * page.tab_width
    return max(page.gap_column(row.offset) + row.spacing for row in ordinary)


def _of_ordinary_length(page: Page, rows: list[Row]) -> list[Row]:
    ends = [page.gap_column(row.offset) for row in rows]
    middle = sorted(ends)[(len(ends) - 1) // 2]
    return [row for row, end in zip(rows, ends, strict=True) if end <= middle + _MOST_PADDING]
