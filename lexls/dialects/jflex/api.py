"""What JFlex offers to actions."""

from ...spec.host import ScannerApi

API = ScannerApi(
    begin=frozenset({"yybegin"}),
    rewind=frozenset({"yypushback", "yyreset", "yyclose", "yypushStream", "yypopStream"}),
    harmless=frozenset(
        {"yytext", "yylength", "yycharat", "yystate", "yyatEOF", "yymoreStreams"}
        | {"append", "setLength", "toString", "length", "charAt", "substring", "trim", "equals"}
        | {"print", "println", "printf", "format", "valueOf", "parseInt", "parseLong", "parseDouble"}
    ),
    internal_prefix="zz",
)
