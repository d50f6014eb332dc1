"""All that the evaluator needs of a spec. Its mappings may compute what they are asked for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...spec.semantics import Hooks, Semantics
from ...spec.trees import Declare, Function, Node


class Start(NamedTuple):
    """A variable's value before the first action."""

    value: Node | None
    """None is zero."""
    is_certain: bool
    """If not, code outside the actions may have set it otherwise."""
    is_fixed: bool = False
    """Nothing assigns it."""


class Script(NamedTuple):
    """In `declarations` and `starts`, a member goes by `.name`."""

    semantics: Semantics
    conditions: tuple[str, ...]
    hooks: Hooks
    functions: Mapping[str, Sequence[Function]]
    declarations: Mapping[str, Declare | None]
    starts: Mapping[str, Start | None]
    """None for a name that the spec neither declares nor assigns."""
    labels: Mapping[str, Function | None]
    """The action that holds each label."""
    parameters: Mapping[str, Sequence[str]]
    starter: Function | None = None
    """What a function of the spec does to the condition before it calls the scanner."""
