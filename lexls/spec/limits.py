"""Past these, the answer is `limit-exceeded`. docs/limits.md says how far they are from real specs."""

MAX_FILE_BYTES = 4 * 1024 * 1024
MAX_NESTING = 1_000
"""Open parentheses or brackets in a pattern, or scopes around a rule."""
MAX_EXPANSION = 1_000_000
"""Character positions in one pattern, once its definitions and counted repeats are written out."""
MAX_INCLUDE_DEPTH = 50
MAX_INCLUDES = 1_000
MAX_PROBLEMS = 1_000
"""Errors in one file. Past this it is not a spec with mistakes, and reading it stops."""
