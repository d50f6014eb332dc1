"""Loads a generated scanner."""

from functools import lru_cache
from types import ModuleType

from lexls.export.python import to_python


@lru_cache(maxsize=16)
def _compiled(source):
    return compile(source, "<generated>", "exec")


def generated_module(analysis, style):
    """The long part before the rules is the same in many scanners, so it is compiled once."""
    module = ModuleType("generated")
    for part in to_python(analysis, style).split("\n# The rules.\n", 1):
        exec(_compiled(part), module.__dict__)
    return module
