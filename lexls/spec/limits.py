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
MAX_RULES = 50_000
"""Rules and definitions in one spec."""
MAX_PATTERN_TEXT = 600_000
"""Characters in all of a spec's patterns, as written."""
MAX_MEMBERSHIPS = 1_000_000
"""Rules, each counted once for every condition that it is active in."""


class SizeCounter:
    """Adds up a spec's patterns as they are read."""

    def __init__(self) -> None:
        self._patterns = self._characters = self._memberships = 0

    def excess(self, characters: int, conditions: int = 0) -> str | None:
        """Count one more pattern, before parsing it. Gives a message if a limit is now passed."""
        self._patterns += 1
        self._characters += characters
        self._memberships += conditions
        if self._patterns > MAX_RULES:
            passed = f"{MAX_RULES:,} rules and definitions"
        elif self._characters > MAX_PATTERN_TEXT:
            passed = f"{MAX_PATTERN_TEXT:,} characters of patterns"
        elif self._memberships > MAX_MEMBERSHIPS:
            passed = f"{MAX_MEMBERSHIPS:,} rules, counted once in each of their conditions"
        else:
            return None
        return f"the spec passes the limit of {passed}; the rest is not read"
