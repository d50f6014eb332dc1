"""Regular expressions as trees.

Build them with the functions here, never with the classes. Equal trees are then the same object, so
comparing or hashing one costs nothing however deep it is, and a definition used twice is stored once.
Nothing is simplified: Thompson's construction must see what the author wrote.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeVar
from weakref import WeakValueDictionary

from .charset import CharSet

T = TypeVar("T")


class Regex:
    """A node, with what is known of its language without building an automaton.

    nullable: it matches the empty string.
    size: the number of character positions once every repeat is written out.
    void: it matches nothing. Below a complement, False only means "not known".
    longest: a bound on the length of a match, or None. Exact unless a part is void or a complement.
    shortest: the same, from below.
    """

    __slots__ = (
        "__weakref__",
        "children",
        "has_complement",
        "longest",
        "nullable",
        "shortest",
        "size",
        "void",
    )
    children: tuple["Regex", ...]
    has_complement: bool
    longest: int | None
    nullable: bool
    shortest: int
    size: int
    void: bool


class Chars(Regex):
    __slots__ = ("charset",)

    def __init__(self, charset: CharSet) -> None:
        self.charset = charset
        self.children = ()
        self.has_complement = self.nullable = False
        self.longest = self.shortest = self.size = 1
        self.void = not charset


class Concat(Regex):
    __slots__ = ()

    def __init__(self, items: tuple[Regex, ...]) -> None:
        self.children = items
        size, shortest, longest, bounded, nullable, void, has_complement = 0, 0, 0, True, True, False, False
        for item in items:
            size += item.size
            shortest += item.shortest
            if item.longest is None:
                bounded = False
            else:
                longest += item.longest
            nullable &= item.nullable
            void |= item.void
            has_complement |= item.has_complement
        self.size, self.shortest, self.longest = size or 1, shortest, longest if bounded else None
        self.nullable, self.void, self.has_complement = nullable, void, has_complement


class Alt(Regex):
    __slots__ = ()

    def __init__(self, options: tuple[Regex, ...]) -> None:
        self.children = options
        lengths = [option.longest for option in options if option.longest is not None]
        self.longest = max(lengths) if len(lengths) == len(options) else None
        self.shortest = min(option.shortest for option in options)
        self.size = sum(option.size for option in options)
        self.nullable = any(option.nullable for option in options)
        self.void = all(option.void for option in options)
        self.has_complement = any(option.has_complement for option in options)


class Repeat(Regex):
    """From `least` to `most` copies of `body`; `most` is None for no bound."""

    __slots__ = ("body", "least", "most")

    def __init__(self, body: Regex, least: int, most: int | None) -> None:
        self.body, self.least, self.most = body, least, most
        self.children = (body,)
        self.longest = None if most is None or body.longest is None else body.longest * most
        self.shortest = body.shortest * least
        self.size = body.size * max(least, most or 1)
        self.nullable = least == 0 or body.nullable
        self.void = least > 0 and body.void
        self.has_complement = body.has_complement


class Complement(Regex):
    __slots__ = ("body",)

    def __init__(self, body: Regex) -> None:
        self.body = body
        self.children = (body,)
        self.shortest, self.longest, self.size = 0, None, body.size
        self.nullable, self.void, self.has_complement = not body.nullable, False, True


_interned: WeakValueDictionary[tuple[object, ...], Regex] = WeakValueDictionary()


def _intern(kind: Callable[..., Regex], *fields: object) -> Regex:
    key = (kind, *fields)
    node = _interned.get(key)
    if node is None:
        node = _interned[key] = kind(*fields)
    return node


EPSILON = _intern(Concat, ())


def chars(charset: CharSet) -> Regex:
    """Any one character of the set."""
    return _intern(Chars, charset)


@lru_cache(maxsize=4096)
def char(character: str) -> Regex:
    return chars(CharSet.of(character))


def literal(text: str) -> Regex:
    return concat(map(char, text))


def concat(items: Iterable[Regex]) -> Regex:
    """The items one after another; with none, the empty string."""
    parts = tuple(items)
    return parts[0] if len(parts) == 1 else _intern(Concat, parts)


def alt(options: Iterable[Regex]) -> Regex:
    """Any one of the options; with none, nothing."""
    parts = tuple(options)
    if not parts:
        return chars(CharSet())
    return parts[0] if len(parts) == 1 else _intern(Alt, parts)


def repeat(body: Regex, least: int = 0, most: int | None = None) -> Regex:
    """`body{least,most}`. The defaults give `body*`."""
    if least < 0 or (most is not None and most < least):
        raise ValueError(f"cannot repeat from {least} to {most} times")
    return EPSILON if most == 0 else _intern(Repeat, body, least, most)


def complement(body: Regex) -> Regex:
    """Every string that `body` does not match."""
    return _intern(Complement, body)


def difference(kept: Regex, removed: Regex) -> Regex:
    return complement(alt([complement(kept), removed]))


def substitute(root: Regex, old: Regex, new: Regex) -> Regex:
    """The tree with every `old` in it replaced."""

    def rebuild(node: Regex, children: Sequence[Regex]) -> Regex:
        if node is old:
            return new
        if isinstance(node, Repeat):
            return repeat(children[0], node.least, node.most)
        if isinstance(node, Complement):
            return complement(children[0])
        return node if isinstance(node, Chars) else (alt if isinstance(node, Alt) else concat)(children)

    return fold(root, rebuild)


def containing(body: Regex, alphabet_size: int) -> Regex:
    """Every string with a match of `body` somewhere in it."""
    anything = repeat(chars(CharSet.below(alphabet_size)))
    return concat([anything, body, anything])


def up_to(body: Regex, alphabet_size: int) -> Regex:
    """Text with no match of `body` in it, and then one: JFlex's `~`."""
    return concat([complement(containing(body, alphabet_size)), body])


def postorder(roots: Iterable[Regex], enter: Callable[[Regex], bool] | None = None) -> Iterator[Regex]:
    """Each distinct node once, after its children. Nodes that `enter` refuses are left out whole."""
    seen: set[Regex] = set()
    stack = [(root, False) for root in roots]
    while stack:
        node, finished = stack.pop()
        if finished:
            yield node
        elif node not in seen and (enter is None or enter(node)):
            seen.add(node)
            stack.append((node, True))
            stack.extend([(child, False) for child in reversed(node.children) if child not in seen])


def fold(root: Regex, combine: Callable[[Regex, Sequence[T]], T], known: dict[Regex, T] | None = None) -> T:
    """Compute a value for each node from its children's values, without recursion. It adds to `known`."""
    values = {} if known is None else known
    waiting = [root]
    while waiting:
        node = waiting[-1]
        if node in values:
            waiting.pop()
        elif missing := [child for child in node.children if child not in values]:
            waiting += reversed(missing)
        else:
            values[waiting.pop()] = combine(node, [*map(values.__getitem__, node.children)])
    return values[root]


def charsets(roots: Iterable[Regex]) -> set[CharSet]:
    return {node.charset for node in postorder(roots) if isinstance(node, Chars)}


def factors(regex: Regex) -> list[Regex]:
    """The items of a concatenation, with nested concatenations flattened."""
    found, stack = [], [regex]
    while stack:
        node = stack.pop()
        if isinstance(node, Concat):
            stack.extend(reversed(node.children))
        else:
            found.append(node)
    return found


def fixed_length(regex: Regex) -> int | None:
    """The length that every match has, if the tree shows that there is one."""
    return regex.longest if regex.longest == regex.shortest else None
