"""The operators, and what an action has learnt of its unknowns from the tests that it has passed."""

import operator
from collections.abc import Callable
from typing import NamedTuple

from ...spec.trees import Char
from .values import (
    CALL,
    LONGEST_TEXT,
    TEST,
    UNKNOWN,
    Items,
    Pointer,
    Symbol,
    Unknown,
    Value,
    as_character,
    computed,
    derived,
    guess_of,
    is_true,
)


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
    "%": lambda left, right: left - right * _quotient(left, right),
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda left, right: left << min(right, 64),
    ">>": operator.rshift,
    ">>>": lambda left, right: left % 2**32 >> right,
}
OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_INT_LIMIT = 2**31


def apply_operator(name: str, left: Value, right: Value, has_pointers: bool) -> Value:
    """For any binary operator but `&&` and `||`. What would overflow or trap is unknown."""
    if type(left) is Unknown or type(right) is Unknown:
        return _with_unknown(name, left, right, has_pointers)
    if isinstance(left, int) and isinstance(right, int):
        if name in COMPARISONS:
            return int(COMPARISONS[name](left, right))
        try:
            result = _OPERATORS[name](left, right)
        except (ArithmeticError, ValueError, KeyError):
            return UNKNOWN
        return result if -_INT_LIMIT <= result < _INT_LIMIT else UNKNOWN
    if isinstance(left, Symbol) or isinstance(right, Symbol):
        return _with_symbol(name, left, right)
    if has_pointers and (result_of_pointers := _with_pointer(name, left, right)) is not None:
        return result_of_pointers
    if name in ("==", "!="):
        is_same = left == right or (left in (0, None) and right in (0, None))
        return int(is_same == (name == "=="))
    if name == "+" and (isinstance(left, str) or isinstance(right, str)):
        return joined(left, right)
    return UNKNOWN


def joined(left: Value, right: Value) -> Value:
    if isinstance(left, Unknown) or isinstance(right, Unknown):
        return derived(joined(guess_of(left) or "", guess_of(right) or ""), left, right)
    if not isinstance(left, (int, str)) or not isinstance(right, (int, str)):
        return UNKNOWN
    text = "".join(as_character(part) if isinstance(part, Char) else str(part) for part in (left, right))
    return text if len(text) <= LONGEST_TEXT else UNKNOWN


def negation(value: Value) -> Value:
    if isinstance(value, (Unknown, Symbol)):
        return _test("!", int(not is_true(value)), value)
    return int(not is_true(value))


def connected(name: str, left: Value, right: Value) -> Unknown:
    """`&&` or `||` of two values, neither of which decides it."""
    truths = (is_true(left), is_true(right))
    return _test(name, int(all(truths) if name == "&&" else any(truths)), left, right)


def _test(name: str, guess: Value, *parts: Value) -> Unknown:
    return computed(TEST, name, parts, guess, parts)


def _with_unknown(name: str, left: Value, right: Value, has_pointers: bool) -> Value:
    guess = apply_operator(name, guess_of(left), guess_of(right), has_pointers)
    if type(right) is Unknown and type(left) is Unknown:
        if left.identity and left.identity == right.identity and (name == "-" or name in COMPARISONS):
            return apply_operator(name, left.offset, right.offset, has_pointers)
        if name in ("==", "!=") and (left.is_blind or right.is_blind):
            guess = int(name == "!=")
    if name in COMPARISONS:
        return computed(TEST, name, (left, right), guess, (left, right))
    if name == "+" and isinstance(left, int):
        left, right = right, left
    if name in ("+", "-") and isinstance(left, Unknown) and isinstance(right, int):
        origin, own_name, offset, parts, identity, _, is_blind, choices = left
        if origin is not TEST and origin is not CALL and abs(offset) < _INT_LIMIT:
            offset += right if name == "+" else -right
            return Unknown(origin, own_name, offset, parts, identity, guess_of(guess), is_blind, choices)
    return derived(guess, left, right)


def _with_symbol(name: str, left: Value, right: Value) -> Value:
    if name not in COMPARISONS:
        return UNKNOWN
    if isinstance(left, Symbol) and isinstance(right, Symbol) and name in ("==", "!="):
        return int((left.name == right.name) == (name == "=="))
    if None in (left, right) or isinstance(left, Items) or isinstance(right, Items):
        return int(name == "!=")
    # A constant that a number is held against is likely to be a limit, and so the greater.
    return _test(
        name, int(COMPARISONS[name](isinstance(left, Symbol), isinstance(right, Symbol))), left, right
    )


def _with_pointer(name: str, left: Value, right: Value) -> Value:
    """None if this is not arithmetic on pointers."""
    if name == "+" and isinstance(left, int) and not isinstance(left, Char):
        left, right = right, left
    if isinstance(left, str) and (isinstance(right, Pointer) or (type(right) is int and name in ("+", "-"))):
        left = Pointer(left, 0)
    if not isinstance(left, Pointer):
        return None
    if isinstance(right, int) and name in ("+", "-"):
        offset = (left.offset or 0) + (right if name == "+" else -right)
        return left._replace(offset=offset) if left.offset is not None else UNKNOWN
    right = Pointer(right, 0) if isinstance(right, str) else right
    if not isinstance(right, Pointer):
        return None
    if left.target == right.target and (name == "-" or name in COMPARISONS):
        return apply_operator(name, left.offset or 0, right.offset or 0, True)
    return UNKNOWN


class Bounds(NamedTuple):
    low: float = float("-inf")
    high: float = float("inf")
    excluded: frozenset[int] = frozenset()

    def verdict(self, name: str, number: int) -> bool | None:
        if name in ("==", "!="):
            if not self.low <= number <= self.high or number in self.excluded:
                return name == "!="
            return name == "==" if self.low == self.high else None
        holds = COMPARISONS[name](self.low, number)
        return holds if holds == COMPARISONS[name](self.high, number) else None

    def within(self, name: str, number: int) -> "Bounds":
        """Those of the values for which the comparison holds."""
        low, high, excluded = self
        if name == "!=":
            excluded |= {number}
        if name in ("==", ">=", ">"):
            low = max(low, number + (name == ">"))
        if name in ("==", "<=", "<"):
            high = min(high, number - (name == "<"))
        while low in excluded:
            low += 1
        while high in excluded:
            high -= 1
        return Bounds(low, high, excluded)


_UNBOUNDED = Bounds()


class Facts:
    """It keeps one run of an action from going both ways on the same question."""

    def __init__(self) -> None:
        self.bounds: dict[str, Bounds] = {}
        self._claims: dict[tuple[str, str, str], bool] = {}

    def settled(self, value: Value) -> Value:
        """The number, if only one is left."""
        if type(value) is Unknown and (known := self.bounds.get(value.identity)) and known.low == known.high:
            return int(known.low) + value.offset
        return value

    def truth(self, value: Value) -> bool | None:
        if type(value) is not Unknown:
            return (
                self._verdict("!=", value, 0) if type(value) is Symbol else value is not None and value != 0
            )
        if value.origin is not TEST:
            known = self.bounds.get(value.identity)
            return known.verdict("!=", -value.offset) if known else None
        if value.name in COMPARISONS:
            return self._verdict(value.name, *value.parts)
        truths = [*map(self.truth, value.parts)]
        if value.name == "!":
            return None if truths[0] is None else not truths[0]
        decisive = value.name == "||"
        return decisive if decisive in truths else None if None in truths else not decisive

    def learn(self, value: Value, holds: bool) -> None:
        if not isinstance(value, Unknown) or value.origin is not TEST:
            self._learn("!=" if holds else "==", value, 0)
        elif value.name in COMPARISONS:
            self._learn(value.name if holds else OPPOSITES[value.name], *value.parts)
        elif value.name == "!":
            self.learn(value.parts[0], not holds)
        else:
            undecided = [part for part in value.parts if self.truth(part) is None]
            if holds == (value.name == "&&") or len(undecided) == 1:
                for part in undecided:
                    self.learn(part, holds)

    def _verdict(self, name: str, left: Value, right: Value) -> bool | None:
        if isinstance(left, int) or left is None:
            name, left, right = _MIRRORED[name], right, left
        right = right if type(right) is int else self.settled(0 if right is None else right)
        if isinstance(left, Unknown) and isinstance(right, int):
            if left.origin is TEST and name in ("==", "!=") and right in (0, 1):
                truth = self.truth(left)
                return None if truth is None else COMPARISONS[name](truth, right)
            known = self.bounds.get(left.identity)
            return known.verdict(name, right - left.offset) if known else None
        key = self._claims and _claim(name, left, right)
        truth = self._claims.get(key) if key else None
        return truth if truth is None or name in ("==", "<", ">") else not truth

    def _learn(self, name: str, left: Value, right: Value) -> None:
        if isinstance(left, int) or left is None:
            name, left, right = _MIRRORED[name], right, left
        right = self.settled(0 if right is None else right)
        if isinstance(left, Unknown) and isinstance(right, int):
            if left.origin is TEST and name in ("==", "!=") and right in (0, 1):
                self.learn(left, (name == "==") == bool(right))
            elif left.identity:
                self.bounds[left.identity] = self.bounds.get(left.identity, _UNBOUNDED).within(
                    name, right - left.offset
                )
        elif key := _claim(name, left, right):
            self._claims[key] = name in ("==", "<", ">")


def _claim(name: str, left: Value, right: Value) -> tuple[str, str, str] | None:
    """One key for a comparison and its opposite, if both sides can be named."""
    sides = []
    for side in (left, right):
        if isinstance(side, Unknown) and side.identity:
            sides.append(f"{side.identity}+{side.offset}")
        elif isinstance(side, (Symbol, int, str)):
            sides.append(side.name if isinstance(side, Symbol) else repr(side))
        else:
            return None
    return name if name in ("==", "<", ">") else OPPOSITES[name], sides[0], sides[1]
