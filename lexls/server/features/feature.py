"""The shape of an entry in a module's `FEATURES`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..session import Session


class Feature(NamedTuple):
    method: str
    handler: Callable[[Session, Any], Any]
    options: object = None
