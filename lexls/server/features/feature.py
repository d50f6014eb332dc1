"""The shape of an entry in a module's `FEATURES`, and the parameters of requests that LSP does not define."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from ..session import Session

T = TypeVar("T")
Json = dict[str, Any]

_TYPE_NAMES = {str: "a string", int: "a whole number", dict: "an object"}
_LARGEST_POSITION = 2**31 - 1


class Feature(NamedTuple):
    method: str
    handler: Callable[[Session, Any], Any]
    options: object = None


def optional(params: object, field: str, kind: type[T]) -> T | None:
    return (
        required(params, field, kind) if isinstance(params, dict) and params.get(field) is not None else None
    )


def required(params: object, field: str, kind: type[T]) -> T:
    value = params.get(field) if isinstance(params, dict) else None
    if not isinstance(value, kind):
        raise JsonRpcInvalidParams(f"`{field}` must be {_TYPE_NAMES[kind]}")
    return value


def document_uri(params: object) -> str:
    return required(required(params, "textDocument", dict), "uri", str)


def position_in(params: object) -> types.Position | None:
    if (position := optional(params, "position", dict)) is None:
        return None
    numbers = (required(position, field, int) for field in ("line", "character"))
    return types.Position(*(min(max(0, number), _LARGEST_POSITION) for number in numbers))
