"""What the rest of lexls needs to know about JFlex."""

from ...spec.dialect import Dialect, HostApi
from .notation import IDENTIFIER, LINE_ENDS

_HOST = HostApi(
    language="java",
    begin=frozenset({"yybegin"}),
    rewind=frozenset({"yypushback", "yyreset", "yyclose", "yypushStream", "yypopStream"}),
    harmless=frozenset(
        {"yytext", "yylength", "yycharat", "yystate", "yyatEOF", "yymoreStreams"}
        | {"append", "setLength", "toString", "length", "charAt", "substring", "trim", "equals"}
        | {"print", "println", "printf", "format", "valueOf", "parseInt", "parseLong", "parseDouble"}
    ),
)

DIALECT = Dialect(
    name="jflex",
    title="JFlex",
    condition_word="lexical state",
    definition_word="macro",
    initial="YYINITIAL",
    line_ends=LINE_ENDS,
    reads_bytes=False,
    has_default_rule=False,
    host=_HOST,
    name_syntax=IDENTIFIER,
    condition_syntax=IDENTIFIER,
    any_character="[^]",
    fallback_action='{ throw new Error("unexpected character: " + yytext()); }',
    eof_action='{ throw new Error("unexpected end of input"); }',
    definition_format="{name} = {pattern}",
    comment_format="// {text}",
)
