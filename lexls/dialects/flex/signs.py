"""How to recognise a flex spec. Its sections are declarations, rules and C."""

from ..signs import C_LINE, CLEAR, STRONG, WEAK, Sign, Signs

_CALL = r"BEGIN[ (]|ECHO;|REJECT;|yy(?:lval|leng|wrap|in|terminate)\b|yytext *[,)\[]|(?<![.\w])printf *\("
_DEFINITION = r"\n[A-Za-z_][\w-]*+[ \t]++[\[(\"\\]"
_RULE = r"\n(?:[\"\[.\\<(^]|\{\w+\})[^\n]*[;}]"

SIGNS = Signs(
    scored=(
        Sign(r"\n%(?:option\b|top\b|array\b|pointer\b)", ("first", "undivided"), 2 * STRONG),
        Sign(C_LINE, ("first", "undivided"), STRONG),
        Sign(r"\n%(?:\{|(?!x?state)[sxSX]\w*[ \t])", ("first",), STRONG),
        Sign(r"\n%x?state", ("first",), CLEAR),
        Sign(_DEFINITION, ("first", "undivided"), CLEAR),
        Sign(_CALL, ("second", "undivided"), CLEAR),
        Sign(_RULE, ("second",), WEAK),
        Sign(rf"{C_LINE}|yywrap *\(|\n(?:int |void )?main *\(", ("third",), CLEAR),
    )
)
