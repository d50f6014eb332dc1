"""What the reference texts of several dialects share."""

from ..spec.reference import Glossary

SHARED_OPERATORS = (
    (r"\*", "Zero or more of what comes before."),
    (r"\+", "One or more of what comes before."),
    (r"\?", "What comes before, or nothing. After `*` or `+` it does not make the match lazy."),
    (r"\{\s*\d+\s*\}", "Exactly this many of what comes before."),
    (r"\{\s*\d+\s*,\s*\}", "At least this many of what comes before."),
    (r"\{\s*\d+\s*,\s*\d+\s*\}", "From the first number to the second of what comes before."),
    (r"\|", "Either side. Order does not matter: the longest match wins."),
    (r"\^", "The rule matches only at the start of a line. This covers all of its alternatives."),
    (r"/", "Trailing context: what follows must match, and counts for length, but is left in the input."),
    (r"(?i)<<EOF>>", "The end of the input."),
    (r"\[\^(?s:.+)\]", "Any one character that is not listed, line ends included."),
)


def commonest_first(glossary: Glossary, words: str) -> dict[str, str]:
    """The glossary with these words in front, so that completion offers them first."""
    return {**{word: glossary[word] for word in words.split()}, **glossary}
