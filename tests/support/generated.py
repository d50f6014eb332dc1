"""Loads a generated scanner."""

from types import ModuleType

from lexls.export.python import to_python


def generated_module(analysis, style):
    module = ModuleType("generated")
    exec(compile(to_python(analysis, style), "<generated>", "exec"), module.__dict__)
    return module
