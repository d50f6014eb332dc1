"""Tells a misspelt name from another name. `wording.nearest` is for when the name is known to be wrong."""

from collections.abc import Iterable

from .source import shared_ends
from .wording import nearest


def near_miss(name: str, known: Iterable[str]) -> str | None:
    """The known name from which `name` differs only by one slip of the fingers, or in the case of letters."""
    alike = [other for other in known if other != name and _is_one_slip(name.lower(), other.lower())]
    return (nearest(name, alike) or alike[0]) if alike else None


def _is_one_slip(first: str, second: str) -> bool:
    """A letter is added, left out, changed, or swapped with the next."""
    if abs(len(first) - len(second)) > 1 or max(len(first), len(second)) < 3:
        return first == second
    start, end = shared_ends(first, second)
    first, second = first[start : len(first) - end], second[start : len(second) - end]
    if first.isdigit() and second.isdigit():
        return False  # `STATE1` and `STATE2` are two names.
    return max(len(first), len(second)) <= 1 or (len(first) == 2 and first == second[::-1])
