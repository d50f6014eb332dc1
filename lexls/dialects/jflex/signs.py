"""How to recognise a JFlex spec. Its sections are Java, declarations and rules."""

from ..signs import CLEAR, JAVA_LINE, STRONG, WEAK, Sign, Signs

_OPTION = (
    r"\n[ \t]*+%(?:class|unicode|public|final|function|type|int|integer|line|column|char|cup|standalone"
    r"|implements|extends|include|ignorecase|caseless|byaccj|full|[78]bit|16bit|eofval|init|eof)\b"
)
_MACRO = r"\n[^\W\d]\w*+[ \t]*+=[ \t]*+[^\s=>](?![^\n]*;[ \t]*\n)"
_CALL = r"yy(?:begin\(|(?:text|length|state)\(\)|pushback\()|System\.(?:out|err)\."
_RULE = r"\n[ \t]*+(?:[\"\[\\<]|\.\s|\{\w+\})[^\n]*?[\s>]\{"

SIGNS = Signs(
    scored=(
        Sign(JAVA_LINE, ("first", "undivided"), STRONG + WEAK),
        Sign(_OPTION, ("second", "undivided"), STRONG + WEAK),
        # flex refuses these, so the first `%%` is lost.
        Sign(r"\n%(?:class|unicode|public|function|int|integer|cup|implements)\s", ("first",), STRONG),
        Sign(r"\n%(?:x?states?|[sx])[ \t]+\w", ("second",), CLEAR),
        Sign(r"\n%xstates?[ \t]+\w|\n%state[ \t]+\w", ("undivided",), WEAK),
        Sign(r"\n%[a-z]{3}", ("second",), WEAK),
        # A fragment may hold macros, a `%%` and rules.
        Sign(_MACRO, ("first", "second", "undivided"), CLEAR),
        Sign(r"yybegin\(", ("second", "third"), WEAK),
        Sign(_CALL, ("second", "third", "undivided"), STRONG),
        Sign(r"\n[ \t]*+(?:private|public|protected) [\w<]", ("first", "undivided"), WEAK),
        Sign(_RULE, ("third",), CLEAR),
    ),
    # flex has no includes, so the suffixes of included files speak for JFlex.
    suffix=r"flex|jflex[\w-]*|jlex|lexh|inc",
)
