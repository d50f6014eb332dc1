"""The language server and checker for flex and JFlex specs.

The public Python API is `__version__` and the names that `lexls.automata` exports.
Every other module is private and may change in any release.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]
