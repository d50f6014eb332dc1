"""What an editor says about JLex's own words. Those that JFlex has kept are explained as there."""

from ...spec.reference import Snippet
from ..jflex.reference import REFERENCE as JFLEX
from ..slots import LexSlots
from .signs import DIRECTIVES

_DIRECTIVES = {name: text for name, text in JFLEX.directives.items() if name in DIRECTIVES} | {
    "%full": "The input has the characters 0 to 255. By default it has 0 to 127.",
    "%unicode": "The input has the characters 0 to 65,535. By default it has 0 to 127.",
    "%ignorecase": "Letters match in either case, in classes too.",
}
_OPERATORS = (
    (r"\.", "Any one character but `\\n` and `\\r`."),
    (r"\$", "The rule matches only before a line end, or at the end of the input."),
    (r"\^", "The rule matches only at the start of a line. There it beats every rule without `^`."),
    (r"\\[dDsSwWRave]", "Only the letter itself: JLex has no such escape."),
    *(
        entry
        for entry in JFLEX.operators
        if entry[0] in (r"\*", r"\+", r"\?", r"\|", "[()]", r"\[\^\]", r"\\b")
    ),
)
_FUNCTIONS = ("yytext", "yybegin", "yyline", "yylength", "yychar", "yylex", "YYEOF")

_NEW_SPEC = r"""%%

%class ${1:Lexer}
%unicode
%line
%integer

%{
  static final int NUMBER = 1, NAME = 2;
%}

NUMBER=[0-9]+
NAME=[A-Za-z_][A-Za-z0-9_]*

%%

{NUMBER}    { return NUMBER; }
{NAME}      { return NAME; }
$0
[ \\t\\r\\n]+  { }
.           { throw new Error("Unexpected " + yytext() + " on line " + (yyline + 1)); }
"""

_RULE_SNIPPETS = (
    Snippet("line comment", "Skips to the end of the line.", '"${1://}".*  { $0}'),
    Snippet(
        "block comment",
        "Skips a Java comment, to its first `*/`.",
        r'"/*"([^*]|\\*+[^*/])*\\*+"/"  { $0}',
    ),
    Snippet(
        "string",
        "A string in double quotes, with escapes.",
        r'\\"([^\\"\\\\\\r\\n]|\\\\.)*\\"  { return ${1:STRING}; }',
    ),
    Snippet(
        "number",
        "A decimal number, with an optional fraction and exponent.",
        r"[0-9]+(\\.[0-9]+)?([eE][-+]?[0-9]+)?  { return ${1:NUMBER}; }",
    ),
    Snippet("identifier", "A name of ASCII letters.", "[A-Za-z_][A-Za-z0-9_]*  { return ${1:NAME}; }"),
)

REFERENCE = JFLEX._replace(
    directives=_DIRECTIVES,
    arguments={},
    explain_argument=lambda directive, word: None,
    operators=_OPERATORS,
    named_classes={},
    properties={},
    functions={name: JFLEX.functions[name] for name in _FUNCTIONS},
    blank_ends_pattern=True,
    new_spec=Snippet("JLex scanner", "A whole spec to start from.", _NEW_SPEC),
    rule_snippets=_RULE_SNIPPETS,
    slots=LexSlots(directives=_DIRECTIVES, names_in_classes=True, blank_ends_pattern=True).at,
)
