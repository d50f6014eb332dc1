"""Where ML's comments, strings and blocks end."""

from ...regexes import lazy_regex

STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
OCAML_CHARACTER = r"'(?:\\?\r*\n|[^\\'\r\n]|\\[\s\S]|\\[0-9]{3}|\\o[0-7]{3}|\\x[0-9A-Fa-f]{2})'"
OCAML_QUOTATION = r"\{(?:%%?[A-Za-z_][\w.']*+[ \t\f]*+)?(?P<delimiter>[a-z_]*+)\|"
"""What opens a quoted string, `{id|...|id}`."""

_SML_MARK = lazy_regex(r"\(\*|\*\)")
# A name is skipped whole only if it has a quote, which must not be taken to open a character.
_OCAML_MARK = lazy_regex(
    rf"""\(\*|\*\)|{STRING}|"|{OCAML_QUOTATION}|[{{}}]|\b[^\W\d]\w*+'[\w']*+|{OCAML_CHARACTER}"""
)


def sml_comment_end(text: str, start: int) -> int | None:
    """The offset after the comment that opens at `start`; None if it is never closed."""
    depth = 0
    for mark in _SML_MARK.finditer(text, start):
        depth += 1 if mark[0] == "(*" else -1
        if not depth:
            return mark.end()
    return None


def ocaml_end(text: str, start: int) -> int | None:
    """As `sml_comment_end`, for the comment or the braces that open at `start`. Strings count in both."""
    comments, braces = (0, 1) if text[start] == "{" else (1, 0)
    at = start + 1 + comments
    while mark := _OCAML_MARK.search(text, at):
        at, found = mark.end(), mark[0]
        if mark["delimiter"] is not None:
            closing = f"|{mark['delimiter']}}}"
            if (at := text.find(closing, at)) < 0:
                return None
            at += len(closing)
        elif found == '"':
            return None
        elif found == "(*":
            comments += 1
        elif comments:
            comments -= found == "*)"
        else:
            braces += (found == "{") - (found == "}")
        if not comments and not braces:
            return at
    return None
