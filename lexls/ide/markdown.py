"""Markdown in which a spec's own text stays text."""

import re

_BACKQUOTES = re.compile(r"`+")
_MARKUP = re.compile(r"\*\*|(`+) ?(.+?) ?\1(?!`)")


def inline(text: str) -> str:
    line = " ".join(text.splitlines())
    fence = _fence(line, 1)
    padding = " " if "`" in line else ""
    return f"{fence}{padding}{line}{padding}{fence}"


def block(text: str, language: str = "") -> str:
    fence = _fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def to_plain(markdown: str) -> str:
    """For a client that cannot show Markdown. It undoes only what this package writes."""
    pieces = re.split(r"^(```+)[\w-]*\n(.*?)\n\1$", markdown, flags=re.MULTILINE | re.DOTALL)
    prose, blocks = pieces[::3], [*pieces[2::3], ""]
    return "".join(
        _MARKUP.sub(lambda found: found[2] or "", text) + code
        for text, code in zip(prose, blocks, strict=True)
    )


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in _BACKQUOTES.findall(text))])
