"""Small pieces of messages, shared so that everything speaks alike."""

from collections.abc import Iterable, Sequence

_MOST_CANDIDATES = 1_000
_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t", "\f": "\\f", "\\": "\\\\", '"': '\\"'}


def escape(character: str) -> str:
    """A character that cannot be seen, as C and Java would spell it."""
    code = ord(character)
    if character in _ESCAPES:
        return _ESCAPES[character]
    if 0xDC80 <= code <= 0xDCFF:  # How Python holds a byte that spells no text.
        code -= 0xDC00
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def quoted(text: str, longest: int = 120) -> str:
    """Input text in double quotes, with every character visible."""
    shown = "".join(c if c.isprintable() and c not in '"\\' else escape(c) for c in text[:longest])
    return f'"{shown}"' + ("" if len(text) <= longest else f"... ({len(text):,} characters)")


def excerpt(text: str, longest: int = 48) -> str:
    """A piece of the spec in backquotes, on one line."""
    line = " ".join(part.strip() for part in text[: 20 * longest].splitlines())
    shown = line if line.isprintable() else "".join(c if c.isprintable() else escape(c) for c in line)
    return f"`{shown}`" if len(shown) <= longest else f"`{shown[: longest - 3]}...`"


def listing(items: Sequence[str], conjunction: str = "and", most: int = 5) -> str:
    """`a, b and c`, cut short if there are many."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a misspelling of."""
    from difflib import get_close_matches  # Loaded only when something is misspelt.

    by_folded = {candidate.lower(): candidate for candidate in known if abs(len(candidate) - len(name)) < 8}
    if len(by_folded) > _MOST_CANDIDATES:  # Comparing is slow, and a slip seldom hits both ends of a name.
        ends = name[:2].lower(), name[-2:].lower()
        alike = [folded for folded in by_folded if folded.startswith(ends[0]) or folded.endswith(ends[1])]
        by_folded = {folded: by_folded[folded] for folded in alike[:_MOST_CANDIDATES]}
    close = get_close_matches(name.lower()[:100], by_folded, n=1, cutoff=0.6)
    return by_folded[close[0]] if close else None
