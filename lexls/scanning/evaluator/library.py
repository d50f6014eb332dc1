"""The routines that hosts map their standard libraries to: strings, characters and containers.

A routine is given known values. If they do not suit it, it raises one of `UNSUITED`.
"""

import re
from collections.abc import Callable
from typing import Any

from ...spec.trees import Char
from .arithmetic import joined
from .values import MOST_ITEMS, UNKNOWN, Items, Shape, Symbol, Unknown, Value, as_character

UNSUITED = (TypeError, ValueError, LookupError, AttributeError)


class EmptyStack(Exception):
    """The action takes from an empty stack of its own."""


def _string(value: Any) -> str:
    """A character is a string of one, and a string that was never set is empty."""
    if isinstance(value, int):
        return as_character(value) if value or isinstance(value, Char) else ""
    if not isinstance(value, str):
        raise TypeError
    return value


def _sequence(value: Any) -> Any:
    if isinstance(value, Items):
        return value.values
    return _string(value)


def _compare(left: Any, right: Any, count: int | None = None) -> int:
    first, second = _string(left)[:count], _string(right)[:count]
    return (first > second) - (first < second)


def _between(text: str, start: int, end: int | None = None) -> str:
    end = len(text) if end is None else end
    if not 0 <= start <= end <= len(text):
        raise ValueError
    return text[start:end]


def _position(owner: Items, wanted: Value) -> int:
    held = owner.keys if owner.shape is Shape.TABLE else owner.values
    if any(
        isinstance(item, Unknown) or isinstance(item, Symbol) != isinstance(wanted, Symbol) for item in held
    ):
        raise TypeError
    if isinstance(wanted, Symbol):
        held, wanted = tuple(item.name for item in held if isinstance(item, Symbol)), wanted.name
    return held.index(wanted) if wanted in held else -1


def _find(owner: Any, wanted: Any, start: int = 0) -> int:
    return (
        _position(owner, wanted) if isinstance(owner, Items) else _string(owner).find(_string(wanted), start)
    )


def _item(owner: Any, key: Any, default: Value = None) -> Value:
    if isinstance(owner, Items) and owner.shape is Shape.TABLE:
        index = _position(owner, key)
        return default if index < 0 else owner.values[index]
    if key < 0:
        raise IndexError
    item: Value = Char(ord(owner[key])) if isinstance(owner, str) else owner.values[key]
    return item


def _end(owner: Any, index: int) -> Value:
    if isinstance(owner, str):
        return Char(ord(owner[index]))
    if not _sequence(owner):
        if isinstance(owner, Items) and owner.shape is Shape.QUEUE:
            return None
        raise EmptyStack
    item: Value = owner.values[index]
    return item


def _top_index(owner: Any) -> int:
    return 0 if isinstance(owner, Items) and owner.shape is Shape.QUEUE else -1


def _span(text: str, characters: str, inside: bool) -> int:
    return next((at for at, character in enumerate(text) if (character in characters) != inside), len(text))


def _recase(change: Callable[[str], str]) -> Callable[..., Value]:
    def routine(value: Any, *_: Any) -> Value:
        if isinstance(value, str):
            return change(value)
        return Char(ord(change(chr(value)))) if 0 <= value < 128 else UNKNOWN

    return routine


def _in_class(pattern: str) -> Callable[[int], Value]:
    """Past ASCII, the answer depends on the locale or on the version of Unicode."""
    return lambda code: UNKNOWN if code > 127 else int(code >= 0 and bool(re.match(pattern, chr(code))))


def _to_integer(value: Any) -> Value:
    if isinstance(value, int):
        return value
    digits = re.match(r"\s*[-+]?[0-9]{1,9}(?![0-9])", value)
    return int(digits[0]) if digits else UNKNOWN


def _equals(left: Any, right: Any) -> Value:
    if isinstance(left, Symbol) or isinstance(right, Symbol):
        return int(left.name == right.name)
    return int(left == right)


def _container(shape: Shape) -> Callable[..., Value]:
    def routine(source: Any = 0, *rest: Any) -> Value:
        """The argument is a capacity, or a container to copy."""
        if rest:
            raise TypeError
        return Items(shape) if isinstance(source, int) else Items(shape, source.values, source.keys)

    return routine


def _new_text(source: Any = "", count: Any = None) -> Value:
    return "" if type(source) is int and count is None else source[:count]


_CLASSES = {
    "alpha": "[A-Za-z]",
    "digit": "[0-9]",
    "alnum": "[A-Za-z0-9]",
    "space": r"[ \t-\r]",
    "upper": "[A-Z]",
    "lower": "[a-z]",
    "punct": r"[!-/:-@\[-`{-~]",
    "xdigit": "[0-9A-Fa-f]",
    "print": "[ -~]",
    "graph": "[!-~]",
    "blank": r"[ \t]",
    "cntrl": r"[\0-\x1f\x7f]",
}

ROUTINES: dict[str, Callable[..., Value]] = {
    "identity": lambda value: value,
    "copy": lambda text, count=None: _string(text)[: count if isinstance(count, int) else None],
    "length": lambda owner: len(_sequence(owner)),
    "capacity": lambda owner: len(owner.values) or UNKNOWN,
    "is_empty": lambda owner: int(not _sequence(owner)),
    "item": _item,
    "item_or": _item,
    "first": lambda owner: _end(owner, 0),
    "last": lambda owner: _end(owner, -1),
    "top": lambda owner: _end(owner, _top_index(owner)),
    "equals": _equals,
    "equals_folded": lambda left, right: int(right is not None and left.lower() == right.lower()),
    "compare": _compare,
    "compare_folded": lambda left, right, count=None: _compare(left.lower(), right.lower(), count),
    "contains": lambda owner, wanted: int(_find(owner, wanted) >= 0),
    "starts_with": lambda text, part, start=0: int(_string(text).startswith(_string(part), start)),
    "ends_with": lambda text, part: int(_string(text).endswith(_string(part))),
    "find": _find,
    "find_last": lambda text, part: _string(text).rfind(_string(part)),
    "span": lambda text, characters: _span(text, characters, inside=True),
    "span_outside": lambda text, characters: _span(text, characters, inside=False),
    "substring": _between,
    "slice": lambda text, start, count=-1: _between(text, start)[: None if count < 0 else count],
    "left": lambda text, count: _between(text, 0, min(count, len(text))),
    "right": lambda text, count: _between(text, max(len(text) - count, 0)),
    "trim": lambda text: text.strip(" \t\n\r\f\v"),
    "replace": lambda text, old, new: (
        joined(text[:MOST_ITEMS].replace(_string(old), _string(new)[:9]), "")
        if len(text) <= MOST_ITEMS and len(_string(new)) <= 9
        else UNKNOWN
    ),
    "join": joined,
    "to_lower": _recase(str.lower),
    "to_upper": _recase(str.upper),
    "to_integer": _to_integer,
    "to_text": lambda value: joined("", value),
    "absolute": abs,
    "least": lambda left, right: min(left + 0, right),
    "greatest": lambda left, right: max(left + 0, right),
    "list_of": lambda *items: items[0] if items and isinstance(items[0], Items) else Items(Shape.LIST, items),
    "new_text": _new_text,
    "new_array": lambda *_: Items(Shape.ARRAY),
    "new_list": _container(Shape.LIST),
    "new_queue": _container(Shape.QUEUE),
    "new_set": lambda source=0: (
        Items(Shape.TABLE, source.values, source.values) if source else Items(Shape.TABLE)
    ),
    "new_table": _container(Shape.TABLE),
    **{f"is_{name}": _in_class(pattern) for name, pattern in _CLASSES.items()},
}
"""Each gives a result and changes nothing."""

SEARCHES: dict[str, Callable[..., int]] = {
    "point_to": lambda text, wanted: (text + "\0").find(_string(wanted) if wanted != 0 else "\0"),
    "point_to_last": lambda text, wanted: (text + "\0").rfind(as_character(wanted)),
    "point_to_any": lambda text, wanted: (_span(text, wanted, inside=False) + 1) % (len(text) + 1) - 1,
}
"""Each gives a pointer into its first argument. These functions give its offset, or -1 for none."""


def _insert(owner: Any, item: Value, at_front: bool) -> tuple[Value, Value]:
    if isinstance(owner, str):
        return joined(owner, item), None
    owner = owner or Items(Shape.LIST)
    if owner.shape is Shape.TABLE:
        return _put(owner, item, item)[0], int(_position(owner, item) < 0)
    if len(owner.values) >= MOST_ITEMS:
        raise ValueError
    return owner._replace(values=(item, *owner.values) if at_front else (*owner.values, item)), item


def _take(owner: Any, index: int) -> tuple[Value, Value]:
    if not _sequence(owner):
        raise EmptyStack
    if isinstance(owner, str):
        return owner[:-1] if index else owner[1:], None
    if owner.shape is Shape.TABLE or not isinstance(index, int):
        raise TypeError
    rest = list(owner.values)
    item = rest.pop(index)
    return owner._replace(values=tuple(rest)), item


def _put(owner: Any, key: Value, item: Value) -> tuple[Value, Value]:
    owner = owner or Items(Shape.TABLE)
    if isinstance(key, Unknown) or owner.shape is not Shape.TABLE or len(owner.keys) >= MOST_ITEMS:
        raise TypeError
    # The first of equal keys is the one that is found.
    return Items(Shape.TABLE, (item, *owner.values), (key, *owner.keys)), _item(owner, key)


def _both(value: Value) -> tuple[Value, Value]:
    return value, value


def _append(owner: Any, part: Any, count: int | None = None) -> tuple[Value, Value]:
    return _both(joined(_string(owner), part if count is None else part[:count]))


def _copy_into(_: Any, source: Any, count: Any = None) -> tuple[Value, Value]:
    if isinstance(count, int) and count <= len(source):  # What follows the copy is left as it was.
        return _both(Unknown(guess=source[:count], is_blind=False))
    return _both(_string(source))


def _clear(owner: Any) -> tuple[Value, Value]:
    return Items(owner.shape) if isinstance(owner, Items) else "" if owner != 0 else 0, None


MUTATORS: dict[str, Callable[..., tuple[Value, Value]]] = {
    "push": lambda owner, item: _insert(owner, item, at_front=_top_index(owner) == 0),
    "add": lambda owner, item: _insert(owner, item, at_front=False),
    "add_first": lambda owner, item: _insert(owner, item, at_front=True),
    "put": _put,
    "pop": lambda owner: _take(owner, _top_index(owner)),
    "pop_first": lambda owner: _take(owner, 0) if _sequence(owner) else (owner, None),
    "pop_last": lambda owner: _take(owner, -1),
    "remove": lambda owner, index=0: _take(owner, index),
    "clear": _clear,
    "truncate": lambda text, count: (_between(_string(text), 0, count), None),
    "append": _append,
    "append_into": _append,
    "assign": lambda _, source, count=None: _both(source[:count]),
    "copy_into": _copy_into,
    "overwrite": lambda *_: _both(UNKNOWN),
}
"""Each gives its first argument's new value, and a result."""

HOLDERS = frozenset({"push", "add", "add_first", "put"})
"""These only keep their last argument, which need not be known."""
TAKERS = frozenset({"top", "first", "last", "item", "pop", "pop_first", "pop_last", "remove"})
"""These give an item of their first argument."""
